#include "survey.h"

#include "../base/hash.h"
#include "../base/tell.h"
#include "subject.h"

enum { MOST_OUTCOMES = 1 << 15, MOST_IN_FULL = 200, PIECE = 128 };

static struct {
    uint32_t count;
    uint64_t keys[2 * MOST_OUTCOMES];
} * told;

void survey_attach(void)
{
    told = subject_share(sizeof *told);
}

static bool is_new(uint64_t key)
{
    size_t index = key / 2 % (2 * MOST_OUTCOMES);
    while (told->keys[index] && told->keys[index] != key)
        index = (index + 1) % (2 * MOST_OUTCOMES);
    if (told->keys[index] || told->count == MOST_OUTCOMES)
        return false;
    told->keys[index] = key;
    told->count++;
    return true;
}

static void tell_output(void)
{
    size_t size = outcome->output_size < OUTPUT_LIMIT ? outcome->output_size : OUTPUT_LIMIT;
    for (size_t at = 0; at < size;) {
        char text[2 * PIECE + 1], *next = text;
        for (; at < size && next < text + 2 * PIECE; at++) {
            *next++ = "0123456789abcdef"[(uint8_t)kept_output[at] / 16];
            *next++ = "0123456789abcdef"[(uint8_t)kept_output[at] % 16];
        }
        *next = '\0';
        tell("output text=%s", text);
    }
}

/* For comparing two searches, the output before a failure says nothing: others were cut short. */
void survey_digest(bool in_full)
{
    bool has_exited = outcome->verdict == EXITED;
    uint64_t output = has_exited || in_full ? outcome->output : 0;
    int status = has_exited ? outcome->status : 1;
    if (outcome->verdict == REPEATS || outcome->verdict == UNFAIR ||
        !is_new(mix(mix(outcome->verdict, status), output) | 1))
        return;
    if (in_full && told->count <= MOST_IN_FULL) {
        tell_output();
        plan_from_last_run();
        tell_plan();
    }
    tell("outcome verdict=%d status=%d output=%lu size=%u", outcome->verdict, status, output,
         outcome->output_size);
}
