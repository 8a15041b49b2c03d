"""`il approach`: from the start of a repeated failure to the line where it begins."""

import contextlib
from typing import Iterator, Optional

import gdb

from ..labs import find
from ..labs.label import own_label

# The functions that sweeps and specifications call for our sake.
DISTURBANCE, LAST_OPERATION, RESUMPTION = "before_disturbance", "before_last_operation", "spec_resumes"


def frames() -> Iterator[gdb.Frame]:
    frame: Optional[gdb.Frame] = gdb.newest_frame()
    while frame:
        yield frame
        frame = frame.older()


def is_in(frame: gdb.Frame, files: list[str]) -> bool:
    table = frame.find_sal().symtab
    return table is not None and any(f"/{table.filename}".endswith(f"/{name}") for name in files)


def run_to(functions: list[str], files: list[str]) -> None:
    """To one of these functions, or any in these files."""
    before = {point.number for point in gdb.breakpoints()}
    for command in (*(f"rbreak ^{name}$" for name in functions), *(f"rbreak {name}:." for name in files)):
        with contextlib.suppress(gdb.error):
            gdb.execute(command, to_string=True)
    ours = [point for point in gdb.breakpoints() if point.number not in before]
    if not ours:
        raise gdb.GdbError("this is no sweep and no specification")
    for point in ours:
        point.silent = True
    gdb.execute("continue", to_string=True)
    for point in ours:
        point.delete()


def approach(argument: str) -> None:
    """Run a repeated failure up to your line, just before the damage.
    Usage: il approach [FILE...]
    Under `kernel --round` that is where the next disturbance lands. In a specification that was
    given its operations, it is where the last of them enters FILE. The default is the lab's files."""
    label = own_label()
    files = argument.split() or (find(label.lab).files if label else [])
    run_to([DISTURBANCE, LAST_OPERATION], [])
    if gdb.newest_frame().name() == LAST_OPERATION and files:
        print("The last operation, after which the check fails, begins here.")
        run_to([RESUMPTION], files)
    stack = list(frames())
    if stack[0].name() == DISTURBANCE:
        print("The disturbance comes here. `il approach` goes on to the next, `continue` to the failure.")
        trap = next(n for n, frame in enumerate(stack) if frame.name() == "trap_entry"
                    or frame.type() == gdb.SIGTRAMP_FRAME)
        stack = stack[trap + 1:]
    next((frame for frame in stack if is_in(frame, files)), stack[0]).select()
    gdb.execute("frame")
