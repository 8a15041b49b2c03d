"""The file .lab, which marks a student's tree: its format, its lab, and then the earlier labs whose
files are the student's own. Format 1 ends after the lab."""

from typing import NamedTuple, Optional

from .. import ROOT, Stop

LABEL = ".lab"
FORMAT = 2


class Label(NamedTuple):
    lab: str
    carried: tuple[str, ...] = ()
    format: int = FORMAT

    def text(self) -> str:
        return " ".join((str(self.format), self.lab, *self.carried)) + "\n"


def parse_label(contents: bytes) -> Optional[Label]:
    words = contents.decode("utf-8-sig", errors="replace").split()
    if len(words) < 2 or words[0] not in ("1", "2"):
        return None
    return Label(words[1], tuple(words[2:]), int(words[0]))


def own_label() -> Optional[Label]:
    """If this copy of the project is a student's tree."""
    if not (ROOT / LABEL).exists():
        return None
    label = parse_label((ROOT / LABEL).read_bytes())
    if not label:
        raise Stop(f"{ROOT / LABEL} should hold the format, {FORMAT}, and a lab's name")
    return label
