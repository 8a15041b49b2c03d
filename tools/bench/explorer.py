"""Measures the explorer: its speed, its memory, and the schedules that each known bug takes."""

import argparse
import statistics
import subprocess
import sys
from pathlib import Path

from interlock_tool import ROOT
from interlock_tool.base.build import cores
from interlock_tool.base.records import Record
from interlock_tool.checker.verdict import effort
from interlock_tool.commands import explore
from interlock_tool.machine.load import private_folder
from interlock_tool.search.team import Team

SUITE, CHECKED = ROOT / "tests/programs/explore", ROOT / "tests/programs/checked"
LARGE = ("-DTHREADS=4", "-DROUNDS=6", CHECKED / "locked_counter.c")
SEEDS = range(5)
LIMIT = 10000
OPTIONS: dict[str, list[str]] = {"Race": [], "Store buffering": ["--model", "tso"]}


def explored(*arguments: object) -> tuple[Record, Team]:
    parser = argparse.ArgumentParser()
    explore.add_arguments(parser)
    with private_folder() as folder:
        team = explore.team_for(folder, parser.parse_args(list(map(str, arguments))))
        team.run(lambda: None)
    figures = team.figures()
    assert figures
    return figures, team


def rate(*arguments: object) -> str:
    figures, _ = explored(*arguments)
    return f'{1000 * figures.number("schedules") // figures.number("milliseconds"):,} schedules a second'


def measure_speed() -> None:
    for jobs in sorted({1, min(cores(), explore.MOST_JOBS)}):
        print(f"4 threads lock 6 times each, --jobs {jobs}: {rate('--jobs', jobs, '--schedules', 30000, *LARGE)}")
    print(f"2 processes lock 10 times each: {rate('--schedules', 10000, CHECKED / 'two_processes.c')}")
    print(f"3 threads lock 4 times each, all orders: {effort(explored(CHECKED / 'locked_counter.c')[0])}")
    print(f"a million accesses between locks: {effort(explored(CHECKED / 'computing.c')[0])}")


def measure_observing() -> None:
    def microseconds(*options: str) -> int:
        command = [sys.executable, str(ROOT / "tools/interlock"), "run", "--timeout", "300", *options]
        return int(subprocess.check_output([*command, str(CHECKED / "computing.c"), "long"], stdin=subprocess.DEVNULL))

    print(f"run --check slows that loop {microseconds('--check') / microseconds():.1f} times")


def measure_memory() -> None:
    figures, team = explored("--schedules", 1000000, *LARGE)
    free = [each.number("free_frames") for each in team.machines[0].exploration.stretches.values()]
    print(f"free page frames during {effort(figures)}: {free[0]:,} at first, {min(free):,} at least\n")


def measure_bug(path: Path) -> None:
    kind = path.read_text(encoding="utf-8")[3:].split(":")[0]
    options = OPTIONS.get(kind, ["--no-races"])
    runs = [explored(*options, "--schedules", LIMIT, "--seed", seed, path)[0] for seed in SEEDS]
    counts = [figures.number("schedules") for figures in runs if figures.kind == "found"]
    print(f"{path.stem:18}{kind:22}{len(counts)} of {len(runs)}"
          f"{statistics.median(counts or [0]):8.0f}{max(counts, default=0):8}", flush=True)


def main() -> None:
    measure_speed()
    measure_observing()
    measure_memory()
    print(f"{'bug':18}{'kind':22}{'found':6}{'median':>8}{'most':>8}  (schedules)")
    for path in sorted(SUITE.glob("*.c")):
        measure_bug(path)


if __name__ == "__main__":
    main()
