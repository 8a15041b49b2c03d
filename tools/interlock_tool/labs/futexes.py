"""Lab 7."""

from .model import SEAL, Check, Lab, Run, explore

PROGRAM = ("-I", ".", "tests/labs/futexes.c")


def run(name: str) -> Run:
    return Run(("run", "--cpus", "1", "--seed", "1", *PROGRAM, name, SEAL), f"{name} {SEAL}passed")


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
    targets=("image", "checker"),
    prerequisite=Run(("run", "--cpus", "1", "--seed", "1", "echo", "up"), "up"),
    checks=[
        Check("excludes", 25, "one holder and no lost wakeup, in the schedules of three threads",
              [run("excludes"), explore(2000, *PROGRAM, "excludes")]),
        Check("sleeps", 10, "a waiter sleeps, and lends its priority to the holder",
              [run("sleeps"), run("lends")]),
        Check("fast-path", 15, "without contention there is no system call", [run("free")]),
        Check("signal", 25, "no signal is lost, whatever the schedule",
              [run("signal"), explore(1500, "--no-races", *PROGRAM, "signal")]),
        Check("broadcast", 15, "a broadcast reaches every waiter, whatever the schedule",
              [run("broadcast"), explore(1000, "--no-races", *PROGRAM, "broadcast")]),
        Check("timeouts", 10, "a timed lock and a timed wait give up", [run("timeouts")]),
    ],
)
