"""The host's half of Interlock: it builds, starts QEMU, and turns addresses into source lines."""

import os
from pathlib import Path

VERSION = "0.2.0"
ROOT = Path(__file__).resolve().parents[2]

# We read what binutils, make and gdb print, so no program that we start may translate its messages.
os.environ["LANGUAGE"] = "C"

FOUND_FAULT = 1
USAGE = 2
DEADLOCK = 123
TIMEOUT = 124
FAILURE = 125
DOES_NOT_COMPILE = 126
NO_SUCH_PROGRAM = 127


class Stop(Exception):
    """Ends the command with a message for the user and an exit status."""

    def __init__(self, message: str, status: int = FAILURE) -> None:
        super().__init__(message)
        self.status = status
