"""From a command line to what is booted: the program, ordinary or checked, with its input and its folder."""

import argparse
import os
import sys
from pathlib import Path
from typing import Optional

from .. import USAGE, Stop
from ..base.options import command_of
from .load import Load, has_function, is_file_name, is_linked, load_ordinary, reads_input


def arrange_window(load: Load, options: argparse.Namespace) -> None:
    """Only a program that could have a use for them gets the window and the folder."""
    if options.dir not in (None, "none") and not os.path.isdir(options.dir):
        raise Stop(f"--dir {options.dir}: there is no such folder", USAGE)
    if options.write and options.dir == "none":
        raise Stop("--write needs a folder, so it excludes --dir none", USAGE)
    if options.dir != "none" and (options.programs or has_function(load, "__ask_by_path")):
        load.shown = Path(options.dir or ".")
    needs_bulk = reads_input(load) and not load.findings
    takes_ctrl_c = has_function(load, "__signals_begin") and not (options.exploration or options.replay)
    load.has_window = bool(load.shown) or needs_bulk or takes_ctrl_c


def arrange_input(load: Load, options: argparse.Namespace, source: Optional[Path]) -> None:
    load.takes_input = options.seed is None and source is None
    if source:
        load.add_module("input", source.read_bytes())
    elif not load.takes_input:  # during the run it would arrive at another instruction each time
        wanted = reads_input(load)
        if wanted and os.isatty(0):
            print("interlock: with --seed all input comes first; end it with Ctrl-D",
                  file=sys.stderr)
        with open(0, "rb", closefd=False) as stream:
            load.add_module("input", stream.read() if wanted else b"")


def check_compiler_options(command: list[str], options: argparse.Namespace) -> None:
    are_given = options.sources or options.includes or options.defines or options.standard
    if not (command and is_file_name(command[0])):
        if are_given and not options.programs:
            raise Stop("-I, -D, -std and --source are for your own .c file, not for what is built in", USAGE)
    elif is_linked(Path(command[0])) and (are_given or options.optimize != "0"):
        raise Stop(f"{command[0]} is linked already; -I, -D, -O, -std and --source are for sources", USAGE)


def load_program(folder: Path, options: argparse.Namespace, input_file: Optional[Path] = None) -> Load:
    """What the command line names: a built-in program, the user's own, or else the shell."""
    command = command_of(options)
    check_compiler_options(command, options)
    if options.check or options.exploration or options.replay is not None:
        from .checked import load_checked  # most runs need none of that
        load = load_checked(folder, command, options)
    else:
        load = load_ordinary(folder, command, options)
    if load.program:
        load.set_command([load.program, *command])
    if options.system:
        load.settings.append("system")
    arrange_input(load, options, input_file)
    arrange_window(load, options)
    return load
