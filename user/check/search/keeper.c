#include "keeper.h"

#include "../base/job.h"
#include "../base/link.h"
#include "../base/tell.h"
#include "subject.h"

/* Most runs are over before the first look. */
#define FIRST_LOOK (4 * IL_MILLISECOND)
#define LONGEST_PAUSE (250 * IL_MILLISECOND)

static il_handle roll, *members;
static uint32_t count;
static il_time pause;

void keeper_init(void)
{
    struct il_mailbox ends;
    handed[JOB_MEMORY] = REAL(il_shared_create)("checker", IL_PAGE_SIZE);
    handed[JOB_FILES] = REAL(il_shared_create)("checker", IL_PAGE_SIZE);
    if (handed[JOB_MEMORY] < 0 || handed[JOB_FILES] < 0 ||
        REAL(il_mailbox_create)("checker", IL_MAILBOX_LIMIT, &ends) != IL_OK)
        give_up("there is too little memory");
    handed[JOB_ROLL] = ends.send;
    roll = ends.receive;
}

void keeper_begin(il_handle first_process)
{
    if (!members)
        members = map_apart(MOST_PROCESSES * sizeof *members, NULL);
    members[count++] = first_process;
    pause = FIRST_LOOK;
}

static void enrol(void)
{
    struct il_message message;
    while (REAL(il_receive)(roll, &message, IL_NO_WAIT) == IL_OK)
        members[count++] = message.handles[0];
}

/* An ordinary exit tells the model its status, and the kernel 0. */
static bool one_has_failed(void)
{
    enrol();
    for (uint32_t i = count; i-- > 0;) {
        struct il_process_info info;
        REAL(il_process_info)(members[i], &info);
        if (info.status > 0) {
            outcome->status = info.status;
            return true;
        }
        if (info.status == 0) {
            REAL(il_close)(members[i]);
            members[i] = members[--count];
        }
    }
    return false;
}

bool keeper_awaits(il_time deadline)
{
    for (il_time look = 0; look < deadline; pause *= pause < LONGEST_PAUSE ? 2 : 1) {
        look = REAL(il_now)() + pause;
        REAL(il_futex_wait)(&outcome->is_over, false, look < deadline ? look : deadline, 0);
        if (outcome->is_over || one_has_failed())
            return true;
    }
    return false;
}

void keeper_clears_up(void)
{
    enrol();
    for (uint32_t i = 0; i < count; i++)
        il_process_kill(members[i], IL_EXIT_KILLED);
    for (; count > 0; count--) {
        REAL(il_wait_any)(&members[count - 1], 1, IL_FOREVER, NULL);
        REAL(il_close)(members[count - 1]);
    }
}
