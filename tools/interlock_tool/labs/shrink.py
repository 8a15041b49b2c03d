"""Shortens a specification's failing sequence. Each try is a fresh machine, since the last one may
have ended in any state."""

from typing import Callable, Optional

from .report import Failure

Try = Callable[[list[str]], Optional[Failure]]


def shrink(failure: Failure, attempt: Try, tries: int) -> tuple[Failure, int]:
    """Leaves out ever shorter stretches, from the end; the last operation is where it failed, and
    stays. Gives the shortest failure, and how many tries were used."""
    used, width = 0, max(1, len(failure.operations) // 3)
    while width:
        end = len(failure.operations) - 1
        while end > 0 and used < tries:
            begin = max(0, end - width)
            shorter = attempt(failure.operations[:begin] + failure.operations[end:])
            used += 1
            if shorter and 0 < len(shorter.operations) < len(failure.operations):
                failure = shorter
            end = min(begin, len(failure.operations) - 1)
        width //= 2
    return failure, used
