"""Lab 4."""

from ..model import BOOTS, MOST_CPUS, Check, Lab, early_tests, examples, kernel_tests

LAB = Lab(
    name="scheduler",
    summary="Ready queues, priorities and preemption.",
    parts={
        "kernel/sched/ready.c": {
            "ready_add": "link the thread into its priority's queue, at that end; mark it ready.",
            "ready_remove": "unlink it.",
            "ready_first": "of the threads allowed on this CPU, the first of the highest priority.",
        },
        "kernel/sched/scheduler.c": {
            "scheduler_block": "mark the current thread blocked, and switch to the best ready one.",
            "scheduler_yield": "go behind the ready threads of the same priority, if there are any.",
            "scheduler_reschedule": "decide whether the current thread keeps this CPU. The "
                                    "handout lists the cases.",
        },
    },
    checks=[
        Check("queues", 10, "the ready queues give the first of the highest that may run",
              early_tests("spec_ready_queues", "ready_queues_know_every_priority")),
        Check("priorities", 15, "the highest ready thread runs; equals in order of arrival",
              early_tests("spec_scheduler_priorities")),
        Check("yield", 15, "equals take turns when they yield", early_tests("spec_scheduler_yield")),
        Check("time-slices", 15, "a thread that never yields is preempted, but only by an equal",
              early_tests("spec_scheduler_slices") + BOOTS
              + examples("scheduler_shares_time_among_equals_only", cpus=1, seed=1)),
        Check("keeps-turn", 15, "a thread that is outranked, or FIFO, keeps its turn",
              early_tests("spec_scheduler_policies")),
        Check("all-cpus", 15, "the highest threads get all the CPUs",
              BOOTS + kernel_tests("spec_scheduler_on_all_cpus", cpus=3)
              + examples("scheduler_puts_the_highest_threads_on_all_cpus", cpus=3, seed=1)),
        Check("affinity", 15, "a thread runs only where it may",
              BOOTS + kernel_tests("spec_scheduler_with_affinities", cpus=3)
              + kernel_tests("spec_scheduler_with_affinities", cpus=MOST_CPUS)
              + examples("ready_first_looks_past_a_crowd")
              + examples("scheduler_obeys_affinity", cpus=3, seed=1)),
    ],
)
