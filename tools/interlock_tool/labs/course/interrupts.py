"""Lab 1."""

from ..model import MOST_CPUS, SEAL, Check, Lab, Run, examples, kernel_tests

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
    checks=[
        Check("nesting", 25, "sections nest, and in a prologue leave interrupts off",
              kernel_tests("spec_irq_sections", cpus=3) + examples("irq_sections_nest")
              + examples("all_cpus_have_sections_of_their_own", cpus=MOST_CPUS)),
        Check("every-moment", 30, "interrupts, a move or another CPU, at each instruction",
              kernel_tests("sweep_irq_sections", depth=3)
              + kernel_tests("sweep_irq_sections_across_cpus", depth=1)),
        Check("wheel-section", 25, "no notch is lost, by keeping the handler out",
              [Run(("kernel", "--depth", "3", "wheel", "irq-section"), SWEPT)]),
        Check("wheel-cas", 20, "no notch is lost, with interrupts on throughout",
              [Run(("kernel", "--depth", "3", "wheel", "cas"), SWEPT),
               Run(("kernel", "--sweep", "wheel", "cas"), rf"at 0 of them .*\n{SWEPT}",
                   "it turns interrupts off, or ends before the verdict")]),
    ],
)
