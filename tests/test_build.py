"""The build's traps: a folder compiled as one unit, and compilers that differ."""

import os
import re
import shutil

from harness import ROOT, execute, interlock


def output_of(*command):
    result = execute(command, cwd=ROOT, timeout=400)
    assert result.status == 0, result.err
    return result.out


def test_no_unit_hides_a_call_from_the_checker():
    """The linker wraps only the calls that go from one object file to another."""
    assert interlock("run", "--check", "echo").status == 0  # builds what is needed
    wrapped = {option.split("=")[1] for option in (ROOT / "build/check.link").read_text().split()}
    units = list(ROOT.glob("build/ring3/user/libc/*.unit.o"))
    assert units and "pthread_mutex_lock" in wrapped
    for unit in units:
        file_of = dict(re.findall(r" (\S+)\t(.*):\d+$", output_of("nm", "-l", "--defined-only", unit), re.M))
        calls = [(caller, callee)
                 for caller, rows in re.findall(r"FOR \[\.text\.(\w+).*\n((?:.+\n)*)", output_of("objdump", "-r", unit))
                 for callee in re.findall(r"R_X86_64_\w+ +(\w+)", rows) if callee in file_of]
        assert calls
        assert not [(caller, callee) for caller, callee in calls
                    if callee in wrapped and file_of[caller] != file_of[callee]]


def test_two_static_variables_of_one_name_are_refused(tmp_path):
    tree = shutil.copytree(ROOT, tmp_path / "it's a tree", ignore=shutil.ignore_patterns(".git", "build"))

    def build():
        return execute(["make", "build/ring0-fast/kernel/diag.unit.o"], cwd=tree, env={**os.environ, "MAKEFLAGS": ""})

    (tree / "kernel/diag/first.c").write_text("static int twin __attribute__((unused));\n")
    assert build().status == 0
    (tree / "kernel/diag/second.c").write_text("static int twin __attribute__((unused));\n")
    refused = build()
    assert refused.status != 0 and "second.c:1" in refused.err and "twin" in refused.err
    (tree / "kernel/diag/first.c").unlink()
    assert build().status == 0


def test_a_slip_in_a_labs_file_is_a_warning_with_every_gcc(tmp_path):
    tree = shutil.copytree(ROOT, tmp_path / "tree", ignore=shutil.ignore_patterns(".git", "build"))
    (tree / "kernel/sync/slip.c").write_text("int *slip(long *word) { undeclared(); return word; }\n")
    result = execute(["make", "build/ring0/kernel/sync/slip.c.o", "WERROR="], cwd=tree)
    assert result.status == 0 and "undeclared" in result.err
