"""Driving a program as a person does, and watching processes."""

import os
import select
import subprocess
import time
from pathlib import Path


def children_of(pid):
    return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def await_end(pid):
    try:
        handle = os.pidfd_open(pid)
    except ProcessLookupError:
        return
    assert select.select([handle], [], [], 60)[0], f"process {pid} lives on"
    os.close(handle)


class Conversation:
    def __init__(self, reading, writing):
        self.reading, self.writing, self.unread = reading, writing, b""

    def type(self, keys):
        os.write(self.writing, keys.encode())

    def expect(self, text):
        """Reads up to and including `text`, and gives that."""
        deadline = time.monotonic() + 120
        while text.encode() not in self.unread:
            is_ready = select.select([self.reading], [], [], max(deadline - time.monotonic(), 0))[0]
            more = os.read(self.reading, 4096) if is_ready else b""
            assert more, f"no {text!r} in {self.unread!r}"
            self.unread += more
        before, found, self.unread = self.unread.partition(text.encode())
        return (before + found).decode(errors="replace")


class Terminal(Conversation):
    """A command on a real pseudo-terminal."""

    def __init__(self, *command, **options):
        master, self.slave = os.openpty()
        super().__init__(master, master)
        self.process = subprocess.Popen(["setsid", "--ctty", *map(str, command)], stdin=self.slave,
                                        stdout=self.slave, stderr=self.slave, **options)

    def __enter__(self):
        return self

    def __exit__(self, *details):
        self.process.terminate()
        self.process.wait()
        os.close(self.slave)
        os.close(self.reading)
