"""The system calls, from ring 3: the programs of tests/programs/system."""

import re
import sys

import pytest
from harness import PROGRAMS, ROOT, execute, interlock, timing_the_guard

FOLDER = PROGRAMS / "system"
NEED_OPTIONS = ("all_cpus_run_threads", "waking_all_is_not_quadratic")
CASES = [(name, case) for name in ("objects", "messages", "threads")
         for case in re.findall(r"CASE\((\w+)\)", (FOLDER / f"{name}.c").read_text())
         if not case.startswith("child_") and case not in NEED_OPTIONS]


def run_case(name, case, *options, argument=0, timeout=120):
    result = interlock("run", "--system", *options, FOLDER / f"{name}.c", case, argument,
                       timeout=timeout)
    assert (result.status, result.out) == (0, f"{case} passed\n"), result.err
    return result


@pytest.mark.parametrize("name, case", CASES)
def test_case(name, case):
    # Optimized, so that sums live in registers across a preemption.
    result = run_case(name, case, "--memory", 64, "-O2")
    if case == "output_survives_the_console":
        assert result.err == "again\n" * 3


def test_vectors_stay_in_their_process_on_one_cpu():
    run_case("threads", "vectors_stay_in_their_process", "--cpus", 1)


@pytest.mark.parametrize("cpus", [1, 2, 4, 8, 16])
def test_all_cpus_run_threads(cpus):
    run_case("threads", "all_cpus_run_threads", "--cpus", cpus, argument=cpus)


def test_waking_all_is_not_quadratic():
    run_case("objects", "waking_all_is_not_quadratic", "--cpus", 1, "--icount")


def test_a_job_that_waits_for_another_is_not_deadlocked():
    result = execute([sys.executable, FOLDER / "in_shell.py", "--timeout", 60, FOLDER / "jobs.c"],
                     b"jobs.c serve &\njobs.c ask\nwait\n")
    assert sorted(result.out.splitlines()) == ["ask passed", "serve passed"], result.err


def test_a_thousand_kills_leak_nothing():
    run_case("leaks", "spawn_and_kill", "--cpus", 2, argument=1000, timeout=300)


def test_failing_each_allocation_leaks_nothing():
    run_case("leaks", "fail_each_allocation")


@pytest.mark.parametrize("calls", [150_000, pytest.param(1_000_000, marks=pytest.mark.soak)])
def test_random_calls_harm_nobody(calls):
    run_case("fuzz", "calls", "--memory", 64, f"-DSEED={calls}", argument=calls, timeout=600)


@pytest.mark.parametrize("name, case, argument", [("fuzz", "calls", 40_000), ("torture", "mix", 1)])
def test_neither_holds_the_guard_for_long(name, case, argument):
    result, _ = timing_the_guard("--memory", 64, FOLDER / f"{name}.c", case, argument, timeout=300)
    assert (result.status, result.out) == (0, f"{case} passed\n"), result.err


@pytest.mark.parametrize("options", [("--cpus", 2), ("--cpus", 5), ("--cpus", 16),
                                     ("--cpus", 3, "--seed", 7)], ids=str)
def test_short_torture(options):
    run_case("torture", "mix", *options, argument=options[1])


def test_the_manuals_example(tmp_path):
    page = (ROOT / "docs/system-calls.md").read_text(encoding="utf-8")
    (tmp_path / "example.c").write_text(re.search(r"```c\n(.*?)```", page, re.S)[1])
    result = interlock("run", tmp_path / "example.c")
    assert (result.status, result.out, result.err) == (0, "40\n", "")
