"""Every variant of the catalogue gives its verdict, on one CPU and on four."""

import re

import pytest
from catalogue import CATALOGUE, PASSES, REFUSES
from harness import PROGRAMS, ROOT, interlock

DEMOS = sorted(path.parent.name for path in ROOT.glob("user/demos/*/main.c"))
CLASSICS = ["producer-consumer", "philosophers", "readers-writers"]
SAMPLE = [  # explored by `make test`; the rest is a soak test
    "producer-consumer semaphores", "producer-consumer mesa-if", "producer-consumer one-queue",
    "philosophers states", "philosophers naive", "philosophers polite", "readers-writers fair",
    "account split", "exclusion peterson", "exclusion interest", "exclusion unfenced", "stack aba",
    "stm closed", "stm open", "readers-writers serializer", "producer-consumer path", "pipe",
    "producer-consumer sysv", "signals masked", "signals racy", "signals pause"]


def run(command, cpus=2, **options):
    return interlock("run", "--cpus", cpus, *command.split(), **options)


@pytest.mark.parametrize("cpus", [1, 4])
@pytest.mark.parametrize("entry", CATALOGUE, ids=lambda entry: entry.command)
def test_verdict(entry, cpus):
    result = run(entry.command, cpus)
    status, says = entry.status, entry.says
    if cpus == 1 and entry.on_one_cpu:
        status, says = 0, "verdict: ok: .*" + entry.on_one_cpu
    assert result.status == status, result.out + result.err
    assert re.search(says, result.err if status == 123 else result.out), result.out + result.err


def test_the_table_and_the_manual_have_every_variant():
    tested = {entry.command: entry for entry in CATALOGUE}
    manual = (ROOT / "docs/catalogue.md").read_text()
    result = interlock("run", input="".join(f"{name} --help\n" for name in DEMOS).encode())
    texts = result.out.split("usage: ")[1:]
    assert [text.split()[0] for text in texts] == DEMOS
    for name, text in zip(DEMOS, texts):
        variants = re.findall(r"^ ([* ]) ([a-z][\w-]*) ", text, flags=re.M)
        rows = " ".join(re.findall(rf"^\| `{name}[ `][^|]*", manual, flags=re.M))
        assert rows and (variants or name in tested)
        for mark, variant in variants:
            assert (tested[f"{name} {variant}"].status != 0) == (mark == "*")
            assert variant in rows or variant == variants[0][1]
        assert all(len(line) <= 80 for line in text.splitlines()), text


@pytest.mark.parametrize("command", ["philosophers fair -g", "readers-writers fair -g -W 1",
                                     "readers-writers writers-first -g -W 1", "readers-writers serializer -g -W 1"])
def test_a_fair_solution_survives_the_scenario_that_starves(command):
    result = run(command, 4)
    assert result.status == 0, result.out
    assert int(re.search(r"wait: (\d+)", result.out)[1]) <= 3


@pytest.mark.parametrize("command", [
    "producer-consumer -q -p 5 -c 3 -s 2 -r 1500", "producer-consumer condvar -q -p 3 -c 5 -r 1500",
    "philosophers -q -n 7 -r 1000", "readers-writers writers-first -q -R 5 -r 500",
    "stm -q -n 4 -r 2000", "stm open -q -n 4 -r 500", "pipe -q -n 200000"])
def test_at_full_speed(command):
    result = run(command, 4)
    assert result.status == 0 and "verdict: ok" in result.out, result.out + result.err


@pytest.mark.parametrize("command, complaint", [
    ("philosophers naiv", "no variant 'naiv'"),
    ("philosophers fair naive", "one variant at a time"),
    ("philosophers --forks 3", "no option '--forks'"),
    ("philosophers -n 1", "from 2 to 64, not '1'"),
    ("philosophers --rounds=3x", "not '3x'"),
    ("philosophers -n", "needs a number"),
    ("philosophers --watch=1", "takes no value"),
])
def test_a_mistake_is_named_with_the_valid_choices(command, complaint):
    result = run(command)
    assert (result.status, result.out) == (2, "")
    assert complaint in result.err and "one-at-a-time" in result.err and "--rounds" in result.err


@pytest.mark.parametrize("command", ["producer-consumer -s 64 -p 1 -c 1 -r 1",
                                     "philosophers -n 2 -r 1", "readers-writers -R 1 -W 1 -r 1"])
def test_watch_fits_a_small_terminal(command):
    result = run(command + " --watch")
    frames = result.out.split("\033[H\033[J")[1:]
    assert result.status == 0 and len(frames) >= 2 and "\033[7m" in result.out
    for frame in frames:
        lines = re.sub(r"\033\[\d*m", "", frame).splitlines()
        assert len(lines) < 24 and max(map(len, lines)) <= 80


@pytest.mark.parametrize("command", CLASSICS)
def test_a_first_run_shows_the_timer_at_work_on_one_screen(command):
    lines = interlock("run", "--icount", command).out.splitlines()
    assert sum("preempted by the timer" in line for line in lines) >= 2, lines
    assert len(lines) <= 40 and max(map(len, lines)) <= 80 and lines[-1].startswith("verdict: ok"), lines


def test_a_wait_for_a_reordering_can_be_cut_short():
    result = interlock("run", "--icount", "exclusion", "unfenced", "-t", 1, timeout=20)
    assert result.status == 0 and "did not show" in result.out


def test_the_rest_of_the_toolkit():
    result = interlock("run", "--icount", PROGRAMS / "tool/toolkit.c")
    assert (result.status, result.out, result.err) == (0, "done\n", "")


def test_input_ends_a_wait_for_many():
    assert "woken by the input" in run("wait-many -t 600000", input=b"x\n").out


@pytest.mark.parametrize("entry", [
    pytest.param(entry, marks=[] if entry.command in SAMPLE else pytest.mark.soak)
    for entry in CATALOGUE], ids=lambda entry: entry.command)
def test_explored(entry):
    model = "tso" if entry.command in ("exclusion unfenced", "exclusion peterson") else "sc"
    schedules = 300 if entry.explored == PASSES else 5000
    result = interlock("explore", "--model", model, "--schedules", schedules, *entry.command.split())
    said = result.out + result.err
    if entry.explored == PASSES:
        assert result.status == 0 and "no failure" in said, said
    elif entry.explored == REFUSES:
        assert result.status == 2 and "cannot be explored" in said, said
    else:
        assert result.status == 1 and re.search(entry.explored, said) and "replay: " in said, said


@pytest.mark.parametrize("command", CLASSICS)
def test_a_seed_with_its_tiny_time_slices_raises_no_false_alarm(command):
    result = interlock("run", "--seed", 3, command)
    assert result.status == 0, result.out + result.err
