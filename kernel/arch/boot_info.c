#include "arch/boot_info.h"

#include "lib/bytes.h"

enum { MULTIBOOT_1 = 0x2badb002, MULTIBOOT_2 = 0x36d76289, USABLE = 1 };
enum { HAS_SETTINGS = 1 << 2, HAS_MODULES = 1 << 3, HAS_MEMORY_MAP = 1 << 6 };
enum { TAG_END, TAG_SETTINGS, TAG_MODULE = 3, TAG_MEMORY = 6, TAG_SCREEN = 8, TAG_ACPI = 14 };

struct __attribute__((packed)) info_1 {
    uint32_t flags, unused[3], settings, module_count, modules, symbols[4], map_size, map;
};

struct __attribute__((packed)) module_1 {
    uint32_t start, end, name, reserved;
};

struct __attribute__((packed)) map_entry {
    uint64_t start, size;
    uint32_t type;
};

struct __attribute__((packed)) screen_tag {
    uint64_t address;
    uint32_t pitch, width, height;
    uint8_t bits_per_pixel, type;
};

struct boot_info boot_info;
static const char malformed[] = "the boot loader's information is malformed";

static uint32_t read_32(physical_t address)
{
    uint32_t value = 0;
    const void *place = firmware_memory(address, sizeof value);
    if (place)
        memcpy(&value, place, sizeof value);
    return value;
}

static void read_text(char *to, size_t size, physical_t address)
{
    size_t length = 0;
    for (const char *from; length < size - 1 && (from = firmware_memory(address++, 1)) && *from;)
        to[length++] = *from;
    to[length] = '\0';
}

static void add_memory(physical_t address)
{
    const struct map_entry *entry = firmware_memory(address, sizeof *entry);
    if (entry && entry->type == USABLE && entry->start < entry->start + entry->size &&
        boot_info.range_count < RANGE_LIMIT)
        boot_info.memory[boot_info.range_count++] =
            (struct range){entry->start, entry->start + entry->size};
}

static const char *add_module(physical_t start, physical_t end, physical_t name)
{
    if (boot_info.module_count == MODULE_LIMIT)
        return "there are too many boot modules";
    if (end < start || start % PAGE_SIZE != 0)
        return malformed;
    struct module *module = &boot_info.modules[boot_info.module_count++];
    module->range = (struct range){start, end};
    read_text(module->name, sizeof module->name, name);
    return NULL;
}

static void set_text_screen(void)
{
    boot_info.screen_address = 0xb8000;
    boot_info.screen = (struct il_screen){.width = 80, .height = 25, .pitch = 160, .is_text = 1};
}

static const char *parse_1(physical_t address)
{
    const struct info_1 *info = firmware_memory(address, sizeof *info);
    if (info && !(info->flags & HAS_MEMORY_MAP))
        return "the boot loader has given no memory map";
    if (!info || !firmware_memory(info->map, info->map_size))
        return malformed;
    if (info->flags & HAS_SETTINGS)
        read_text(boot_info.settings, sizeof boot_info.settings, info->settings);
    for (uint64_t at = 0; at < info->map_size; at += 4UL + read_32(info->map + at))
        add_memory(info->map + at + 4);
    set_text_screen();

    const char *error = NULL;
    for (size_t i = 0; info->flags & HAS_MODULES && i < info->module_count && !error; i++) {
        const struct module_1 *one = firmware_memory(info->modules + i * sizeof *one, sizeof *one);
        error = one ? add_module(one->start, one->end, one->name) : malformed;
    }
    return error;
}

static void set_screen(const struct screen_tag *tag)
{
    if (tag && tag->type == 1 && tag->bits_per_pixel == 32) {
        boot_info.screen_address = tag->address;
        boot_info.screen = (struct il_screen){tag->width, tag->height, tag->pitch, 0};
    } else if (tag && tag->type == 2) {
        set_text_screen();
    }
}

static const char *parse_tag(uint32_t type, physical_t body, physical_t end)
{
    switch (type) {
    case TAG_SETTINGS:
        read_text(boot_info.settings, sizeof boot_info.settings, body);
        break;
    case TAG_MODULE:
        return add_module(read_32(body), read_32(body + 4), body + 8);
    case TAG_MEMORY:
        if (read_32(body) < sizeof(struct map_entry))
            return malformed;
        for (physical_t at = body + 8; at < end; at += read_32(body))
            add_memory(at);
        break;
    case TAG_SCREEN:
        set_screen(firmware_memory(body, sizeof(struct screen_tag)));
        break;
    case TAG_ACPI:
    case TAG_ACPI + 1: /* ACPI 2's longer root, which we prefer */
        if (type != TAG_ACPI || !boot_info.acpi_root)
            boot_info.acpi_root = body;
        break;
    default:
        break;
    }
    return NULL;
}

static const char *parse_2(physical_t address)
{
    physical_t end = address + read_32(address);
    const char *error = firmware_memory(address, end - address) ? NULL : malformed;
    for (physical_t tag = address + 8; !error && read_32(tag) != TAG_END;) {
        uint64_t size = read_32(tag + 4);
        error =
            size < 8 || tag + size > end ? malformed : parse_tag(read_32(tag), tag + 8, tag + size);
        tag += (size + 7) & ~7UL;
    }
    return error;
}

const char *boot_info_parse(uint32_t magic, physical_t address)
{
    if (magic == MULTIBOOT_1)
        return parse_1(address);
    return magic == MULTIBOOT_2 ? parse_2(address) : "it was not started by a Multiboot loader";
}

bool boot_setting(const char *name, uint64_t *value)
{
    size_t length = strlen(name);
    for (const char *word = boot_info.settings; *word; word++) {
        if ((word != boot_info.settings && word[-1] != ' ') || strncmp(word, name, length) != 0)
            continue;
        const char *rest = word + length;
        if (*rest != '\0' && *rest != ' ' && *rest != '=')
            continue;
        if (value && *rest == '=')
            for (*value = 0, rest++; *rest >= '0' && *rest <= '9'; rest++)
                *value = *value * 10 + (*rest - '0');
        return true;
    }
    return false;
}

const struct module *boot_module(const char *name)
{
    for (unsigned i = 0; i < boot_info.module_count; i++)
        if (strcmp(boot_info.modules[i].name, name) == 0)
            return &boot_info.modules[i];
    return NULL;
}
