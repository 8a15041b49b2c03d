"""The host's side of the window: memory that the machine shares with us, for files and bulk streams.
user/servers/window.h has the layout, and explains the bell and the turnstiles."""

import contextlib
import errno
import mmap
import os
import struct
import threading
from pathlib import Path
from typing import Optional

from .folder import DRAFT, Folder

SIZE = 2 << 20
ASKED, ANSWERED, RESULT, MINDS_CTRL_C, CTRL_C_COUNT, INPUT_SIZE, OUTPUT_GIVEN, OUTPUT_TAKEN = range(8)
REQUEST, REQUEST_AT, PATHS_AT, PATHS_SIZE = struct.Struct("<4q"), 64, 96, 8192
INPUT_AT, INPUT_ROOM, OUTPUT_AT, OUTPUT_ROOM, DATA_AT, DATA_ROOM = (kib << 10 for kib in (64, 64, 128, 512, 640, 1024))
PORTS = {"bell": 0x520, "turnstile0": 0x521, "turnstile1": 0x522}
GIB = 1 << 30

# The machine has Linux's numbers, whatever the host's are.
ERRORS = {errno.EPERM: 1, errno.ENOENT: 2, errno.EACCES: 13, errno.EEXIST: 17, errno.EXDEV: 18, errno.ENOTDIR: 20,
          errno.EISDIR: 21, errno.EINVAL: 22, errno.EFBIG: 27, errno.ENOSPC: 28, errno.EROFS: 30,
          errno.ENAMETOOLONG: 36, errno.ENOTEMPTY: 39, errno.EDQUOT: 122}
OTHER_ERROR = 5


class Window:
    def __init__(self, place: Path, memory_mib: int, folder: Optional[Folder]) -> None:
        self.folder, self.memory_mib = folder, memory_mib
        with open(place / "window", "w+b") as file:
            file.truncate(SIZE)
            self.memory = mmap.mmap(file.fileno(), SIZE)
        self.words = memoryview(self.memory)[:REQUEST_AT].cast("q")
        self.taken = 0
        self.pipes: dict[str, int] = {}
        self.is_closing = False
        self.server = threading.Thread(target=self.serve, daemon=True)
        for name in PORTS if folder else ():
            os.mkfifo(place / name)
            self.pipes[name] = os.open(place / name, os.O_RDWR | (0 if name == "bell" else os.O_NONBLOCK))
        if folder:
            self.shut(1)

    @property
    def address(self) -> int:
        """Within QEMU's room for plugged-in memory, wherever a chipset lets that begin."""
        return (6 + self.memory_mib // 1024) * GIB

    def arguments(self) -> list[str]:
        """For QEMU, in place of its -m."""
        words = ["-m", f"{self.memory_mib},slots=1,maxmem={self.memory_mib + 5 * 1024}M",
                 "-object", f"memory-backend-file,id=window,mem-path=window,size={SIZE},share=on",
                 "-device", f"pc-dimm,memdev=window,addr={self.address}"]
        for name in self.pipes:
            words += ["-chardev", f"file,id={name},path={name}",
                      "-device", f"isa-debugcon,chardev={name},iobase={PORTS[name]}"]
        return words

    # ---- Streams ----

    def give_input(self, data: bytes) -> None:
        self.memory[INPUT_AT:INPUT_AT + len(data)] = data
        self.words[INPUT_SIZE] = len(data)

    def take_output(self, size: int) -> bytes:
        start = self.taken % OUTPUT_ROOM
        data = self.memory[OUTPUT_AT + start:OUTPUT_AT + min(start + size, OUTPUT_ROOM)]
        data += self.memory[OUTPUT_AT:OUTPUT_AT + size - len(data)]
        self.words[OUTPUT_TAKEN] = self.taken = self.taken + size
        return data

    def pass_ctrl_c(self) -> bool:
        """False if no program has a use for it."""
        if self.is_closing or not self.words[MINDS_CTRL_C]:
            return False
        self.words[CTRL_C_COUNT] = self.words[CTRL_C_COUNT] % GIB + 1
        return True

    # ---- Requests. A thread serves them, since QEMU answers nobody while it waits at a turnstile ----

    def shut(self, number: int) -> None:
        """QEMU cannot write to a pipe that is full."""
        for size in (1 << 16, 1):
            with contextlib.suppress(BlockingIOError):
                while True:
                    os.write(self.pipes[f"turnstile{number % 2}"], bytes(size))

    def open(self, number: int) -> None:
        with contextlib.suppress(BlockingIOError):
            while True:
                os.read(self.pipes[f"turnstile{number % 2}"], 1 << 16)

    def answer(self, folder: Folder) -> int:
        verb, offset, size, total = REQUEST.unpack_from(self.memory, REQUEST_AT)
        name, other, *_ = map(os.fsdecode, (self.memory[PATHS_AT:PATHS_AT + PATHS_SIZE] + b"\0").split(b"\0", 2))
        if offset < 0 or not 0 <= size <= DATA_ROOM:
            return -ERRORS[errno.EINVAL]
        try:
            given = self.memory[DATA_AT:DATA_AT + size] if verb == DRAFT else b""
            data = folder.answer(verb, name, other, offset, size, total, given)
        except OSError as error:
            return -ERRORS.get(error.errno or 0, OTHER_ERROR)
        self.memory[DATA_AT:DATA_AT + len(data)] = data
        return len(data)

    def serve(self) -> None:
        while os.read(self.pipes["bell"], 1) and self.folder and not self.is_closing:
            number = self.words[ASKED]
            self.words[RESULT] = self.answer(self.folder)
            self.shut(number + 1)
            self.words[ANSWERED] = number
            self.open(number)

    def start(self) -> None:
        if self.folder:
            self.server.start()

    def close(self) -> None:
        self.is_closing = True
        if self.server.is_alive():
            os.write(self.pipes["bell"], b"\0")
            self.server.join()
        for descriptor in self.pipes.values():
            os.close(descriptor)
        self.words.release()
        self.memory.close()
