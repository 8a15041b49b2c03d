"""A replay token that somebody has kept must go on working."""

import re

import pytest
from harness import PROGRAMS, ROOT, interlock

# As users keep them: add to this list, but change no entry, nor the code of its program.
KEPT = [
    ("check_then_act", "1-3rymso56xplyjamv5harkzqgdytbmrsoaa", 7, ""),
    ("forks", "1-asierg5v6qhtgazl2obsxtambiwcztfmjswizlfmvqaa", 123, "deadlock"),
    ("if_not_while", "1-edbvx66zog3jzamv5harkzqgfzdbmielqoiqkaa", 134, "Assertion"),
    ("futex_lock", "1-hhu5zozw5gjamazl2obsxtamqjgjztg4aa", 123, "deadlock"),
    ("unfenced", "1-pnqrxw7t6aqswaz32obsxtamhqwdytecfqwaa", 134, "Assertion"),
    ("aba", "1-d42qx6z5pwcswazl2obsxtamakgdydf2aa", 134, "Assertion"),
    ("cancelled_holder", "1-2kikt63wo2dc6azl2obsxtam5sgjyaa", 123, "deadlock"),
    ("relaxed_flag", "1-mdcag63unbns2azdkpb2il4maa", 1, "data race"),
    ("if_not_while", "2-5ahwl66zog3jzamf5harlzqfommbsgfytbmbqwazheaa", 134, "Assertion"),
    ("sleep_as_order", "2-fzecm67v4beciayl2obsxtal4yydemdqamaa", 134, "Assertion"),
]


@pytest.mark.parametrize("name, token, status, words", KEPT, ids=[row[0] for row in KEPT])
def test_a_kept_token_still_shows_its_bug(name, token, status, words):
    result = interlock("run", "--replay", token, PROGRAMS / f"explore/{name}.c")
    assert result.status == status and words in result.err, result.err


@pytest.mark.parametrize("token, command, status, words", [
    ("1-cn6cvwzsxex6lliifpjygk6mbt6iyxcmltgnzdemaa", ("philosophers", "naive"), 123, "deadlock"),
    ("1-nf4yew7vpgb56pqli2timsk7daaq", ("producer-consumer", "swapped"), 123, "deadlock"),
    ("1-po7fow7vpgb57xrmk2taov4ydfcjrwaycuaa", ("producer-consumer", "sleep-wakeup"), 123, "deadlock"),
    ("1-c4sdmw7vpgb575a2k2taov4ydhsfqzez4wmjywpmtf2fsdezpeaa", ("producer-consumer", "mesa-if"), 1, "which was empty"),
    ("1-alfnkw35m6hviqzmenj4hjbprqgcetcsaa", ("readers-writers", "unsynchronized"), 1, "data race"),
    ("2-btxbm6574kvmm5trkgtaov4yc7ggczde4jqgibaa", ("litmus", "message-passing"), 1, "reads an older store")])
def test_so_does_one_for_a_built_in_program(token, command, status, words):
    result = interlock("run", "--replay", token, *command)
    assert result.status == status and words in result.out + result.err, result.err


def test_so_does_one_whose_steps_lie_in_the_toolkit():
    result = interlock("run", "--replay", "1-kwczcw6t6fpyjamv5harkzqgm2tcpdemxomaa",
                       PROGRAMS / "tool/split_transaction.c")
    assert result.status == 134 and "Assertion" in result.err, result.err


def test_a_token_follows_the_code_and_not_its_layout(tmp_path):
    folder = tmp_path / "a $ b#"
    folder.mkdir()
    source, header = folder / "p.c", folder / "status.h"
    source.write_text('#include <stdio.h>\n#include "status.h"\nint main(void) { puts("a // b"); return STATUS; }\n')
    header.write_text("#define STATUS 7\n")
    token = re.search(r"^replay: (\S+)", interlock("explore", source).err, re.M)[1]

    def replay_after(path, old, new):
        path.write_text(path.read_text().replace(old, new))
        return interlock("run", "--replay", token, source).status

    assert replay_after(source, "{ ", "{\r\n    /* it's a comment */ // and another\r\n") == 7
    assert replay_after(header, "7", "8") == 2
    assert replay_after(header, "8", "7") == 7
    assert replay_after(source, "// b", "// c") == 2


def test_the_readme_shows_what_its_token_does(monkeypatch):
    monkeypatch.delenv("COLUMNS")
    shown = re.search(r"^(deadlock:.*)^replay: (\S+)", (ROOT / "README.md").read_text(), re.M | re.S)
    result = interlock("run", "--replay", shown[2], "docs/dinner.c", cwd=ROOT)
    assert result.status == 123 and shown[1] in result.err, result.err
