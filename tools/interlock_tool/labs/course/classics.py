"""Lab 8."""

from ..model import Check, Lab, Run, explore, program

BUFFER = "write put and take {}, and call run_buffer(put, take)."
DATABASE = "write reader and writer {}, and call run_database(reader, writer)."


def spec(name: str, solution: str, function: str, *scopes: str) -> list[Run]:
    return [program(f"-DSOLUTION={function}", "--source", f"user/demos/{solution}.c", f"tests/labs/spec_{name}.c",
                    scope) for scope in scopes]


def buffer(variant: str) -> list[Run]:
    return [*spec("buffer", f"producer-consumer/{variant}", f"with_{variant}", "2", "1", "64"),
            explore(700, "producer-consumer", variant),
            explore(500, "producer-consumer", variant, "-s", "2")]


def table(*scopes: str) -> list[Run]:
    return spec("table", "philosophers/states", "with_states", *scopes)


def database(variant: str, function: str) -> list[Run]:
    return [*spec("database", f"readers-writers/{variant}", function, variant),
            explore(700, "readers-writers", variant),
            explore(500, "readers-writers", variant, "-R", "3", "-W", "1", "-r", "2")]


LAB = Lab(
    name="classics",
    summary="Producers and consumers, dining philosophers, readers and writers.",
    parts={
        "user/demos/producer-consumer/semaphores.c": {
            "with_semaphores": BUFFER.format("on the kernel's semaphores, create those")},
        "user/demos/producer-consumer/condvar.c": {
            "with_condvar": BUFFER.format("on a POSIX mutex and condition variables")},
        "user/demos/philosophers/states.c": {
            "with_states": "write take_forks and put_forks so that two can eat at once and none "
                           "can deadlock, create what they need, and call dine with them."},
        "user/demos/readers-writers/readers-first.c": {
            "readers_first": DATABASE.format("so that readers share, create what they need")},
        "user/demos/readers-writers/fair.c": {
            "with_fairness": DATABASE.format("so that later readers do not overtake a writer")},
    },
    withheld=tuple(f"user/demos/{name}.c" for name in (
        "producer-consumer/swapped", "producer-consumer/monitor", "producer-consumer/mesa-if",
        "producer-consumer/one-queue", "producer-consumer/sysv", "philosophers/fair", "philosophers/ordered",
        "readers-writers/writers-first", "equivalence/messages-from-semaphores",
        "equivalence/messages-from-monitor")),
    checks=[
        Check("semaphores", 20, "the bounded buffer, on semaphores", buffer("semaphores")),
        Check("condvar", 20, "the bounded buffer, on condition variables", buffer("condvar")),
        Check("philosophers", 20, "neighbours never eat together, and nobody deadlocks",
              [*table("5", "2", "64"), explore(700, "philosophers", "states"),
               explore(300, "philosophers", "states", "-n", "2", "-r", "2"),
               explore(500, "philosophers", "states", "-n", "4")]),
        Check("two-eat", 10, "philosophers who share no fork can eat together", table("4+", "7+", "64+")),
        Check("readers", 15, "readers overlap, and a writer is alone", database("readers-first", "readers_first")),
        Check("fair", 15, "the same, and later readers do not overtake a writer", database("fair", "with_fairness")),
    ],
)
