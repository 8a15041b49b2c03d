"""Lab 3."""

from .model import BOOTS, Check, Lab, kernel_tests

LAB = Lab(
    name="guard",
    summary="The guard: epilogues that wait their turn, with interrupts left on.",
    parts={"kernel/sync/guard.c": {
        "guard_enter": "go to epilogue level and take guard_lock; return with interrupts on.",
        "guard_leave_masked": "run the pending epilogues, and the scheduler if it is asked for; "
                              "then give up the lock and the level. Return with interrupts off.",
        "guard_leave": "the same, but return with interrupts on.",
        "guard_defer": "put the gate at the end of this CPU's queue, unless it is in it already.",
    }},
    prerequisite=BOOTS,
    checks=[
        Check("queue", 20, "epilogues wait for the guard, then run in order, once each",
              kernel_tests("guard_defers_epilogues_in_order_and_once",
                           "guard_lets_a_prologue_decline_its_epilogue")),
        Check("again", 10, "an epilogue that is interrupted runs again, but not within itself",
              kernel_tests("guard_runs_an_epilogue_again_but_never_within_itself")),
        Check("preemption", 15, "a thread that an epilogue wakes runs after it",
              kernel_tests("semaphore_up_in_an_epilogue_preempts_after_it",
                           "sweep_yield_preempted")),
        Check("every-moment", 20, "an interrupt at each instruction strands no epilogue",
              kernel_tests("sweep_guard")),
        Check("busy-queue", 20, "the same while another epilogue is pending or running",
              kernel_tests("sweep_guard_with_an_epilogue_pending")),
        Check("other-cpus", 15, "one CPU at a time, which waits with interrupts on",
              kernel_tests("sweep_guard_against_a_rival", "guard_is_awaited_with_interrupts_on")),
    ],
)
