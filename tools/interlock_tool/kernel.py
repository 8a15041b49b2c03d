"""`interlock kernel`: the ring-0 experiments."""

import argparse

from .console import Writer, write_all
from .load import Load, load_entry, private_folder
from .options import add_machine_options
from .qemu import started
from .session import Session
from .sweeps import SweepLog


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_machine_options(parser)
    parser.add_argument("--sweep", action="store_true",
                        help="disturb every instruction in turn, and name the one that breaks")
    parser.add_argument("command", nargs=argparse.REMAINDER, metavar="EXPERIMENT [VARIANT]",
                        help="without one: the list; EXPERIMENT --help lists its variants")


def run_entry(load: Load, options: argparse.Namespace, write: Writer = write_all) -> int:
    """Runs an experiment or an in-kernel test, and explains where a sweep of it ended."""
    log = SweepLog(load.kernel_symbols, write, is_wanted="sweep" in load.settings)
    with started(load, options) as qemu:
        session = Session(qemu, load, options.timeout, write)
        session.handlers.update(log.handlers())
        status = session.run()
    log.conclude(status)
    return status


def main(options: argparse.Namespace) -> int:
    command = [word for word in options.command if word != "--sweep"]
    options.icount = not options.accel  # CPUs that take turns, and times that repeat
    with private_folder() as folder:
        load = load_entry(folder, "experiments", command)
        if options.sweep or command != options.command:
            load.settings.append("sweep")
        return run_entry(load, options)
