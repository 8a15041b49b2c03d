"""`interlock doctor`. tools/setup has the list of what is needed."""

import argparse
import subprocess

from .. import FAILURE, ROOT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "exit status: 0 if programs can be built and run, else 125"


def main(options: argparse.Namespace) -> int:
    return FAILURE if subprocess.call(["sh", ROOT / "tools/setup", "doctor"]) else 0
