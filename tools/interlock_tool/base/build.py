"""Bringing the project's own files up to date."""

import contextlib
import fcntl
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator

from .. import DOES_NOT_COMPILE, ROOT, Stop
from .snapshot import snapshot

BUILD_NAME = os.environ.get("INTERLOCK_BUILD", "build")
BUILD = ROOT / BUILD_NAME
IS_INSTALLED = (ROOT / ".installed").exists()


def require(*names: str) -> str:
    """The first of these commands that exists."""
    for name in names:
        if shutil.which(name):
            return name
    raise Stop(f"{names[-1]} is not installed; `interlock doctor` names the packages")


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), capture_output=True, check=False,
                          stdin=subprocess.DEVNULL).stdout.decode(errors="replace")


def setup(question: str) -> str:
    """tools/setup knows what the tools are called on this host."""
    answer = subprocess.run(["sh", ROOT / "tools/setup", question], capture_output=True, text=True, check=False)
    if answer.returncode != 0:
        raise Stop(answer.stderr.strip())
    return answer.stdout.strip()


def update(targets: tuple[str, ...]) -> None:
    # The variables given to our own Makefile hold here too. Those of a user's, such as CC, must not.
    environment = {**os.environ, "MAKEFLAGS": "-- " + os.environ.get("INTERLOCK_VARIABLES", "")}

    # Taken before make is asked, so that a file saved meanwhile cannot pass for built.
    now = snapshot(BUILD, environment)
    known = BUILD / "up-to-date" / " ".join(targets).replace("/", "-")
    if known.exists() and known.read_text("ascii") == now:
        return
    make = setup("make")

    def succeeds(*arguments: str) -> bool:
        return subprocess.run([make, "-s", f"BUILD={BUILD_NAME}", *arguments], cwd=ROOT, env=environment,
                              stdout=2, stdin=subprocess.DEVNULL, check=False).returncode == 0

    if succeeds("-q", *targets):
        known.parent.mkdir(exist_ok=True)
        known.write_text(now, "ascii")
        return
    require("nasm")
    require(os.environ.get("CROSS", setup("cross")) + "gcc")
    if os.isatty(2):
        print("interlock: building...", file=sys.stderr)
    if not succeeds(f"-j{os.cpu_count() or 1}", *targets):
        raise Stop("Interlock itself does not compile", DOES_NOT_COMPILE)


@contextlib.contextmanager
def built(*targets: str) -> Iterator[None]:
    """Builds make's targets, and keeps other commands from rebuilding until the block ends."""
    if IS_INSTALLED:
        yield
        return
    BUILD.mkdir(parents=True, exist_ok=True)
    with open(BUILD / "lock", "a", encoding="ascii") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        update(targets)
        fcntl.flock(lock, fcntl.LOCK_SH)
        yield


@functools.lru_cache(maxsize=None)
def toolchain(key: str) -> list[str]:
    """A setting of tools/make/build.mk, as words."""
    lines = (BUILD / "toolchain").read_text(encoding="utf-8").splitlines()
    return dict(line.split("=", 1) for line in lines)[key].split()


def tool(name: str) -> str:
    """gcc or one of binutils, for x86-64."""
    return require("".join(toolchain("cross")) + name)


def symbols_of(program: str) -> Path:
    return BUILD / "programs" / f"{program}.elf"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
