"""Lab 4."""

from .model import BOOTS, Check, Lab, kernel_tests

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
    prerequisite=BOOTS,
    checks=[
        Check("priorities", 20, "the highest ready thread runs; equals in order of arrival",
              kernel_tests("scheduler_runs_by_priority_then_arrival")),
        Check("yield", 15, "equals take turns when they yield",
              kernel_tests("scheduler_yields_in_a_circle")),
        Check("time-slices", 20, "a thread that never yields is preempted, but only by an equal",
              kernel_tests("scheduler_shares_time_among_equals_only", cpus=1, seed=1)),
        Check("keeps-turn", 15, "a thread that is outranked, or FIFO, keeps its turn",
              kernel_tests("scheduler_lets_a_fifo_thread_keep_its_turn", cpus=1, seed=1)),
        Check("all-cpus", 15, "the highest threads get all the CPUs",
              kernel_tests("scheduler_uses_every_cpu",
                           "scheduler_puts_the_highest_threads_on_all_cpus", cpus=3, seed=1)),
        Check("affinity", 15, "a thread runs only where it may",
              kernel_tests("scheduler_obeys_affinity", cpus=3, seed=1)),
    ],
)
