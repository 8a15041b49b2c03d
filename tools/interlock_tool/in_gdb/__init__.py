"""What runs inside gdb: attaching, the `il` commands, and printers for kernel/sync."""

from typing import Optional

import gdb

from . import commands, kernel, printers

SETTINGS = ("pagination off", "confirm off", "print pretty on", "print thread-events off",
            "trust-readonly-sections on",  # a program's code is unmapped while another one runs
            "stack-cache off", "code-cache off",  # `il backtrace` changes the address space
            "remote query-attached-packet off",  # so that leaving gdb ends the machine
            # QEMU ends too quickly to acknowledge the newer way of being killed.
            "remote kill-packet off", "remote multiprocess-feature-packet off",
            "remotetimeout 60")
CHECKER_STOP = "__check_concluded"


def quoted(path: str) -> str:
    return '"' + path.replace("\\", "\\\\").replace('"', '\\"') + '"'


def has_symbol(name: str) -> bool:
    return name in (gdb.execute(f"info functions -q ^{name}$", to_string=True) or "")


class Failure(gdb.Breakpoint):
    """Stops after each report of the kernel's or the checker's, while all is still as it describes."""

    def stop(self) -> bool:
        print("\nStopped at a failure. Try bt, il threads and il waits.")
        return True


def attach(root: str, socket: str, kernel_elf: str, programs: dict[str, str],
           program: Optional[str], first_stop: str) -> None:
    for setting in SETTINGS:
        gdb.execute(f"set {setting}", to_string=True)
    gdb.execute(f"directory {quoted(root)}", to_string=True)
    gdb.execute(f"file {quoted(kernel_elf)}", to_string=True)
    kernel.programs = programs
    if program:
        gdb.execute(f"add-symbol-file {quoted(programs[program])}", to_string=True)
    for name in programs:
        if name.endswith(".c") and name != program:  # from --program
            gdb.execute(f"add-symbol-file {quoted(programs[name])}", to_string=True)
    commands.register(program, lambda elf: gdb.execute(f"add-symbol-file {quoted(elf)}"))
    printers.register()

    gdb.execute(f"target remote {socket}", to_string=True)
    Failure("report_is_out", internal=True).silent = True
    if program and has_symbol(CHECKER_STOP):
        Failure(f"*{CHECKER_STOP}", internal=True).silent = True
    gdb.Breakpoint(first_stop, temporary=True)
    print("`help il` lists Interlock's commands. What gdb calls threads are the CPUs.")
    gdb.execute("continue")
