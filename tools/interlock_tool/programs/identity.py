"""What a replay token is tied to: the program's own code, and nothing of Interlock or the compiler.
So a token outlives an upgrade, and a student can hand it to an instructor."""

import os
import re
import zlib
from pathlib import Path
from typing import Iterable

from .. import ROOT

COMMENT_OR_CODE = re.compile(rb"""/\*.*?\*/|//[^\n]*|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|\S)""", re.DOTALL)

# What the tokens of Interlock 0.1 carry for demos that have gained variants since. The others' steps are unchanged.
FORMER_CHECKSUMS = {"producer-consumer": 0x9cc39aa, "readers-writers": 0x34f2e2b}


def files_of_built_in(name: str) -> list[Path]:
    return sorted([*ROOT.glob(f"user/demos/{name}/*.[ch]"), *ROOT.glob(f"user/bin/{name}.c")])


def checksum_of_program(files: Iterable[Path], defines: Iterable[str]) -> int:
    """Comments and layout do not count."""
    words = [os.fsencode(macro) for macro in sorted(defines)]
    for path in files:
        code = path.read_bytes().removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
        words += filter(None, COMMENT_OR_CODE.findall(code))
    return zlib.crc32(b"\0".join(words)) >> 4


def checksum_of_arguments(arguments: Iterable[str]) -> int:
    return zlib.crc32(b"".join(os.fsencode(word) + b"\0" for word in arguments)) >> 18
