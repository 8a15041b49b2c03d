"""Boots the shell with one more program:  python3 in_shell.py [OPTIONS] FILE.c < SCRIPT"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "tools"))

from interlock_tool.base.options import command_of  # noqa: E402
from interlock_tool.commands import run  # noqa: E402
from interlock_tool.machine.command_line import arrange_input  # noqa: E402
from interlock_tool.machine.load import add_all_built_ins, load_ordinary, private_folder  # noqa: E402
from interlock_tool.machine.qemu import started  # noqa: E402
from interlock_tool.machine.session import Session  # noqa: E402

parser = argparse.ArgumentParser()
run.add_arguments(parser)
options = parser.parse_args()
with private_folder() as folder:
    load = load_ordinary(folder, command_of(options), options)
    with open(folder / "help.txt", "a", encoding="utf-8") as listing:  # the shell runs no others
        print(load.program, " under test", file=listing)
    load.program = None
    add_all_built_ins(load)
    arrange_input(load, options, None)
    with started(load, options) as qemu:
        sys.exit(Session(qemu, load, options.timeout).run())
