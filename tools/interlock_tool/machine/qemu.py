"""Starting QEMU, talking to it, and making sure that it ends."""

import argparse
import contextlib
import ctypes
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterator, Optional

from .. import USAGE, Stop
from ..base import headers
from ..base.build import output_of, require
from ..base.hindrance import FAIR_TIMEOUT, Hindrance
from .load import Load

if TYPE_CHECKING:
    from .window import Window

UEFI_FIRMWARE = ("/usr/share/ovmf/OVMF.fd", "/usr/share/edk2/ovmf/OVMF_CODE.fd",
                 "/usr/share/edk2/x64/OVMF.4m.fd")


def counts_instructions(options: argparse.Namespace) -> bool:
    return bool(options.icount or options.seed is not None)


def clock_arguments(options: argparse.Namespace) -> list[str]:
    if not counts_instructions(options):
        # QEMU gives each CPU a thread wherever it can keep x86's memory order; older ones on ARM cannot.
        return ["-accel", options.accel or "tcg"]
    if options.accel:
        raise Stop("--seed and --icount need emulation, so they exclude --accel", USAGE)
    date = "" if options.seed is None else ",base=2000-01-01T00:00:00"
    return ["-accel", "tcg,thread=single", "-icount", "shift=0,sleep=off", "-rtc", "clock=vm" + date]


def boot_arguments(load: Load, options: argparse.Namespace) -> list[str]:
    if options.boot == "direct":
        return ["-kernel", "kernel", "-append", " ".join(load.settings),
                "-initrd", ",".join(load.modules)]
    from .cd_image import make_iso  # most runs need none of that
    unfit = make_iso(load, load.folder / "cd.iso")
    if options.boot in unfit:
        raise Stop(unfit[options.boot])
    if options.boot == "bios":
        return ["-cdrom", "cd.iso", "-boot", "d"]
    firmware = next(filter(os.path.exists, UEFI_FIRMWARE), None)
    if firmware is None:
        raise Stop("the UEFI firmware is not installed (Debian: ovmf)")
    if options.memory < 128:
        raise Stop("the UEFI firmware needs --memory 128 or more", USAGE)
    return ["-cdrom", "cd.iso", "-bios", firmware]


def window_arguments() -> list[str]:
    """Left to choose, a QEMU without a window system would open a VNC port instead."""
    offered = output_of("qemu-system-x86_64", "-display", "help").split()
    for kind in ("cocoa", "gtk", "sdl"):
        if kind in offered:
            return ["-vga", "std", "-display", kind]
    raise Stop("this QEMU cannot open a window (Debian: install qemu-system-gui)")


def die_with_parent() -> None:
    """Covers the one way of ending that runs none of our code: SIGKILL."""
    if sys.platform == "linux":
        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


class Port:
    """A serial port's two directions, as files in the run's folder."""

    def __init__(self, path: Path, is_file: bool) -> None:
        # A full pipe makes the guest wait for the host, and the run is then no longer repeatable.
        self.is_file = is_file
        os.mkfifo(f"{path}.in")
        if not is_file:
            os.mkfifo(f"{path}.out")
        self.to_guest = os.open(f"{path}.in", os.O_RDWR | os.O_NONBLOCK)
        self.from_guest = os.open(f"{path}.out", os.O_RDWR | os.O_NONBLOCK | os.O_CREAT, 0o600)

    def read(self) -> bytes:
        try:
            return os.read(self.from_guest, 1 << 20)
        except BlockingIOError:
            return b""

    def close(self) -> None:
        os.close(self.to_guest)
        os.close(self.from_guest)


def make_window(load: Load, options: argparse.Namespace) -> Optional["Window"]:
    if not load.has_window:
        return None
    from .folder import Folder  # many runs need none of that
    from .window import Window
    window = Window(load.folder, options.memory, Folder(load.shown, options.write) if load.shown else None)
    load.settings.append(f"window={window.address}")
    if load.shown:
        uses = headers.enum("user/servers/posix/core/server.h", "folder_use", "FOLDER_")
        load.settings.append(f"folder={uses['WRITE' if options.write else 'READ']}")
    if options.seed is None:  # how soon the host makes room would show in the run
        load.settings.append("bulk")
    return window


class Qemu:
    def __init__(self, load: Load, options: argparse.Namespace, extra: list[str]) -> None:
        self.folder, self.options = load.folder, options
        self.pauses = load.may_pause and "-gdb" not in extra  # after each report; under gdb a breakpoint does that
        load.settings += ["pauses"] * self.pauses
        load.settings.append("hosted")
        if options.seed is not None:
            load.settings.append(f"seed={options.seed}")
        self.has_display: bool = options.display
        load.settings.append("interactive" if self.has_display else "headless")
        self.window = make_window(load, options)
        self.monitor, theirs = socket.socketpair()
        command = [
            require("qemu-system-x86_64"), "-nodefaults", "-no-user-config", "-no-reboot",
            "-machine", options.machine, "-cpu", options.cpu_model, "-smp", str(options.cpus),
            *(self.window.arguments() if self.window else ["-m", str(options.memory)]),
            *clock_arguments(options), *boot_arguments(load, options),
            *(window_arguments() if options.display else ["-display", "none"]),
            "-chardev", "pipe,id=console,path=console", "-serial", "chardev:console",
            "-chardev", "pipe,id=log,path=log", "-serial", "chardev:log",
            "-chardev", f"socket,id=monitor,fd={theirs.fileno()}", "-qmp", "chardev:monitor",
            *["-device", "pvpanic", "-action", "panic=pause"] * self.pauses, *extra]
        self.console = Port(self.folder / "console", counts_instructions(options))
        self.log = Port(self.folder / "log", counts_instructions(options))
        with theirs, open(self.folder / "qemu.txt", "wb") as messages:
            # In a session of its own, so that Ctrl-C on the terminal is ours alone to deal with.
            self.process = subprocess.Popen(
                command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=messages,
                stderr=messages, pass_fds=[theirs.fileno()], start_new_session=True,
                preexec_fn=die_with_parent)
        if self.window:
            self.window.start()
        self.replies = self.monitor.makefile("rb")
        self.is_greeted = False
        self.hindrance = Hindrance(self.process.pid) if FAIR_TIMEOUT in os.environ else None

    def ask(self, command: str, **arguments: object) -> Any:
        """Has QEMU's monitor do something, and gives its answer."""
        import json  # most runs ask nothing
        if not self.is_greeted:
            self.is_greeted = True
            self.ask("qmp_capabilities")
        self.monitor.settimeout(30)
        with contextlib.suppress(ConnectionError):
            self.monitor.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
            for reply in map(json.loads, self.replies):
                if "error" in reply:
                    raise Stop(f"QEMU refused {command}: {reply['error']['desc']}")
                if "return" in reply:
                    return reply["return"]
        raise self.untimely_end()

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """The kernel stops the machine right after a report's last line: see report_end."""
        deadline = time.monotonic() + 30
        while self.ask("query-status")["running"] and time.monotonic() < deadline:
            time.sleep(0.001)
        yield
        self.ask("cont")

    def read_memory(self, address: int, size: int) -> bytes:
        self.ask("pmemsave", val=address, size=size, filename="memory.bin")
        return (self.folder / "memory.bin").read_bytes()

    def untimely_end(self) -> Stop:
        """QEMU's words are the cause only if it has failed. Otherwise they are mere warnings."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        status = self.process.returncode or 0
        said = (self.folder / "qemu.txt").read_text(errors="replace").strip()
        if status > 0 and said:
            return Stop(f"the machine stopped unexpectedly: {said}")
        if status:
            cause = f"QEMU ended with status {status}" if status > 0 else f"QEMU got signal {-status}"
        else:
            cause = ("its window was closed, or " if self.has_display else "") + "it was reset (a triple fault?)"
        return Stop(f"the machine stopped unexpectedly: {cause}\n{said}".strip())

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.replies.close()
        self.monitor.close()
        self.console.close()
        self.log.close()
        if self.window:
            self.window.close()
            for line in self.window.folder.close() if self.window.folder else ():
                print(line, file=sys.stderr)


@contextlib.contextmanager
def started(load: Load, options: argparse.Namespace, *extra: str) -> Iterator[Qemu]:
    with contextlib.closing(Qemu(load, options, list(extra))) as qemu:
        yield qemu
