"""What a search without a failure has shown, and what it has not."""

from ..base import headers
from ..base.records import Record
from ..base.words import counted, listed
from .findings import Findings
from .wording import GAPS, LIBERTIES, NOTES

EVERY_SCHEDULE = 255
REPEATABLE = ("spurious", "weak_failure", "delay")


def effort(figures: Record) -> str:
    return f"{counted(figures.number('schedules'), 'schedule')} ({figures.number('milliseconds') / 1000:.1f} s)"


def liberties_of(figures: Record) -> list[str]:
    """Those that the program gives occasion for."""
    return [what for bit, what in enumerate(headers.x_list("user/check/model/liberty.h", "LIBERTIES"), 1)
            if figures.number("liberties") >> bit & 1 and LIBERTIES[what][0]]


def gaps(figures: Record, findings: Findings) -> list[str]:
    """What the program can do, and no schedule of the search does."""
    cut, stalled, lines = figures.number("cut"), figures.number("stalled"), []
    if cut:
        bound = f" of {figures.number('bound'):,} steps" if figures.number("threads") > 1 else ""
        lines.append(f"{counted(cut, 'run')} did not end, and {'was' if cut == 1 else 'were'} cut at the bound{bound}")
    if stalled:
        lines.append(f"{counted(stalled, 'run')} had to be cut: a thread went on for 5 s without "
                     "touching shared memory; a loop that waits should call il_pause or sleep")
    if figures.number("seed_varies"):
        lines.append("the seed of the random numbers comes from the clock or the process id; only some were tried")
    if not findings.settings.takes_liberties:
        names = [LIBERTIES[what][0] for what in liberties_of(figures)] + ["another seed"] * figures.number("has_seed")
        lines += [f"--no-liberties left out {listed(names, 'or')}"] if names else []
    return lines + findings.ended_blocks() + findings.assumed(GAPS)


def coverage(figures: Record, has_gaps: bool, repeatable: list[str]) -> str:
    covered = -1 if figures.number("stalled") else figures.number("covered")
    samples = counted(figures.number("samples"), "random sample")
    if figures.number("threads") == 1:
        return "no second thread was ever started, so there was nothing to schedule"
    if covered < 0:
        return f"that includes {samples}; there are too many schedules to cover"
    extent = "" if covered == EVERY_SCHEDULE else f" with up to {counted(covered, 'preemption')}"
    if repeatable:
        extent += f"{',' if extent else ''} with {listed(repeatable, 'or')} at most once"
    claim = f"the search is complete{extent}" if has_gaps else f"that covers every schedule{extent}"
    beyond = "" if covered == EVERY_SCHEDULE else f", and {'took ' * has_gaps}{samples} beyond"
    return claim + beyond + (", but:" if has_gaps else "")


def is_exhaustive(figures: Record, findings: Findings) -> bool:
    return figures.number("covered") == EVERY_SCHEDULE and not gaps(figures, findings)


def claims(figures: Record, findings: Findings) -> list[str]:
    """The lines below "no failure"."""
    if not figures.number("schedules"):
        return ["not even the first run has ended"]
    left_out = gaps(figures, findings)
    repeatable = [LIBERTIES[what][0] for what in liberties_of(figures)
                  if what in REPEATABLE and findings.settings.takes_liberties]
    notes = findings.assumed(NOTES) + ["data races were not looked for"] * (not findings.settings.find_races)
    return [coverage(figures, bool(left_out), repeatable), *left_out, *(f"note: {note}" for note in notes)]
