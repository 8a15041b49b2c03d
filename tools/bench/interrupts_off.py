"""Finds the longest stretch with interrupts off, from QEMU's log of every kernel instruction."""

import argparse
import re
import subprocess

from interlock_tool.base.build import tool
from interlock_tool.commands import run
from interlock_tool.machine.command_line import load_program
from interlock_tool.machine.load import private_folder
from interlock_tool.machine.qemu import started
from interlock_tool.machine.session import Session

SCRIPT = b"philosophers\nps | wc\nsleep 0.01 &\nkill keyboard\nwait\n"


def disassemble(elf: object) -> dict[int, tuple[str, str]]:
    """For each address, its function and its instruction's name."""
    listing = subprocess.run([tool("objdump"), "-d", "--no-show-raw-insn", str(elf)],
                             capture_output=True, text=True, check=True).stdout
    code, function = {}, ""
    for line in listing.splitlines():
        if label := re.match(r"\w+ <(.*)>:", line):
            function = label[1]
        elif instruction := re.match(r" *(\w+):\t(\w+)", line):
            code[int(instruction[1], 16)] = (function, instruction[2])
    return code


def longest_stretch() -> tuple[int, str]:
    """Its length in instructions, and the function in which it begins."""
    parser = argparse.ArgumentParser()
    run.add_arguments(parser)
    options = parser.parse_args(["--cpus", "1", "--icount"])
    with private_folder() as folder:
        (folder / "script").write_bytes(SCRIPT)
        load = load_program(folder, options, folder / "script")
        with started(load, options, "-singlestep", "-d", "exec,nochain", "-D", "executed",
                     "-dfilter", "0xffffffff80000000..0xffffffff90000000") as qemu:
            Session(qemu, load, 600, lambda stream, data: None).run()
        code = disassemble(load.kernel_symbols)
        longest, length, origin, has_booted = (0, ""), 0, "", False
        with open(folder / "executed", encoding="ascii") as log:
            for line in log:
                if not line.startswith("Trace"):
                    continue
                function, name = code[int(line.split("/")[1], 16)]
                has_booted |= function == "syscall_entry"
                if not origin and (name == "cli" or function.startswith(("trap_stub", "syscall_entry"))):
                    origin, length = function, 0
                length += 1
                if origin and name in ("sti", "iretq", "sysretq"):
                    longest = max(longest, (length, origin)) if has_booted else longest
                    origin = ""
    return longest
