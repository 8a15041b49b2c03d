"""The private tree in which a submission is built and run: our skeleton, our tests and tools, and
only the lab's files from the student. Nothing that the student's code prints by itself can pass for
a verdict."""

import contextlib
import fcntl
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable, Iterator, Optional

from .. import ROOT, TIMEOUT, Stop
from ..base.build import BUILD, IS_INSTALLED, built, require, setup
from ..base.hindrance import FAIR_TIMEOUT
from .label import own_label
from .model import SEAL, Lab, Run
from .report import Failure
from .tree import files_under, restore_original, write_files, write_skeleton

LAST_RESORT_SECONDS = 600
LARGEST_FILE = 1 << 28  # for all that is written, a machine's output included
COMPILER_MEMORY = 1 << 32

# The places that give a good verdict in ring 0: a file, and the text that the seal is put in front
# of. In ring 3 the seal is an argument.
VERDICTS = {
    "tests/kernel/check.c": r'(?=passed\\n")',
    "kernel/experiments/experiment.c": r"(?=disturbed at )",
}


def targets_for(runs: Iterable[Run], tree: Path) -> list[str]:
    """For make: all that these runs need."""
    targets = set()
    for command, *rest in (run.arguments for run in runs):
        if command == "kernel":
            targets.add("kernel-tests" if "--test" in rest else "experiments")
        else:
            targets.add("image")
        if command == "explore" or "--check" in rest:
            demos = [word for word in rest if "/" not in word and (tree / "user/demos" / word / "main.c").exists()]
            targets.update(["checker", *(f"build/checked/{demo}.elf" for demo in demos[:1])])
    return sorted(targets)


def foreign_to_build(folder: str, names: list[str]) -> list[str]:
    """Other builds, benchmarks' files and CD images may lie in build/ too."""
    ours = ("stamps", "executables", "ring0", "ring0-fast", "ring3", "checked", "programs", "modules")
    return [name for name in names if Path(folder) == BUILD and (
        name.endswith(".iso") or name not in ours and (BUILD / name).is_dir())]


def prepare(lab: Lab, runs: list[Run], tree: Path) -> None:
    """The skeleton, with as much already built as this copy of the project has."""
    for needed in ("nasm", "qemu-system-x86_64"):  # their absence is not the student's fault
        require(needed)
    if own_label():
        restore_original(tree)
    else:
        write_skeleton(lab, tree, with_hidden=True)
    if IS_INSTALLED or BUILD != ROOT / "build":
        return
    with contextlib.suppress(Stop), built(*targets_for(runs, tree)):  # a student sees warnings here
        pass
    for path in files_under(tree):  # what was built from another text is stale, however new it is
        if not (ROOT / path).is_file() or (ROOT / path).stat().st_mtime_ns != (tree / path).stat().st_mtime_ns:
            (tree / path).touch()
    with open(BUILD / "lock", encoding="ascii") as lock:
        fcntl.flock(lock, fcntl.LOCK_SH)
        shutil.copytree(BUILD, tree / "build", ignore=foreign_to_build)


def with_limits(command: list[str], memory: Optional[int]) -> list[str]:
    """A shell sets them, as preexec_fn is not safe among threads."""
    limits = f"ulimit -f {LARGEST_FILE >> 9}; " + (f"ulimit -v {memory >> 10} 2>/dev/null; " if memory else "")
    return ["sh", "-c", limits + 'exec "$@"', "sh", *command]


class Workshop:
    def __init__(self, lab: Lab, tree: Path, jobs: int) -> None:
        self.lab, self.tree, self.jobs = lab, tree, jobs
        self.seal = f"[{secrets.token_hex(8)}]"  # always as long, so that the code is laid out alike
        self.running: set[int] = set()
        self.is_closed = False
        self.make_name = setup("make")

    def take(self, files: dict[str, bytes]) -> None:
        """Only what differs is written, so that the rest stays built."""
        for name, contents in files.items():
            if not (self.tree / name).is_file() or (self.tree / name).read_bytes() != contents:
                write_files({name: contents}, self.tree)

    @contextlib.contextmanager
    def sealed_verdicts(self) -> Iterator[None]:
        """For a build. Afterwards the source is plain again, so that no later compiler sees the seal."""
        plain = {name: (self.tree / name).read_text(encoding="utf-8") for name in VERDICTS}
        for name, place in VERDICTS.items():
            text, count = re.subn(place, self.seal, plain[name])
            if not count:
                raise Stop(f"{name} no longer gives its verdict where the grader seals it")
            (self.tree / name).write_text(text, encoding="utf-8")
        yield
        for name, text in plain.items():
            (self.tree / name).write_text(text, encoding="utf-8")

    def execute(self, command: list[str], memory: Optional[int] = None) -> tuple[int, str]:
        environment = {key: value for key, value in os.environ.items()
                       if key not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "INTERLOCK_BUILD",
                                      "INTERLOCK_VARIABLES", "WERROR")}
        environment.update({FAIR_TIMEOUT: "1", "TMPDIR": str(self.tree.parent)})
        if self.is_closed:
            return TIMEOUT, ""
        with tempfile.TemporaryFile() as output:
            child = subprocess.Popen(with_limits(command, memory), cwd=self.tree, env=environment, stdout=output,
                                     stderr=output, stdin=subprocess.DEVNULL, start_new_session=True)
            self.running.add(child.pid)
            try:
                status = child.wait(LAST_RESORT_SECONDS)
            except subprocess.TimeoutExpired:
                status = TIMEOUT
            finally:
                if child.poll() is None:
                    os.killpg(child.pid, signal.SIGKILL)
                    child.wait()
                self.running.discard(child.pid)
            output.seek(max(0, output.tell() - (1 << 20)))
            return status, output.read().decode(errors="replace")

    def close(self) -> None:
        self.is_closed = True
        for pid in list(self.running):
            with contextlib.suppress(ProcessLookupError):
                os.killpg(pid, signal.SIGKILL)

    def make(self, targets: list[str]) -> Optional[Failure]:
        status, said = self.execute([self.make_name, "-s", f"-j{self.jobs}", *targets], COMPILER_MEMORY)
        if status == 0:
            return None
        lines = [line for line in said.splitlines() if not re.match(r"g?make(\[\d+\])?: ", line)]
        first_error = next((n for n, line in enumerate(lines) if re.search("error|undefined ref", line)), 0)
        return Failure("it does not compile", "\n".join(lines[max(0, first_error - 3):][:20]),
                       "make " + " ".join(targets))

    def build(self, runs: list[Run]) -> Optional[Failure]:
        with self.sealed_verdicts():
            failure = self.make(targets_for(runs, self.tree))
        (self.tree / ".installed").touch()  # from here on, nothing calls make
        return failure

    def attempt(self, run: Run, instead: Optional[Run] = None) -> Optional[Failure]:
        """`instead` is the same run with given operations."""
        command, *rest = (word.replace(SEAL, self.seal) for word in (instead or run).arguments)
        no_files = [] if command == "kernel" else ["--dir", "none"]  # the hidden checks lie here
        status, said = self.execute([sys.executable, "-S", "tools/interlock", command, "--timeout",
                                     str(run.seconds), *no_files, *rest])
        if status == 0 and re.search(run.expect.replace(SEAL, re.escape(self.seal)), said):
            return None
        said = said.replace(self.seal, "").replace(f"{self.tree}/", "")
        return Failure.of(run, status, said, self.lab.files)
