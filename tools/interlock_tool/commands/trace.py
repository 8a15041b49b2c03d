"""`interlock trace`."""

import argparse

from .. import FAILURE, USAGE, Stop
from ..base.options import command_of, writable
from ..base.records import Record
from ..machine.command_line import load_program
from ..machine.load import private_folder
from ..machine.qemu import started
from ..machine.session import Session
from ..trace import perfetto, svg, text, timeline
from ..trace.events import EVENT_SIZE, Trace
from . import run

WRITERS = {".html": timeline.render, ".svg": svg.render, ".json": perfetto.render, ".txt": text.render}


def milliseconds(word: str) -> int:
    try:
        if 0 <= float(word) < 1e12:
            return round(float(word) * 1e6)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{word!r} is not a number of milliseconds")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", dest="output", type=writable(*WRITERS), required=True, metavar="FILE",
                        help="ends in .html, .svg, .json or .txt")
    parser.add_argument("--from", dest="start", type=milliseconds, default=0, metavar="MS",
                        help="begin the picture so long after the program's start")
    run.add_common_arguments(parser)


def check(options: argparse.Namespace) -> None:
    if options.start and options.output.suffix.lower() != ".svg":
        raise Stop("--from is for .svg; the other formats hold the whole run", USAGE)
    if not command_of(options):
        raise Stop("trace needs a program", USAGE)


def main(options: argparse.Namespace) -> int:
    check(options)
    with private_folder() as folder:
        load = load_program(folder, options)
        load.settings.append("trace")
        run.describe_terminals(load, options)
        found: list[Record] = []
        with started(load, options) as qemu:
            session = Session(qemu, load, options.timeout)
            session.handlers["trace"] = found.append
            status = session.run()
            if not found:
                raise Stop("the machine ended without a trace", status or FAILURE)
            data = qemu.read_memory(found[0].number("address"), found[0].number("events") * EVENT_SIZE)
        trace = Trace(data, found[0], load, command_of(options), options.cpus, options.start)
        options.output.write_text(WRITERS[options.output.suffix.lower()](trace), encoding="utf-8")
    if trace.lost:
        session.say(f"interlock: {trace.overflow}")
    return status
