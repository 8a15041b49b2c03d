#include "notice.h"

#include <stdlib.h>

#include "mask.h"

struct notice __timer_notices[POSIX_ITIMERS + POSIX_TIMER_LIMIT];

void __notice_init(struct notice *notice, const struct sigevent *event)
{
    *notice =
        (struct notice){.function = event->sigev_notify_function, .value = event->sigev_value};
    if (event->sigev_notify_attributes)
        notice->attributes = *event->sigev_notify_attributes;
    else
        pthread_attr_init(&notice->attributes);
    notice->attributes.detach_state = PTHREAD_CREATE_DETACHED;
}

static void *run(void *argument)
{
    struct notice notice = *(struct notice *)argument;
    free(argument);
    notice.function(notice.value);
    return NULL;
}

static void *listen_for_notices(void *unused)
{
    for (siginfo_t info;;) {
        if (ASK(sigwait, posix_bit(POSIX_NOTIFY_SIGNAL), &info, IL_FOREVER) < 0 ||
            (info.si_code != SI_TIMER && info.si_code != SI_MESGQ) || info.si_timerid < 0)
            continue;
        struct notice *notice = info.si_code == SI_MESGQ ? info.si_ptr : malloc(sizeof *notice);
        if (notice && info.si_code == SI_TIMER)
            *notice = __timer_notices[info.si_timerid];
        pthread_t thread;
        if (notice && pthread_create(&thread, &notice->attributes, run, notice) != 0)
            free(notice);
    }
    return unused;
}

/* One for each process: a child of fork has none. */
static int start_listener(void)
{
    static uint32_t served;
    if (__atomic_exchange_n(&served, il_startup.process_id, __ATOMIC_SEQ_CST) ==
        il_startup.process_id)
        return 0;
    __signals_begin();
    uint64_t usual = __self->signal_mask;
    tell_mask(blockable(&(sigset_t){~0UL}));
    pthread_t thread;
    int error = pthread_create(&thread, NULL, listen_for_notices, NULL);
    tell_mask(usual);
    if (error)
        served = 0;
    return fail_if(error);
}

int __notice_signal(const struct sigevent *event)
{
    if (event->sigev_notify == SIGEV_THREAD)
        return start_listener() < 0 ? -1 : POSIX_NOTIFY_SIGNAL;
    if (event->sigev_notify == SIGEV_SIGNAL && signal_is_valid(event->sigev_signo))
        return event->sigev_signo;
    return event->sigev_notify == SIGEV_NONE ? 0 : fail(EINVAL);
}
