"""`make torture`:  torture.py MINUTES BOOTS

Boots tests/programs/system/torture.c again and again, two machines at a time, until both are reached.
"""

import itertools
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from harness import PROGRAMS, interlock

CPUS = (1, 2, 2, 3, 4, 1, 2, 6, 2, 8, 1, 2, 3, 4, 2, 12, 1, 2, 5, 2, 16)
minutes, least_boots = float(sys.argv[1]), int(sys.argv[2])
numbers, finished, failures = itertools.count(1), [], []
start = time.monotonic()


def boot(number):
    seed = ["--seed", number] if number % 4 == 0 else []  # the others really run in parallel
    arguments = ["run", "--cpus", CPUS[number % len(CPUS)], *seed, PROGRAMS / "system/torture.c", "mix", number]
    result = interlock(*arguments, timeout=300)
    if (result.status, result.out, result.err) != (0, "mix passed\n", ""):
        failures.append(number)
        print("FAILED: tools/interlock", *arguments, f"\nstatus {result.status}\n{result.err}", flush=True)
    finished.append(number)
    if number % 50 == 0:
        print(f"{number} boots, {(time.monotonic() - start) / 60:.1f} minutes", flush=True)


def keep_booting(_):
    while not failures and ((number := next(numbers)) <= least_boots or time.monotonic() < start + 60 * minutes):
        boot(number)


with ThreadPoolExecutor(2) as pool:
    list(pool.map(keep_booting, range(2)))
print(f"{(time.monotonic() - start) / 60:.1f} minutes")
print(f"{len(finished) - len(failures)} passed, {len(failures)} failed")
sys.exit(bool(failures))
