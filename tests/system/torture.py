"""`make torture`:  torture.py MINUTES BOOTS FIRST_SEED

Boots tests/programs/system/torture.c again and again, two machines at a time, until both are reached.
Half of those with one CPU count instructions, and fail if the guard is held too long.
"""

import itertools
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from harness import PROGRAMS, interlock, timing_the_guard

# Mostly few, which really run at once on a small host; more spend their time waiting for it.
CPUS = [count for many in range(3, 17) for count in (1, 2, 2, 1, 3, 2, many)] + [2]
minutes, least_boots, first = float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
numbers, finished, failures, holds = itertools.count(first), [], [], [0]
start = time.monotonic()


def boot(number):
    seed = ["--seed", number] if number % 4 == 0 else []  # the others really run in parallel
    program, said = (PROGRAMS / "system/torture.c", "mix", number), "mix passed\n"
    if number % 5 == 3:  # processes, signals, pipes and System V under kills; the count is also the seed
        program, said = (PROGRAMS / "posix/harm.c", "kills", 20 + number % 50), ""
    cpus = CPUS[number % len(CPUS)]
    if cpus == 1 and number % 2 == 0:
        command = ["tools/bench/longest_hold.py", *seed, *program]
        result, hold = timing_the_guard(*command[1:], timeout=300)
        holds.append(hold)
    else:
        command = ["tools/interlock", "run", "--cpus", cpus, *seed, *program]
        result = interlock(*command[1:], timeout=300)
    if (result.status, result.out, result.err) != (0, said, ""):
        failures.append(number)
        print("FAILED:", *command, f"\nstatus {result.status}\n{result.err}", flush=True)
    finished.append(number)
    if len(finished) % 50 == 0:
        print(f"{len(finished)} boots, {(time.monotonic() - start) / 60:.1f} minutes", flush=True)


def keep_booting(_):
    while not failures and (len(finished) < least_boots or time.monotonic() < start + 60 * minutes):
        boot(next(numbers))


with ThreadPoolExecutor(2) as pool:
    list(pool.map(keep_booting, range(2)))
print(f"{(time.monotonic() - start) / 60:.1f} minutes")
print(f"longest hold of the guard, in {len(holds) - 1} boots: {max(holds)} instructions")
print(f"{len(finished) - len(failures)} passed, {len(failures)} failed")
sys.exit(bool(failures))
