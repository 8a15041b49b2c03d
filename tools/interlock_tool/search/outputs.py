"""`explore --outputs`: all that a program can print."""

from ..base.layout import harmless
from ..base.records import Record
from ..base.words import counted
from ..checker.findings import Findings
from ..checker.replay import to_token
from ..checker.verdict import is_exhaustive
from .exploration import Outcome
from .failure import EXITED, VERDICTS

ENDINGS = {VERDICTS[verdict]: words for verdict, words in {
    "FAULTED": "faults", "LIFETIME": "uses memory outside its life", "DEADLOCK": "deadlocks", "LIVELOCK": "livelocks",
    "CUT": "goes on, and was cut", "STALLED": "goes on, and was cut", "MISUSE": "misuses a lock or a thread"}.items()}


def list_outputs(outcomes: list[Outcome], figures: Record, findings: Findings) -> str:
    """Prints the list, and gives its summary."""
    listed = sorted((each for each in outcomes if each.settings),
                    key=lambda each: (each.output, each.record.text("verdict")))
    for number, (record, output, settings) in enumerate(listed, 1):
        assert settings
        status = record.number("status")
        ending = (ENDINGS.get(record.number("verdict"), "") if record.number("verdict") != EXITED
                  else f"exits with status {status}" if status else "")
        print(f"output {number}{f', after which it {ending}' if ending else ''}; replay: {to_token(settings)}")
        for line in output.splitlines() or [b"(nothing)"]:
            print(f"    {harmless(line.decode(errors='replace'))}")
        if record.number("size") > len(output):
            print(f"    ... and {counted(record.number('size') - len(output), 'byte')} more")
    if len(outcomes) > len(listed):
        print(f"... and {len(outcomes) - len(listed):,} more")
    return f"{'exactly' if is_exhaustive(figures, findings) else 'at least'} {counted(len(outcomes), 'output')}"
