"""Lab 7."""

from ..model import Check, Lab, Run, explore, program

REAL = "tests/labs/futexes.c"
BOOTS = Run(("run", "--cpus", "1", "--seed", "1", "echo", "up"), "up", seconds=6)


def spec(scope: str) -> Run:
    return program("--source", "tests/labs/futex_steps.c", "tests/labs/spec_futexes.c", scope)


def explored(schedules: int, name: str) -> Run:
    return explore(schedules, "-I", ".", REAL, name)


LAB = Lab(
    name="futexes",
    summary="The C library's mutex and condition variable, on futexes in ring 3.",
    parts={
        "user/libc/sync/lock.h": {
            "lock_try": "take the lock if it is free, by storing __self_id in its word.",
            "lock_release": "free the lock; wake a sleeper, but only if there may be one.",
        },
        "user/libc/sync/lock.c": {
            "__lock_wait": "sleep until the lock can be taken, and take it.",
        },
        "user/libc/sync/condition.c": {
            "wait_until": "unlock the mutex and sleep, so that no signal in between is lost; then "
                          "lock it again. Give 0 or ETIMEDOUT.",
            "pthread_cond_signal": "let at least one waiter go on. Give 0.",
            "pthread_cond_broadcast": "let all waiters go on. Give 0.",
        },
    },
    checks=[
        Check("fast-path", 15, "without contention there is no system call",
              [BOOTS, spec("fast-path"), program(REAL, "free")]),
        Check("excludes", 25, "one holder and no lost wakeup, whatever the schedule",
              [BOOTS, spec("lock"), explored(2000, "excludes")]),
        Check("sleeps", 10, "a waiter sleeps, and lends its priority to the holder",
              [BOOTS, program(REAL, "sleeps"), program(REAL, "lends")]),
        Check("signal", 25, "no signal is lost, whatever the schedule",
              [BOOTS, spec("signal"), explored(1000, "signal")]),
        Check("broadcast", 15, "a broadcast reaches every waiter, whatever the schedule",
              [BOOTS, spec("broadcast"), program(REAL, "crowd"), explored(500, "broadcast"),
               explored(500, "unlocked")]),
        Check("timeouts", 10, "a timed lock and a timed wait give up, and take no wakeup with them",
              [BOOTS, spec("timed-lock"), spec("everything"), program(REAL, "timeouts")]),
    ],
)
