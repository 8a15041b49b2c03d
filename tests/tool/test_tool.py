"""`interlock run`: arguments, streams, statuses, source files, and booting."""

import os
import random
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import PROGRAMS, ROOT, TOOL, execute, interlock
from terminal import Terminal, await_end, children_of

ARGUMENTS = PROGRAMS / "tool/arguments.c"
CLASSICS = ("producer-consumer", "philosophers", "readers-writers")


@pytest.mark.parametrize("boot", ["direct", "bios"])
def test_arguments_streams_and_status(boot):
    words = ["a b", "", ",,x,", "\"q\" 'r'", "größe ☃", "--cpus", "--", "$HOME\\n\n", "-h"]
    result = interlock("run", "--boot", boot, ARGUMENTS, *words)
    assert (result.status, result.out, result.err) == (
        len(words), "".join(f"[{word}]" for word in words), "error\n")


def test_a_megabyte_passes_through_unchanged():
    data = random.Random(1).randbytes(1_000_000)
    result = interlock("run", "cat", input=data, timeout=300)
    assert result.status == 0 and result.raw == data


@pytest.mark.parametrize("options", ["", "--seed 1"])
def test_input_that_is_not_asked_for_is_left_alone(options):
    result = execute(["sh", "-c", f'"$0" run --timeout 120 {options} echo hi; cat', TOOL], input=b"mine\n")
    assert result.out == "hi\nmine\n"


def test_a_closed_input_is_empty_and_a_reader_may_leave():
    assert execute(["sh", "-c", '"$0" run --timeout 20 wc <&-', TOOL]).out == "0 0 0\n"
    with subprocess.Popen([TOOL, "run", "--timeout", "120", "echo"], stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as tool:
        tool.stdout.close()
        assert (tool.stderr.read(), tool.wait()) == (b"", 128 + signal.SIGPIPE)


@pytest.mark.parametrize("options, answer", [((), 1), (("--seed", 1), 0)], ids=str)
def test_only_a_seeded_run_does_not_see_the_terminal(options, answer, tmp_path):
    (tmp_path / "a.c").write_text("#include <unistd.h>\nint main(void) { return isatty(1); }")
    with Terminal(TOOL, "run", "--timeout", 120, *options, tmp_path / "a.c") as terminal:
        assert terminal.process.wait(180) == answer


@pytest.mark.parametrize("cpus", [1, 2, 4, 8, 16])
@pytest.mark.parametrize("boot", ["direct", "bios"])
def test_the_classics_hold_their_invariants(cpus, boot):
    result = interlock("run", "--cpus", cpus, "--boot", boot, input="\n".join(CLASSICS).encode())
    assert (result.status, result.err) == (0, "")
    assert result.out.count("verdict: ok") == 3
    assert result.out.count(f" of {cpus} CPU") == 3


@pytest.mark.parametrize("options", [
    ("--boot", "uefi", "--cpus", 4),
    ("--machine", "q35", "--cpu-model", "max", "--memory", 8192),
    ("--machine", "q35", "--memory", 32, "--cpus", 16, "--boot", "bios"),
    ("--machine", "pc", "--cpu-model", "max", "--memory", 32),
    ("--machine", "pc", "--memory", 8192),
], ids=str)
def test_other_machines(options):
    result = interlock("run", *options, "philosophers")
    assert (result.status, result.err) == (0, "") and "verdict: ok" in result.out


@pytest.mark.parametrize("machine, message", [
    (("-m", "12"), "too little memory"),
    (("-smp", "17"), "the machine has 17 CPUs, and the most it can use is 16"),
    (("-cpu", "qemu32"), "needs an x86-64 CPU"),
    (("-machine", "acpi=off"), "no ACPI tables"),
    (("-acpitable", "sig=FACP,data=dead_timer"), "the ACPI timer does not run"),
])
def test_an_unfit_machine_gets_a_plain_message(machine, message, tmp_path):
    (tmp_path / "dead_timer").write_bytes(bytes(208 - 36) + b"\1\x20\0\0" + (0x1230).to_bytes(8, "little"))
    command = ["timeout", "60", "qemu-system-x86_64", "-nodefaults", "-display", "none", *machine,
               "-serial", "null", "-serial", "stdio", "-kernel", ROOT / "build/kernel.boot"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as qemu:
        log = "".join(iter(lambda: qemu.stdout.readline() or "@exit status=125\n", "@exit status=125\n"))
        qemu.terminate()
    assert message in log


@pytest.mark.parametrize("cpus", [1, 3])
def test_a_seed_repeats_a_run_and_another_changes_it(cpus):
    def run(seed):
        return interlock("run", "--cpus", cpus, "--seed", seed, PROGRAMS / "tool/race.c", input=b"x").out

    with ThreadPoolExecutor(3) as pool:  # at once, which also loads the host
        outputs = list(pool.map(run, [1, 1, 1, 2, 3]))
    assert outputs[0] == outputs[1] == outputs[2] and " 120\n" in outputs[0]
    assert len({output.split()[0] for output in outputs}) == 3


@pytest.mark.parametrize("cpus", [2, 4])
def test_in_a_seeded_run_a_spinning_cpu_starves_no_other(cpus):
    assert interlock("run", "--cpus", cpus, "--seed", 1, PROGRAMS / "tool/relay.c").status == 20


@pytest.mark.parametrize("arguments, status, message", [
    ((), 2, "a command is needed"),
    (("walk",), 2, "there is no command 'walk'"),
    (("run", "--cpus", "17", "echo"), 2, "'17' is not a whole number from 1 to 16"),
    (("run", "--cpus", "two", "echo"), 2, "'two' is not a whole number"),
    (("run", "--memory", "8", "echo"), 2, "from 32"),
    (("run", "--timeout", "nan", "echo"), 2, "not a positive number of seconds"),
    (("run", "--boot", "floppy", "echo"), 2, "invalid choice"),
    (("run", "--seed", "1", "--accel", "kvm", "echo"), 2, "exclude --accel"),
    (("run", "--colour", "echo"), 2, "--colour"),
    (("trace", "-o", "picture.png", "echo"), 2, "must end in .html, .svg, .json or .txt"),
    (("run", "philosopher"), 127, "did you mean philosophers?"),
    (("run", "nowhere.c"), 127, "nowhere.c: no such file"),
    (("run", "--accel", "none-such", "echo"), 125, "none-such"),
    (("debug", "--batch", "--accel", "none-such", "echo"), 125, "none-such"),
    (("run", "-I", "", ARGUMENTS), 2, "-I: it is empty"),
    (("run", "-DN=1"), 2, "for your own .c file"),
    (("run", "--source", "more.c", "echo"), 2, "for your own .c file"),
    (("kernel", "--ex", "continue", "wheel"), 2, "need --debug"),
    (("trace", "-o", "log.txt", "--"), 2, "trace needs a program"),
])
def test_a_mistake_gets_one_line(arguments, status, message):
    result = interlock(*arguments)
    assert result.status == status and message in result.err and result.err.count("\n") == 1


def test_help_version_and_doctor():
    commands = [line.split()[0] for line in interlock("--help").out.split("\n\n")[1].splitlines()]
    assert {"run", "debug", "trace", "explore", "kernel", "lab", "doctor"} <= set(commands)
    for command in commands:
        result = execute([TOOL, command, "--help"])
        assert result.status == 0 and f"usage: interlock {command}" in result.out
    assert interlock("--version").out.startswith("interlock 0.")
    doctor = interlock("doctor")
    assert doctor.status == 0 and all(name in doctor.out for name in ("Debian", "Fedora", "Arch", "brew"))


def test_setup_names_what_is_missing_and_how_to_get_it(tmp_path):
    for tool in "sh cat tr cut grep sort xargs echo uname make python3 gcc objcopy".split():
        (tmp_path / tool).symlink_to(execute(["sh", "-c", f"PATH=/usr/bin:/bin; which {tool}"]).out.strip())
    for name, body in (("id", "echo $USER_ID"), ("apt-get", f'echo "$@" >>{tmp_path}/calls; echo chatter; exit $APT')):
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    as_user = execute([ROOT / "tools/setup", "run"], env={"PATH": tmp_path, "USER_ID": "1000"})
    assert as_user.status == 1 and "sudo sh -c" in as_user.err and "nasm qemu-system-x86'" in as_user.err
    assert not (tmp_path / "calls").exists()
    for status in (1, 0):
        as_root = execute([ROOT / "tools/setup", "run"], env={"PATH": tmp_path, "USER_ID": "0", "APT": str(status)})
        assert as_root.status == status and ("chatter" in as_root.out + as_root.err) == (status != 0)
    assert (tmp_path / "calls").read_text().endswith(" nasm qemu-system-x86\n")


def test_a_file_as_people_save_it(tmp_path):
    folder = tmp_path / "Übung 1, zweite"
    (folder / "more").mkdir(parents=True)
    (folder / "beside.h").write_text("#define BESIDE 1\nint defined_in_a_header;\n")
    (folder / "more/far.h").write_text("int other(void);\n")
    (folder / "other.c").write_text('#include "beside.h"\nint other(void) { return 4; }\n')
    (folder / "-é, x.c").write_bytes(
        b'\xef\xbb\xbf/* gr\xfc\xdf */\r\n#include "beside.h"\r\n#include <far.h>\r\n'
        b"int main(void)\r\n{\r\n    int unused;\r\n    return BESIDE + GIVEN + other();\r\n}\r\n")
    before = sorted(folder.rglob("*"))
    result = interlock("run", "-I", "more", "-DGIVEN=2", "--source", "other.c", "./-é, x.c", cwd=folder)
    assert result.status == 7 and "warning: unused variable" in result.err
    assert sorted(folder.rglob("*")) == before


@pytest.mark.parametrize("name, contents, message", [
    ("a.c", "int main(void) { return 0; }".encode("utf-16"), "UTF-16"),
    ("a.cpp", b"int main() {}", "is C++"),
    ("a.c", b"#include <iostream>\nint main() {}", "is C++"),
    ("a.c", b"int main(void) { return x; }", "a.c:1:"),
    ("a.c", b"", "main"),
    ("a.c", b"#include <unistd.h>\nint main(void) { return !sbrk(0); }", "sbrk: Interlock has no program break"),
])
def test_what_cannot_compile_is_explained(name, contents, message, tmp_path):
    (tmp_path / name).write_bytes(contents)
    result = interlock("run", tmp_path / name)
    assert result.status == 126 and message in result.err and result.out == ""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_qemu_is_left_behind(number, tmp_path):
    command = [TOOL, "run", "--timeout", "120", PROGRAMS / "reports/faults.c", "spin"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env={**os.environ, "TMPDIR": tmp_path}) as tool:
        assert tool.stdout.readline() == b"before\n"
        qemu, = children_of(tool.pid)
        tool.send_signal(number)
    await_end(qemu)
    assert number == signal.SIGKILL or (tool.returncode, os.listdir(tmp_path)) == (128 + number, [])


def test_make_run_shows_the_classics_and_ends():
    result = execute(["make", "run", "TIMEOUT=120"], cwd=ROOT, timeout=400)
    assert result.status == 0 and result.out.count("verdict: ok") == 3


@pytest.mark.parametrize("cpus", [1, 2])
def test_syncbench_completes(cpus):
    result = interlock("run", "--cpus", cpus, ROOT / "tools/bench/syncbench.c", 5)
    assert result.status == 0 and result.out.count("bench ") == 9
