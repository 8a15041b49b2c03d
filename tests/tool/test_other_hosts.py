"""Hosts that are not at hand, played by stand-ins for their tools. tests/tool/hosts has the real ones."""

import os
import re
import shlex
import shutil

import pytest
from harness import PROGRAMS, ROOT, TOOL, execute, interlock, write_files

CLEAN = {key: value for key, value in os.environ.items() if key not in ("MAKEFLAGS", "MAKELEVEL")}
BASICS = "sh echo cat tr cut grep sed sort xargs id getconf awk python3".split()
MAC = 'case $1 in -s) echo Darwin ;; *) echo Darwin arm64 ;; esac'
ARM = 'case $1 in -s) echo Linux ;; *) echo Linux aarch64 ;; esac'


def real(name):
    return shutil.which(name, path="/usr/bin:/bin")


def host(folder, has_our_tools=True, **scripts):
    """An environment in which these commands are these lines of shell."""
    write_files(folder / "bin", {name: f"#!/bin/sh\n{body}\n" for name, body in scripts.items()})
    for name in scripts:
        (folder / "bin" / name).chmod(0o755)
    if has_our_tools:
        return {**CLEAN, "PATH": f"{folder}/bin:{CLEAN['PATH']}"}
    for name in set(BASICS) - set(scripts):
        (folder / "bin" / name).symlink_to(real(name))
    return {"PATH": f"{folder}/bin"}


def test_every_script_starts_the_way_macos_reads_its_first_line():
    """It splits the line at every space, and knows no quotes."""
    scripts = [path for folder in (".ci", "tools", "tests") for path in (ROOT / folder).rglob("*")
               if path.is_file() and path.read_bytes().startswith(b"#!")]
    first_lines = {path: path.read_text().splitlines()[0][2:] for path in scripts}
    assert all(line.split() == shlex.split(line) and len(line.split()) <= 2 for line in first_lines.values())
    assert execute([*first_lines[TOOL].split(), TOOL, "--version"]).out.startswith("interlock 0.")


def test_an_old_make_hands_over_or_says_so(tmp_path):
    old = f'[ "$1" = --version ] && echo GNU Make 3.81 || exec {real("make")} MAKE_VERSION=3.81 "$@"'
    alone = host(tmp_path / "alone", False, make=old, uname=MAC)
    result = execute(["make", "run"], cwd=ROOT, env=alone)
    assert result.status == 2 and result.err.startswith("Interlock needs GNU Make 4.2")
    result = interlock("run", "echo", env={**alone, "INTERLOCK_BUILD": str(tmp_path / "build")})
    assert result.status == 125 and "brew install make" in result.err and result.err.count("\n") == 1

    both = host(tmp_path / "both", make=old, gmake=f'exec {real("make")} MAKE_VERSION=4.4.1 "$@"')
    result = execute(["make", "run", "help", "CMD=echo handed over", "TIMEOUT=120"], cwd=ROOT, env=both, timeout=400)
    assert result.status == 0 and result.out.count("handed over") == result.out.count("make clean") == 1


@pytest.mark.parametrize("uname, compiler, debugger", [(MAC, "x86_64-elf-gcc", "x86_64-elf-gdb"),
                                                       (ARM, "x86_64-linux-gnu-gcc", "gdb-multiarch")])
def test_the_hosts_own_gcc_and_gdb_are_not_taken(uname, compiler, debugger, tmp_path):
    environment = host(tmp_path, False, uname=uname, make=f'exec {real("make")} "$@"', gcc="", objcopy="", gdb="",
                       nasm="", mkdir=f'exec {real("mkdir")} "$@"')
    result = interlock("run", "echo", env={**environment, "INTERLOCK_BUILD": str(tmp_path / "build")})
    assert result.status == 125 and f"{compiler} is not installed" in result.err
    assert execute([ROOT / "tools/setup", "gdb"], env=environment).out == f"{debugger}\n"


def test_setup_asks_each_host_for_packages_that_it_has(tmp_path):
    mac = execute([ROOT / "tools/setup", "debug"], env=host(tmp_path / "mac", False, uname=MAC))
    assert mac.status == 1 and "brew install make nasm qemu x86_64-elf-binutils x86_64-elf-gcc" in mac.err
    arm = host(tmp_path / "arm", False, uname=ARM, id="echo 0", **{"apt-get": f'echo "$*" >{tmp_path}/call'})
    assert execute([ROOT / "tools/setup", "test"], env=arm).status == 0
    installed = (tmp_path / "call").read_text().split()
    assert {"gcc", "gcc-x86-64-linux-gnu", "binutils-x86-64-linux-gnu", "gdb-multiarch"} <= set(installed)


def test_a_compiler_for_bare_machines(tmp_path):
    """As x86_64-elf-gcc, it knows no Linux and no -pthread, and has .ctors and .dtors."""
    name = dict(line.split("=", 1) for line in (ROOT / "build/toolchain").read_text().splitlines())["cross"] + "gcc"
    write_files(tmp_path, {"a.c": """#include <stdio.h>
        #if defined __linux__ && defined __unix__
        __attribute__((constructor(200))) static void second(void) { putchar('2'); }
        __attribute__((constructor)) static void third(void) { putchar('3'); }
        __attribute__((constructor(101))) static void first(void) { putchar('1'); }
        __attribute__((destructor(101))) static void sixth(void) { putchar('6'); }
        __attribute__((destructor)) static void fifth(void) { putchar('5'); }
        #endif
        int main(void) { putchar('4'); }"""})
    environment = host(tmp_path, **{name: rf"""
        for word; do [ "$word" = -pthread ] && exit 1; [ "$last" = -o ] && made=$word; last=$word; done
        {shutil.which(name)} -U__linux__ -U__unix__ "$@" || exit
        case $made in
        *.s) sed -i 's/\.init_array\.00099/.ctors.65436/; s/\.init_array\.00101/.ctors.65434/
                     s/\.init_array\.00200/.ctors.65335/; s/\.fini_array\.00101/.dtors.65434/
                     s/\.init_array/.ctors/; s/\.fini_array/.dtors/' "$made"; cp "$made" {tmp_path}/seen ;;
        esac"""})
    assert interlock("cc", "-pthread", "a.c", cwd=tmp_path, env=environment).status == 0
    result = interlock("run", "--check", tmp_path / "a.out", env=environment)
    assert (result.status, result.out) == (0, "123456")
    assert ".ctors" in (tmp_path / "seen").read_text()


def test_a_grub_for_bios_only(tmp_path):
    environment = host(tmp_path, **{"i686-elf-grub-mkrescue": 'exec grub-mkrescue -d /usr/lib/grub/i386-pc "$@"'})
    made = interlock("iso", tmp_path / "a.iso", env=environment)
    assert made.status == 0 and "does not boot under UEFI" in made.err and (tmp_path / "a.iso").exists()
    assert interlock("run", "--boot", "bios", "echo", "up", env=environment).out == "up\n"
    refused = interlock("run", "--boot", "uefi", "echo", env=environment)
    assert refused.status == 125 and "files for UEFI" in refused.err


@pytest.mark.parametrize("ending, cause", [("exit 0", "triple fault"), ("kill -9 $$", "signal 9"),
                                           ("echo no such thing >&2; exit 1", "no such thing")])
def test_a_warning_of_qemu_does_not_hide_the_cause(ending, cause, tmp_path):
    environment = host(tmp_path, **{"qemu-system-x86_64": f"echo 'qemu: warning: deprecated' >&2; {ending}"})
    result = interlock("run", "echo", env=environment)
    assert result.status == 125 and cause in result.err and "deprecated" in result.err


def test_the_users_language_changes_no_report():
    french = {**os.environ, "LANGUAGE": "fr", "LC_ALL": "C.UTF-8"}
    result = interlock("run", PROGRAMS / "reports/bank.c", env=french)
    assert re.search(r"holds accounts\[0]\.lock \(taken at bank\.c:\d+\)", result.err)
