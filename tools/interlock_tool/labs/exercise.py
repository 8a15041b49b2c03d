"""An instructor's own exercise: a folder with exercise.ini. docs/exercises.md has the format."""

import configparser
import dataclasses
import re
import shlex
from pathlib import Path
from typing import Optional

from .. import USAGE, Stop
from .course import NAMES, built_in
from .model import SEAL, Check, Lab, Run

FORMAT = "1"
DESCRIPTION = "exercise.ini"
IN_TREE = ".exercise"  # where a student's tree keeps the description
EXAMPLE = Path(__file__).with_name("example.txt")
NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}"
SOURCE = r"(kernel|user|lib)(/[A-Za-z0-9_][A-Za-z0-9_.-]*)+\.[ch]"
EXERCISE_KEYS = ("format", "name", "summary", "base", "files")
CHECK_KEYS = ("points", "about", "hidden", "run", "expect", "seconds")


class Flaw(Exception):
    """In exercise.ini."""


def parse(path: Path) -> configparser.ConfigParser:
    parser = configparser.ConfigParser(interpolation=None, default_section="\0")
    try:
        parser.read_string(path.read_text(encoding="utf-8-sig"), path.name)
    except UnicodeError:
        raise Flaw("it is not UTF-8") from None
    except configparser.Error as error:
        raise Flaw(" ".join(error.message.split())) from None
    return parser


def allow_only(section: configparser.SectionProxy, keys: tuple[str, ...]) -> None:
    for key in section:
        if key not in keys:
            raise Flaw(f"[{section.name}] has {key!r}; it may have {', '.join(keys)}")


def number(section: configparser.SectionProxy, key: str, default: Optional[int], least: int) -> int:
    text = section.get(key, str(default))
    if not re.fullmatch(r"[0-9]{1,4}", text) or int(text) < least:
        raise Flaw(f"[{section.name}] needs `{key}`, a whole number from {least} to 9999")
    return int(text)


def run_of(line: str, section: configparser.SectionProxy) -> Run:
    try:
        words = shlex.split(line)
        re.compile(section.get("expect", "").replace(SEAL, ""))
    except (ValueError, re.error) as error:
        raise Flaw(f"[{section.name}]: {error}") from None
    if words[0] not in ("kernel", "run", "explore") or len(words) < 2:
        raise Flaw(f"[{section.name}]: a run is `kernel ...`, `run ...` or `explore ...`, not {line!r}")
    if words[0] == "explore" and "--schedules" not in words:
        raise Flaw(f"[{section.name}]: explore needs --schedules, or the score would depend on load")
    if words[0] == "explore":
        expect = "(?m)^no failure in "
    elif "--test" in words:
        expect = f"{re.escape(words[-1])} {SEAL}passed"
    elif words[0] == "kernel":
        expect = f"verdict: ok: {SEAL}"
    elif not (expect := section.get("expect", "")):
        raise Flaw(f"[{section.name}]: `run` needs `expect`, or exit(0) would pass")
    return Run(tuple(words), expect, seconds=number(section, "seconds", Run.seconds, 1))


def check_of(section: configparser.SectionProxy, inherited: dict[str, Check], is_handed_out: bool) -> Check:
    kind, _, name = section.name.partition(" ")
    if kind != "check" or not re.fullmatch(NAME, name):
        raise Flaw(f"[{section.name}] is neither [exercise] nor [check NAME], with a name of one word")
    allow_only(section, CHECK_KEYS)
    if section.get("hidden", "no") not in ("yes", "no"):
        raise Flaw(f"[{section.name}]: `hidden` is yes or no")
    is_hidden = section.get("hidden") == "yes"
    runs = [run_of(line, section) for line in section.get("run", "").splitlines() if line.strip()]
    old = inherited.get(name)
    if old and is_hidden:
        raise Flaw(f"[{section.name}]: a built-in check is public, so it cannot be hidden")
    if not old and not runs and not (is_hidden and is_handed_out):
        known = f"; the base's checks are {', '.join(inherited)}" if inherited else ""
        raise Flaw(f"[{section.name}] needs `run`{known}")
    return Check(name, number(section, "points", old.points if old else None, 0),
                 " ".join(section.get("about", old.about if old else "").split()),
                 (old.runs if old else []) + runs, is_hidden)


def lab_of(folder: Path) -> Lab:
    parser = parse(folder / DESCRIPTION)
    if "exercise" not in parser or "format" not in parser["exercise"]:
        raise Flaw(f"it needs [exercise], with `format = {FORMAT}`")
    head = parser["exercise"]
    if head["format"] != FORMAT:
        raise Flaw(f"it has format {head['format']}, and this Interlock reads format {FORMAT}")
    allow_only(head, EXERCISE_KEYS)
    name, base, files = head.get("name", ""), head.get("base"), tuple(head.get("files", "").split())
    if not re.fullmatch(NAME, name):
        raise Flaw("[exercise] needs `name`: one word of letters, digits, - and _")
    if base is not None and base not in NAMES:
        raise Flaw(f"there is no lab {base!r} to be its base; choose from {', '.join(NAMES)}")
    if not base and not files:
        raise Flaw("[exercise] needs `files` for the student to write, or a `base`")
    is_handed_out = folder.name == IN_TREE
    for path in files:
        if not re.fullmatch(SOURCE, path):
            raise Flaw(f"{path} is no .c or .h file under kernel/, user/ or lib/")
        if not is_handed_out and not (folder / "skeleton" / path).is_file():
            raise Flaw(f"skeleton/{path} is missing")
    if not base and not is_handed_out and not (folder / "handout.md").is_file():
        raise Flaw("handout.md is missing beside it")

    start = built_in(base) if base else Lab(name, "", {}, [])
    inherited = {check.name: check for check in start.checks}
    own = [check_of(parser[title], inherited, is_handed_out) for title in parser.sections() if title != "exercise"]
    checks = [check for check in {**inherited, **{each.name: each for each in own}}.values() if check.points]
    if not checks:
        raise Flaw("no check has any points")
    return dataclasses.replace(start, name=name, summary=head.get("summary", start.summary), checks=checks,
                               folder=folder, base=base, own_files=files)


def read_exercise(folder: Path) -> Lab:
    if not (folder / DESCRIPTION).is_file():
        raise Stop(f"{folder} has no {DESCRIPTION}; `interlock lab new DIR` writes an example", USAGE)
    try:
        return lab_of(folder)
    except Flaw as flaw:
        raise Stop(f"{folder / DESCRIPTION}: {flaw}", USAGE) from None


def hand_out_description(exercise: Path, tree: Path, with_hidden: bool) -> None:
    """Without the instructor's comments and, unless wanted, without what the hidden checks run."""
    parser = parse(exercise / DESCRIPTION)
    for title in parser.sections():
        if parser[title].get("hidden") == "yes" and not with_hidden:
            for key in ("run", "expect", "about"):
                parser.remove_option(title, key)
    (tree / IN_TREE).mkdir()
    with open(tree / IN_TREE / DESCRIPTION, "w", encoding="utf-8") as file:
        parser.write(file)


def write_example(folder: Path) -> None:
    for name, text in re.findall(r"^=== (\S+)\n(.*?)(?=^=== |\Z)", EXAMPLE.read_text("utf-8"), re.M | re.S):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
