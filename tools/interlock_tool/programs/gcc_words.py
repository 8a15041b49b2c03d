"""gcc's command line, sorted by what `interlock cc` does with each word."""

import os
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional, Sequence, Union

from .. import DOES_NOT_COMPILE, USAGE, Stop
from .refusals import CPP_SUFFIXES, is_cpp

# Options whose value may be the next word. The first are understood as well with it joined on.
JOINED = re.compile(r"-[oxDUILlB]|-MF|-MT|-MQ|-isystem|-iquote|-idirafter|-include|-imacros")
APART = re.compile(r"-[uz]|-Xlinker|-Xassembler|-Xpreprocessor|--param|-aux-info|-dumpbase|-dumpdir")

IGNORED = re.compile(r"""
    -l(c|m|rt|dl|pthread|atomic|gcc|gomp|gcov|[at]san|ubsan)        # all that there is, is in our library
  | -I/usr/include/? | -isystem/usr/include/?                       # the host's
  | -f(no-)?(pic|PIC|pie|PIE) | -(no-)?pie | -static.* | -rdynamic  # nothing is loaded at run time
  | (-Wl,)?-s | -g(?!3$).* | -f(debug|file)-prefix-map=.*           # reports need symbols and lines
  | -flto.* | -fuse-ld=.*                                           # each object keeps its record
  | -m(arch|tune|cpu)=.* | -mavx.* | -mfma                          # the CPU is not the host's
""", re.VERBOSE)
WITHOUT_RUNTIME = re.compile(r"-fsanitize=.*|-pg?|--?coverage|-fprofile-(arcs|generate.*)|-ftest-coverage")
REFUSED = {"-shared": "Interlock has no shared libraries; make an archive with ar",
           "-r": "Interlock links only whole programs; make an archive with ar",
           "-T": "a program's layout is Interlock's own",
           "-m32": "Interlock runs 64-bit programs only",
           "-lstdc++": "that is for C++; Interlock runs C programs only"}
# All that is left of these: a compiler for bare machines does not know them.
MACROS = {"-pthread": "-Wp,-D_REENTRANT", "-fopenmp": "-Wp,-D_OPENMP=201511"}

FOR_DEPENDENCIES = re.compile(r"-M(M?D|P|[FTQ].*)")
FOR_LINKER = {"-Xlinker": "-Wl,", "-u": "-Wl,-u,", "-z": "-Wl,-z,"}
MAKES_NO_OBJECT = re.compile(r"-[ESM]|-MM|-fsyntax-only|--version|-dump(version|fullversion|machine)|--?print-.*")


@dataclass
class Source:
    path: Path


@dataclass
class Library:
    name: str


@dataclass
class Request:
    # In the order in which the linker must see them. A path is an object or archive, a string its flag.
    inputs: list[Union[Source, Library, Path, str]] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    dependency_flags: list[str] = field(default_factory=list)
    library_folders: list[Path] = field(default_factory=list)
    without_runtime: list[str] = field(default_factory=list)
    output: Optional[Path] = None
    links: bool = True

    @property
    def sources(self) -> list[Path]:
        return [each.path for each in self.inputs if isinstance(each, Source)]

    @property
    def makes_objects(self) -> bool:
        return not any(map(MAKES_NO_OBJECT.fullmatch, self.flags))


def with_response_files(words: Sequence[str]) -> Iterator[str]:
    for word in words:
        if word.startswith("@") and os.path.isfile(word[1:]):
            try:
                yield from shlex.split(os.fsdecode(Path(word[1:]).read_bytes()))
            except ValueError as error:
                raise Stop(f"{word[1:]}: {error}", USAGE) from None
        else:
            yield word


def options_in(words: Iterator[str]) -> Iterator[list[str]]:
    """Each file name, and each option together with its value."""
    for word in words:
        if JOINED.fullmatch(word) or APART.fullmatch(word):
            value = next(words, "")
            if not value:
                raise Stop(f"{word} needs a value", USAGE)
            yield [word + value] if JOINED.fullmatch(word) else [word, value]
        else:
            yield [word]


def add_file(request: Request, path: Path, language: str) -> None:
    if "++" in language or (language == "none" and path.suffix in (".C", ".hpp", *CPP_SUFFIXES)):
        raise is_cpp(path)
    if language == "c" or path.suffix in (".c", ".i", ".s", ".S"):
        request.inputs.append(Source(path))
    elif path.suffix != ".h":  # a rule's $^ often names headers
        request.inputs.append(path)


def parse(words: Sequence[str]) -> Request:
    request, language = Request(), "none"
    for option in options_in(with_response_files(words)):
        word = option[0]
        if word == "-" or not word.startswith("-"):
            add_file(request, Path(word), language)
        elif word in REFUSED:
            raise Stop(f"{word}: {REFUSED[word]}", DOES_NOT_COMPILE)
        elif WITHOUT_RUNTIME.fullmatch(word):
            request.without_runtime.append(word)
        elif IGNORED.fullmatch(word):
            continue
        elif word == "-c":
            request.links = False
        elif word.startswith("-x"):
            language = word[2:]
        elif word.startswith("-o"):
            request.output = Path(word[2:])
        elif word.startswith("-L"):
            request.library_folders.append(Path(word[2:]))
        elif word.startswith("-l"):
            request.inputs.append(Library(word[2:]))
        elif word.startswith("-Wl,"):
            request.inputs.append(word)
        elif word in FOR_LINKER:
            request.inputs.append(FOR_LINKER[word] + option[1])
        elif FOR_DEPENDENCIES.fullmatch(word):
            request.dependency_flags.append(word)
        else:
            request.flags += [MACROS.get(word, word), *option[1:]]
    return request
