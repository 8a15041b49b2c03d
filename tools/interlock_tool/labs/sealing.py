"""Replaces other labs' answers by object files, which tools/make/labs.mk links in. They keep their
symbols and types, so reports and gdb still see through them."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Iterable

from .. import Stop
from ..base.build import setup
from .course import NAMES, built_in
from .model import Lab
from .skeleton import FUNCTION, MARKED

SEALED = "sealed"
CHOICES = ("later", "all", "none")


def labs_to_seal(lab: Lab, choice: str) -> list[str]:
    if choice == "later":
        return list(NAMES[NAMES.index(lab.course_name) + 1:]) if lab.course_name else []
    return [name for name in NAMES if name != lab.course_name and choice == "all"]


def files_to_seal(lab: Lab, choice: str) -> list[str]:
    others = [built_in(name) for name in labs_to_seal(lab, choice)]
    return [path for other in others for path in (*other.parts, *other.withheld) if path not in lab.files]


def objects_of(path: str) -> list[str]:
    """Relative to the build folder, and to sealed/."""
    if not path.endswith(".c"):
        return []
    if path.startswith("kernel/"):
        return [f"ring0/{path}.o"]
    return [f"ring3/{path}.o", *([] if path.startswith("user/libc/") else [f"checked/{path}.o"])]


def move_inline_answers(header: Path) -> None:
    """Into the .c file beside the header, under names that no program's can clash with."""
    definitions = []

    def declare(function: re.Match[str]) -> str:
        definitions.append(function[0].removeprefix("static inline "))
        return f'{function[1].removeprefix("static inline ")} __asm__("__sealed_{function[2]}");\n'

    text = MARKED.sub(lambda part: "".join(map(declare, FUNCTION.finditer(part[1]))),
                      header.read_text(encoding="utf-8"))
    header.write_text(text, encoding="utf-8")
    with open(header.with_suffix(".c"), "a", encoding="utf-8") as source:
        source.write("\n".join(["", *definitions]))


def seal(tree: Path, paths: list[str]) -> None:
    for path in paths:
        if path.endswith(".h"):
            move_inline_answers(tree / path)
    objects = [name for path in paths for name in objects_of(path)]
    if not objects:
        return
    environment = {key: value for key, value in os.environ.items()
                   if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    done = subprocess.run([setup("make"), "-s", f"-j{os.cpu_count() or 1}",
                           *(f"build/{name}" for name in objects)], cwd=tree, env=environment,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        raise Stop(f"the labs to be sealed do not compile (--seal none needs no compiler):\n{done.stderr}")
    for name in objects:
        (tree / SEALED / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / "build" / name).rename(tree / SEALED / name)
    shutil.rmtree(tree / "build")
    for path in filter(objects_of, paths):
        (tree / path).unlink()


def unseal(tree: Path, paths: Iterable[str]) -> None:
    """For files whose source the student brings along."""
    for path in paths:
        for name in objects_of(path):
            (tree / SEALED / name).unlink(missing_ok=True)
