"""Compiling a user's own C files, with plain words for what cannot work."""

import argparse
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Sequence

from . import DOES_NOT_COMPILE, NO_SUCH_PROGRAM, ROOT, Stop
from .build import BUILD, tool, toolchain

CPP_SUFFIXES = (".cc", ".cpp", ".cxx", ".c++")
CPP_SIGNS = re.compile(
    rb"^\s*(#\s*include\s*<(iostream|thread|vector|mutex|string|cstdio|cstdlib|atomic)>"
    rb"|using\s+namespace\s)", re.MULTILINE)

# What Interlock leaves out, and what serves instead.
ABSENT = (
    (r"v?fork|exec[lv]p?e?|wait(pid|id|3|4)?|system|popen|pclose|pthread_atfork",
     "Interlock has no fork or exec; use threads, or il_spawn"),
    (r"signal|sig[a-z]+|kill|raise|alarm|pause|[gs]etitimer|pthread_(kill|sigmask)",
     "Interlock has no signals; use a thread with a condition variable, or a timed wait"),
    (r"f(re|d)?open|open(dir)?|creat|[lf]?stat|lseek|fseek|ftell|rewind|unlink|remove|rename|mkdir"
     r"|tmpfile|mkstemp|ftruncate|pipe|dup2?|shm_(open|unlink)|access|mkfifo",
     "Interlock has no file system; use standard input and output"),
)


def check_source(path: Path) -> None:
    if not path.is_file():
        raise Stop(f"{path}: " + ("is a folder" if path.is_dir() else "no such file"),
                   NO_SUCH_PROGRAM)
    start = path.read_bytes()[:4096]
    if start.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in start:
        raise Stop(f"{path} is saved as UTF-16, or is no text; save it as UTF-8", DOES_NOT_COMPILE)
    if path.suffix in CPP_SUFFIXES:
        raise Stop(f"{path} is C++; Interlock runs C programs only", DOES_NOT_COMPILE)


def explain(messages: str, sources: Sequence[Path]) -> str:
    for path in sources:
        if CPP_SIGNS.search(path.read_bytes()):
            return f"{path} is C++; Interlock runs C programs only"
    missing = sorted(set(re.findall(r"undefined reference to [`'‘](\w+)", messages)))
    lines = [f"{sources[0]} does not compile"]
    for name in missing:
        reasons = [reason for pattern, reason in ABSENT if re.fullmatch(pattern, name)]
        lines.append(f"  {name}: " + (reasons[0] if reasons else "no file of yours defines it, "
                                      "nor does Interlock's C library; --source adds a file"))
    if missing:
        lines.append(f"  {ROOT / 'docs/programs.md'} says what there is")
    return "\n".join(lines)


def rooted(flags: list[str]) -> list[str]:
    """The Makefile's paths are relative to the project; gcc runs in the user's folder."""
    return [str(ROOT / flag) if flag.split("/")[0] == "user" else flag for flag in flags]


def gcc(arguments: Sequence[str], sources: Sequence[Path]) -> str:
    """Shows gcc's warnings, and gives them too."""
    result = subprocess.run([tool("gcc"), *arguments], stdin=subprocess.DEVNULL,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False,
                            env={**os.environ, "LC_ALL": "C"})
    messages = result.stdout.decode(errors="replace")
    sys.stderr.write(messages)
    if result.returncode != 0:
        raise Stop(explain(messages, sources), DOES_NOT_COMPILE)
    return messages


def compile_flags(options: argparse.Namespace) -> list[str]:
    # A user's file is an ordinary C program, in which main returns 0 by itself and gcc checks
    # printf's arguments. Old textbook code defines its globals in headers, hence -fcommon.
    flags = [flag for flag in toolchain("compile") if flag != "-ffreestanding"]
    return [*flags, f"-O{options.optimize}", "-Wall", "-fcommon", "-U_FORTIFY_SOURCE",
            *(f"-I{folder}" for folder in options.includes),
            *(f"-D{macro}" for macro in options.defines), *rooted(toolchain("headers"))]


def link_flags(*libraries: str) -> list[str]:
    return [*rooted(toolchain("link")), "-Wl,--start-group",
            *(str(BUILD / library) for library in libraries), "-lgcc", "-Wl,--end-group"]


def as_argument(path: Path) -> str:
    """So that gcc takes no file name for an option or a response file."""
    return f"./{path}" if str(path).startswith(("-", "@")) else str(path)


def compile_program(sources: Sequence[Path], options: argparse.Namespace, output: Path) -> None:
    for path in sources:
        check_source(path)
    gcc([*compile_flags(options), "-x", "c", *map(as_argument, sources), "-x", "none",
         *link_flags("libsync.a", "libc.a"), "-o", str(output)], sources)
