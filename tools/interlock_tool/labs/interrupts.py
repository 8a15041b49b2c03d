"""Lab 1."""

from .model import SEAL, Check, Lab, Run, kernel_tests

SWEPT = f"verdict: ok: {SEAL}disturbed at each"

LAB = Lab(
    name="interrupts",
    summary="Interrupt sections that nest, and a counter shared with a handler.",
    parts={
        "kernel/sync/irq_section.c": {
            "irq_section_enter": "turn interrupts off. Keep count in this_cpu->irq_depth, and note "
                                 "in this_cpu->irq_were_enabled what the outermost section found.",
            "irq_section_leave": "undo one enter. Only the outermost may turn interrupts on.",
        },
        "kernel/experiments/wheel/irq-section.c": {
            "collect": "give the count and clear it, with the handler kept out.",
        },
        "kernel/experiments/wheel/cas.c": {
            "collect": "give the count and clear it, without turning interrupts off.",
        },
    },
    withheld=("kernel/experiments/wheel/two-cpus.c",),
    targets=("kernel-tests", "experiments"),
    checks=[
        Check("nesting", 25, "sections nest, and in a prologue leave interrupts off",
              kernel_tests("irq_sections_nest", "irq_sections_restore_what_they_found")),
        Check("every-moment", 30, "an interrupt at each instruction of two nested sections",
              kernel_tests("sweep_irq_sections")),
        Check("wheel-section", 25, "no notch is lost, by keeping the handler out",
              [Run(("kernel", "--sweep", "wheel", "irq-section"), SWEPT)]),
        Check("wheel-cas", 20, "no notch is lost, with interrupts on throughout",
              [Run(("kernel", "--sweep", "wheel", "cas"), rf"at 0 of them .*\n{SWEPT}",
                   "it turns interrupts off, or ends before the verdict")]),
    ],
)
