"""What a server has told the kernel about a wait (user/servers/posix/core/watch.h), in words."""

import re
from typing import Iterable

from .symbols import Symbols

ORIGIN = re.compile(r"\{([0-9a-f]*)(\}|$)")  # a trace keeps only the beginning


def phrase(text: str, programs: Iterable[Symbols]) -> str:
    """Goes on from "waits". The waiter's own program comes first among `programs`."""
    candidates = list(programs)

    def origin(found: "re.Match[str]") -> str:
        sites = (symbols.call_site(int(found[1], 16)) for symbols in candidates if found[1] and found[2])
        return next((f" made at {site}" for site in sites if site), "")

    return re.sub(r"[\x00-\x1f\x7f]", "?", ORIGIN.sub(origin, text))


def as_object(text: str, programs: Iterable[Symbols]) -> str:
    """Goes on from "waits for"."""
    words = phrase(text, programs)
    return words.removeprefix("for ") if words.startswith("for ") else f"its turn {words}"
