"""The options that several commands share."""

import argparse
import os
from pathlib import Path
from typing import Callable

from .words import listed


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 30 and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")
        return int(text)
    return parse


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < 1e7:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def not_empty(text: str) -> str:
    """gcc would take the next of our own words for the missing value."""
    if not text:
        raise argparse.ArgumentTypeError("it is empty")
    return text


def writable(*suffixes: str) -> Callable[[str], Path]:
    """Checked before the run, which may be long."""
    def parse(text: str) -> Path:
        path = Path(text)
        if path.suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"{text} must end in {listed(list(suffixes), 'or')}")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise argparse.ArgumentTypeError(f"{text} cannot be written")
        return path
    return parse


def add_page_option(parser: argparse.ArgumentParser, summary: str) -> None:
    parser.add_argument("-o", dest="page", type=writable(".html"), metavar="FILE.html", help=summary)


def add_machine_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the machine").add_argument
    add("--cpus", type=whole_number(1, 16), default=2, metavar="N", help="1 to 16 (default 2)")
    add("--memory", type=whole_number(32, 65536), default=256, metavar="MIB",
        help="32 or more (default 256)")
    add("--boot", choices=("direct", "bios", "uefi"), default="direct",
        help="QEMU's own loader (default), or the GRUB ISO under either firmware")
    add("--timeout", type=seconds, metavar="S",
        help="give up after S seconds, and show where each thread was")
    add("--seed", type=whole_number(0, 2**64 - 1), metavar="N",
        help="a repeatable run: the same seed gives the same interleaving")
    add("--icount", action="store_true", help="the clock counts instructions, one a nanosecond")
    add("--display", action="store_true", help="open a window with screen and keyboard")
    add("--accel", metavar="NAME", help="QEMU's accelerator, such as kvm (default: emulation)")
    add("--machine", choices=("pc", "q35"), default="pc", help="QEMU's chipset (default pc)")
    add("--cpu-model", default="qemu64", metavar="NAME", help="QEMU's CPU (default qemu64)")


def add_program_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the program").add_argument
    add("-I", dest="includes", type=not_empty, action="append", default=[], metavar="DIR",
        help="look for headers there too")
    add("-D", dest="defines", type=not_empty, action="append", default=[], metavar="NAME[=VALUE]",
        help="define a macro")
    add("-O", dest="optimize", choices=("0", "g", "1", "2", "3", "s"), default="0",
        help="gcc's optimization level (default 0, so that every line can be stepped)")
    add("-std", "--std", dest="standard", type=not_empty, metavar="DIALECT",
        help="as gcc's -std= (default: gnu11, or C23 for a file that needs it)")
    add("--source", dest="sources", type=not_empty, action="append", default=[], metavar="FILE.c|DIR",
        help="compile this file too, or those of this folder that have no main")
    add("--program", dest="programs", type=not_empty, action="append", default=[], metavar="FILE.c",
        help="a further program of yours, for exec and the shell to start by its name")
    add("--dir", type=not_empty, metavar="DIR|none", help="the folder that it works in (default: the current one)")
    add("--write", action="store_true", help="keep its changes to that folder")
    add("--check", action="store_true", help="look for data races and cycles in the lock order")
    add("--replay", metavar="TOKEN", help="repeat the schedule that `explore` printed")
    add("--full", action="store_true", help="leave nothing out of a report")
    add("--system", action="store_true", help="hand it the system handle, as to a driver")
    add("command", nargs=argparse.REMAINDER, metavar="PROGRAM [ARG...]",
        help="a built-in program's name, a .c file, a folder of them, or what `interlock cc` linked; "
        "what follows is the program's")
    parser.set_defaults(exploration=None, page=None)


def command_of(options: argparse.Namespace) -> list[str]:
    """The program and its arguments, without the `--` that may stand before them."""
    words: list[str] = options.command
    return words[1:] if words[:1] == ["--"] else words
