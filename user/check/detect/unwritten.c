#include "unwritten.h"

#include "../base/table.h"
#include "../model/regions.h"

struct line {
    struct entry entry;
    uint64_t written[LINE_WORDS];
};

static struct table lines OWN_TABLE;

void unwritten_mark(const struct bytes *bytes)
{
    struct line *line = arena_is_low() ? NULL : table_get(&lines, bytes->line, sizeof *line);
    for (unsigned i = bytes->first; i <= bytes->last && line; i++)
        line->written[i] |= bytes->words[i];
}

void unwritten_reset(uintptr_t address, size_t size)
{
    struct bytes bytes;
    for_each_line (bytes, address, size) {
        struct line *line = table_find(&lines, bytes.line);
        for (unsigned i = bytes.first; i <= bytes.last && line; i++)
            line->written[i] &= ~bytes.words[i];
        if (line && is_empty_line(line->written))
            table_remove(&lines, line);
    }
}

bool is_unwritten(uintptr_t address)
{
    const struct region *region = region_at(address);
    if (!region || address >= region->end || arena_is_low())
        return false;
    const struct line *line = table_find(&lines, address / LINE);
    return !line || !(line->written[address % LINE / 64] >> address % 64 & 1);
}
