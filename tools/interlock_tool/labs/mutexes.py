"""Lab 6."""

from .model import Check, Lab, kernel_tests

LAB = Lab(
    name="mutexes",
    summary="A mutex that knows its owner, then priority inheritance.",
    parts={
        "kernel/sync/mutex.c": {
            "mutex_lock": "three cases: it is free, it is yours already, it is another's.",
            "hand_over": "make the first waiter the owner, or nobody if there is none.",
            "mutex_unlock": "for the owner only; undo one lock.",
        },
        "kernel/sync/inheritance.c": {
            "inheritance_update": "give the thread the priority that it now deserves, and pass any "
                                  "change on to those whom it waits for.",
        },
    },
    checks=[
        Check("owner", 15, "only the owner unlocks, and cannot lock again",
              kernel_tests("mutex_checks_its_owner", "mutex_tells_the_next_owner_of_a_death")),
        Check("recursive", 10, "a recursive mutex needs as many unlocks as locks",
              kernel_tests("mutex_can_be_recursive")),
        Check("hand-over", 15, "it goes straight to the first waiter",
              kernel_tests("mutex_is_handed_over_by_priority_then_arrival")),
        Check("excludes", 15, "one holder, under preemption and timeouts",
              kernel_tests("mutex_excludes_while_timeouts_race_unlocks", seed=1)
              + kernel_tests("mutex_excludes_while_timeouts_race_unlocks", cpus=1, seed=2)),
        Check("inherits", 15, "each loan of priority lasts until its own unlock",
              kernel_tests("mutex_lends_priority_until_each_unlock")),
        Check("chain", 20, "a loan passes along a chain of owners, and reorders their queues",
              kernel_tests("mutex_lends_priority_through_a_chain")),
        Check("undone", 10, "a waiter that times out takes its loan back",
              kernel_tests("mutex_takes_the_loan_back_on_a_timeout")),
    ],
)
