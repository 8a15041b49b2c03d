"""What `explore` and `--check` must find, must not accuse, and must own up to."""

import os
import re
import signal
import subprocess
import sys

import pytest

from harness import PROGRAMS, ROOT, TOOL, execute, interlock, line_of

FOLDER = PROGRAMS / "verdicts"
RACE = "data race on "

# What the report says. <words> stands for the line that a comment with those words marks.
BUGS = {
    "liberties": {
        "spurious": "<waits once> ends without a signal. POSIX permits",
        "spurious_futex": "<on the futex> ends without a signal",
        "other_waiter": "<wakes one> that has not waited longest. POSIX permits",
        "weak_failure": "<claims> fails spuriously. C11 permits",
        "delay": "<sleeps long> is over. POSIX permits",
        "delayed_main": "<worker sleeps> is over",
        "seed_from_clock": "another seed", "seed_from_id": "another seed", "own_seed": "another seed",
        "other_serial": "its serial thread",
        "needs_none": "Assertion",
    },
    "accesses": {
        "passed": RACE + "point.z", "passed_through_pointer": RACE + "point.y", "returned": RACE + "point.z",
        "passed_large": RACE + r"large.bytes\[599]", "passed_local": RACE + r"local.z \(a local of",
        "large_block": RACE + r"numbers\[4000]", "printed": RACE + r"text\[3]", "formatted": RACE + r"text\[1]",
        "scanned": RACE + "number:", "appended": RACE + "text", "compared": RACE + r"text\[3]",
        "converted": RACE + r"text\[1]", "sorted": RACE + r"numbers\[8]", "own_generator": RACE + "seed",
        "generator48": RACE + "the state of drand48", "tokens": RACE + "the state of strtok",
        "dates": RACE + "the result of", "clock_reading": RACE + "point.x", "read_line": RACE + "text",
        "thread_id": RACE + r"threads\[1]", "release_sequence": RACE + "number",
        "assembly_lock": "(?s)data race.*inline assembly.*likely cause", "assembly_increment": RACE + "number",
        "in_a_long_loop": RACE + r"numbers\[2(499|500)]", "after_long_work": RACE + "seed",
        "after_many_threads": RACE + "seed", "unlocked_stream": RACE + "stdout",
    },
    "misuse": {
        "unlock_foreign": "does not hold it\n.*unlocks it at <unlocks>",
        "unlock_rwlock_twice": "does not hold it\n.*<unlocks rwlock>",
        "wait_unheld": "without the mutex\n.*<waits unheld>", "two_mutexes": "two different mutexes",
        "uninitialized_block": "never initialized.*\n.*<locks block>",
        "uninitialized_local": "never initialized.*\n.*<posts local>",
        "used_before_init": "before it is initialized\n.*\n.*<posts early>",
        "initialized_late": "(?s)data race on mutex.*<initializes late>",
        "used_after_destroy": "after it was destroyed\n.*<signals>",
        "initialized_while_held": "while it is locked\n.*<initializes again>",
        "destroyed_while_awaited": "while it is in use\n.*<destroys awaited>",
        "joined_twice": "thread 2 is joined twice\n.*<joins again>",
        "joined_nothing": "no thread's.*\n.*<joins>", "joined_detached": "is detached.*\n.*<joins>",
        "function_has_returned": "(?s)function (has returned|may return).*<reads escaped>",
        "thread_has_ended": "thread has ended\n.*<reads escaped>",
        "past_block": r"heap overflow: block\[5000] .*\n.*<fills>",
        "past_block_by_library": "heap overflow.*\n.*<prints into>",
        "freed_large": "use after free.*\n.*<reads escaped>",
        "stale_after_realloc": "use after free.*\n.*<reads escaped>", "freed_twice": "double free.*\n.*<frees>",
    },
    "deadlocks": {
        "cycle": r"2 threads wait for each other\n.*waits for pair\[1] at <takes second>",
        "cycle_of_readers": "2 threads wait for each other\n.*<second rwlock>",
        "cycle_through_join": "waits for thread 3 to end at <joins holding>",
        "behind_a_semaphore": "stuck behind a held lock.*\n.*holds gate .* waits for parcels at <waits inside>",
        "behind_an_ended_thread": r"holds mutex \(taken at <forgets>\) and has ended",
    },
}
LOCK_ORDERS = {"order_under_a_read_lock": "<nests>", "order_of_rwlocks": "<second rwlock>",
               "order_through_a_destroyed_mutex": "3 locks"}
# These go the whole way in every test run: replay and --check too. The others do in the soak.
THOROUGH = {"spurious", "weak_failure", "seed_from_clock", "passed", "unlock_foreign", "joined_twice", "past_block",
            "freed_twice", "cycle", "behind_a_semaphore"}
NEED_A_SCHEDULE = {"release_sequence", "assembly_lock", "two_mutexes", "initialized_late"}

COVERS, GAP = "that covers every schedule\n", "the search is complete.*, but:\n"
CLAIMS = {
    "plain": COVERS + r"\Z", "shared_generator_and_stream": COVERS + r"\Z", "fixed_seed": COVERS,
    "ended_block": GAP + r"  inner \(a local of ended_block\) is used at <borrows> after", "living_block": COVERS,
    "alone": "no second thread was ever started",
    "relaxed": GAP + ".*<relaxed>, ran as if they were seq_cst", "prioritized": GAP + ".*<priority>, were ignored",
    "odd_assembly": GAP + ".*<bytes> was not understood", "reading": "one input was tried.*<reads>",
    "unjoined": "threads are still running, such as that of raise_flag", "endless": "cut at the bound",
    "seeded": GAP + ".*only some were tried",
    "sleeping_watchdog": "<watchdog> never ran out", "timed_watchdog": "<timeout>, was taken for a watchdog",
    "counting_watchdog": "", "watching_watchdog": "",
    "idle_in_a_queue": "threads are still running", "idle_on_a_condition": "threads are still running",
}
LONG = {"after_long_work", "after_many_threads", "endless"}


def says(result, file, pattern):
    path = FOLDER / f"{file}.c"
    return re.search(re.sub(r"<([a-z ]+)>", lambda words: line_of(path, words[1]), pattern), result.err)


def explore(file, name, *options):
    schedules = 2 if name in LONG else 30 if name.endswith("watchdog") else 3000 if name == "other_waiter" else 300
    return interlock("explore", "--schedules", schedules, *options, FOLDER / f"{file}.c", name, input=b"line\n")


def bugs(only=None):
    return [pytest.param(file, name, id=name, marks=[pytest.mark.soak] * (only is not None and name not in only))
            for file, names in BUGS.items() for name in names]


def test_the_tables_name_every_program():
    named = {*LOCK_ORDERS, *CLAIMS, *(name for names in BUGS.values() for name in names)}
    assert named == {name for path in FOLDER.glob("*.c")
                     for name in re.findall(r"^(?:PROGRAM|RACE)\((\w+)", path.read_text(), re.M)}


@pytest.mark.parametrize("file, name", bugs())
def test_a_bug_is_named_and_its_twin_passes(file, name):
    found = explore(file, name)
    assert found.status == 1 and says(found, file, BUGS[file][name]), found.err
    assert ("takes a liberty" in found.err) == (file == "liberties" and name != "needs_none"), found.err
    twin = explore(file, name, "-DMENDED")
    assert twin.status == 0 and "no failure" in twin.err, twin.err


@pytest.mark.parametrize("file, name", bugs(THOROUGH))
def test_it_replays_and_shows_in_an_observed_run_or_needs_its_liberty(file, name):
    path, pattern = FOLDER / f"{file}.c", BUGS[file][name]
    token = re.search(r"^replay: (2-\S+)", explore(file, name).err, re.M)[1]
    again = interlock("run", "--replay", token, path, name, input=b"line\n")
    assert again.status in (1, 123, 134) and says(again, file, pattern.partition(".*inline")[0]), again.err
    if file == "liberties" and name != "needs_none":
        tame = explore(file, name, "--no-liberties")
        assert tame.status == 0 and "--no-liberties left out" in tame.err and "covers" not in tame.err, tame.err
    elif file != "liberties" and name not in NEED_A_SCHEDULE:
        observed = interlock("run", "--icount", "--check", path, name, input=b"line\n")
        assert observed.status == (123 if file == "deadlocks" else 1), observed.err
        assert says(observed, file, pattern), observed.err
        assert interlock("run", "--icount", "--check", "-DMENDED", path, name).status == 0


@pytest.mark.parametrize("name", LOCK_ORDERS)
def test_the_order_of_locks(name):
    found, twin = (interlock("run", "--check", *flags, FOLDER / "deadlocks.c", name) for flags in ([], ["-DMENDED"]))
    assert found.status == 1 and "lock order" in found.err and says(found, "deadlocks", LOCK_ORDERS[name])
    assert (twin.status, twin.err) == (0, "")


@pytest.mark.parametrize("name", CLAIMS)
def test_a_verdict_says_what_it_assumed(name):
    result = explore("claims", name)
    assert result.status == 0 and says(result, "claims", CLAIMS[name]), result.err
    assert "covers" not in result.err or "but:" not in result.err


def test_a_timeout_gives_the_verdict_so_far_and_no_backtraces():
    result = interlock("explore", "--timeout", 3, "--schedules", 10**9, FOLDER / "claims.c", "seeded")
    assert result.status == 124 and "interrupted" in result.err and "thread 1" not in result.err, result.err


def test_an_exit_before_any_thread_is_not_called_a_failing_schedule(tmp_path):
    (tmp_path / "p.c").write_text("int main(int argc, char **argv) { return argc < 2; }\n")
    result = interlock("explore", tmp_path / "p.c")
    assert result.status == 1 and "arguments or input may be missing" in result.err and "found" not in result.err


def test_an_interrupted_search_has_shown_progress_and_gives_its_verdict_so_far():
    command = [sys.executable, TOOL, "explore", "--timeout", "120", "--schedules", "100000000",
               FOLDER / "claims.c", "seeded"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert re.match(r"exploring: .* s to go", process.stderr.readline())
        os.kill(process.pid, signal.SIGINT)
        rest = process.stderr.read()
    assert process.returncode == 130 and re.search(r"no failure so far in [\d,]+ schedules", rest), rest


def test_the_checker_changes_nothing_that_a_program_computes():
    path = FOLDER / "unchanged.c"
    plain, checked = interlock("run", path), interlock("run", "--check", path)
    assert plain.out == "0 7.375 12 14.75 2999 91 0 4 33\n"
    assert (checked.status, checked.out) == (0, plain.out), checked.err


def test_a_name_of_the_library_may_be_the_programs_in_another_file(tmp_path):
    (tmp_path / "main.c").write_text("extern int time; int warn(int); int main(void) { return warn(time) - 8; }\n")
    (tmp_path / "more.c").write_text("int time = 4; int warn(int n) { return 2 * n; }\n")
    assert interlock("run", "--check", tmp_path).status == 0


def test_gdb_stops_where_the_checker_has_found_something():
    path = FOLDER / "misuse.c"
    token = re.search(r"^replay: (\S+)", explore("misuse", "unlock_foreign").err, re.M)[1]
    result = interlock("debug", "--batch", "--ex", "continue", "--ex", "bt", "--replay", token, path, "unlock_foreign")
    assert "Stopped at a failure" in result.out and line_of(path, "unlocks") in result.out, result.out


def test_every_function_of_the_library_has_a_hook_or_a_reason():
    def symbols(path):
        return set(re.findall(r" [TW] (\w+)", execute(["nm", "--defined-only", ROOT / path]).out))

    assert interlock("run", "--check", "echo").status == 0  # builds both
    public = {name for name in symbols("build/libc.a") if not name.startswith("__")}
    wrapped = {name.removeprefix("__wrap_") for name in symbols("build/check.o")}
    excused = set(re.sub(r"#.*", "", (ROOT / "user/check/hooks/unhooked.txt").read_text()).split())
    assert public - wrapped == excused
