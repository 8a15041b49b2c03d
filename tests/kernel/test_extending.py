"""docs/extending.md, carried out in a copy of the tree."""

import re
import shlex
import shutil

import pytest
from harness import ROOT, execute

PAGE = (ROOT / "docs/extending.md").read_text()


def add_calls(text, code):
    last = list(re.finditer(r"X\((\d+), \w+\)", text))[-1]
    number = int(last[1]) + 1
    code = code.replace("N + 1,", f"{number + 1},").replace("(N,", f"({number},").rstrip()
    return f"{text[:last.end()]} \\\n{code}{text[last.end():]}"


@pytest.mark.soak
def test_the_page_does_what_it_shows(tmp_path):
    tree = tmp_path / "tree"
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("build", ".git", "__pycache__"))
    blocks = re.findall(r"^(New file|Add to).* `(\S+)`:\n\n```c\n((?s:.*?))```", PAGE, re.M)
    assert len(blocks) == PAGE.count("```c")
    for action, name, code in blocks:
        path = tree / name
        assert path.exists() == (action == "Add to")
        text = path.read_text() if path.exists() else ""
        path.write_text(add_calls(text, code) if name == "lib/abi.h" else text + code)

    def run(command):
        tool, verb, *rest = shlex.split(command)
        result = execute([tool, verb, "--timeout", 60, *rest], cwd=tree, timeout=600)
        return result.out + result.err

    sessions = re.findall(r"^\$ (.*)\n((?s:.*?))```", PAGE, re.M)
    assert len(sessions) == 2
    for command, shown in sessions:
        said = run(command)
        assert shown in said and "warning" not in said, said

    source = tree / "kernel/sync/barrier.c"
    source.write_text('#include "sync/guard.h"\n' + source.read_text().replace(
        "return wait_queue_wait", "return guard_leave(), guard_enter(), wait_queue_wait"))
    assert re.search(r"(?s)It breaks when.*sleeps for ever", run(sessions[0][0]))
