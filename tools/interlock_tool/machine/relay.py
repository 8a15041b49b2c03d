"""The line between gdb and QEMU's stub.

QEMU says that the program has ended and is gone at once. gdb answers every message, and a line that
is dead by then is an error to it. So the line runs through us, and stays open until gdb hangs up.
"""

import contextlib
import socket
import threading
from pathlib import Path
from typing import Iterator


def copy(source: socket.socket, sink: socket.socket) -> None:
    with contextlib.suppress(OSError):
        while data := source.recv(1 << 16):
            with contextlib.suppress(OSError):
                sink.sendall(data)
    with contextlib.suppress(OSError):
        sink.shutdown(socket.SHUT_WR)


def serve(listener: socket.socket, stub: Path) -> None:
    """One gdb after another, until the machine is gone."""
    with contextlib.suppress(OSError):
        while True:
            with listener.accept()[0] as gdb, socket.socket(socket.AF_UNIX) as qemu:
                qemu.connect(str(stub))
                threading.Thread(target=copy, args=(qemu, gdb), daemon=True).start()
                copy(gdb, qemu)


@contextlib.contextmanager
def relayed(path: Path, stub: Path) -> Iterator[None]:
    """gdb may connect to `path` until the block ends."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        threading.Thread(target=serve, args=(listener, stub), daemon=True).start()
        yield
