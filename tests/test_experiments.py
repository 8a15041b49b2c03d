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
    assert count > 20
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
    (["--cpus", 1, "wheel", "two-cpus"], 2, "--cpus 2")])
def test_mistakes(arguments, status, says):
    result = interlock("kernel", *arguments)
    assert result.status == status and says in result.err
