"""Reading the kernel's data. Names are looked up in its image alone: a program may have a `threads`
or a `struct thread` of its own."""

import contextlib
import functools
from pathlib import Path
from typing import Iterator, Optional

import gdb

from ..base.kinds import LOCK_KINDS, THREAD_STATES, WAIT_KINDS
from ..machine.reports import object_name
from ..naming import told
from ..naming.memory_map import MemoryMap
from ..naming.namer import Namer
from ..naming.symbols import Symbols

DIRECT_MAP = 0xFFFF800000000000
programs: dict[str, str] = {}


def image() -> gdb.Objfile:
    return gdb.objfiles()[0]  # `attach` loads it first


def symbol(name: str) -> gdb.Value:
    found = image().lookup_global_symbol(name) or image().lookup_static_symbol(name)
    if found is None:
        raise gdb.GdbError(f"the kernel has no {name}")
    return found.value()


def structure(name: str) -> gdb.Type:
    found = image().lookup_static_symbol(name, gdb.SYMBOL_STRUCT_DOMAIN)
    if found is None:
        raise gdb.GdbError(f"the kernel has no struct {name}")
    return found.type


def container(link: gdb.Value, type_name: str, member: str) -> gdb.Value:
    type_ = structure(type_name)
    return gdb.Value(int(link) - type_[member].bitpos // 8).cast(type_.pointer())


def members(head: gdb.Value, type_name: str, member: str) -> Iterator[gdb.Value]:
    link = head["next"]
    for _ in range(8192):  # a list that is half changed need not come back to its head
        if int(link) in (0, int(head.address)):
            return
        yield container(link, type_name, member)
        link = link["next"]


def text(value: gdb.Value) -> str:
    if value.type.code == gdb.TYPE_CODE_PTR and not int(value):
        return ""
    return value.string(errors="replace")


def cpus() -> list[gdb.Value]:
    return [symbol("cpus")[index] for index in range(int(symbol("cpu_count")))]


def user_side(thread: gdb.Value) -> Optional[gdb.Value]:
    """The struct user_thread, if the thread has a process."""
    user = container(thread, "user_thread", "thread")
    return user if int(thread["space"]) and int(user["process"]) else None


def identity(thread: gdb.Value) -> tuple[int, int]:
    """Its process's id and its number there; for a kernel thread, 0 and its slot."""
    user = user_side(thread)
    return (0, int(thread["slot"])) if user is None else (
        int(user["process"]["id"]), int(user["number"]))


def program_of(thread: gdb.Value) -> str:
    user = user_side(thread)
    return "kernel" if user is None else text(user["process"]["object"]["name"])


def all_threads() -> list[gdb.Value]:
    table = symbol("threads")
    words = gdb.selected_inferior().read_memory(int(table.address), table.type.sizeof).tobytes()
    found = [table[at // 8] for at in range(0, len(words), 8) if any(words[at:at + 8])]
    return sorted((thread for thread in found if int(thread["base_priority"])), key=identity)


def title(thread: gdb.Value) -> str:
    if not int(thread):
        return "nobody"
    process, number = identity(thread)
    name = text(thread["name"]) or ("main" if number == 1 else "")
    return f"{process}.{number} ({program_of(thread)}{' ' if name else ''}{name})"


def state(thread: gdb.Value) -> str:
    return THREAD_STATES[int(thread["state"])]


@contextlib.contextmanager
def registers(**values: int) -> Iterator[None]:
    """Lends the selected CPU other registers."""
    frame = gdb.selected_frame()
    gdb.newest_frame().select()
    saved = {name: int(gdb.parse_and_eval(f"(unsigned long)${name}")) for name in values}
    try:
        for name, value in values.items():
            gdb.newest_frame().select()
            gdb.execute(f"set ${name} = (unsigned long){value:#x}")
        yield
    finally:
        for name, value in saved.items():
            gdb.newest_frame().select()
            gdb.execute(f"set ${name} = (unsigned long){value:#x}")
        if frame.is_valid():
            frame.select()


def space_of(thread: gdb.Value) -> dict[str, int]:
    return {} if user_side(thread) is None else {"cr3": int(thread["space"]["root"]) - DIRECT_MAP}


@functools.lru_cache(maxsize=None)
def symbols_of(program: str) -> Symbols:
    return Symbols(Path(programs.get(program, image().filename)))


def kind_of(queue: gdb.Value) -> str:
    if int(queue["object"]):
        return text(queue["object"]["type"]["name"])
    return WAIT_KINDS[int(queue["kind"])]


def describe_queue(queue: gdb.Value, thread: gdb.Value) -> str:
    """What `thread`, which waits in the queue, waits for."""
    if WAIT_KINDS[int(queue["kind"])] == "told":
        return told.as_object(text(queue["name"]), map(symbols_of, [program_of(thread), *programs]))
    kind, address = kind_of(queue), int(queue["address"])
    made_at = int(queue["object"]["made_at"]) if int(queue["object"]) else 0
    if kind in ("sleep", "thread"):
        return "the clock" if kind == "sleep" else f"the end of {title(queue['owner'])}"
    if kind == "futex":
        with registers(**space_of(thread)), contextlib.suppress(gdb.MemoryError):
            header = gdb.selected_inferior().read_memory(address, 16).tobytes()
            kind = LOCK_KINDS.get(int.from_bytes(header[4:8], "little"), kind)
            made_at = int.from_bytes(header[8:], "little") if kind != "futex" else 0
    symbols = symbols_of(program_of(thread))
    return object_name(symbols, Namer(symbols.program, MemoryMap(), {}), kind, text(queue["name"]), address, made_at)


def queues_of(thread: gdb.Value) -> list[gdb.Value]:
    return [thread["waiters"][index]["queue"] for index in range(int(thread["waiter_count"]))]
