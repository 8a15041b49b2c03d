"""Lab 5."""

from ..model import Check, Lab, early_tests, examples, kernel_tests

LAB = Lab(
    name="semaphores",
    summary="The wait queue, with deadlines, and the counting semaphore on top of it.",
    parts={
        "kernel/sync/semaphore.c": {
            "semaphore_try_down": "take a unit if there is one.",
            "semaphore_down": "take a unit, or wait in the queue until one is handed to you.",
            "semaphore_up": "hand the unit to the first waiter, or else count it.",
        },
        "kernel/sync/wait_queue.c": {
            "enqueue": "link the waiter into waiter->queue, by priority and then by arrival.",
            "wait_queue_wait_several": "join every queue, set the timeout, and block. The handout "
                                       "lists what the rest of the kernel relies on.",
            "thread_wake": "end the thread's wait for good: its timeout, and every queue.",
        },
    },
    checks=[
        Check("counts", 10, "units are counted, up to the limit",
              kernel_tests("spec_semaphores_count", cpus=3) + early_tests("semaphore_asserts_its_level")),
        Check("order", 15, "waiters are served by priority, then in order of arrival",
              kernel_tests("spec_semaphores_serve_in_order", cpus=3)
              + examples("a_waiter_finds_its_place_in_a_crowd")),
        Check("hand-over", 15, "nobody overtakes a waiter, and a woken thread does not look back",
              examples("a_waker_may_free_the_semaphore", "semaphore_lets_nobody_overtake")
              + examples("semaphore_excludes", cpus=3, seed=1)),
        Check("wakeups", 20, "no wakeup is lost, wherever an interrupt lands",
              kernel_tests("sweep_semaphore_up_from_an_interrupt", "sweep_wait_queue_loses_no_wakeup")),
        Check("timeouts", 20, "a timeout and a wakeup never both happen",
              kernel_tests("spec_semaphores_time_out", cpus=3)
              + examples("semaphore_timeouts_leave_nothing_behind",
                         "a_wait_lasts_until_its_deadline_however_near_or_far")
              + kernel_tests("sweep_semaphore_timeout_against_up")),
        Check("interrupted", 10, "a wait can be interrupted, before or after it begins",
              kernel_tests("spec_semaphores_are_interrupted", cpus=3)
              + examples("what_comes_after_a_wakeup_does_not_change_its_status")),
        Check("several", 10, "a wait in several queues, and in those that have an owner",
              kernel_tests("spec_waiting_in_chains_and_cycles", cpus=3)
              + examples("a_thread_can_wait_in_very_many_queues", "a_futex_lends_priority_as_a_mutex_does",
                         "every_end_of_a_wait_takes_its_loans_back", "a_wait_tells_the_owners_of_very_many_queues",
                         "a_wait_in_ones_own_queue_is_a_deadlock")),
    ],
)
