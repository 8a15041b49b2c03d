"""`interlock kernel`: the ring-0 experiments."""

import argparse

from .. import USAGE, Stop
from ..base.options import add_machine_options, whole_number
from ..machine.load import Load, load_entry, private_folder
from ..machine.qemu import counts_instructions, started
from ..machine.session import Session
from ..machine.sweeps import SweepLog, round_settings
from .debug import add_gdb_options, debug


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_machine_options(parser)
    parser.add_argument("--sweep", action="store_true",
                        help="disturb every instruction in turn, and name the one that breaks")
    parser.add_argument("--depth", type=whole_number(1, 3), metavar="N",
                        help="sweep with up to N disturbances in a round: 1 to 3")
    parser.add_argument("--round", type=round_settings, metavar="NAME",
                        help="repeat only the round that a sweep named; --debug stops at its line")
    parser.add_argument("--test", action="store_true",
                        help="the name is that of a test in tests/kernel, as the labs' checks are")
    parser.add_argument("--debug", action="store_true", help="run it under gdb")
    add_gdb_options(parser)
    parser.add_argument("command", nargs=argparse.REMAINDER, metavar="EXPERIMENT [VARIANT]",
                        help="without one: the list; EXPERIMENT --help lists its variants")


def run_entry(load: Load, options: argparse.Namespace, under_gdb: bool = False) -> int:
    """Runs an experiment or an in-kernel test, and explains where a sweep of it ended."""
    log = SweepLog(load.kernel_symbols, is_wanted="sweep" in load.settings)
    if under_gdb:
        options.ex.insert(0, "break broken")  # where a verdict is given
        is_early = any(word.startswith("early_") for word in options.command[:1])
        status = debug(load, options, "kernel_run_early" if is_early else "kernel_run", log.handlers())
    else:
        if counts_instructions(options):
            load.settings.append("watchdog")
        with started(load, options) as qemu:
            session = Session(qemu, load, options.timeout)
            session.handlers.update(log.handlers())
            status = session.run()
        if status == 0 and getattr(options, "round", None) and not log.was_repeated:
            raise Stop("it has no sweep with the number that --round begins with", USAGE)
    log.conclude()
    return status


def main(options: argparse.Namespace) -> int:
    if not options.debug and (options.batch or options.ex or options.listen or options.input):
        raise Stop("--batch, --ex, --input and --listen need --debug", USAGE)
    command = [word for word in options.command if word != "--sweep"]
    options.icount = not options.accel  # CPUs that take turns, and times that repeat
    with private_folder() as folder:
        load = load_entry(folder, "kernel-tests" if options.test else "experiments", command)
        if options.sweep or options.depth or options.round or command != options.command:
            load.settings += ["sweep", *(options.round or ())]
        if options.depth:
            load.settings.append(f"depth={options.depth}")
        if options.round and options.debug and not any("il approach" in line for line in options.ex):
            options.ex.insert(0, "il approach")
        return run_entry(load, options, options.debug)
