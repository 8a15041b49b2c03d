"""Takes a lab's parts out of a source file. It relies on the layout that clang-format gives:
a function's braces stand alone, in the first column."""

import re
import textwrap
from typing import Optional

from .. import Stop

FUNCTION = re.compile(r"^(\w[^;{}/#]*?\b(\w+)\([^;{}]*\))\n\{\n.*?^\}\n", re.M | re.S)
MARKED = re.compile(r"^/\* lab \w+: begin \*/\n(.*?)^/\* lab \w+: end \*/\n", re.M | re.S)
INCLUDES = re.compile(r"(?:^#include .*\n\n?)+", re.M)


def comment(text: str, indent: str) -> str:
    return textwrap.fill(f"{text} */", 100, initial_indent=f"{indent}/* ",
                         subsequent_indent=f"{indent} * ", break_on_hyphens=False) + "\n"


def stubs(code: str, lab: str, path: str, hints: Optional[dict[str, str]]) -> list[str]:
    """Keeps the signature of each function that is hinted at or used from outside; nothing else."""
    kept = []
    for match in FUNCTION.finditer(code):
        signature, name = match.groups()
        if signature.startswith("static") and name not in (hints or {}):
            continue
        if hints is None:
            hint, state = "", "is left out, as it would give an answer away"
        else:
            hint = comment(f"TODO: {hints.get(name, 'see the handout.')}", "    ")
            state = "is not written yet"
        kept.append(f'{signature}\n{{\n{hint}    UNWRITTEN("lab {lab}: {path}: {name} {state}");\n}}\n')
    return kept


def strip(text: str, lab: str, path: str, hints: Optional[dict[str, str]]) -> str:
    """Without hints, the file is withheld: not for the student to write, but not to read either."""
    includes = INCLUDES.search(text)
    if not includes or len(MARKED.findall(text)) != text.count(f"/* lab {lab}: begin"):
        raise Stop(f"{path}: lab {lab} needs an #include there, and its markers in pairs")
    head, rest = includes[0].rstrip() + '\n\n#include "lib/unwritten.h"\n\n', text[includes.end():]
    if MARKED.search(rest):
        head = text[:includes.start()] + head
        rest = MARKED.sub(lambda part: "\n".join(stubs(part[1], lab, path, hints)), rest)
    else:  # the opening comment explains the answer, so it goes too
        rest = "\n".join(stubs(rest, lab, path, hints))
    for name in hints or {}:
        if f"{path}: {name} is not" not in rest:
            raise Stop(f"{path}: lab {lab} has a hint for {name}, which is not among its parts")
    return head + rest
