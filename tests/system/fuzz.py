"""`make fuzz`:  fuzz.py CALLS FIRST_SEED

Boots tests/programs/system/fuzz.c again and again, two machines at a time, for that many system calls in all.
Every other boot has one CPU, counts instructions, and fails if the guard is held too long.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

from harness import PROGRAMS, interlock, timing_the_guard

CALLS_IN_A_BOOT = 250_000
calls, first = int(sys.argv[1]), int(sys.argv[2])
start = time.monotonic()


def boot(seed):
    program = ["--memory", 64, f"-DSEED={seed}", PROGRAMS / "system/fuzz.c", "calls", min(calls, CALLS_IN_A_BOOT)]
    if seed % 2:
        result, hold = timing_the_guard(*program, timeout=900)
    else:
        result, hold = interlock("run", "--cpus", 2 + seed // 2 % 3, *program, timeout=900), 0
    has_passed = (result.status, result.out) == (0, "calls passed\n")
    print(f"seed {seed}:", "passed" if has_passed else f"FAILED with status {result.status}\n{result.err}", flush=True)
    return has_passed, hold


with ThreadPoolExecutor(2) as pool:
    passed, holds = zip(*pool.map(boot, range(first, first + -(-calls // CALLS_IN_A_BOOT))))
print(f"{(time.monotonic() - start) / 60:.1f} minutes; longest hold of the guard: {max(holds)} instructions")
print(f"{sum(passed)} passed, {len(passed) - sum(passed)} failed")
sys.exit(not all(passed))
