"""The sessions that the manual shows, run as a reader would run them.

In a session, `$ ` begins a command and `(gdb) ` a command for its gdb. The other lines must appear in that order in
what the command prints; `...` stands for anything. A block marked `diff` is an edit of the file last named."""

import re
import shlex
import shutil

import pytest
from harness import ROOT, interlock

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.M | re.S)


def expect(lines, output):
    for line in lines:
        found = re.search(".*?".join(re.escape(part.strip()) for part in line.split("...")), output)
        assert found, f"no {line!r} in\n{output}"
        output = output[found.end():]


class Reader:
    def __init__(self, folder):
        self.folder, self.token, self.file, self.checked = folder, "", None, 0

    def type(self, command, *lines):
        program, *words = shlex.split(command.replace("TOKEN", self.token))
        self.file = self.folder / words[-1]
        if program == "cp":
            shutil.copy(self.folder / words[0], self.file)
            return
        assert program == "tools/interlock"
        for_gdb = [line.removeprefix("(gdb) ").split("  #")[0].strip() for line in lines if line.startswith("(gdb)")]
        if for_gdb:
            words[1:1] = ["--batch", *(word for line in for_gdb for word in ("--ex", line))]
        result = interlock(*words, cwd=self.folder)
        assert "Python Exception" not in result.err and "Traceback" not in result.err, result.err
        shown = [line for line in lines if line and not line.startswith("(gdb)")]
        expect(shown, result.out + result.err)
        self.checked += len(shown)
        if found := re.search(r"^replay: (\S+)", result.out + result.err, re.M):
            self.token = found[1]

    def edit(self, diff):
        old, new = ("".join(line[1:] for line in diff.splitlines(True) if line[0] == sign) for sign in "-+")
        text = self.file.read_text()
        assert text.count(old) == 1
        self.file.write_text(text.replace(old, new))


@pytest.mark.parametrize("page", ["debugging.md", "tutorial.md"])
def test_a_pages_sessions(tmp_path, page):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    reader = Reader(tmp_path)
    for kind, block in BLOCK.findall((ROOT / "docs" / page).read_text(encoding="utf-8")):
        if kind == "diff":
            reader.edit(block)
        elif block.startswith("$ "):
            for session in re.split(r"^\$ ", block, flags=re.M)[1:]:
                reader.type(*session.splitlines())
    assert reader.checked > 20
