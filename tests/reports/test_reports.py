"""Each kind of report, against the lines of its sample's source."""

import subprocess
from types import SimpleNamespace

import pytest
from harness import PROGRAMS, TOOL, interlock, line_of
from interlock_tool.machine.load import Load
from interlock_tool.machine.session import Session

BANK, FAULTS, STUCK = (PROGRAMS / f"reports/{name}.c" for name in ("bank", "faults", "stuck"))


@pytest.mark.parametrize("options", [(), ("--cpus", 1, "-O2")], ids=str)
def test_a_cycle_of_posix_mutexes(options):
    result = interlock("run", *options, BANK)
    first, second = line_of(BANK, "first"), line_of(BANK, "second")
    assert (result.status, result.out) == (123, "opening\n")
    assert result.err == (
        "deadlock: 2 threads wait for each other\n"
        f"  thread 2 holds accounts[0].lock (taken at {first}) and waits for accounts[1].lock at {second}\n"
        f"  thread 3 holds accounts[1].lock (taken at {first}) and waits for accounts[0].lock at {second}\n"
        "no other thread can run either\n"
        f"  thread 1 (main) waits for thread 2 to end at {line_of(BANK, 'join')}\n"
        "In this run thread 2 takes accounts[0].lock before accounts[1].lock; thread 3 takes accounts[1].lock before "
        "accounts[0].lock. Having all threads take them in one order usually mends it.\n")


def at(comment):
    return line_of(STUCK, comment)


def test_a_cycle_of_kernel_mutexes():
    result = interlock("run", STUCK, "kernel")
    right = f"the mutex initialized at {at('makes right')}"
    assert result.status == 123
    assert (f'thread 1 (main) holds mutex "left" (taken at {at("takes left")}) and waits for {right} '
            f'at {at("wants right")}\n  thread 2 (rival <&>) holds {right} (taken at '
            f'{at("takes right")}) and waits for mutex "left" at {at("wants left")}\n') in result.err


@pytest.mark.parametrize("how, what", [
    ("lost", "board.changed[1][2]"), ("heap", "*semaphore")])
def test_a_wait_that_nobody_will_end(how, what):
    result = interlock("run", STUCK, how)
    assert result.status == 123 and result.err.startswith("deadlock: ")
    assert f"thread 1 (main) waits for {what} at {at(how)}\n" in result.err


def test_a_crowd_behind_an_owner_that_has_ended():
    result = interlock("run", STUCK, "crowd")
    assert result.status == 123 and "  ... and 3 more threads likewise\n" in result.err
    assert result.err.count(f"waits for mutex, whose owner has ended, at {at('crowd')}\n") == 8


def test_a_cycle_is_reported_while_others_still_run():
    result = interlock("run", "--seed", 1, STUCK, "self")
    assert result.status == 123 and "still ticking" in result.err
    assert (f"deadlock: a thread waits for itself\n  thread 1 (main) holds mutex (taken at {at('once')}) "
            f"and waits for mutex at {at('twice')}\n") in result.err


def test_the_next_prompt_waits_for_the_end_of_a_report(tmp_path):
    """The two serial lines race, so the moments at which each is read are played back here."""
    log, console, shown = [], [], []
    ports = {name: SimpleNamespace(read=lambda line=line: line.pop() if line else b"")
             for name, line in (("log", log), ("console", console))}
    qemu = SimpleNamespace(has_display=False, window=None, pauses=False, options=SimpleNamespace(), **ports)
    session = Session(qemu, Load(tmp_path, tmp_path), None, lambda stream, data: shown.append(data))
    for logged, printed in ((b"@boot\n@report kind=stuck\n", b"\xffhbefore\n"), (b"@end\n", b"prompt"),
                            (b"@report kind=stuck\n", b""), (b"@end\n@exit status=123\n", b"last")):
        log.append(logged)
        console[:0] = [printed] if printed else []
        session.take_output()
    report = b"deadlock: every thread waits, so nobody is left to wake them\n"
    assert b"".join(shown) == b"before\n" + report + b"prompt" + report + b"last"


def test_a_timed_wait_is_no_deadlock():
    result = interlock("run", STUCK, "timed")
    assert (result.status, result.err) == (0, "")


def test_waiting_for_input_is_no_deadlock():
    with subprocess.Popen([TOOL, "run", "--timeout", "120", STUCK, "input"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as tool:
        assert tool.stdout.readline() == b"ready\n"
        with pytest.raises(subprocess.TimeoutExpired):
            tool.wait(0.5)  # ten rounds of the watchdog
        tool.communicate(b"A")
    assert tool.returncode == ord("A")


@pytest.mark.parametrize("how, status, message", [
    ("null", 139, "write to 0, a null pointer"),
    ("library", 139, "read of 0, a null pointer"),
    ("call", 139, "jump to 0, a null pointer"),
    ("divide", 136, "division by zero"),
    ("privileged", 139, "a privileged instruction"),
    ("port", 139, "a privileged instruction"),
    ("illegal", 132, "illegal instruction"),
    ("kernel", 139, "read of 0xffffffff80100000"),
    ("write-code", 139, "which does not allow that"),
    ("run-data", 139, "which does not allow that"),
    ("abort", 134, "aborted"),
    ("assert", 134, "Assertion"),
])
def test_a_fault_shows_its_line_and_its_callers(how, status, message):
    result = interlock("run", FAULTS, how)
    assert (result.status, result.out) == (status, "before\n") and message in result.err
    assert f"  in thread 1 (main) at {line_of(FAULTS, how)}\n" in result.err
    assert result.err.endswith(
        f"      fail at {line_of(FAULTS, how)}\n      main at {line_of(FAULTS, 'main')}\n")


@pytest.mark.parametrize("where", [(), ("in-a-thread",)], ids=str)
def test_a_stack_overflow_says_so(where):
    result = interlock("run", FAULTS, "overflow", *where)
    assert result.status == 139 and "a stack overflow" in result.err
    assert f"descend at {line_of(FAULTS, 'overflow')}" in result.err and result.err.count("\n") < 10


def test_a_timeout_shows_every_thread():
    result = interlock("run", "--timeout", 4, FAULTS, "spin", "in-a-thread")
    assert result.status == 124 and result.err.startswith("timeout: still running after 4 s\n")
    assert f"thread 1 (main) waits for thread 2 to end at {line_of(FAULTS, 'join')}" in result.err
    assert "thread 2 runs on CPU" in result.err and "fail at faults.c:" in result.err
    assert "thread 3 waits for never with a timeout at" in result.err
