"""The command line."""

import argparse
import importlib
import os
import signal
import sys
from types import FrameType
from typing import NoReturn, Optional

from . import FAILURE, USAGE, VERSION, Stop

# Each is a module of commands/.
COMMANDS = {
    "run": "run a program, or the shell",
    "debug": "run a program under gdb",
    "trace": "record a run as a page (.html), a picture (.svg), for Perfetto (.json) or as a log (.txt)",
    "explore": "run a program under many schedules, and show one that fails",
    "cc": "stand in for gcc, as in  make CC='interlock cc'",
    "kernel": "run a ring-0 experiment, or sweep an interrupt over its instructions",
    "lab": "list the course labs, write a student's tree for one, or grade it",
    "iso": "write a CD image that boots into the shell",
    "doctor": "say what this machine lacks",
}

STATUSES = """exit status: the program's own, or
  123 deadlock    124 timeout    125 kernel panic or tool failure    126 does not compile
  127 no such program    128+N fault, as signal N on Linux    2 wrong usage"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Stop(f"{message} (see `{self.prog} --help`)", USAGE)


def overview() -> str:
    rows = "\n".join(f"  {name:<9}{summary}" for name, summary in COMMANDS.items())
    return (f"usage: interlock COMMAND [OPTIONS] [PROGRAM [ARG...]]\n\n{rows}\n\n"
            f"`interlock COMMAND --help` lists the options; `interlock --version` the version.\n\n"
            f"{STATUSES}")


def dispatch(arguments: list[str]) -> int:
    name = arguments[0] if arguments else ""
    if name in ("-h", "--help", "help", "--version"):
        print(f"interlock {VERSION}" if name == "--version" else overview())
        return 0
    if name not in COMMANDS:
        problem = f"there is no command {name!r}" if name else "a command is needed"
        raise Stop(f"{problem}; choose from {', '.join(COMMANDS)}", USAGE)
    command = importlib.import_module(f"{__package__}.commands.{name}")
    parser = Parser(prog=f"interlock {name}", description=COMMANDS[name], allow_abbrev=False,
                    epilog=STATUSES, formatter_class=argparse.RawDescriptionHelpFormatter)
    command.add_arguments(parser)
    words = arguments[1:]
    are_gccs = name == "cc" and words not in (["-h"], ["--help"])
    status: int = command.main(argparse.Namespace(words=words) if are_gccs else parser.parse_args(words))
    return status


def leave(number: int, frame: Optional[FrameType]) -> NoReturn:
    """Turns a signal into an exception, so that QEMU is ended and the terminal restored."""
    raise SystemExit(128 + number)


def main(arguments: list[str]) -> int:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, leave)
    for stream in range(3):  # a closed one's number would go to the next file that we open
        try:
            os.fstat(stream)
        except OSError:
            os.open(os.devnull, os.O_RDWR)
    try:
        return dispatch(arguments)
    except Stop as stop:
        print(f"interlock: {stop}", file=sys.stderr)
        return stop.status
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"interlock: {place}{error.strerror or error}", file=sys.stderr)
        return FAILURE
