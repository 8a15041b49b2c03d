"""Lab 6."""

from ..model import Check, Lab, early_tests, examples, kernel_tests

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
              kernel_tests("spec_mutexes_know_their_owner", cpus=3) + early_tests("mutex_asserts_its_level")),
        Check("recursive", 10, "a recursive mutex needs as many unlocks as locks",
              kernel_tests("spec_mutexes_can_be_recursive", cpus=3)
              + examples("mutex_can_be_locked_again_very_often")),
        Check("hand-over", 15, "it goes straight to the first waiter",
              kernel_tests("spec_mutexes_are_handed_over", cpus=3)),
        Check("excludes", 15, "one holder, also when waits time out, fail or are for several things",
              kernel_tests("spec_mutexes_time_out", cpus=3)
              + examples("a_closed_mutex_may_be_freed", "mutex_lock_goes_by_how_its_wait_ended")
              + examples("mutex_excludes_while_timeouts_race_unlocks", seed=1)),
        Check("inherits", 15, "each loan of priority lasts until its own unlock",
              kernel_tests("spec_mutexes_lend_priority", cpus=3)
              + examples("the_scheduler_hears_when_a_running_thread_falls",
                         "an_owner_inherits_through_any_of_very_many_queues")),
        Check("chain", 20, "a loan passes along chains and cycles of owners, and reorders their queues",
              kernel_tests("spec_waiting_in_chains_and_cycles", cpus=3)
              + examples("mutex_lends_priority_through_a_long_chain", "a_futex_lends_priority_as_a_mutex_does",
                         "a_loan_reaches_the_owners_of_very_many_queues")),
        Check("undone", 10, "a waiter that times out takes its loan back",
              kernel_tests("spec_mutexes_take_loans_back", cpus=3)),
    ],
)
