"""Runs one in-kernel test:  python3 tests/kernel/run.py [OPTIONS] NAME"""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))

from interlock_tool.base.options import add_machine_options  # noqa: E402
from interlock_tool.commands.kernel import run_entry  # noqa: E402
from interlock_tool.machine.load import load_entry, private_folder  # noqa: E402

parser = argparse.ArgumentParser()
add_machine_options(parser)
parser.add_argument("command", nargs=argparse.REMAINDER)
options = parser.parse_args()
with private_folder() as folder:
    load = load_entry(folder, "kernel-tests", options.command)
    sys.exit(run_entry(load, options))
