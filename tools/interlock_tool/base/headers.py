"""What the machine and the tool must agree on is stated in a C header, and read from there."""

import functools
import re

from .. import ROOT


@functools.lru_cache(maxsize=None)
def code_of(header: str) -> str:
    text = (ROOT / header).read_text(encoding="utf-8").replace("\\\n", " ")
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def part_of(header: str, pattern: str) -> str:
    found = re.search(pattern, code_of(header))
    assert found, f"{header} has nothing like {pattern}"
    return found[1]


def enum(header: str, name: str, prefix: str = "") -> dict[str, int]:
    """Its constants, without the prefix. Each is given by a literal, or follows the one before."""
    constants, value = {}, -1
    for constant, literal in re.findall(r"(\w+)\s*(?:=\s*('.'|\w+))?", part_of(header, rf"enum {name} {{([^}}]*)}}")):
        value = value + 1 if not literal else ord(literal[1]) if literal[0] == "'" else int(literal, 0)
        constants[constant.removeprefix(prefix)] = value
    return constants


def words(header: str, name: str, prefix: str, **others: str) -> dict[int, str]:
    """For each constant its name in lower case, unless another is given."""
    return {value: others.get(constant, constant.lower()) for constant, value in enum(header, name, prefix).items()}


def texts(header: str, macro: str) -> list[str]:
    return re.findall(r'"([^"]*)"', part_of(header, rf"#define {macro}\b(.*)"))


def x_list(header: str, macro: str) -> list[str]:
    """Of a list of the form X(one) X(two)."""
    return re.findall(r"X\((\w+)\)", part_of(header, rf"#define {macro}\(X\)(.*)"))
