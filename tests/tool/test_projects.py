"""A user's own code as it comes: in old and new dialects of C, and as a folder."""

import re

import pytest
from harness import PROGRAMS, ROOT, execute, interlock, write_files

OLD_STYLE = """#include <pthread.h>
#include <stdio.h>
typedef enum { false, true } bool;
int twice();
void worker(void *number) { usleep(1); printf("%d\\n", twice((int)number)); }
twice(n) { return 2 * n; }
main() { pthread_t id; pthread_create(&id, NULL, worker, 7); pthread_join(id, NULL); return false; }
"""
C23 = """#include <assert.h>
#include <stdbool.h>
#include <threads.h>
static_assert(alignof(long) == 8);
thread_local bool is_set = true;
int main() {
    constexpr int five = 5;
    alignas(16) typeof(five) one = 1;
    typeof_unqual(five) sum = 0;
    sum += five + one + is_set;
    char *nothing = nullptr;
    return nothing ? false : sum;
}
"""
DIALECTS = ["c89", "gnu89", "c99", "gnu99", "c11", "c17", "gnu17", "c2x", "c23", "gnu23"]


@pytest.mark.parametrize("options", [(), ("--check",)], ids=str)
def test_old_code_gets_warnings_and_runs(options, tmp_path):
    write_files(tmp_path, {"a.c": OLD_STYLE})
    result = interlock("run", *options, tmp_path / "a.c")
    assert (result.status, result.out) == (0, "14\n") and "warning: implicit declaration" in result.err


@pytest.mark.parametrize("options", [(), ("-std=c23",), ("--std", "gnu2x", "--check")], ids=str)
def test_the_keywords_of_c23(options, tmp_path):
    write_files(tmp_path, {"a.c": C23})
    result = interlock("run", *options, tmp_path / "a.c")
    assert (result.status, result.err) == (7, "")


def test_c23_is_also_seen_where_old_c_would_take_it_for_a_call(tmp_path):
    write_files(tmp_path, {"a.c": 'int main(void) { static_assert(N, "no"); return 7; }'})
    assert interlock("run", "-DN=1", tmp_path / "a.c").status == 7
    assert "static assertion failed" in interlock("run", "-DN=0", tmp_path / "a.c").err


@pytest.mark.parametrize("start", ["bool b = true;", "typedef int bool;"])
def test_a_mistake_is_reported_in_the_files_own_dialect(start, tmp_path):
    write_files(tmp_path, {"a.c": start + "\nint main(void) { return missing; }"})
    result = interlock("run", tmp_path / "a.c")
    assert result.status == 126 and re.findall(r"error: (\S+)", result.err) == ["'missing'"]


def test_a_chosen_dialect_holds(tmp_path):
    write_files(tmp_path, {"a.c": "int main(void) { return __STDC_VERSION__ / 100 % 100; }", "b.c": C23})
    assert interlock("run", "-std=c99", tmp_path / "a.c").status == 99
    assert interlock("run", "-std=c11", tmp_path / "b.c").status == 126


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_header_is_clean_in_every_dialect(dialect, tmp_path):
    headers = sorted(path.relative_to(ROOT / "user/include") for path in (ROOT / "user/include").rglob("*.h"))
    write_files(tmp_path, {"a.c": "".join(f"#include <{name}>\n" for name in headers if name.parts[0] != "bits") + """
        pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
        pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
        pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
        #ifdef __STRICT_ANSI__
        pthread_once_t once = PTHREAD_ONCE_INIT;
        #endif
        int main(void) {
            pthread_cleanup_push(free, NULL);
            assert(isdigit(errno) || printf("%lu %" PRIu64, pthread_self(), UINT64_MAX));
            pthread_cleanup_pop(1);
            return 0;
        }\n"""})
    result = interlock("cc", f"-std={dialect}", "-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Wconversion",
                       "-Wstrict-prototypes", "-Wundef", "-Werror", "a.c", cwd=tmp_path)
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize("command", ["run", "explore"])
@pytest.mark.parametrize("files", [
    {"a.c": "int main(void) {\n#  pragma  omp parallel\n;}"},
    {"a.c": '#pragma GCC diagnostic ignored "-Wunknown-pragmas"\n#include "a.h"\nint main(void) { ALL; }',
     "a.h": '#define ALL _Pragma("omp parallel")'},
    {"a.c": "#include <omp.h>\nint main(void) { return omp_get_thread_num(); }"},
], ids=["pragma", "macro", "call"])
def test_openmp_is_refused(command, files, tmp_path):
    write_files(tmp_path, files)
    result = interlock(command, tmp_path / "a.c")
    assert result.status == 126 and "a.c" in result.err and "Interlock has no OpenMP" in result.err


def test_openmp_that_is_switched_off_is_no_use_of_it(tmp_path):
    write_files(tmp_path, {"a.c": "/*\n#pragma omp for\n*/\nint main(void) {\n#ifdef _OPENMP\n"
                                  "#pragma omp parallel\n#endif\nreturn 7; }"})
    assert interlock("run", tmp_path / "a.c").status == 7
    assert "a.c uses OpenMP" in interlock("cc", "-fopenmp", "a.c", cwd=tmp_path).err


PROJECT = {
    "src/main.c": '#include <semaphore.h>\n#include <util/one.h>\n#include "two.h"\n#include "semaphore.h"\n'
                  '#include "part.c"\nint left(void), right(void);\nsem_t ours;\n'
                  "int main(void) { return one() + TWO + THEIRS + part() + left() + right(); }",
    "src/part.c": "int part(void) { return 8; }",
    "include/util/one.h": "int one(void);",
    "include/two.h": "#define TWO 2",
    "sync/semaphore.h": "#define THEIRS 4",
    "lib/de ep/-one.c": '/* main() { */ int one(void) { return *"\\1 main() {"; }\nint main(void);\n'
                        "#ifdef TEST\nint main(void) { return 99; }\n#endif\n",
    "left/src/side.c": '#include "side.h"\nint left(void) { return SIDE; }',
    "left/inc/side.h": "#define SIDE 16",
    "right/src/side.c": '#include "side.h"\nint right(void) { return SIDE; }',
    "right/inc/side.h": "#define SIDE 32",
    "src/._main.c": "\0", ".git/old.c": "main() {}", "build/CMakeFiles/id.c": "main() {}",
}


def test_a_folder_is_its_sources_and_header_folders(tmp_path):
    write_files(tmp_path / "my work", PROJECT)
    before = sorted(tmp_path.rglob("*"))
    for arguments, folder in ((["my work"], tmp_path), (["--check", "."], tmp_path / "my work")):
        result = interlock("run", *arguments, cwd=folder)
        assert (result.status, result.err) == (63, "")
    assert sorted(tmp_path.rglob("*")) == before


def test_a_built_in_name_wins_unless_there_is_a_slash(tmp_path):
    write_files(tmp_path, {f"{name}/a.c": "int main(void) { return 7; }" for name in ("echo", "common")})
    assert [interlock("run", name, cwd=tmp_path).status for name in ("echo", "echo/", "common")] == [0, 7, 7]


def test_several_mains_are_listed_and_the_advice_works(tmp_path):
    write_files(tmp_path / "p", {"a.c": "int shared(void);\nint main(void) { return shared(); }",
                                 "old/b.c": "main(argc, argv) char **argv; { broken }",
                                 "c.c": "#include <nowhere.h>\nvoid main() {}",
                                 "shared.c": "int shared(void) { return 7; }"})
    result = interlock("run", "p", cwd=tmp_path)
    assert result.status == 126 and result.err.splitlines()[1:-1] == ["  p/a.c", "  p/c.c", "  p/old/b.c"]
    assert interlock("run", *result.err.split()[-3:], cwd=tmp_path).status == 7


@pytest.mark.parametrize("files, status, message", [
    ({"notes.txt": ""}, 127, "without .c files"),
    ({"a.c": "int a;"}, 126, "has a main function"),
    ({"main.cpp": "int main() {}"}, 126, "main.cpp is C++"),
    ({"a.c": "int a;", "main.cc": "int main() {}"}, 126, "main.cc is C++"),
    ({"a.c": "int main(void) {}", "b.c": "class B { int b; };"}, 126, "b.c is C++"),
    ({"a.c": "int main(void) {}", "b.c": "void b(void) {\n#pragma omp barrier\n}"}, 126, "b.c uses OpenMP"),
])
def test_a_folder_that_is_no_program(files, status, message, tmp_path):
    write_files(tmp_path, files)
    result = interlock("run", tmp_path)
    assert result.status == status and message in result.err


def test_a_folders_token_is_that_of_its_files(tmp_path):
    write_files(tmp_path, {"bank.c": (PROGRAMS / "reports/bank.c").read_text()})
    token = re.search(r"^replay: (\S+)", interlock("explore", tmp_path).err, re.M)[1]
    assert interlock("run", "--replay", token, PROGRAMS / "reports/bank.c").status == 123


def test_an_installed_interlock_names_no_version_of_gcc():
    assert interlock("run", "echo").status == 0
    headers = execute(["gcc", "-print-file-name=include"]).out.strip()
    assert headers not in (ROOT / "build/toolchain").read_text()
