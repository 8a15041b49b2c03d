"""Labs. From the bottom up:

    what a lab is    model, course/ (the built-in ones), exercise (an instructor's own), label
    handing out      skeleton, sealing, tree
    handing in       submission
    grading          report, workshop, shrink, grader, results, bundle
"""

from pathlib import Path

from .. import ROOT, USAGE, Stop
from .course import NAMES, built_in
from .exercise import IN_TREE, read_exercise
from .label import own_label
from .model import Lab


def find(word: str) -> Lab:
    """By its name, or an exercise by its folder. A name wins unless there is a slash."""
    label = own_label()
    if label and word != label.lab:
        raise Stop(f"this is a student's tree, which knows only its own lab, {label.lab}", USAGE)
    if label and (ROOT / IN_TREE).is_dir():
        return read_exercise(ROOT / IN_TREE)
    if word in NAMES:
        return built_in(word)
    if Path(word).is_dir():
        return read_exercise(Path(word).resolve())
    raise Stop(f"there is no lab {word!r}; choose from {', '.join(NAMES)}, or name an exercise's "
               "folder", USAGE)
