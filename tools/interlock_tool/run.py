"""`interlock run`."""

import argparse
import contextlib
import os
import signal
import time

from .console import raw_terminal
from .load import Load, load_program, private_folder
from .options import add_machine_options, add_program_options
from .qemu import Qemu, started
from .session import Session


def add_arguments(parser: argparse.ArgumentParser) -> None:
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


def main(options: argparse.Namespace) -> int:
    with private_folder() as folder:
        load = load_program(folder, options)
        has_terminal = describe_terminals(load, options)
        passes_ctrl_c = load.has_window and load.program is not None and options.seed is None
        if passes_ctrl_c:
            load.settings.append("ctrl-c")
        with started(load, options) as qemu, raw_terminal() if has_terminal else contextlib.nullcontext():
            if passes_ctrl_c:
                pass_ctrl_c(qemu)
            return Session(qemu, load, options.timeout).run()
