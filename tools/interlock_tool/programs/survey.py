"""What the preprocessor can tell of a source file, before it is compiled."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from .compiler import Unit, attempt
from .refusals import check_source, uses_openmp

RULE = "interlock-files"
NOT_CODE = re.compile(rb"""^#.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.MULTILINE)
# The parameters are followed by the body or, in old code, by their types.
MAIN = re.compile(rb"\bmain\s*\((?:[^()]|\([^()]*\))*\)\s*(?!__)[{\w]")
OPENMP = re.compile(rb"^#pragma omp\b", re.MULTILINE)


class Survey(NamedTuple):
    unit: Unit
    files: list[Path]  # the source, and those of its headers that are not Interlock's
    code: bytes

    @property
    def has_main(self) -> bool:
        return MAIN.search(NOT_CODE.sub(b"", self.code)) is not None

    def refuse_openmp(self) -> None:
        """gcc would pass over the pragmas, and one thread would do what several were meant to."""
        if OPENMP.search(self.code):
            raise uses_openmp(self.unit.path)


def files_named_in(prerequisites: bytes) -> list[Path]:
    names = re.findall(r"(?:\\ |\S)+", os.fsdecode(prerequisites).replace("\\\n", " "), re.ASCII)
    return [Path(re.sub(r"\\([ #])", r"\1", name).replace("$$", "$")) for name in names]


def survey(unit: Unit) -> Survey:
    """Mistakes in the file are left for the compiler to report."""
    check_source(unit.path)
    output = attempt(unit, "-E", "-MMD", "-MF", "-", "-MT", RULE).output
    code, has_rule, prerequisites = output.rpartition(f"{RULE}:".encode())
    if not has_rule:  # a header is missing
        return Survey(unit, [unit.path], output + unit.path.read_bytes())
    return Survey(unit, [unit.folder / name for name in files_named_in(prerequisites)], code)
