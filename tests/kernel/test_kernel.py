"""The in-kernel tests of tests/kernel, a boot each."""

import os
import re

import pytest
from harness import ROOT, interlock, kernel_test, line_of

FOLDER = ROOT / "tests/kernel"
SOURCES = "".join(path.read_text() for path in sorted(FOLDER.glob("*.c")))
NAMES = [name for name in re.findall(r"^(?:EARLY_)?TEST\((\w+)\)", SOURCES, re.M) if "misuse" not in name]
NAMES += [f"{kind}_lock_excludes" for kind in re.findall(r"^EXCLUSION_TEST\((\w+)", SOURCES, re.M)]
NAMES += [f"{prefix}{kind}{suffix}" for kind in ("tas", "ttas", "ticket", "mcs")
          for prefix, suffix in re.findall(r"^TEST_EACH_LOCK\(\w+, (\w+), (\w+)", SOURCES, re.M)]
# These decide themselves which CPU runs when, and how many there are.
LOCKSTEP = [name for name in NAMES if re.search("sweep|rival|spec|early_", name)]
NAMES = [name for name in NAMES if name not in LOCKSTEP]
# The others arrange all that happens on one CPU, so more machines would add nothing.
PARALLEL = [name for name in NAMES if re.search("excludes|race|cpu|affinity|serves|idle", name)]

MISUSE = {
    "down_in_epilogue": "semaphore_down may block, but was called in an epilogue",
    "lock_in_epilogue": "mutex_lock may block, but was called in an epilogue",
    "up_in_prologue": "semaphore_up needs the guard, but was called in a prologue",
    "down_without_guard": "semaphore_down needs the guard, but was called at thread level",
    "down_in_irq_section": "semaphore_down may block, but was called in an interrupt section",
    "guard_twice": "guard_enter may be called only at thread level, but was called with the guard",
    "leave_no_section": "irq_section_leave needs an interrupt section to leave",
    **{f"{kind}_twice": f"spinlock {kind} is taken again by the CPU that holds it"
       for kind in ("tas", "ttas", "ticket", "mcs")},
    "spinlock_while_preemptible": "tas_lock_acquire needs an interrupt section or the guard",
    "release_free_spinlock": "spinlock tas is released by a CPU that does not hold it",
}


def check_passes(name, *options, **environment):
    result = kernel_test(*options, name, env={**os.environ, **environment})
    assert (result.status, result.out) == (0, f"{name} passed\n"), result.err


@pytest.mark.parametrize("name", NAMES)
def test_on_two_cpus(name):
    check_passes(name, "--cpus", 2)


@pytest.mark.parametrize("name", LOCKSTEP)
def test_sweeps_and_specifications(name):
    cpus = 1 if "early_" in name else 4 if re.match("spec.*_lock", name) else 3 if re.search("spec|two", name) else 2
    result = interlock("kernel", "--cpus", cpus, "--depth", 1, "--test", name)
    assert result.status == 0 and result.out.endswith(f"{name} passed\n"), result.out + result.err


@pytest.mark.parametrize("name", PARALLEL)
def test_on_four_cpus_that_take_turns(name):
    check_passes(name, "--cpus", 4, "--seed", 1)


@pytest.mark.soak
@pytest.mark.parametrize("name", NAMES)
def test_with_undefined_behaviour_checks(name):
    flags = r"-fsanitize=undefined\ -fsanitize-undefined-trap-on-error\ -fno-sanitize=null"
    check_passes(name, "--cpus", 3, INTERLOCK_BUILD="build/ubsan", MAKEFLAGS=f"-- KERNEL_EXTRA={flags}")


@pytest.mark.parametrize("name", MISUSE)
def test_misuse_is_stopped_by_name(name):
    result = kernel_test(f"misuse_{name}")
    assert result.status == 125
    assert f"kernel panic: {MISUSE[name]}" in result.err
    assert f"test_misuse_{name} at tests/kernel/misuse.c:" in result.err


@pytest.mark.parametrize("name, message, line", [
    ("stack_overflow", "kernel stack overflow", "overflow"),
    ("null_pointer", "segmentation fault: write to 0, a null pointer", "null"),
])
def test_a_kernel_fault_shows_its_line(name, message, line):
    result = kernel_test(f"misuse_{name}")
    assert result.status == 125
    assert f"kernel panic: {message}" in result.err
    assert line_of(FOLDER / "misuse.c", line) in result.err


def test_a_timeout_finds_a_cpu_that_spins_with_interrupts_off():
    result = kernel_test("--timeout", 4, "misuse_spin_with_interrupts_off")
    assert result.status == 124
    assert "with interrupts off" in result.err
    assert line_of(FOLDER / "misuse.c", "spin") in result.err


def test_a_cycle_of_kernel_threads_is_reported():
    result = kernel_test("--timeout", 4, "misuse_cycle")
    assert "deadlock: 2 threads wait for each other" in result.err
    assert ('holds mutex "second" and waits for mutex "first" at tests/kernel/'
            + line_of(FOLDER / "misuse.c", "cycle")) in result.err
