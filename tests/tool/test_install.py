"""Building, packaging and installing, each from a copy of the tree."""

import os
import shutil

import pytest
from harness import PROGRAMS, ROOT, execute

CLEAN = {key: value for key, value in os.environ.items() if key not in ("MAKEFLAGS", "MAKELEVEL")}


def make(folder, *arguments):
    result = execute(["make", "-j2", *arguments], cwd=folder, timeout=600, env=CLEAN)
    assert result.status == 0, result.err
    return result.out


def check_installed(source, tmp_path):
    prefix = tmp_path / "the prefix"
    make(source, "install", f"PREFIX={prefix}")
    shutil.rmtree(source)
    execute(["chmod", "-R", "a-w", prefix])

    def state():
        return {path: path.stat().st_mtime_ns for path in prefix.rglob("*")}

    def interlock(command, *arguments):
        limit = [] if command == "lab" else ["--timeout", 200]
        return execute([prefix / "bin/interlock", command, *limit, *arguments], cwd=tmp_path, timeout=400, env=CLEAN)

    before, bank = state(), PROGRAMS / "reports/bank.c"
    try:
        assert "accounts[1].lock at bank.c:" in interlock("run", bank).err
        assert "ASSERT_MAY_BLOCK" in interlock("debug", "--batch", "--ex", "list semaphore_down,+4", "echo").out
        assert interlock("trace", "-o", "t.svg", "philosophers").status == 0
        assert "replay: " in "".join(vars(interlock("explore", bank))[key] for key in ("out", "err"))
        assert interlock("explore", "account", "racy").status == 1
        assert interlock("kernel", "wheel").status == 0
        assert interlock("lab", "start", "spinlocks", "my lab").status == 0
        assert execute(["my lab/tools/interlock", "run", "--timeout", 200, "echo"], cwd=tmp_path,
                       timeout=400, env=CLEAN).status in (0, 125)
        assert (tmp_path / "my lab/build/kernel.elf").exists()
        assert state() == before  # root may write anywhere, so look
    finally:
        execute(["chmod", "-R", "u+w", prefix])


def check_package(deb, root):
    """tests/tool/hosts installs it with its dependencies. Here it is only unpacked."""
    assert "qemu-system-x86" in execute(["dpkg-deb", "--field", deb, "Depends"]).out
    assert execute(["dpkg-deb", "--extract", deb, root]).status == 0
    assert all(path.stat().st_mode & 0o066 == 0o044 for path in root.rglob("*"))
    result = execute([root / "usr/bin/interlock", "explore", "--timeout", 200, ROOT / "docs/dinner.c"], timeout=400)
    assert result.status == 1 and "forks[0]" in result.err


def check_the_command_keeps_up(checkout, tmp_path):
    """It asks make only when something has changed, and then it does."""
    calls, spy = tmp_path / "calls", tmp_path / "bin/gmake"
    spy.parent.mkdir()
    spy.write_text(f'#!/bin/sh\n[ "$1" = --version ] || echo "$@" >>{calls}\nexec make "$@"\n')
    spy.chmod(0o755)

    def run(**variables):
        calls.write_text("")
        result = execute([checkout / "tools/interlock", "run", "--timeout", 200, "echo", "said"], timeout=400,
                         env={**CLEAN, "PATH": f"{spy.parent}:{CLEAN['PATH']}", **variables})
        return result.out, calls.read_text() != ""

    asks, silent = ("said\n", True), ("said\n", False)
    assert [run(), run()] == [asks, silent]
    (checkout / "build/modules/echo").unlink()
    assert [run(), run(), run(), run(CPUS="3")] == [asks, asks, silent, asks]
    (checkout / "user/bin/echo.c").write_text('#include <stdio.h>\nint main(void) { puts("new"); return 0; }\n')
    assert run(CPUS="3") == ("new\n", True)


def distributed(tmp_path):
    """Gives a checkout after `make dist`, and the name of what that wrote."""
    name = "interlock-" + execute([ROOT / "tools/interlock", "--version"]).out.split()[1]
    unwanted = shutil.ignore_patterns(".git", "build", ".*_cache")
    checkout = shutil.copytree(ROOT, tmp_path / "a checkout", ignore=unwanted)
    make(checkout, "dist")
    return checkout, name


def test_a_checkout_is_packaged_and_builds_incrementally(tmp_path):
    checkout, name = distributed(tmp_path)
    assert (checkout / f"{name}.iso").stat().st_size > 1e6
    check_package(checkout / f"{name.replace('-', '_')}_all.deb", tmp_path / "unpacked")
    assert make(checkout, "--question", "image") == ""
    (checkout / "kernel/sync/semaphore.h").touch()
    rebuilt = make(checkout, "image")
    assert "-c kernel/sync/semaphore.c" in rebuilt and "-c kernel/arch/log.c" not in rebuilt
    check_the_command_keeps_up(checkout, tmp_path)


@pytest.mark.soak
def test_the_tarball_installs_alone(tmp_path):
    checkout, name = distributed(tmp_path)
    assert execute(["tar", "-xzf", checkout / f"{name}.tar.gz"], cwd=tmp_path).status == 0
    shutil.rmtree(checkout)
    check_installed(tmp_path / name, tmp_path)


@pytest.mark.soak
def test_a_clone_installs(tmp_path):
    assert execute(["git", "clone", ROOT.as_uri(), tmp_path / "a clone"]).status == 0
    check_installed(tmp_path / "a clone", tmp_path)
