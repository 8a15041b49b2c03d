"""The two zips: a student's to hand in, and an instructor's autograder for Gradescope."""

import zipfile
from pathlib import Path

from .. import ROOT, USAGE, Stop
from ..machine.load import private_folder
from .label import LABEL, Label
from .model import Lab
from .submission import Refusal, opened
from .tree import restore_original, write_tree, write_zip
from .workshop import targets_for

# Gradescope unpacks the zip into /autograder/source, and runs this once, as root, for its image.
SETUP = """#!/usr/bin/env bash
set -euo pipefail
cd /autograder/source/interlock
chmod +x {programs}
tools/setup run
make -s -j"$(nproc)" {targets}
"""

# It runs this for each submission, and takes a failure to mean that there are no results.
RUN_AUTOGRADER = """#!/usr/bin/env bash
results=/autograder/results/results.json
mkdir -p /autograder/results
echo '{{"score": 0, "output": "This is no grade, as the grader did not start."}}' >"$results"
python3 /autograder/source/interlock/tools/interlock lab grade {lab} /autograder/submission --json "$results"
exit 0
"""


def write_autograder(lab: Lab, archive: Path) -> None:
    """It holds the skeleton and not the reference, so there is no answer for a submission to include."""
    with private_folder() as folder:
        tree = folder / "interlock"
        write_tree(lab, tree, with_hidden=True)
        programs = sorted(f"tools/{path.name}" for path in (tree / "tools").iterdir()
                          if path.is_file() and path.read_bytes().startswith(b"#!"))
        targets = targets_for((run for check in lab.checks for run in check.runs), tree)
        scripts = {"setup.sh": SETUP.format(programs=" ".join(programs), targets=" ".join(targets)),
                   "run_autograder": RUN_AUTOGRADER.format(lab=lab.name)}
        for name, text in scripts.items():
            (folder / name).write_text(text, encoding="ascii")
            (folder / name).chmod(0o755)
        write_zip(folder, archive)


def write_handin(lab: Lab, archive: Path) -> list[str]:
    """Just what a grader would take from this tree. Gives the names."""
    with private_folder() as skeleton:
        restore_original(skeleton)
        try:
            with opened(ROOT) as submission:
                files, missing = submission.files_for(lab, skeleton)
        except Refusal as refusal:
            raise Stop(f"a grader would refuse this: {refusal}", USAGE) from None
    if missing:
        raise Stop(f"{missing[0]} is missing", USAGE)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, contents in {**files, LABEL: Label(lab.name).text().encode()}.items():
            packed.writestr(name, contents)
    return sorted(files)
