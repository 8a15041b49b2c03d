"""The shell and the console: piped, on a terminal, and on the ISO's screen and keyboard."""

import json
import re
import signal
import socket
import subprocess
import termios

import pytest
from harness import PROGRAMS, ROOT, TOOL, interlock
from terminal import Conversation, Terminal, await_end, children_of

PROMPT = "interlock> "


def shell(script, *options):
    return interlock("run", *options, input=script.encode())


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_script_loses_no_byte_and_ends_at_its_end(newline):
    lines = [f"echo line {number} 'of  it'" for number in range(150)]
    result = shell("\ufeff" + newline.join(["# a comment", "", *lines]))
    assert (result.status, result.err) == (0, "")
    assert result.out == "".join(f"line {number} of  it\n" for number in range(150))


def test_pipes_and_the_rest_of_the_input():
    result = shell("echo one two | cat | wc\nphilosophers --rounds 1000000 | echo unread\n"
                   "cat\nnot a command\n")
    assert (result.status, result.out, result.err) == (0, "1 2 8\nunread\nnot a command\n", "")


@pytest.mark.parametrize("script, status", [("sleep x | echo\n", 0), ("echo | sleep x\n\n# over\n", 2)])
def test_the_status_is_the_last_programs(script, status):
    assert shell(script).status == status


def test_a_background_program_leaves_the_script_alone():
    assert shell("wc &\nwait\necho after\n").out == "0 0 0\nafter\n"


def test_help_has_a_line_for_each_program():
    listed = re.findall(r"^(\S+) {2,}\S", shell("help\n").out, re.M)
    programs = [path.parent.name for path in ROOT.glob("user/demos/*/main.c")]
    assert sorted(listed) == sorted(programs + [path.stem for path in ROOT.glob("user/bin/*.c")])


def test_background_ps_kill_and_exit():
    result = shell("sleep 1000 &\nsleep 0.2\nps\nkill sleep\nwait\nkill console\necho after\n"
                   "kill keyboard\nexit 7\necho never\n", "--cpus", 1)
    assert result.status == 7 and result.out.endswith("\nafter\n")
    assert re.search(r"^ +5 sleep +1 +blocked +0 +16 +\d+  sleep$", result.out, re.M)
    assert re.search(r"keyboard .* interrupt IRQ 1", result.out)
    assert result.err == "[5] sleep\n[5] sleep ended with status 137\n"


def test_a_deadlock_ends_only_its_job():
    result = shell("sleep 1000 &\nphilosophers naive\necho alive\n")
    assert "deadlock" in result.err and result.out.endswith("alive\n")


def test_mistakes_are_named_and_the_shell_goes_on():
    result = shell(f"nonesuch\necho 'open\n| wc\necho a >\nkill 999\nkill init\nexit x\ninit\n"
                   f"echo {'x' * 5000}\necho fine\nnonesuch")
    assert (result.status, result.out) == (127, "fine\n")
    expected = ["no such program", "quote is not closed", "name is missing", "name is missing", "no such process",
                "use exit", "usage: exit", "no such program", "longer than", "no such program"]
    assert all(part in line for part, line in zip(expected, result.err.splitlines(), strict=True))


def test_on_a_terminal():
    with Terminal(TOOL, "run", "--timeout", 300) as terminal:
        def enter(keys, answer):
            terminal.type(keys + "\r")
            terminal.expect(f"\r\n{answer}\r\n")
            terminal.expect(PROMPT)

        terminal.expect(PROMPT)
        enter("ec\tcompleted", "completed")
        enter("echo äc\x1b[D\x1b[Dx\x7fb\x1b[F!", "bäc!")
        enter("\x1b[A\x1b[A again", "completed again")
        enter("junk\x15echo one two\x17three", "one three")
        enter("wc\rab\x7f\x7fc d\r\n\x04", "1 2 4")
        terminal.type("cat\rechoed\r")
        terminal.expect("echoed\r\nechoed\r\n")
        terminal.type("\x03")
        terminal.expect("[status 130]")
        terminal.type("philosophers --rounds 100000\r")
        terminal.expect("philosophers states")
        terminal.type("\x03")
        terminal.expect("[status 130]")
        terminal.expect("^C")
        terminal.type("\x04")
        assert terminal.process.wait(120) == 0
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO


def test_a_signal_restores_the_terminal_and_ends_qemu():
    with Terminal(TOOL, "run", "--timeout", 300) as terminal:
        terminal.expect(PROMPT)
        assert not termios.tcgetattr(terminal.slave)[3] & termios.ICANON
        qemu, = children_of(terminal.process.pid)
        terminal.process.send_signal(signal.SIGTERM)
        assert terminal.process.wait(60) == 143
        assert termios.tcgetattr(terminal.slave)[3] & termios.ICANON
        await_end(qemu)


def test_the_screen_wraps_scrolls_and_obeys():
    steps = [("abcde", "abcd|e_  |    "), ("\nf\ng", "e   |f   |g_  "),
             ("\x1b[2A\x1b[7mx\x1b[my", "eXy_|f   |g   "), ("\x1b[2D\x1b[K", "e_  |f   |g   "),
             ("\x1b[B\x1b[Cä", "e   |f ?_|g   "), ("\x1b[2;2H\x1b[J", "e   |f_  |    "),
             ("\x1b[99;99H\x1b[2J", "    |    |   _")]
    result = interlock("run", "--source", ROOT / "user/servers/console/screen.c",
                       PROGRAMS / "servers/screen.c", *(text for text, _ in steps))
    assert result.out.splitlines() == [shown for _, shown in steps], result.err


def ink(dump, row, columns):
    """The lit pixels of a text row in a screen dump."""
    width = int(dump.split()[1])
    pixels = dump[-3 * width * int(dump.split()[2]):]
    return [pixels[3 * (y * width + x)] > 0 for y in range(16 * row, 16 * row + 16) for x in columns]


@pytest.mark.parametrize("firmware", [[], ["-bios", "/usr/share/ovmf/OVMF.fd"]], ids=["bios", "uefi"])
def test_the_iso_has_a_keyboard_and_a_screen(firmware, tmp_path):
    assert interlock("iso", tmp_path / "cd.iso").status == 0
    monitor, theirs = socket.socketpair()
    command = ["timeout", "300", "qemu-system-x86_64", "-m", "256", "-smp", "2", *firmware, "-nic", "none",
               "-cdrom", "cd.iso", "-display", "none", "-serial", "stdio", "-mon", "m,mode=control",
               "-chardev", f"socket,id=m,fd={theirs.fileno()}"]
    with monitor, theirs, subprocess.Popen(command, cwd=tmp_path, stdin=subprocess.PIPE,
                                           stdout=subprocess.PIPE, pass_fds=[theirs.fileno()]) as qemu:
        serial = Conversation(qemu.stdout.fileno(), qemu.stdin.fileno())
        control = Conversation(monitor.fileno(), monitor.fileno())

        def ask(name, **arguments):
            control.type(json.dumps({"execute": name, "arguments": arguments}))
            control.expect('"return"')

        try:
            ask("qmp_capabilities")
            serial.expect(PROMPT)
            # Print Screen comes with a pretended Shift, and a key that is held is pressed again.
            chords = "e c h o spc shift-i print-n caps_lock-caps_lock-shift-t ret"
            for chord, echo in zip(chords.split(), "echo Int\n"):
                ask("input-send-event", events=[
                    {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": key}}}
                    for down in (True, False) for key in chord.split("-")])
                serial.expect(echo)
            serial.expect("Int\r\n")
            serial.expect(PROMPT)
            ask("screendump", filename="screen.ppm")
        finally:
            qemu.terminate()
    dump = (tmp_path / "screen.ppm").read_bytes()
    # Row 0 begins "Interlock", row 1 "interlock>", and row 2 is what echo printed.
    assert any(ink(dump, 2, range(24))) and not any(ink(dump, 2, range(24, 400)))
    assert ink(dump, 2, range(24)) == ink(dump, 0, range(24)) != ink(dump, 1, range(24))
