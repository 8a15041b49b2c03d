#include "mem/user.h"

#include "arch/cpu.h"
#include "mem/space.h"

extern const char user_access_start[], user_access_failed[];

enum il_status copy_text_from_user(char *to, user_address from, size_t size)
{
    size_t length = 0;
    for (; from && length < size - 1; length++) {
        if (copy_from_user(&to[length], from + length, 1) != IL_OK)
            return IL_BAD_ADDRESS;
        if (to[length] == '\0')
            break;
    }
    to[length] = '\0';
    return IL_OK;
}

bool user_copy_recover(struct trap_frame *frame, uintptr_t address)
{
    uint64_t *rip = &frame->entry.rip;
    if (*rip < (uintptr_t)user_access_start || *rip >= (uintptr_t)user_access_failed ||
        address >= DIRECT_MAP)
        return false;
    if (frame->entry.error & PAGE_PRESENT || space_touch(this_cpu->space, address) != IL_OK)
        *rip = (uintptr_t)user_access_failed;
    return true;
}
