"""A student's tree: the project, less one lab's answers."""

import re
import shutil
import zipfile
from pathlib import Path
from typing import Iterator, Optional

from .. import ROOT, USAGE, Stop
from ..machine.load import private_folder
from .course import NAMES, built_in
from .exercise import EXAMPLE, hand_out_description
from .label import LABEL, Label
from .model import Lab
from .sealing import files_to_seal, seal, unseal
from .skeleton import strip
from .submission import Refusal, Submission, opened

# The tree as it was handed out. `make grade` starts from this, as the instructor's grader does.
ORIGINAL = ".lab-original.zip"

# A list of what goes in, so that nothing new can leak by default.
CONTENTS = ("Makefile", "linker.ld", ".clang-format", ".gitattributes", ".gitignore", "boot/**/*",
            "kernel/**/*", "lib/**/*", "user/**/*", "tools/**/*", "tests/kernel/*.[ch]", "tests/labs/*.[ch]",
            "tests/conftest.py", "tests/pytest.ini", "tests/support/harness.py", "tests/kernel/run.py",
            "tests/kernel/test_kernel.py", ".devcontainer/*")
# The pages about the tools, with their examples. The others explain algorithms.
MANUAL = ("using.md", "programs.md", "debugging.md", "exploring.md", "sweeps.md", "system-calls.md", "*.c")

README = """# Interlock lab: {lab.name}

{lab.summary}

Start with the handout, [docs/labs/{lab.name}.md](docs/labs/{lab.name}.md).

```
make grade                  # all the checks; CHECK=NAME runs one
make handin                 # the zip to submit
grep -rn TODO kernel user   # what is left to write
tools/interlock --help      # run, debug, explore, kernel
```

Only these files are graded, each with the header of the same name and with any new header that it
includes. The structs in the given headers must stay as they are.

{files}
"""
ABOUT_SEALED = "\nThe answers to other labs are in `sealed/`, as object files without source.\n"


def files_under(folder: Path) -> list[Path]:
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def is_leftover(path: Path) -> bool:
    return path.name.endswith(("~", ".orig", ".rej", ".swp", ".o", ".pyc", ".DS_Store"))


def project_files() -> Iterator[Path]:
    for pattern in (*CONTENTS, *(f"docs/{page}" for page in MANUAL)):
        for path in ROOT.glob(pattern):
            if path.is_file() and not is_leftover(path) and path != EXAMPLE:
                yield path.relative_to(ROOT)


def copy_file(source: Path, target: Path) -> None:
    """Files keep their times, so that the grader can reuse what has been built."""
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(source, target)
    target.chmod(target.stat().st_mode | 0o200)  # ours may be read-only


def write_files(files: dict[str, bytes], tree: Path) -> None:
    for name, contents in files.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_bytes(contents)


def unlink_missing_pages(page: Path) -> None:
    def link_or_words(link: re.Match[str]) -> str:
        return link[0] if (page.parent / link[2]).exists() else link[1]

    text = page.read_text(encoding="utf-8", errors="replace")
    page.write_text(re.sub(r"\[([^]]*)]\(([\w./-]+)[^):]*\)", link_or_words, text), encoding="utf-8")


def handout_of(lab: Lab) -> Path:
    if lab.folder and (lab.folder / "handout.md").is_file():
        return lab.folder / "handout.md"
    return ROOT / f"docs/labs/{lab.course_name}.md"


def write_skeleton(lab: Lab, tree: Path, with_hidden: bool) -> None:
    for path in project_files():
        copy_file(ROOT / path, tree / path)
    copy_file(Path(__file__).with_name("unwritten.h"), tree / "lib/unwritten.h")
    for name in (*lab.parts, *lab.withheld):
        text = strip((ROOT / name).read_text(encoding="utf-8"), str(lab.course_name), name, lab.parts.get(name))
        (tree / name).write_text(text, encoding="utf-8")
    if lab.folder:
        for layer in ("skeleton", "checks", *(("hidden",) if with_hidden else ())):
            write_files({str(path): (lab.folder / layer / path).read_bytes()
                         for path in files_under(lab.folder / layer) if not is_leftover(path)}, tree)
        hand_out_description(lab.folder, tree, with_hidden)
    copy_file(handout_of(lab), tree / f"docs/labs/{lab.name}.md")
    for page in tree.glob("docs/**/*.md"):
        unlink_missing_pages(page)
    (tree / LABEL).write_text(Label(lab.name).text())
    (tree / "README.md").write_text(
        README.format(lab=lab, files="\n".join(f"- `{name}`" for name in lab.files)), encoding="utf-8")


def write_zip(folder: Path, archive: Path) -> None:
    paths = files_under(folder)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
        for path in paths:
            packed.write(folder / path, path.as_posix())


def write_tree(lab: Lab, tree: Path, sealed: str = "none", with_hidden: bool = False) -> None:
    write_skeleton(lab, tree, with_hidden)
    if paths := files_to_seal(lab, sealed):
        seal(tree, paths)
        with open(tree / "README.md", "a", encoding="utf-8") as readme:
            readme.write(ABOUT_SEALED)
    write_zip(tree, tree / ORIGINAL)


def restore_original(tree: Path) -> None:
    """From a student's own tree. What is unchanged there keeps its time, and so stays built."""
    try:
        with zipfile.ZipFile(ROOT / ORIGINAL) as packed:
            for member in packed.infolist():
                present, target = ROOT / member.filename, Path(packed.extract(member, tree))
                if present.is_file() and present.read_bytes() == target.read_bytes():
                    shutil.copystat(present, target)
                target.chmod(member.external_attr >> 16 & 0o777)
    except (FileNotFoundError, zipfile.BadZipFile):
        raise Stop(f"{ORIGINAL} is missing or damaged; copy it from a fresh handout") from None


def carry_along(earlier: Submission, lab: Lab, tree: Path) -> list[str]:
    """Puts a student's own files of other labs into a new tree. Gives what to tell them."""
    if not earlier.label:
        raise Refusal(f"it has no {LABEL}, so it is neither a lab's tree nor what `make handin` wrote")
    said, carried = [], []
    for name in (*earlier.label.carried, earlier.label.lab):
        if name not in NAMES and name != lab.name:
            said.append(f"Your {name} stays behind: only built-in labs are carried along.")
            continue
        is_this_lab = name in (lab.name, lab.course_name)
        files, missing = earlier.files_for(lab if is_this_lab else built_in(name), tree)
        if not is_this_lab and (missing or any(b"UNWRITTEN(" in text for text in files.values())):
            said.append(f"Your {name} is unfinished, so the tree has the reference in its place.")
            continue
        write_files(files, tree)
        unseal(tree, files)
        carried += [] if is_this_lab else [name]
        said.append(f"It has your own {name}.")
    (tree / LABEL).write_text(Label(lab.name, tuple(carried)).text())
    return said


def require_room(folder: Path) -> None:
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise Stop(f"{folder} is in the way: this needs a new or empty folder", USAGE)


def start(lab: Lab, folder: Path, sealed: str, earlier: Optional[Path]) -> list[str]:
    """The tree is made elsewhere, so that neither half a tree nor an answer ever lies in `folder`."""
    require_room(folder)
    said = []
    with private_folder() as scratch:
        write_tree(lab, scratch / "tree", sealed)
        if earlier:
            try:
                with opened(earlier) as submission:
                    said = carry_along(submission, lab, scratch / "tree")
            except Refusal as refusal:
                raise Stop(f"{earlier}: {refusal}", USAGE) from None
        shutil.copytree(scratch / "tree", folder, dirs_exist_ok=True)
    return said
