/* Semaphore sets. A set is a monitor with one condition, "something has changed": an operation that
 * cannot be done whole waits on that, and holds nothing meanwhile. */
#include <sys/param.h>
#include <sys/sem.h>

#include "servers/posix/ipc/ipc.h"

enum { MOST_SEMAPHORES = 32000, MOST_OPERATIONS = 500, LARGEST_VALUE = 32767 };

struct set {
    struct ipc ipc;
    struct list changed, adjustments;
    time_t used_at;
    int count;
    struct semaphore {
        int value;
        pid_t used_by;
    } semaphores[];
};

/* What is to be added to a set's values when a process ends: SEM_UNDO. */
struct adjustment {
    struct list set_link, process_link;
    struct set *set;
    int amounts[];
};

static struct ipc_table sets;

long posix_semget(struct call *call, key_t key, int count, int flags, address site)
{
    (void)call;
    struct ipc *found;
    TRY(count < 0 || count > MOST_SEMAPHORES ? -EINVAL : ipc_look_up(&sets, key, flags, &found));
    if (found)
        return count > ((struct set *)found)->count ? -EINVAL : found->id;
    if (count == 0)
        return -EINVAL;
    struct set *set = quota_allocate_zeroed(sizeof *set + count * sizeof *set->semaphores);
    if (set) {
        list_init(&set->changed);
        list_init(&set->adjustments);
        set->count = count;
    }
    return ipc_add(&sets, (struct ipc *)set, key, flags, site);
}

/* ---- Undoing ---- */

static struct adjustment *adjustment_for(struct process *process, struct set *set)
{
    list_for_each (adjustment, &process->adjustments, struct adjustment, process_link)
        if (adjustment->set == set)
            return adjustment;
    struct adjustment *new = quota_allocate_zeroed(sizeof *new + set->count * sizeof *new->amounts);
    if (new) {
        new->set = set;
        list_append(&set->adjustments, &new->set_link);
        list_append(&process->adjustments, &new->process_link);
    }
    return new;
}

static void forget(struct adjustment *adjustment)
{
    list_remove(&adjustment->set_link);
    list_remove(&adjustment->process_link);
    quota_free(adjustment);
}

void semaphores_undo(struct process *process)
{
    while (!list_is_empty(&process->adjustments)) {
        struct adjustment *adjustment =
            container_of(process->adjustments.next, struct adjustment, process_link);
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): what was freed has left the list */
        struct set *set = adjustment->set;
        for (int i = 0; i < set->count; i++) {
            int value = set->semaphores[i].value + adjustment->amounts[i];
            if (adjustment->amounts[i])
                set->semaphores[i] =
                    (struct semaphore){MIN(MAX(value, 0), LARGEST_VALUE), process->id};
        }
        call_wake_all(&set->changed);
        forget(adjustment);
    }
}

/* ---- Operations ---- */

/* `sign` is 1 to do it, and -1 to take it back. */
static void perform(struct set *set, struct adjustment *adjustment, const struct sembuf *operation,
                    int sign)
{
    set->semaphores[operation->sem_num].value += sign * operation->sem_op;
    if (adjustment && operation->sem_flg & SEM_UNDO)
        adjustment->amounts[operation->sem_num] -= sign * operation->sem_op;
}

static long check(const struct set *set, const struct adjustment *adjustment,
                  const struct sembuf *operation)
{
    int value = set->semaphores[operation->sem_num].value + operation->sem_op;
    if (operation->sem_op == 0 ? value != 0 : value < 0)
        return -EAGAIN;
    int amount = adjustment && operation->sem_flg & SEM_UNDO
                     ? adjustment->amounts[operation->sem_num] - operation->sem_op
                     : 0;
    return value > LARGEST_VALUE || amount > LARGEST_VALUE || amount < -LARGEST_VALUE - 1 ? -ERANGE
                                                                                          : 0;
}

/* The operation that has stopped a parked call. A lone one comes in this place to begin with. */
static struct sembuf *obstacle_of(const struct call *call)
{
    return (struct sembuf *)&call->arguments[4];
}

static enum il_waker describe(const struct call *call, struct phrase *phrase)
{
    const struct set *set = call->awaited;
    const struct sembuf *operation = obstacle_of(call);
    const struct semaphore *semaphore = &set->semaphores[operation->sem_num];
    if (operation->sem_op)
        say(phrase, "to take %d from semaphore %d of ", -operation->sem_op, operation->sem_num);
    else
        say(phrase, "for a zero in semaphore %d of ", operation->sem_num);
    enum il_waker waker = ipc_say(phrase, "set", &set->ipc);
    say(phrase, ", which is %d", semaphore->value);
    if (semaphore->used_by)
        say(phrase, " and was last changed by process %d", semaphore->used_by);
    return waker;
}

long posix_semop(struct call *call, int id, address operations_at, size_t count, il_time deadline)
{
    struct set *set = ipc_find(&sets, id);
    if (count > MOST_OPERATIONS)
        return -E2BIG;
    if (!set || count == 0)
        return call->done ? -EIDRM : -EINVAL;
    struct sembuf operations[count];
    if (count == 1)
        operations[0] = *obstacle_of(call);
    else
        TRY(call_read(call, operations_at, operations, count * sizeof *operations));

    struct adjustment *adjustment = NULL;
    bool changes = false;
    for (size_t i = 0; i < count; i++) {
        if (operations[i].sem_num >= set->count)
            return -EFBIG;
        if (operations[i].sem_flg & SEM_UNDO && !adjustment &&
            !(adjustment = adjustment_for(call->process, set)))
            return -ENOMEM;
        changes |= operations[i].sem_op != 0;
    }

    size_t done = 0;
    long result = 0;
    while (done < count && (result = check(set, adjustment, &operations[done])) == 0)
        perform(set, adjustment, &operations[done++], 1);
    if (result == 0 && call_answer(call, 0)) {
        for (size_t i = 0; i < count; i++)
            set->semaphores[operations[i].sem_num].used_by = call->process->id;
        set->used_at = ipc_now();
        if (changes)
            call_wake_all(&set->changed);
        return ANSWERED;
    }

    for (size_t i = 0; i < done; i++)
        perform(set, adjustment, &operations[i], -1);
    if (result != -EAGAIN || operations[done].sem_flg & IPC_NOWAIT)
        return result ? result : ANSWERED;
    *obstacle_of(call) = operations[done];
    call->done = true;
    return call_park(call, &set->changed, deadline, describe, set);
}

/* ---- Control ---- */

static long count_waiters(const struct set *set, int number, bool for_zero)
{
    long count = 0;
    list_for_each (call, &set->changed, struct call, link)
        count +=
            obstacle_of(call)->sem_num == number && (obstacle_of(call)->sem_op == 0) == for_zero;
    return count;
}

static void set_value(struct call *call, struct set *set, int number, int value)
{
    set->semaphores[number] = (struct semaphore){value, call->process->id};
    list_for_each (adjustment, &set->adjustments, struct adjustment, set_link)
        adjustment->amounts[number] = 0;
    set->ipc.changed_at = ipc_now();
    call_wake_all(&set->changed);
}

static long control_one(struct call *call, struct set *set, int number, int command, int value)
{
    if (command == SETVAL && (value < 0 || value > LARGEST_VALUE))
        return -ERANGE;
    if (number < 0 || number >= set->count)
        return -EINVAL;
    switch (command) {
    case GETVAL:
        return set->semaphores[number].value;
    case GETPID:
        return set->semaphores[number].used_by;
    case GETNCNT:
    case GETZCNT:
        return count_waiters(set, number, command == GETZCNT);
    case SETVAL:
        set_value(call, set, number, value);
        return 0;
    default:
        return -EINVAL;
    }
}

long posix_semctl(struct call *call, int id, int number, int command, address argument)
{
    struct set *set = command == SEM_STAT ? ipc_in_slot(&sets, id) : ipc_find(&sets, id);
    if (!set)
        return -EINVAL;
    unsigned short values[set->count];
    struct semid_ds status = {set->ipc.permissions, set->used_at, set->ipc.changed_at, set->count};
    switch (command) {
    case IPC_STAT:
    case SEM_STAT:
        TRY(call_write(call, argument, &status, sizeof status));
        return command == SEM_STAT ? set->ipc.id : 0;
    case IPC_SET:
        TRY(call_read(call, argument, &status, sizeof status));
        ipc_set(&set->ipc, &status.sem_perm);
        return 0;
    case IPC_RMID:
        call_fail_all(&set->changed, -EIDRM);
        while (!list_is_empty(&set->adjustments))
            /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): what was freed has left the list */
            forget(container_of(set->adjustments.next, struct adjustment, set_link));
        ipc_remove(&sets, &set->ipc);
        return 0;
    case GETALL:
        for (int i = 0; i < set->count; i++)
            values[i] = set->semaphores[i].value;
        return call_write(call, argument, values, set->count * sizeof *values);
    case SETALL:
        TRY(call_read(call, argument, values, set->count * sizeof *values));
        for (int i = 0; i < set->count; i++)
            if (values[i] > LARGEST_VALUE)
                return -ERANGE;
        for (int i = 0; i < set->count; i++)
            set_value(call, set, i, values[i]);
        return 0;
    default:
        return control_one(call, set, number, command, (int)argument);
    }
}
