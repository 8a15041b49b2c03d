"""The kernel's enumerations, in words."""

WAIT_KINDS = ("wait queue", "sleep", "semaphore", "mutex", "event", "futex", "told")  # enum wait_kind
THREAD_STATES = ("ready", "running", "blocked", "ended")  # enum il_thread_state
LEVELS = ("thread", "epilogue", "prologue")  # enum level
LOCK_KINDS = dict(enumerate(  # enum il_lock_kind
    ("mutex", "condition variable", "semaphore", "rwlock", "barrier", "once control", "spinlock"),
    start=0x10C4ED00))
