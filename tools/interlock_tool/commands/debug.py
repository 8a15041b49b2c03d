"""`interlock debug`: the machine with gdb attached through a private socket."""

import argparse
import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path
from typing import Callable, Iterator, Optional

from .. import ROOT, TIMEOUT, USAGE, Stop
from ..base.build import built, require, setup
from ..base.records import Record
from ..machine.command_line import load_program
from ..machine.load import Load, load_kernel, private_folder
from ..machine.qemu import Qemu, counts_instructions, die_with_parent, started
from ..machine.relay import relayed
from ..machine.session import Session
from . import run

STUB = ("-S", "-chardev", "socket,id=gdb,path=stub,server=on,wait=off", "-gdb", "chardev:gdb")


def add_gdb_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("gdb").add_argument
    add("--batch", action="store_true", help="run the --ex commands, then leave")
    add("--ex", action="append", default=[], metavar="GDB-COMMAND", help="run this once stopped")
    add("--input", type=Path, metavar="FILE",
        help="the program's standard input (without --batch, gdb has ours)")
    add("--listen", type=Path, metavar="FILE.gdb",
        help="start no gdb, but write a script with which an editor's gdb attaches")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_gdb_options(parser)
    run.add_common_arguments(parser)


def gdb_script(load: Load, first_stop: str) -> str:
    symbols = {name: str(elf) for name, elf in load.symbols.items()}
    facts = (str(ROOT), str(load.folder / "gdb"), str(load.kernel_symbols), symbols, load.program,
             first_stop)
    return (f"python\nimport sys\nsys.path.insert(0, {ascii(str(ROOT / 'tools'))})\n"
            f"from interlock_tool.in_gdb import attach\nattach{ascii(facts)}\nend\n")


@contextlib.contextmanager
def running_gdb(script: Path, options: argparse.Namespace) -> Iterator["subprocess.Popen[bytes]"]:
    command = [require(setup("gdb")), "-q", "-x", str(script)]
    command += ["-nx", "-batch"] if options.batch else []
    command += [word for line in options.ex for word in ("-ex", line)]
    if not options.batch:  # Ctrl-C is for gdb
        signal.signal(signal.SIGINT, lambda number, frame: None)
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONHOME"}
    with subprocess.Popen(command, stdin=subprocess.DEVNULL if options.batch else None,
                          env=environment, preexec_fn=die_with_parent) as gdb:
        try:
            yield gdb
        finally:
            gdb.kill()


def accompany(gdb: "subprocess.Popen[bytes]", qemu: Qemu, session: Session) -> int:
    """Passes the machine's output on while gdb lives."""
    is_alive = True
    while gdb.poll() is None:
        if is_alive and session.status is None:
            is_alive = session.step()
        else:
            qemu.process.terminate()  # it then tells gdb that its "process" has exited
            with contextlib.suppress(subprocess.TimeoutExpired):
                gdb.wait(0.25)
        if session.deadline and time.monotonic() > session.deadline:
            raise Stop(f"timeout: gdb was still at work after {session.timeout:g} s", TIMEOUT)
    session.take_output()
    if session.status is None and session.reporter:  # gdb was left at the failure
        return session.reporter.head.number("status")
    return gdb.returncode if session.status is None else session.status


def debug(load: Load, options: argparse.Namespace, first_stop: str,
          handlers: Optional[dict[str, Callable[[Record], None]]] = None) -> int:
    script = options.listen or load.folder / "attach.gdb"
    with started(load, options, *STUB) as qemu, relayed(load.folder / "gdb", load.folder / "stub"):
        qemu.ask("query-status")  # once it answers, it listens for gdb
        session = Session(qemu, load, options.timeout)
        session.handlers.update(handlers or {})
        script.write_text(gdb_script(load, first_stop), encoding="ascii")
        if options.listen:
            session.say(f"interlock: waiting for  gdb -x {script}")
            while session.status is None and session.step():
                session.check_time()
            return session.status or 0
        with running_gdb(script, options) as gdb:
            return accompany(gdb, qemu, session)


def main(options: argparse.Namespace) -> int:
    if options.listen and (options.batch or options.ex):
        raise Stop("--listen starts no gdb, so it excludes --batch and --ex", USAGE)
    with private_folder() as folder:
        gdb_has_our_input = not (options.batch or options.listen)
        has_no_input = gdb_has_our_input and not options.display
        load = load_program(folder, options, options.input or (Path(os.devnull) if has_no_input else None))
        load.takes_input &= not gdb_has_our_input
        if not counts_instructions(options):  # a repeatable run needs the kernel that `run` has
            with built("kernel-debug"):
                load.kernel_symbols = load_kernel(folder, "kernel-debug").kernel_symbols
            load.settings.append("debugged")
        return debug(load, options, "main" if load.program else "kernel_main")
