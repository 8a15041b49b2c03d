"""`interlock run`."""

import argparse
import contextlib
import os
import signal
import time

from .. import FAILURE, TIMEOUT, USAGE, Stop
from ..base.console import raw_terminal
from ..base.options import add_machine_options, add_page_option, add_program_options
from ..machine.command_line import load_program
from ..machine.load import Load, private_folder
from ..machine.qemu import Qemu, started
from ..machine.session import Session


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_page_option(parser, "with --replay: show the schedule as a page too")
    add_common_arguments(parser)


def add_common_arguments(parser: argparse.ArgumentParser) -> None:
    add_machine_options(parser)
    add_program_options(parser)


def describe_terminals(load: Load, options: argparse.Namespace) -> bool:
    """Tells the console which streams are terminals. True if it is to have ours, key by key."""
    has_terminal = load.program is None and load.takes_input and os.isatty(0)
    if has_terminal:
        load.settings.append("interactive")
    if options.seed is None:  # a repeatable run is the same into a file and on a terminal
        load.settings.append(f"terminals={sum(os.isatty(n) << n for n in range(3))}")
    return has_terminal


def pass_ctrl_c(qemu: Qemu) -> None:
    """As SIGINT, if the program has a use for that. Three within a second end the run all the same."""
    times: list[float] = []

    def on_ctrl_c(number: int, frame: object) -> None:
        times.append(time.monotonic())
        if not (qemu.window and qemu.window.pass_ctrl_c()) or (times[2:] and times[-1] - times[-3] < 1):
            raise SystemExit(128 + number)

    signal.signal(signal.SIGINT, on_ctrl_c)


def replay_to_page(load: Load, options: argparse.Namespace) -> int:
    from ..search.exploration import Exploration  # most runs need none of that
    from ..search.failure import Failure, show_kept
    assert load.findings
    exploration = Exploration(load.findings)
    with started(load, options) as qemu:
        status = exploration.session(qemu, load, options.timeout).run()
    show_kept(exploration)
    if not exploration.failure or status in (TIMEOUT, FAILURE):
        return status
    failure = Failure(exploration, [])
    failure.write_page(options.page, options.replay, options)
    return failure.status_of_run


def main(options: argparse.Namespace) -> int:
    if options.page and options.replay is None:
        raise Stop("-o shows a schedule, so it needs --replay; `interlock trace -o FILE.html` shows any run", USAGE)
    with private_folder() as folder:
        load = load_program(folder, options)
        if options.page:
            return replay_to_page(load, options)
        has_terminal = describe_terminals(load, options)
        passes_ctrl_c = load.has_window and load.program is not None and options.seed is None and not options.replay
        if passes_ctrl_c:
            load.settings.append("ctrl-c")
        with started(load, options) as qemu, raw_terminal() if has_terminal else contextlib.nullcontext():
            if passes_ctrl_c:
                pass_ctrl_c(qemu)
            return Session(qemu, load, options.timeout).run()
