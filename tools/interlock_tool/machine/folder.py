"""The host's folder as the machine sees it. Nothing that the machine says is trusted: every path is
confined here, and without --write nothing is changed."""

import contextlib
import errno
import os
import re
import stat
import struct
import tempfile
from pathlib import Path
from typing import Optional

from ..base import headers

ENTRY = struct.Struct("<3q256s")  # struct host_entry
LIST, READ, CHECK, DRAFT, COMMIT, MAKE_FOLDER, REMOVE, RENAME = headers.enum(
    "user/servers/window.h", "host_verb").values()
LARGEST_FILE = 1 << 32
MOST_NAMED = 8


def refusal(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def printable(name: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f\udc80-\udcff]", "?", name)


class Folder:
    def __init__(self, top: Path, writes: bool) -> None:
        self.top, self.writes = Path(os.path.realpath(top)), writes
        self.listings: dict[str, bytes] = {}
        self.drafts: dict[str, Path] = {}
        self.unfinished: set[str] = set()  # drafts of which pieces are still to come
        self.dropped: dict[str, None] = {}  # in the order of their first change
        self.failures: dict[str, str] = {}
        self.umask = os.umask(0o077)
        os.umask(self.umask)

    def locate(self, name: str, follows: bool = True) -> Path:
        """The real place of a name. `follows` says whether a link in its last part leads on."""
        parts = name.split("/") if name else []
        if any(part in ("", ".", "..") for part in parts) or not (parts or follows):
            raise refusal(errno.EACCES)
        path = self.top.joinpath(*parts)
        real = Path(os.path.realpath(path)) if follows else Path(os.path.realpath(path.parent), path.name)
        if not real.is_relative_to(self.top):
            raise refusal(errno.EACCES)
        return real

    def entries(self, name: str) -> bytes:
        """Only files and folders are shown, and links that lead to one without leaving."""
        here, found = self.locate(name), []
        for child in sorted(os.listdir(here)):
            with contextlib.suppress(OSError):
                path = self.locate(f"{name}/{child}" if name else child)
                status = path.stat()
                is_loop = here.is_relative_to(path)
                if (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)) and not is_loop \
                        and path not in self.drafts.values():
                    found.append(ENTRY.pack(status.st_mode, status.st_size, status.st_mtime_ns, os.fsencode(child)))
        return b"".join(found)

    def read(self, name: str, offset: int, size: int) -> bytes:
        descriptor = os.open(self.locate(name), os.O_RDONLY | os.O_NONBLOCK | os.O_NOFOLLOW)
        try:
            if not stat.S_ISREG(os.fstat(descriptor).st_mode):
                raise refusal(errno.EACCES)
            return os.pread(descriptor, size, offset)
        finally:
            os.close(descriptor)

    def check(self, name: str) -> Path:
        """Replacing a file asks only its folder, so a file that is read-only is respected here."""
        path = self.locate(name)
        if os.path.lexists(path) and not (path.is_file() and os.access(path, os.W_OK)
                                          and path.stat().st_mode & 0o222):
            raise refusal(errno.EACCES)
        if not os.access(path.parent, os.W_OK):
            raise refusal(errno.EACCES)
        return path

    def discard_draft(self, name: str) -> None:
        if name in self.drafts:
            self.drafts.pop(name).unlink(missing_ok=True)

    def draft(self, name: str, offset: int, data: bytes, total: int) -> None:
        if not offset + len(data) <= total <= LARGEST_FILE:
            raise refusal(errno.EFBIG)
        if offset == 0:
            self.discard_draft(name)
            descriptor, path = tempfile.mkstemp(prefix=".interlock-", dir=self.check(name).parent)
            os.close(descriptor)
            self.drafts[name] = Path(path)
        if name not in self.drafts:
            raise refusal(errno.EIO)
        with open(self.drafts[name], "r+b") as file:
            file.truncate(total)
            file.seek(offset)
            file.write(data)
        (self.unfinished.add if offset + len(data) < total else self.unfinished.discard)(name)

    def commit(self, name: str) -> None:
        if name not in self.drafts:
            raise refusal(errno.EIO)
        path = self.check(name)
        self.drafts[name].chmod(path.stat().st_mode & 0o777 if path.exists() else 0o666 & ~self.umask)
        os.replace(self.drafts[name], path)
        del self.drafts[name]
        self.failures.pop(name, None)

    def change(self, verb: int, name: str, other: str) -> None:
        path = self.locate(name, follows=False)
        if verb == MAKE_FOLDER:
            path.mkdir()
        elif verb == RENAME:
            os.replace(path, self.locate(other, follows=False))
            self.discard_draft(other)
        else:
            self.discard_draft(name)
            (os.rmdir if path.is_dir() and not path.is_symlink() else os.unlink)(path)

    def drop(self, verb: int, name: str, other: str) -> None:
        """A file that the run made and removed again is no loss."""
        self.dropped[name] = None
        if verb in (REMOVE, RENAME) and not os.path.lexists(self.locate(name, follows=False)):
            del self.dropped[name]
        if verb == RENAME:
            self.dropped[other] = None
            self.dropped = {other + each[len(name):] if each.startswith(name + "/") else each: None
                            for each in self.dropped}

    def answer(self, verb: int, name: str, other: str, offset: int, size: int, total: int, data: bytes) -> bytes:
        """Raises OSError for what the machine is to see as an errno."""
        if verb == LIST:
            if offset == 0 or name not in self.listings:
                self.listings = {name: self.entries(name)}
            return self.listings[name][offset:offset + size]
        if verb == READ:
            return self.read(name, offset, size)
        if not CHECK <= verb <= RENAME:
            raise refusal(errno.EINVAL)
        if not self.writes:
            self.drop(verb, name, other)
        elif verb == CHECK:
            self.check(name)
        elif verb in (DRAFT, COMMIT):
            self.store(name, (offset, data, total) if verb == DRAFT else None)
        else:
            self.change(verb, name, other)
        return b""

    def store(self, name: str, piece: Optional[tuple[int, bytes, int]]) -> None:
        try:
            if piece:
                self.draft(name, *piece)
            else:
                self.commit(name)
        except OSError as error:
            self.discard_draft(name)
            self.failures[name] = error.strerror or "an error"
            raise

    def close(self) -> list[str]:
        """Drafts are left if the run was cut short. Gives the last words about the folder."""
        for name in list(self.drafts):
            with contextlib.suppress(OSError):
                if name not in self.unfinished:
                    self.store(name, None)
                self.discard_draft(name)
        lines = [f"interlock: {printable(name)} could not be written, and is as it was: {why}"
                 for name, why in self.failures.items()]
        if self.dropped:
            names = [printable(name) for name in self.dropped]
            more = f" and {len(names) - MOST_NAMED} more" if names[MOST_NAMED:] else ""
            lines.append(f"interlock: changes to {', '.join(names[:MOST_NAMED])}{more} were dropped; "
                         "--write keeps them")
        return lines
