"""Runs a program as `interlock run` does, on one CPU and counting instructions, with a kernel that times
the guard:  longest_hold.py [OPTIONS] PROGRAM [ARGUMENTS]

Then prints "bench longest_hold INSTRUCTIONS", and fails if that is above the bound. With several CPUs
the clock would count the others' instructions too.
"""

import argparse
import shutil
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from interlock_tool.base.build import BUILD, built  # noqa: E402
from interlock_tool.commands import run  # noqa: E402
from interlock_tool.machine.command_line import load_program  # noqa: E402
from interlock_tool.machine.load import private_folder  # noqa: E402
from interlock_tool.machine.qemu import started  # noqa: E402
from interlock_tool.machine.session import Session  # noqa: E402

BOUND = 500_000


def main() -> int:
    parser = argparse.ArgumentParser()
    run.add_arguments(parser)
    options = parser.parse_args(["--cpus", "1", "--icount", *sys.argv[1:]])
    holds: list[int] = []
    with private_folder() as folder:
        load = load_program(folder, options)
        with built("kernel-timed"):
            shutil.copyfile(BUILD / "kernel-timed.boot", folder / "kernel")
        load.kernel_symbols = BUILD / "kernel-timed.elf"
        load.may_pause = False  # the clock would jump
        with started(load, options) as qemu:
            session = Session(qemu, load, options.timeout)
            session.handlers["hold"] = lambda record: holds.append(record.number("length"))
            status = session.run()
    if not holds:
        sys.exit("no hold of the guard was timed")
    print(f"bench longest_hold {max(holds)}", flush=True)
    if max(holds) > BOUND:
        sys.exit(f"the guard was held for {max(holds):,} instructions, and the bound is {BOUND:,}")
    return status


if __name__ == "__main__":
    sys.exit(main())
