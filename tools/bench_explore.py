"""Measures the explorer: its speed, its memory, and the schedules that each known bug takes."""

import argparse
import statistics
from pathlib import Path

from interlock_tool import ROOT, explore
from interlock_tool.load import private_folder

SUITE = ROOT / "tests/programs/explore"
SEEDS = range(5)
LIMIT = 10000
OPTIONS: dict[str, list[str]] = {"Race": [], "Store buffering": ["--model", "tso"]}


def explored(*arguments: object) -> explore.Exploration:
    parser = argparse.ArgumentParser()
    explore.add_arguments(parser)
    with private_folder() as folder:
        return explore.explored(folder, parser.parse_args(list(map(str, arguments))))[0]


def measure_speed() -> None:
    run = explored("--no-races", "--schedules", 100000, "-DUNCHECKED", "-DROUNDS=10",
                   SUITE / "lost_update.c")
    assert run.figures is not None
    schedules = run.figures.number("schedules")
    free = [figures.number("free_frames") for figures in (*run.progress, run.figures)]
    print(f"lost update, two threads of 10 increments: {schedules:,} schedules, "
          f"{1000 * schedules // run.figures.number('milliseconds'):,} a second")
    print(f"free page frames: {free[0]:,} at first, {min(free):,} at least, {free[-1]:,} at last\n")


def measure_bug(path: Path) -> None:
    kind = path.read_text(encoding="utf-8")[3:].split(":")[0]
    options = OPTIONS.get(kind, ["--no-races"])
    runs = [explored(*options, "--schedules", LIMIT, "--seed", seed, path) for seed in SEEDS]
    counts = [run.figures.number("schedules") for run in runs if run.failure and run.figures]
    print(f"{path.stem:18}{kind:22}{len(counts)} of {len(runs)}"
          f"{statistics.median(counts or [0]):8.0f}{max(counts, default=0):8}", flush=True)


def main() -> None:
    measure_speed()
    print(f"{'bug':18}{'kind':22}{'found':6}{'median':>8}{'most':>8}  (schedules)")
    for path in sorted(SUITE.glob("*.c")):
        measure_bug(path)


if __name__ == "__main__":
    main()
