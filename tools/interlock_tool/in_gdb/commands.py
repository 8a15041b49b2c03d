"""The `il` commands. Each function's docstring is its help text."""

import inspect
from typing import Callable, Optional

import gdb

from ..base.kinds import LEVELS
from . import kernel
from .approach import approach
from .kernel import title

SAVED = ("rip", "rbp", "rbx", "r12", "r13", "r14", "r15")  # struct context
debugged: Optional[str] = None
add_symbols: Callable[[str], object]


def threads(argument: str) -> None:
    """List all threads: state, CPU, priority, and what each waits for.
    A thread is named PROCESS.NUMBER; those of the kernel have process 0."""
    print(f"{'THREAD':<36} {'STATE':<8} CPU PRIO  WAITS FOR")
    for thread in kernel.all_threads():
        waits = ", ".join(kernel.describe_queue(queue, thread) for queue in kernel.queues_of(thread))
        print(f"{title(thread):<36} {kernel.state(thread):<8} {int(thread['cpu']):3} "
              f"{int(thread['priority']):4}  {waits}".rstrip())


def matches(thread: gdb.Value, word: str) -> bool:
    process, number = kernel.identity(thread)
    is_ours = kernel.program_of(thread) == (debugged or "kernel")
    return word in (f"{process}.{number}", kernel.text(thread["name"])) or (
        is_ours and word in (str(number), "all"))


def show_backtrace(thread: gdb.Value, options: str) -> None:
    print(f"thread {title(thread)}, {kernel.state(thread)}:")
    if kernel.state(thread) == "running":
        gdb.execute(f"thread apply {int(thread['cpu']) + 1} -q backtrace {options}")
        return
    context = thread["context"]
    saved = {name: int(context[name]) for name in SAVED}
    with kernel.registers(rsp=int(context + 1), **saved, **kernel.space_of(thread)):
        gdb.execute(f"backtrace {options}")


def backtrace(argument: str) -> None:
    """Show any thread's stack, through the kernel into its own code.
    Usage: il backtrace THREAD [full]
    THREAD is a number in the program, PROCESS.NUMBER, a thread's name, or all."""
    word, _, options = argument.partition(" ")
    chosen = [thread for thread in kernel.all_threads() if word and matches(thread, word)]
    if not chosen:
        raise gdb.GdbError(f"no thread is called {word!r}; see `il threads` and `help il backtrace`")
    for thread in chosen:
        show_backtrace(thread, options)


def cpus(argument: str) -> None:
    """List the CPUs: the thread on each, its level, and its pending epilogues."""
    for index, cpu in enumerate(kernel.cpus()):
        pending, gate = list[str](), cpu["pending"]
        while int(gate) and len(pending) < 64:
            pending.append(kernel.text(gate["name"]))
            gate = gate["next"][index]
        who = "idle" if int(cpu["current"]) == int(cpu["idle"]) else title(cpu["current"])
        running = f" (of {kernel.text(cpu['epilogue']['name'])})" if int(cpu["epilogue"]) else ""
        print(f"CPU {index}: {who}, {LEVELS[int(cpu['level'])]} level{running}, "
              f"pending epilogues: {', '.join(pending) or 'none'}")


def ready(argument: str) -> None:
    """Show the ready queues, highest priority first, each in the order in which it will run."""
    queues, lines = kernel.symbol("ready_queues"), []
    for priority in range(queues.type.range()[1], -1, -1):
        waiting = list(map(title, kernel.members(queues[priority], "thread", "ready_link")))
        if waiting:
            lines.append(f"priority {priority}: {', '.join(waiting)}")
    print("\n".join(lines) or "no thread is ready")


def waits(argument: str) -> None:
    """Show the wait-for graph: thread -> what it waits for -> the thread that holds that."""
    blockers = {}
    everybody = {int(thread): thread for thread in kernel.all_threads()}
    for thread in everybody.values():
        for queue in kernel.queues_of(thread):
            user = kernel.user_side(thread)
            if kernel.text(thread["name"]) == "boot" or (
                    user is not None and not int(user["process"]["job"])):
                continue  # only a server that waits for work
            what, owner = kernel.describe_queue(queue, thread), queue["owner"]
            is_held = int(owner) and kernel.kind_of(queue) != "thread"
            print(f"{title(thread)} -> {what}" + (f" -> {title(owner)}" if is_held else ""))
            blockers[int(thread)] = int(owner)
    if not blockers:
        print("nobody waits but the servers")
    while blockers:
        chain = [next(iter(blockers))]
        while chain[-1] in blockers:
            chain.append(blockers.pop(chain[-1]))
        if chain[-1] in chain[:-1]:
            cycle = chain[chain.index(chain[-1]):]
            print("cycle: " + " -> ".join(title(everybody[member]) for member in cycle))


def symbols(argument: str) -> None:
    """Load the symbols of another built-in program, such as console.
    Usage: il symbols PROGRAM"""
    if argument not in kernel.programs:
        raise gdb.GdbError(f"choose from {', '.join(kernel.programs)}")
    add_symbols(kernel.programs[argument])


class Command(gdb.Command):
    def __init__(self, action: Callable[[str], None]) -> None:
        self.action = action
        self.__doc__ = inspect.getdoc(action)
        super().__init__(f"il {action.__name__}", gdb.COMMAND_USER)

    def invoke(self, argument: str, from_tty: bool) -> None:
        self.dont_repeat()
        try:
            self.action(argument.strip())
        except gdb.error as error:
            raise gdb.GdbError(f"the kernel's data cannot be read now: {error}") from None


class Prefix(gdb.Command):
    """Look at Interlock's threads, CPUs and queues."""

    def invoke(self, argument: str, from_tty: bool) -> None:
        gdb.execute("help il")


def register(program: Optional[str], symbol_loader: Callable[[str], object]) -> None:
    global debugged, add_symbols
    debugged, add_symbols = program, symbol_loader
    Prefix("il", gdb.COMMAND_USER, prefix=True)
    for action in (threads, backtrace, cpus, ready, waits, symbols, approach):
        Command(action)
