"""Plain words for a user's code that cannot work here."""

import re
from pathlib import Path

from .. import DOES_NOT_COMPILE, NO_SUCH_PROGRAM, ROOT, Stop

CPP_SUFFIXES = (".cc", ".cpp", ".cxx", ".c++")
CPP_SIGNS = re.compile(
    rb"^\s*(#\s*include\s*<(\w+|bits/stdc\+\+\.h)>|using\s+namespace\s|template\s*<"
    rb"|(class|namespace)\s+\w+\s*(\{|:\s*public\b))", re.MULTILINE)
NO_OPENMP = "Interlock has no OpenMP; use POSIX threads"

# What Interlock leaves out, and what serves instead.
ABSENT = (
    (r"socket(pair)?|bind|connect|listen|accept|[gs]etsockopt|shutdown|send(to)?|recv(from)?|inet_\w+"
     r"|gethostby\w+|(get|free)addrinfo|getnameinfo|gai_strerror",
     "Interlock has no sockets; use pipes, FIFOs or message queues"),
    (r"s?brk", "Interlock has no program break; use malloc or mmap"),
)


def is_cpp(path: Path) -> Stop:
    return Stop(f"{path} is C++; Interlock runs C programs only", DOES_NOT_COMPILE)


def uses_openmp(path: Path) -> Stop:
    return Stop(f"{path} uses OpenMP. {NO_OPENMP}", DOES_NOT_COMPILE)


def check_source(path: Path) -> None:
    if not path.is_file():
        raise Stop(f"{path}: " + ("is a folder" if path.is_dir() else "no such file"),
                   NO_SUCH_PROGRAM)
    start = path.read_bytes()[:4096]
    if start.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in start:
        raise Stop(f"{path} is saved as UTF-16, or is no text; save it as UTF-8", DOES_NOT_COMPILE)
    if path.suffix.lower() in CPP_SUFFIXES:
        raise is_cpp(path)


def does_not_compile(source: Path, messages: str) -> Stop:
    if CPP_SIGNS.search(source.read_bytes()):
        return is_cpp(source)
    if "omp.h: No such file" in messages:  # a cross compiler has none
        return uses_openmp(source)
    return Stop(f"{source} does not compile", DOES_NOT_COMPILE)


def why_missing(name: str) -> str:
    if name.startswith("omp_"):
        return NO_OPENMP
    return next((reason for pattern, reason in ABSENT if re.fullmatch(pattern, name)),
                "none of the files that were given defines it, nor does Interlock's C library")


def does_not_link(program: Path, messages: str) -> Stop:
    missing = sorted(set(re.findall(r"undefined reference to [`'‘](\w+)", messages)))
    lines = [f"{program} does not compile", *(f"  {name}: {why_missing(name)}" for name in missing)]
    if missing:
        lines.append(f"  {ROOT / 'docs/programs.md'} says what there is, and how to give several files")
    return Stop("\n".join(lines), DOES_NOT_COMPILE)
