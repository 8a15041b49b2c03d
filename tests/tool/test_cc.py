"""`interlock cc`, under a project's own Makefile."""

import os
import re
import shutil

import pytest
from harness import ROOT, TOOL, execute, interlock, write_files

PROJECT = {
    "Makefile": """CFLAGS = -std=c99 -O2 -g -Wall -Wextra -Werror -pedantic -pthread -fPIC -march=native -MMD -MP
CPPFLAGS = -I include -D ROUNDS=2
bank: obj/main.o libcount.a include/count.h
\t$(CC) $(CFLAGS) -o $@ obj/main.o include/count.h -L . -lcount -lpthread -lrt -lm -Wl,--wrap=bonus -Xlinker -Map=map
obj/main.o: main.c
\tmkdir -p obj && $(CC) $(CFLAGS) $(CPPFLAGS) -c $< -o $@
libcount.a: lib/count.o lib/unused.o
\tar rcs $@ $^
-include obj/main.d
""",
    "include/count.h": "extern int total;\nvoid *count(void *unused);\nint bonus(void);\n",
    "main.c": """#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include "count.h"
int __wrap_bonus(void) { return 7; }
int main(int argc, char **argv) {
    pthread_t a, b;
    pthread_create(&a, NULL, count, NULL);
    pthread_create(&b, NULL, count, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    printf("%s %d %g\\n", argv[argc - 1], bonus(), sqrt(argc + 2));
    return 0;
}
""",
    "lib/count.c": '#include "count.h"\nint total;\nvoid *count(void *unused) {\n'
                   "    total += ROUNDS;\n    return unused;\n}\n",
    "lib/unused.c": "int main(void) { return 99; }\n",
}
MAIN = "int main(void) { return 7; }\n"


def make(folder, *arguments, tool=TOOL):
    return execute(["make", f"CC='{tool}' cc", *arguments], cwd=folder, timeout=400,
                   env={**os.environ, "MAKEFLAGS": ""})


@pytest.fixture(scope="module")
def bank(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cc") / "Übung 1, zweite"
    write_files(folder, PROJECT)
    result = make(folder, "-j2")
    assert (result.status, result.err) == (0, "")
    return folder / "bank"


def test_it_runs_by_its_bare_name_and_is_traced(bank):
    result = interlock("run", "bank", "word", cwd=bank.parent)
    assert (result.status, result.out) == (0, "word 7 2\n")
    assert interlock("trace", "-o", bank.parent / "log.txt", bank).status == 0
    assert "creates bank.c[4] thread 3" in (bank.parent / "log.txt").read_text()


def test_options_for_the_compiler_come_too_late(bank):
    result = interlock("run", "-DROUNDS=3", bank)
    assert result.status == 2 and "is linked already" in result.err


def test_gdb_has_its_lines(bank):
    result = interlock("debug", "--batch", "--ex", "break count", "--ex", "continue", bank)
    assert "total += ROUNDS" in result.out


def test_the_checker_sees_into_the_archive(bank):
    checked = interlock("run", "--check", bank, cwd=bank.parent)
    assert "__tsan" not in (bank.parent / "map").read_text()
    assert checked.status == 1 and "count.c:4" in checked.err
    token = re.search(r"^replay: (\S+)", interlock("explore", bank).err, re.M)[1]
    replayed = interlock("run", "--replay", token, bank)
    assert replayed.status == 1 and "count.c:4" in replayed.err


def test_started_on_linux_it_says_how_to_start_it(bank):
    result = execute([bank])
    assert result.status == 126 and "interlock run" in result.err


def test_make_knows_the_headers_and_the_checker_takes_no_other_code_than_was_linked(tmp_path):
    write_files(tmp_path, PROJECT)
    assert make(tmp_path).status == 0 and make(tmp_path, "-q").status == 0
    (tmp_path / "include/count.h").write_text(PROJECT["include/count.h"] + "int more;\n")
    assert make(tmp_path, "-q", "obj/main.o").status == 1
    result = interlock("explore", tmp_path / "bank")
    assert result.status == 2 and "count.h has changed" in result.err
    (tmp_path / "main.c").unlink()
    assert "main.c has gone" in interlock("run", "--check", tmp_path / "bank").err
    assert interlock("run", tmp_path / "bank").status == 0


def test_a_token_serves_the_source_and_what_is_linked_from_it(tmp_path):
    source = ROOT / "docs/dinner.c"
    token = re.search(r"^replay: (\S+)", interlock("explore", "-DN", source).err, re.M)[1]
    assert interlock("cc", "-O2", "-DN", "-pthread", source, cwd=tmp_path).status == 0
    assert interlock("run", "--replay", token, tmp_path / "a.out").status == 123


def test_what_the_hosts_gcc_made_is_refused(tmp_path):
    write_files(tmp_path, {"a.c": MAIN, "b.c": "int b;"})
    assert execute(["sh", "-c", "gcc -c b.c && ar rc libb.a b.o && gcc a.c -o host"], cwd=tmp_path).status == 0
    for arguments, message in ((("cc", "a.c", "b.o"), "b.o was not compiled by"),
                               (("cc", "a.c", "-L.", "-lb"), "libb.a holds b.o, which was not"),
                               (("run", "host"), "host was not linked by"),
                               (("explore", "host"), "host was not linked by")):
        result = interlock(*arguments, cwd=tmp_path)
        assert result.status == 126 and message in result.err


def test_assembly_runs_but_is_not_checked(tmp_path):
    write_files(tmp_path, {"a.c": "int seven(void);\nint main(void) { return seven(); }",
                           "b.S": ".globl seven\nseven: mov $N, %eax\nret\n"})
    assert interlock("cc", "-DN=7", "a.c", "b.S", cwd=tmp_path).status == 0
    assert interlock("run", "a.out", cwd=tmp_path).status == 7
    result = interlock("explore", "a.out", cwd=tmp_path)
    assert result.status == 2 and "b.S is assembly" in result.err


def test_what_build_tools_ask_of_a_compiler(tmp_path):
    write_files(tmp_path, {"a.c": '#include <stdio.h>\n#include "a.h"\nint x = N;', "a.h": "", "words": "-D N=5 a.c"})
    assert "Free Software" in interlock("cc", "--version").out
    assert interlock("cc", "-MM", "a.c", cwd=tmp_path).out == "a.o: a.c a.h\n"
    assert "int x = 5;" in interlock("cc", "-E", "@words", cwd=tmp_path).out
    probes = [interlock("cc", "-x", "c", "-", "-o", "probe", input=code, cwd=tmp_path).status
              for code in (MAIN.encode(), b"int none(void); int main(void) { return none(); }")]
    assert probes == [0, 126]


@pytest.mark.parametrize("arguments, status, message", [
    ((), 2, "needs a file"),
    (("a.c", "-o"), 2, "-o needs a value"),
    (("a.c", "-o", "./a.c"), 2, "would overwrite an input"),
    (("-c", "a.c", "warns.c", "-o", "a.o"), 2, "several sources"),
    (("none.c",), 127, "none.c: no such file"),
    (("a.c", "none.o"), 127, "none.o: no such file"),
    (("a.c", "-o", "none/a"), 125, "none/a: No such file"),
    (("-Wall", "-Werror", "-c", "warns.c"), 126, "unused variable"),
    (("--no-such-flag", "a.c"), 126, "unrecognized"),
    (("a.c", "-lncurses"), 126, "no such library"),
    (("-shared", "a.c"), 126, "no shared libraries"),
    (("-c", "a.cpp"), 126, "a.cpp is C++"),
    (("-x", "c++", "a.c"), 126, "a.c is C++"),
], ids=str)
def test_a_refusal_names_its_cause_and_leaves_nothing(arguments, status, message, tmp_path):
    files = {"a.c": MAIN, "warns.c": "void f(void) { int unused; }"}
    write_files(tmp_path, files)
    result = interlock("cc", *arguments, cwd=tmp_path)
    assert result.status == status and message in result.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_a_sanitizer_is_said_to_be_absent(tmp_path):
    write_files(tmp_path, {"a.c": MAIN})
    result = interlock("cc", "-fsanitize=thread", "a.c", cwd=tmp_path)
    assert result.status == 0 and "-fsanitize=thread has no effect" in result.err


def test_a_users_make_variables_do_not_reach_our_own_build(tmp_path):
    tree = shutil.copytree(ROOT, tmp_path / "tree", ignore=shutil.ignore_patterns(".git", ".*_cache"))
    (tree / "user/bin/echo.c").touch()
    write_files(tmp_path, {"a.c": MAIN})
    result = make(tmp_path, "LINK=-lnone", "a", tool=tree / "tools/interlock")
    assert result.status == 0, result.err
