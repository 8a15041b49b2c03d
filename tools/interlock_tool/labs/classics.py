"""Lab 8."""

from .model import SEAL, Check, Lab, Run, explore

BUFFER = "write put and take {}, and call run_buffer(put, take)."
DATABASE = "write reader and writer {}, and call run_database(reader, writer)."


def run(command: str, verdict: str, before: str = "", otherwise: str = Run.otherwise) -> Run:
    return Run(("run", "--seed", "1", *command.split(), "-q"),
               rf"{before}.*\nverdict: ok: {SEAL}{verdict}", otherwise)


def buffer(variant: str) -> list[Run]:
    return [run(f"producer-consumer {variant} -p 3 -c 2 -s 2 -r 20", "60 items"),
            run(f"producer-consumer {variant} -p 3 -c 1 -s 2 -r 20", "60 items", "2 of 2 slots",
                "three producers never got to fill both slots"),
            explore(700, "producer-consumer", variant)]


def database(variant: str) -> list[Run]:
    return [run(f"readers-writers {variant} -r 10", "every writer was alone, and up to 3"),
            explore(700, "readers-writers", variant)]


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
        "producer-consumer/one-queue", "philosophers/fair", "philosophers/ordered",
        "readers-writers/writers-first", "equivalence/messages-from-semaphores",
        "equivalence/messages-from-monitor")),
    targets=("image", "checker"),
    explored=("producer-consumer", "philosophers", "readers-writers"),
    checks=[
        Check("semaphores", 20, "the bounded buffer, on semaphores", buffer("semaphores")),
        Check("condvar", 20, "the bounded buffer, on condition variables", buffer("condvar")),
        Check("philosophers", 20, "neighbours never eat together, and nobody deadlocks",
              [run("philosophers states -n 7 -r 10", "70 meals"),
               explore(700, "philosophers", "states")]),
        Check("two-eat", 10, "philosophers who share no fork can eat together",
              [run("philosophers states -r 10", "50 meals", "concurrency: 2 eating",
                   "no two philosophers ever ate at the same time")]),
        Check("readers", 15, "readers overlap, and a writer is alone", database("readers-first")),
        Check("fair", 15, "the same, and eager readers cannot starve a writer",
              [run("readers-writers fair --greedy -W 1", "every writer"), *database("fair")]),
    ],
)
