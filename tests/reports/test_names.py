"""Reports name memory, locks and values as the source would, and end in what was observed."""

import re

import pytest

from harness import PROGRAMS, interlock, line_of

NAMES, ADVICE = PROGRAMS / "names.c", PROGRAMS / "advice.c"
EXPLORE, CHECK, RUN = ("explore", "--schedules", 500), ("run", "--icount", "--check"), ("run",)


@pytest.mark.parametrize("command, case, name", [
    (EXPLORE, "through_two_pointers", "s->slots[3]"), (CHECK, "through_two_pointers", "s->slots[3]"),
    (EXPLORE, "member_of_a_block", "s->filled"), (EXPLORE, "local", "number (a local of local)"),
    (CHECK, "local", "number (a local of local)"), (EXPLORE, "variable_length", "flat[4] (a local of variable_length)"),
    (EXPLORE, "equal_names", "twin (of equal_names)")])
def test_memory(command, case, name):
    assert f"data race on {name}: " in interlock(*command, NAMES, case).err


def test_a_pointer_that_changes_names_no_block():
    result = interlock(*EXPLORE, NAMES, "list")
    assert "[write head = &node#1]" in result.err and "[read head = &node#1]" in result.err, result.err
    assert "head = fresh;  [write head]" in result.err  # the race is found before it has stored anything


@pytest.mark.parametrize("command", [RUN, EXPLORE], ids=["run", "explore"])
@pytest.mark.parametrize("case, one, two", [
    ("array_of_locks", "sticks[0]", "sticks[1]"), ("locks_in_a_block", "table->forks[0]", "table->forks[3]"),
    ("local_locks", "here.forks[1] (a local of local_locks)", "here.forks[2] (a local of local_locks)")])
def test_locks(command, case, one, two):
    result = interlock(*command, NAMES, case)
    assert f"thread 2 holds {one} (taken at" in result.err and f"and waits for {two} at" in result.err, result.err
    assert f"thread 2 takes {one} before {two}" in result.err and f"thread 3 takes {two} before {one}" in result.err


def test_a_stream():
    assert "thread 2 waits for stdout at" in interlock(*RUN, NAMES, "stream").err


def test_two_objects_of_one_name_are_told_apart(tmp_path):
    (tmp_path / "p.c").write_text('''#include <interlock.h>
        #include <pthread.h>
        static void *hang(void *p) { il_semaphore_down(il_semaphore_create("twin", 0)); return p; }
        int main(void) { pthread_t t; pthread_create(&t, 0, hang, 0); hang(0); }''')
    awaited = re.findall(r"waits for (.*) at", interlock(*RUN, tmp_path / "p.c").err)
    assert awaited == ['semaphore "twin"', 'semaphore "twin" (no. 2)']


def test_values_have_their_types():
    report = interlock(*EXPLORE, "--full", NAMES, "values").err
    for text in ("ratio = 2.5]", "letter = 'x']", "mode = BUSY]", "large = 4000000000]", "flag = true]",
                 "cursor = &all.buffer[2]]", r'text = "</script><b>\x1b[2J"]'):
        assert f"[write all.{text}" in report, report
    assert "\033" not in report


@pytest.mark.parametrize("command, case, advice", [
    (EXPLORE, "one_forgets", "thread 2 held mutex, and thread 3 held no lock. Taking mutex at <forgets> too"),
    (CHECK, "one_forgets", "held no lock.* Taking mutex at <forgets> too"),
    (EXPLORE, "two_locks", "thread 2 held other, and thread 3 held mutex. Different locks"),
    (EXPLORE, "semaphore_as_lock", "thread 2 held gate, and thread 3 held no lock"),
    (EXPLORE, "only_read_locks", "held rwlock for reading. .* needs the write lock"),
    (EXPLORE, "guarded_elsewhere", "Neither thread held a lock. At <guarded> it is used under mutex"),
    (EXPLORE, "lost_signal", "changed was signalled at <too early> while nobody waited"),
    (EXPLORE, "waits_inside", "Thread 2 waits for items while it holds mutex, which thread 3 needs"),
    (EXPLORE, "check_then_act", r"read balance at <checks>, and thread \d changed it .* again at <acts>")])
def test_the_last_sentence(command, case, advice):
    report = interlock(*command, ADVICE, f"of_{case}").err
    last = re.sub(r"replay: .*\n", "", report).splitlines()[-1]
    assert re.search(re.sub(r"<([a-z ]+)>", lambda words: line_of(ADVICE, words[1]), advice), last), report


def test_a_waiter_that_was_overtaken():
    report = interlock(*EXPLORE, "--no-liberties", PROGRAMS / "explore/if_not_while.c").err
    assert re.search(r"After the signal at .*, thread \d had the mutex before .* in a while loop", report), report
