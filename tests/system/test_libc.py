"""The C library: the same programs here and on the host's glibc, and what only Interlock fixes."""

import os

import pytest

from harness import PROGRAMS, TOOL, execute, interlock
from terminal import Terminal

LIBC = PROGRAMS / "libc"
INPUT = b"12,-7\n hello world\n" + b"long " * 700 + b"\nno newline"


def on_host(folder, name, *arguments):
    built = execute(["gcc", "-O0", "-w", "-pthread", LIBC / f"{name}.c", "-o", folder / name,
                     "-lm", "-latomic"])
    assert built.status == 0, built.err
    return execute([folder / name, *arguments], INPUT, env={**os.environ, "TZ": "UTC"})


def passing(name, *options):
    result = interlock("run", *options, LIBC / f"{name}.c")
    assert result.status == 0, result.out + result.err
    return result.out


def assert_same(result, wanted):
    for ours, theirs in zip(result.out.splitlines(), wanted.out.splitlines()):
        assert ours == theirs
    assert (result.status, result.out) == (wanted.status, wanted.out), result.err


@pytest.mark.parametrize("name", ["threads", "locks", "waiting", "cancellation", "c11", "heap"])
def test_threads_behave_as_on_glibc(tmp_path, name):
    wanted = on_host(tmp_path, name)
    assert wanted.status == 0, wanted.out
    for cpus in (1, 4):
        assert_same(interlock("run", "--cpus", cpus, LIBC / f"{name}.c"), wanted)


@pytest.mark.parametrize("name, status", [("utilities", 0), ("sloppy", 3)])
def test_the_rest_behaves_as_on_glibc(tmp_path, name, status):
    wanted = on_host(tmp_path, name)
    assert wanted.status == status
    assert_same(interlock("run", LIBC / f"{name}.c", input=INPUT), wanted)


@pytest.mark.parametrize("seed", [1, *(pytest.param(seed, marks=pytest.mark.soak)
                                       for seed in range(2, 20))])
def test_numbers_are_formatted_and_parsed_as_by_glibc(tmp_path, seed):
    wanted = on_host(tmp_path, "conversions", seed)
    assert wanted.out.count("\n") == 3500
    assert_same(interlock("run", LIBC / "conversions.c", seed), wanted)


def test_one_calls_output_is_never_torn():
    lines = passing("lines", "--cpus", 4).splitlines()
    assert sorted(lines) == [letter * 1400 for letter in "abcd" for _ in range(20)]


def test_each_prompt_shows_before_its_answer_is_read(tmp_path):
    (tmp_path / "p.c").write_text('#include <stdio.h>\nint main(void) { int a, b; printf("a? "); '
                                  'scanf("%d", &a); printf("b? "); scanf("%d", &b); return a + b; }\n')
    with Terminal(TOOL, "run", "--timeout", 120, tmp_path / "p.c") as terminal:
        for prompt, answer in (("a? ", "3\n"), ("b? ", "4\n")):
            terminal.expect(prompt)
            terminal.type(answer)
        assert terminal.process.wait(120) == 7


def test_priorities_decide_who_gets_a_lock():
    assert passing("priorities", "--cpus", 1).endswith("policies\n")


@pytest.mark.parametrize("cpus", [1, 4])
def test_objects_can_be_freed_as_their_last_waiter_is_released(cpus):
    assert passing("lifetimes", "--cpus", cpus).count("\n") == 5


def test_clocks_can_be_named_but_not_set():
    assert passing("clocks", "--cpus", 1) == "naming\nsetting\n"


def test_objects_work_between_processes():
    assert passing("shared") == "400 400\n"


def test_a_thread_costs_no_more_among_2000_than_among_200():
    few, many = (list(map(int, interlock("run", "--cpus", 1, "--icount", LIBC / "crowd.c",
                                         count).out.split())) for count in (200, 2000))
    assert (few[0], many[0]) == (200, 2000)
    assert many[1] <= 1.1 * few[1], "instructions"
    assert many[2] <= 1.1 * few[2], "bytes"


def test_a_program_carries_on_at_the_memory_limit():
    first, second = (list(map(int, line.split()))
                     for line in passing("exhaustion", "--memory", 48).splitlines())
    megabytes, threads_while_full, threads = first
    assert megabytes >= 24 and threads_while_full < 20 and threads > 200
    assert second[0] >= megabytes - 3 and second[2] >= 0.9 * threads


@pytest.mark.parametrize("body, status, words", [
    ("socket(AF_INET, SOCK_STREAM, 0);", 126, "socket: Interlock has no sockets"),
    ('printf("so far"); assert(1 == 2);', 134, "Assertion `1 == 2' failed"),
    ("void *p = malloc(9); malloc(9); free(p); free(p);", 134, "freed twice"),
])
def test_what_cannot_work_says_so(tmp_path, body, status, words):
    headers = "".join(f"#include <{name}.h>\n"
                      for name in ("assert", "sys/socket", "stdio", "stdlib", "unistd"))
    (tmp_path / "p.c").write_text(f"{headers}int main(void) {{ {body} }}\n")
    result = interlock("run", tmp_path / "p.c")
    assert result.status == status and words in result.err
    assert result.out == ("so far" if "so far" in body else "")
