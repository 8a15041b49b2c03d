"""The ring-0 experiments, and the sweep that names the instruction at which each breaks."""

import re

import pytest
from harness import ROOT, interlock

RIGHT = ["wheel irq-section", "wheel cas", "ring hard", "ring soft", "ring epilogue",
         "locks irq-off", "locks no-preempt", "locks tas", "locks sleeping"]

# The verdict, and the source lines between which the window lies.
WRONG = {
    "wheel racy": ("collected 3", "= notches;", "notches = 0"),
    "wheel two-cpus": ("collected 3", "= notches;", "notches = 0"),
    "ring racy": ("claims to be empty", "filled = count", "count = filled - 1"),
    "locks test-then-set": ("both threads", "while (taken)", "taken = true"),
    "locks lost-wakeup": ("sleeps for ever", "while (atomic_exchange", "wait_queue_wait("),
}


@pytest.mark.parametrize("command", RIGHT)
def test_a_right_variant_survives_every_instruction(command):
    result = interlock("kernel", "--cpus", 4, "--sweep", *command.split())
    assert result.status == 0, result.out + result.err
    count, masked = map(int, re.search(r"(\d+) instructions; at (\d+) of", result.out).groups())
    assert count > 15
    assert (masked == 0) == (command in ("wheel cas", "ring soft"))


@pytest.mark.parametrize("command", WRONG)
def test_a_sweep_names_the_window(command):
    verdict, opens, closes = WRONG[command]
    result = interlock("kernel", "--sweep", *command.split())
    assert result.status == 1 and verdict in result.out, result.out + result.err
    path, line = re.search(r"before instruction \d+, in \w+ at (\S+):(\d+):", result.out).groups()
    assert path == "kernel/experiments/" + command.replace(" ", "/") + ".c"
    source = (ROOT / path).read_text()
    first, last = (source[:source.index(text)].count("\n") + 1 for text in (opens, closes))
    assert first <= int(line) <= last


@pytest.mark.parametrize("command", [*RIGHT, *WRONG])
def test_without_a_sweep(command):
    cpus = 4 if command == "wheel two-cpus" else 1
    result = interlock("kernel", "--cpus", cpus, *command.split())
    assert result.status == (command in WRONG), result.out + result.err
    assert (WRONG[command][0] if command in WRONG else "verdict: ok") in result.out


@pytest.mark.parametrize("cpus", [1, 4])
def test_an_epilogue_does_not_hold_interrupts_up(cpus):
    result = interlock("kernel", "--cpus", cpus, "latency")
    longest = dict(re.findall(r"(\w+logue) +\d+ +(\d+)", result.out))
    assert int(longest["prologue"]) >= 100000 > 100 * int(longest["epilogue"])


@pytest.mark.parametrize("arguments, status, says", [
    ([], 2, "wheel"), (["weel"], 127, "wheel"), (["wheel", "rasy"], 2, "irq-section"),
    (["--depth", 4, "wheel"], 2, "1 to 3"), (["--round", "8i", "wheel"], 2, "names no round"),
    (["--cpus", 1, "wheel", "two-cpus"], 2, "--cpus 2")])
def test_mistakes(arguments, status, says):
    result = interlock("kernel", *arguments)
    assert result.status == status and says in result.err


@pytest.mark.parametrize("command", ["wheel irq-section", "wheel cas", "ring hard", "ring soft"])
def test_three_disturbances(command):
    result = interlock("kernel", "--depth", 3, *command.split())
    rounds = [int(count) for count in re.findall(r"depth \d: (\d+) rounds", result.out)]
    assert result.status == 0 and len(rounds) == 3 and rounds[0] < rounds[1] < rounds[2], result.out


def test_a_fault_that_needs_two_disturbances_is_found_and_repeated():
    assert interlock("kernel", "--depth", 1, "ring", "epilogue").status == 0
    found = interlock("kernel", "--depth", 3, "ring", "epilogue")
    name = re.search(r"^round: (1-\d+i-\d+i)$", found.out, re.M)[1]
    again = interlock("kernel", "--round", name, "ring", "epilogue")
    assert again.status == 1 and f"round: {name}\n" in again.out and "came out instead" in again.out
    half = interlock("kernel", "--round", name.rpartition("-")[0], "ring", "epilogue")
    assert half.status == 0 and "That round passes" in half.out


def test_gdb_stops_a_round_on_its_line_before_the_damage():
    name = re.search(r"^round: (.*)", interlock("kernel", "--sweep", "wheel", "racy").out, re.M)[1]
    result = interlock("kernel", "--debug", "--round", name, "--batch", "--ex", "print 'racy.c'::notches",
                       "wheel", "racy")
    assert re.search(r"collect .*racy.c:\d+\n\d+\s+notches = 0;\n\$1 = 3", result.out), result.out + result.err
