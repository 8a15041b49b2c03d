"""explore --model: the published verdicts of litmus tests, and our own locks under C11."""

import re
import shutil

import pytest

from harness import PROGRAMS, ROOT, interlock

soak = pytest.mark.soak

# How many outcomes interleavings have, and the models that add the one which they lack. After Sewell et al.
# (CACM 2010) for x86-TSO, and Lahav et al. (PLDI 2017) for RC11.
LITMUS = {"message-passing": (3, ["c11"]), "store-buffering": (3, ["tso", "c11"]), "fenced": (3, []),
          "causality": (7, ["c11"]), "independent-reads": (15, ["c11"])}


@pytest.mark.parametrize("name, model", [
    pytest.param(name, model, marks=[soak] * (name == "fenced" or (name, model) == ("independent-reads", "tso")))
    for name in LITMUS for model in ("sc", "tso", "c11")])
def test_litmus_agrees_with_the_tables(name, model):
    count, allowed_by = LITMUS[name]
    result = interlock("explore", "--outputs", "--model", model, "--schedules", 100000, "litmus", name)
    outcomes = re.findall(r"^    (a=.*)", result.out, re.M)
    assert len(outcomes) == count + (model in allowed_by), result.out + result.err
    assert any("no interleaving" in line for line in outcomes) == (model in allowed_by)


# Threads, separated by |. Wx1 stores, Rx loads into the next result, Ux adds 1 and keeps the old value, F is a
# fence; what follows the dot is the order. Then the results in question, and whether RC11 allows them.
ORDERS = {"": "relaxed", "a": "acquire", "r": "release", "ar": "acq_rel", "s": "seq_cst"}
SHAPES = [
    ("Wx1 Wy1.r | Ry.a Rx", "10", False), ("Wx1 Wy1.r | Ry Rx", "10", True), ("Wx1 Wy1 | Ry.a Rx", "10", True),
    ("Wx1 F.r Wy1 | Ry F.a Rx", "10", False), ("Wx1 F.a Wy1 | Ry F.r Rx", "10", True),
    ("Wx1.r Ry.a | Wy1.r Rx.a", "00", True), ("Wx1.s Ry.s | Wy1.s Rx.s", "00", False),
    ("Wx1 F.ar Ry | Wy1 F.ar Rx", "00", True), ("Wx1 F.s Ry | Wy1.s Rx.s", "00", False),
    ("Wx1 Wx2 | Rx Rx", "21", False), ("Wx1 | Wx2 | Rx Rx | Rx Rx", "1221", False),
    ("Rx Wy1 | Ry Wx1", "11", False), ("Ux | Ux", "00", False),
    ("Wx1 Wy2 Ry | Wy1 Wx2 Rx", "11", True), ("Wx1.s Wy2.s Ry.s | Wy1.s Wx2.s Rx.s", "11", False),
    ("Wx1 | Rx.a Wy1.r | Ry.a Rx", "110", False), ("Wx1 Wy1.r | Uy | Ry.a Rx", "120", False),
    ("Wx1.r | Wy1.r | Rx.a Ry.a | Ry.a Rx.a", "1010", True), ("Wx1.s | Wy1.s | Rx.s Ry.s | Ry.s Rx.s", "1010", False),
    ("Wx1 | Wy1 | Rx F.s Ry | Ry F.s Rx", "1010", False),
]


def program_of(shape):
    threads, results = shape.split("|"), 0
    text = f'#include "{PROGRAMS}/explore/common.h"\natomic_int x, y;\nint r[8];\nvoid *body(void *me) {{\n'
    for number, thread in enumerate(threads):
        text += f"if ((long)me == {number}) {{\n"
        for word in thread.split():
            kind, variable, value, order = re.fullmatch(r"(\w)([xy]?)(\d?)\.?(\w*)", word).groups()
            call = {"W": f"store_explicit(&{variable}, {value}, ", "R": f"load_explicit(&{variable}, ",
                    "U": f"fetch_add_explicit(&{variable}, 1, ", "F": "thread_fence("}[kind]
            text += f"r[{results}] = " * (kind in "RU") + f"atomic_{call}memory_order_{ORDERS[order]});\n"
            results += kind in "RU"
        text += "}\n"
    return text + (f"return 0; }}\nint main(void) {{ start({len(threads)}, body); join_all();\n"
                   f'for (int i = 0; i < {results}; i++) printf("%d", r[i]); }}\n')


@pytest.mark.parametrize("shape, results, is_allowed", SHAPES, ids=[shape for shape, _, _ in SHAPES])
def test_each_order_and_fence(shape, results, is_allowed, tmp_path):
    (tmp_path / "p.c").write_text(program_of(shape))
    result = interlock("explore", "--outputs", "--model", "c11", "--schedules", 100000, tmp_path / "p.c")
    assert "up to" not in result.err.splitlines()[-1] and result.status == 0, result.err
    assert (f"    {results}\n" in result.out) == is_allowed, result.out


def test_the_report_names_the_older_store_and_gdb_replays_it():
    arguments = ("litmus", "message-passing")
    found = interlock("explore", "--model", "c11", *arguments)
    assert re.search(r"at \S*message-passing.c:\d+ reads an older store: x = 0, its first value", found.err), found.err
    token = re.search(r"^replay: (\S+)", found.err, re.M)[1]
    commands = ("break show_outcome", "continue", "break report", "continue", "print a", "print b")
    result = interlock("debug", "--batch", *(f"--ex={text}" for text in commands), "--replay", token, *arguments)
    assert "$1 = 1\n$2 = 0\n" in result.out, result.out + result.err


def test_a_futex_shows_the_woken_what_its_waker_has_stored(tmp_path):
    (tmp_path / "p.c").write_text(f'''#include "{PROGRAMS}/explore/common.h"
        atomic_int word, data;
        void *body(void *me) {{
            if (il_futex_wait(&word, 0, IL_FOREVER, 0) == IL_OK)
                assert(atomic_load_explicit(&data, memory_order_relaxed));
            return me; }}
        int main(void) {{
            start(1, body); atomic_store_explicit(&data, 1, memory_order_relaxed);
            atomic_store_explicit(&word, 1, memory_order_relaxed); il_futex_wake(&word, 1); join_all(); }}''')
    result = interlock("explore", "--model", "c11", tmp_path / "p.c")
    assert result.status == 0, result.err


TOOLKIT = "tas ttas cas backoff ticket llsc mcs peterson dekker bakery".split()
LIBRARY = "mutex spinlock rwlock semaphore condition once barrier".split()


def explore_own(kind, folder, file=None, old="", new=""):
    """`explore` takes the C library's locks on trust, so a copy of their source is compiled in, under other names."""
    for part in ("libc", "sync"):
        shutil.copytree(ROOT / "user" / part, folder / part)
    if file:
        text = (folder / file).read_text()
        assert old in text
        (folder / file).write_text(text.replace(old, new))
    names = {*LIBRARY, "lock", "guard"} if kind in LIBRARY else ()
    sources = [folder / f"libc/sync/{name}.c" for name in sorted(names)] or [folder / f"sync/{kind}.c"]
    renamed = [f"-D{name}=own_{name}" for path in sources if names
               for name in re.findall(r"^(?!static)\w+ (\w+)\(", path.read_text(), re.M)]
    return interlock("explore", "--model", "c11", "--schedules", 2000, *renamed,
                     *(f"--source={path}" for path in sources), PROGRAMS / "checked/own_locks.c", kind)


@pytest.mark.parametrize("kind", [pytest.param(kind, marks=[soak] * (kind in TOOLKIT[:4]))
                                  for kind in TOOLKIT + LIBRARY])
def test_a_lock_of_ours_is_right_under_c11(kind, tmp_path):
    result = explore_own(kind, tmp_path)
    assert result.status == 0 and "no failure" in result.err, result.err


def weakened(kind, file, order, *marks):
    return pytest.param(kind, file, order, id=f"{kind} {order}", marks=marks)


@pytest.mark.parametrize("kind, file, order", [
    *(weakened(kind, f"sync/{kind}.c", f"memory_order_{order}", *[soak] * (kind != "ticket"))
      for kind in ("tas", "ttas", "backoff", "ticket") for order in ("acquire", "release")),
    weakened("cas", "sync/cas.c", "memory_order_release", soak),
    weakened("peterson", "sync/peterson.c", "memory_order_seq_cst"),
    weakened("peterson", "sync/peterson.c", "memory_order_release", soak),
    weakened("mutex", "libc/sync/lock.h", "__ATOMIC_RELEASE"),
    weakened("mutex", "libc/sync/lock.h", "__ATOMIC_SEQ_CST", soak),
    weakened("spinlock", "libc/sync/lock.h", "__ATOMIC_RELEASE", soak),
    weakened("rwlock", "libc/sync/lock.h", "__ATOMIC_RELEASE", soak),
    weakened("semaphore", "libc/sync/semaphore.c", "__ATOMIC_SEQ_CST", soak),
    weakened("once", "libc/sync/once.c", "__ATOMIC_ACQUIRE"),
    weakened("once", "libc/sync/once.c", "__ATOMIC_RELEASE", soak),
    weakened("barrier", "libc/sync/barrier.c", "__ATOMIC_ACQUIRE", soak),
    weakened("barrier", "libc/sync/barrier.c", "__ATOMIC_SEQ_CST", soak)])
def test_it_fails_when_an_order_is_weakened(kind, file, order, tmp_path):
    relaxed = "__ATOMIC_RELAXED" if order.isupper() else "memory_order_relaxed"
    result = explore_own(kind, tmp_path, file, order, relaxed)
    assert result.status == 1 and "data race" in result.err, result.err
