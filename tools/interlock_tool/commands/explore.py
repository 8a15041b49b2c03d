"""`interlock explore`: has user/check's explorer run, and words what it finds."""

import argparse
import os
import time
from pathlib import Path

from .. import FOUND_FAULT, TIMEOUT, USAGE, Stop
from ..base.build import cores
from ..base.console import write_all
from ..base.layout import paragraph
from ..base.options import add_machine_options, add_page_option, add_program_options, whole_number
from ..base.records import Record
from ..base.words import counted
from ..checker.replay import EXPLORE, MODELS, Settings, to_token
from ..checker.verdict import EVERY_SCHEDULE, claims, effort
from ..checker.wording import DOUBTS
from ..machine.command_line import load_program
from ..machine.load import is_file_name, private_folder
from ..search.exploration import Exploration
from ..search.failure import Failure, say, show_kept
from ..search.outputs import list_outputs
from ..search.team import Team

SURVEYS = (None, "reduced", "unreduced", "outputs")
MOST_JOBS = 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the search").add_argument
    add("--schedules", type=whole_number(1, 2**32 - 1), metavar="N",
        help="try at most N, however long that takes (default: about 15 seconds' worth)")
    add("--jobs", type=whole_number(1, 64), default=min(cores(), MOST_JOBS), metavar="N",
        help="search on up to N machines (default: the host's cores)")
    add("--model", choices=MODELS, default="sc",
        help="what atomics weaker than seq_cst may do: nothing more (default), x86's store buffers, or all of C11")
    add("--no-races", action="store_true", help="a data race is no failure, only what it breaks")
    add("--no-liberties", action="store_true",
        help="only change threads: no spurious wakeups or failures, no long delays, one seed, first come first woken")
    add("--outputs", action="store_true", help="list all that the program can print, each with a token")
    add("--survey", choices=SURVEYS[1:3],
        help="go on after failures, and list the different outcomes of the systematic search")
    add_page_option(parser, "show the failing schedule as a page too")
    add_machine_options(parser)
    add_program_options(parser)


class Progress:
    """One line that changes on a terminal; elsewhere a new one every few seconds."""

    def __init__(self, team: Team) -> None:
        self.team = team
        self.period = 0.25 if os.isatty(2) else 3
        self.shown_at = time.monotonic()

    def show(self) -> None:
        if time.monotonic() - self.shown_at < self.period or not (figures := self.team.figures()):
            return
        self.shown_at = time.monotonic()
        covered, done, spent = map(figures.number, ("covered", "schedules", "milliseconds"))
        text, most = f"exploring: {effort(figures)}", self.team.options.schedules or 0
        if 0 <= covered < EVERY_SCHEDULE:
            text += f", all with up to {counted(covered, 'preemption')}"
        if 0 < done < most:
            text += f"; at most about {(most - done) * spent / done / 1000:,.0f} s to go"
        text = "shrinking the failing schedule" if figures.kind == "found" else text
        write_all(2, (f"\r\033[K{text}" if os.isatty(2) else f"{text}\n").encode())

    @staticmethod
    def clear() -> None:
        if os.isatty(2):
            write_all(2, b"\r\033[K")


def show_failure(team: Team, exploration: Exploration, figures: Record) -> None:
    assert exploration.plan
    failure, token = Failure(exploration, team.findings.assumed(DOUBTS)), to_token(exploration.plan)
    failure.show(f"found a failure after {effort(figures)}", token, team.options.full)
    if team.options.page:
        failure.write_page(team.options.page, token, team.options)


def show_verdict(team: Team, result: str, figures: Record) -> None:
    say(f"{result} in {effort(figures)}", *paragraph([f"  {line}" for line in claims(figures, team.findings)]))
    if team.options.page:
        say(f"there is no schedule to show, so {team.options.page} was not written")


def show_interrupted(team: Team) -> None:
    figures = team.figures()
    if figures is None:
        say("interrupted before any verdict")
    elif team.finder():
        say(f"interrupted: a failure was found after {effort(figures)}, but is not yet ready to be shown")
    else:
        show_verdict(team, "interrupted: no failure so far", figures)


def conclude(team: Team, exploration: Exploration, status: int) -> int:
    figures, failure = team.figures(), exploration.failure
    is_built_in = not is_file_name(team.load.program or "")
    if failure and is_built_in and failure.number("status") == USAGE:
        show_kept(exploration)  # it has said what is wrong with its command line
        return USAGE
    if figures and failure and status == FOUND_FAULT:
        show_failure(team, exploration, figures)
        return status
    if status == TIMEOUT:
        show_interrupted(team)  # where the threads of one run happened to be says nothing
        return status
    show_kept(exploration)
    if figures and status == 0 and team.options.outputs:
        show_verdict(team, list_outputs(exploration.outcomes, figures, team.findings), figures)
    elif figures and status == 0:
        for line in sorted(" ".join(f"{key}={outcome.record.text(key)}" for key in ("verdict", "status", "output"))
                           for outcome in exploration.outcomes):
            print(line)
        result = counted(len(exploration.outcomes), "outcome") if team.options.survey else "no failure"
        show_verdict(team, result, figures)
    return status


def team_for(folder: Path, options: argparse.Namespace) -> Team:
    if options.outputs and options.survey:
        raise Stop("--outputs and --survey exclude each other", USAGE)
    options.exploration = Settings(
        EXPLORE, find_races=not (options.no_races or options.outputs), model=MODELS.index(options.model),
        cpus=options.cpus, schedules=options.schedules or 0, seed=(options.seed or 0) % 2**32,
        survey=SURVEYS.index("outputs" if options.outputs else options.survey),
        takes_liberties=not options.no_liberties)
    options.seed = None  # it seeds the samples; the machine's own timing does not matter here
    return Team(load_program(folder, options), options)


def main(options: argparse.Namespace) -> int:
    with private_folder() as folder:
        team = team_for(folder, options)
        progress = Progress(team)
        try:
            machine, status = team.run(progress.show)
        except SystemExit:  # a signal
            progress.clear()
            show_interrupted(team)
            raise
        finally:
            progress.clear()
        return conclude(team, machine.exploration, status)
