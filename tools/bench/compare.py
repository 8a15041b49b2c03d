"""`make bench`: Interlock's costs beside Linux's, in the same QEMU.  compare.py RUNS"""

import itertools
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from interrupts_off import longest_stretch  # noqa: E402

OURS = [str(HERE.parent / "interlock"), "run", "--timeout", "600", "-O2"]  # as on-linux compiles
LINUX = [str(HERE / "on-linux")]
MACHINES = {"instructions, 1 CPU": ["--cpus", "1", "--icount"],
            "nanoseconds, 1 CPU": ["--cpus", "1"], "nanoseconds, 2 CPUs": ["--cpus", "2"]}


def output_of(command: list[str]) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def medians(runs: int, *commands: list[str]) -> list[dict[str, float]]:
    """The commands take turns, so that a change in the host's load meets them all."""
    samples: list[dict[str, list[int]]] = [{} for _ in commands]
    for _ in range(runs):
        for rows, command in zip(samples, commands):
            for line in output_of(command).splitlines():
                rows.setdefault(line.split()[1], []).append(int(line.split()[2]))
    return [{name: statistics.median(values) for name, values in rows.items()} for rows in samples]


def seconds(runs: int, action: Callable[[], object]) -> float:
    def once() -> float:
        start = time.monotonic()
        action()
        return time.monotonic() - start
    return statistics.median(once() for _ in range(runs))


def side_by_side(runs: int) -> None:
    for program, (title, machine) in itertools.product(("syncbench.c", "procbench.c"), MACHINES.items()):
        arguments = [*machine, str(HERE / program)]
        ours, linux = medians(1 if "--icount" in machine else runs, OURS + arguments, LINUX + arguments)
        print(f"\n{title:<24}{'Interlock':>10}{'Linux':>10}{'ratio':>8}")
        for name in ours:
            print(f"{name:<24}{ours[name]:10.0f}{linux[name]:10.0f}{linux[name] / ours[name]:8.1f}")
        mean = statistics.geometric_mean(linux[name] / ours[name] for name in ours if "mutex" not in name)
        print(f"{'geometric mean of the rows that block':<44}{mean:8.1f}", flush=True)


def lateness(_: int) -> None:
    def counted(system: list[str], cpus: int, program: str) -> list[str]:
        return [*system, "--cpus", str(cpus), "--icount", str(HERE / program)]

    ours = [*OURS, "--system"]  # see watcher.h
    one, four, linux = medians(1, counted(ours, 1, "lateness.c"), counted(ours, 4, "lateness.c"),
                               counted(LINUX, 1, "lateness.c"))
    print(f"\n{'instructions late':<24}{'1 CPU':>10}{'4 CPUs':>10}{'Linux, 1':>10}")
    for name in one:
        print(f"{name:<24}{one[name]:10.0f}{four[name]:10.0f}{linux[name]:10.0f}")
    one, four = medians(1, counted(ours, 1, "hostile.c"), counted(ours, 4, "hostile.c"))
    print(f"\n{'under hostile loads':<24}{'1 CPU':>10}{'4 CPUs':>10}{'to end it':>10}")
    for name in (name for name in one if not name.endswith("_end")):
        print(f"{name:<24}{one[name]:10.0f}{four[name]:10.0f}{one[name + '_end']:10.0f}", flush=True)


def extra(row: str, *machine: str) -> list[str]:
    return [*OURS, *machine, str(HERE / "extras.c"), row]


def scaling(runs: int) -> None:
    counted = ("--cpus", "1", "--icount")
    rows = ("call", "call-apart", "alone", "crowd")
    call, apart, alone, crowd = medians(1, *(extra(row, *counted) for row in rows))
    print(f"\ncall and reply between processes: {call['call']:.0f} instructions; "
          f"with il_reply and il_receive apart: {apart['call-apart']:.0f}")
    print(f"handoff: {alone['alone']:.0f} instructions; among 2,000 idle threads: {crowd['crowd']:.0f}")
    one, two = medians(runs, *(extra("compute", "--cpus", cpus) for cpus in "12"))
    print(f"two computing threads, 2 CPUs against 1: {one['compute'] / two['compute']:.2f} times as fast")
    two, eight = medians(runs, *([*OURS, "--cpus", cpus, str(HERE / "syncbench.c")] for cpus in "28"))
    print(f"bounded_buffer, 8 CPUs against 2: {eight['bounded_buffer'] / two['bounded_buffer']:.2f} "
          f"times as long, on {os.cpu_count()} host cores")
    print("longest stretch with interrupts off: %d instructions, from %s" % longest_stretch(), flush=True)


def processor_time_of_idle_shell(duration: float) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with subprocess.Popen(OURS, stdin=subprocess.PIPE) as shell:
        time.sleep(duration)
        shell.communicate()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def build_afresh() -> None:
    with tempfile.TemporaryDirectory() as folder:
        output_of(["make", "-s", "-j2", "-C", str(HERE.parents[1]), f"BUILD={folder}"])


def everyday(runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder, "empty.c")
        empty.write_text("int main(void) { return 0; }\n", encoding="ascii")
        ours = seconds(runs, lambda: output_of([*OURS, str(empty)]))
        built = seconds(runs, lambda: output_of([*OURS, "echo"]))
        linux = seconds(runs, lambda: output_of([*LINUX, str(empty)]))
        print(f"an empty program: {built:.2f} s if built already, {ours:.2f} s with compiling; "
              f"on-linux {linux:.2f} s ({linux / built:.1f} and {linux / ours:.1f} times)")
    print(f"a clean build with -j2: {seconds(runs, build_afresh):.1f} s")
    share = (processor_time_of_idle_shell(22) - processor_time_of_idle_shell(2)) / 20
    print(f"an idle shell: {max(share, 0):.1%} of a host core")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].isdigit() or int(sys.argv[1]) < 1:
        sys.exit("RUNS must be a whole number from 1 up")
    for part in (side_by_side, lateness, scaling, everyday):
        part(int(sys.argv[1]))
