"""`interlock lab`: hand a lab out, and grade it."""

import argparse
import json
from pathlib import Path

from . import FOUND_FAULT, USAGE, Stop
from .labs import NAMES, find
from .labs.grader import grade
from .labs.report import Result, as_gradescope, as_text, score
from .labs.tree import own_lab, start


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="list|start|grade")
    actions.add_parser("list", help="the labs, in order")
    starting = actions.add_parser("start", help="write a student's tree, without the lab's parts")
    grading = actions.add_parser("grade", help="grade the lab's files in a student's tree")
    for action in (starting, grading):
        action.add_argument("lab", metavar="LAB", help=", ".join(NAMES))
        action.add_argument("folder", metavar="DIR", type=Path)
    grading.add_argument("--json", type=Path, metavar="FILE", help="write results for Gradescope")
    grading.add_argument("--only", metavar="CHECK", help="run just the check of this name")


def main(options: argparse.Namespace) -> int:
    if options.action == "list":
        for name in NAMES:
            print(f"{name:<12} {find(name).summary}")
        return 0
    lab = find(options.lab)
    if own_lab() and (options.action == "start" or own_lab() != lab.name):
        raise Stop(f"this is a student's tree, which can only grade its own lab, {own_lab()}", USAGE)
    if options.action == "start":
        start(lab, options.folder)
        print(f"Lab {lab.name} is in {options.folder}. Read docs/labs/{lab.name}.md there, "
              "and check your work with `make grade`.")
        return 0

    if not options.folder.is_dir():
        raise Stop(f"{options.folder} is no folder", USAGE)
    checks = [check for check in lab.checks if options.only in (None, check.name)]
    if not checks:
        names = ", ".join(check.name for check in lab.checks)
        raise Stop(f"there is no check {options.only!r}; choose from {names}", USAGE)
    if options.json:
        options.json.write_text("")  # a path that will not do should fail now, not in a minute
    results: list[Result] = []
    for result in grade(lab, checks, options.folder):
        print(as_text(result, results), flush=True)
        results.append(result)
    print(f"{lab.name}: {score(results)}")
    if options.json:
        options.json.write_text(json.dumps(as_gradescope(lab, results), indent=2) + "\n")
    return 0 if all(result.passed for result in results) else FOUND_FAULT
