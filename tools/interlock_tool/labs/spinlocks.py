"""Lab 2."""

from .model import BOOTS, Check, Lab, kernel_tests

ACQUIRE = "holder_check_acquire(&lock->holder); then {}; then holder_set(&lock->holder)."
RELEASE = "holder_clear(&lock->holder); then {}."


def part(kind: str, acquire: str, release: str) -> tuple[str, dict[str, str]]:
    return f"kernel/sync/{kind}_lock.c", {f"{kind}_lock_acquire": ACQUIRE.format(acquire),
                                          f"{kind}_lock_release": RELEASE.format(release)}


def check(kind: str, points: int) -> Check:
    return Check(kind, points, "one holder at a time, wherever another CPU comes between",
                 kernel_tests(f"sweep_{kind}_lock_against_a_rival")
                 + kernel_tests(f"{kind}_lock_excludes", cpus=3, seed=1))


LAB = Lab(
    name="spinlocks",
    summary="Four spinlocks: test-and-set, with reading first, ticket and MCS.",
    parts=dict([
        part("ttas", "take the lock, only reading it while it is taken", "free the lock"),
        part("tas", "take the lock in one atomic step, trying until that works", "free the lock"),
        part("ticket", "draw a ticket and wait for it to be served", "serve the next ticket"),
        part("mcs", "join the queue, and wait on your own node",
             "pass the lock to your successor, or leave the queue empty"),
    ]),
    withheld=tuple(f"user/sync/{name}.c" for name in "tas ttas backoff cas ticket mcs".split()),
    prerequisite=BOOTS,
    checks=[
        check("ttas", 20), check("tas", 15), check("ticket", 20), check("mcs", 30),
        Check("fair", 15, "the ticket and MCS locks serve a waiter before a newcomer",
              kernel_tests("fair_locks_let_a_waiting_rival_go_first")),
    ],
)
