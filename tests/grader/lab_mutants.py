"""Measures the grader with mechanical mutants of the reference and of the second solution.

    PYTHONPATH=tests/support:tools python3 tests/grader/lab_mutants.py
        [--jobs N] [--unlisted] [--sample N [--seed N]] [WORDS...]

With WORDS, only those whose name begins with one of them; with --sample, only N of those, drawn at random.
--unlisted leaves out those that are listed as keeping the contract. They count for nothing, and take longest.

It fails if a mutant keeps full marks and labs/survivors.txt does not say why, or if fewer than 98% of
those that break a handout's contract lose marks."""

import argparse
import queue
import random
import shutil
import sys
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import ROOT
from interlock_tool.base.build import cores
from interlock_tool.labs.course import NAMES, built_in
from interlock_tool.labs.course.futexes import BOOTS as WHOLE_SYSTEM
from interlock_tool.labs.skeleton import FUNCTION
from interlock_tool.labs.tree import write_skeleton
from interlock_tool.labs.workshop import Workshop, prepare, targets_for
from interlock_tool.machine.load import private_folder
from lab_solutions import solve
from mutation import mutants_of

SURVIVORS = ROOT / "tests/labs/survivors.txt"
VERDICTS = ("same", "beyond", "escapes")

# To save time, a file that only some checks use is tried with those. That can only add survivors.
CHECKS_OF = {
    "irq_section.c": "nesting every-moment", "irq-section.c": "wheel-section", "cas.c": "wheel-cas",
    "tas_lock.c": "tas", "ttas_lock.c": "ttas", "ticket_lock.c": "ticket fair", "mcs_lock.c": "mcs fair",
    "semaphores.c": "semaphores", "condvar.c": "condvar", "states.c": "philosophers two-eat",
    "readers-first.c": "readers", "fair.c": "fair",
}


def explained_survivors():
    """A line `VERDICT: reason`, and then the mutants that it is about, indented."""
    verdicts, verdict = {}, None
    for line in SURVIVORS.read_text().splitlines():
        if line.startswith(" "):
            verdicts[line.strip()] = verdict
        elif line and not line.startswith("#"):
            verdict = line.partition(":")[0]
            assert verdict in VERDICTS, line
    return verdicts


def mutants_of_lab(lab):
    """Gives each one's name, the file that differs, and all of the lab's files."""
    with private_folder() as tree:
        write_skeleton(lab, tree, with_hidden=False)
        skeleton = {name: (tree / name).read_text() for name in lab.files}
        solve(lab.name, tree)
        solutions = {solution: {name: (top / name).read_text() for name in lab.files}
                     for solution, top in (("reference", ROOT), ("second", tree))}
    for solution, files in solutions.items():
        for path, text in files.items():
            for function in (each for each in FUNCTION.finditer(text) if each[0] not in skeleton[path]):
                for what, code in mutants_of(function[0]):
                    yield (f"{lab.name} {solution} {Path(path).name} {function[2]}: {what}", path,
                           {**files, path: text.replace(function[0], code)})


def runs_for(lab, path):
    wanted = CHECKS_OF.get(Path(path).name, "").split()
    runs = (run for check in lab.checks if check.name in wanted or not wanted for run in check.runs)
    # The other checks of futexes compile the lab's files in. Building the whole system on them too is slow.
    return list(dict.fromkeys(run for run in runs if run != WHOLE_SYSTEM))


def compiles_by_itself(run):
    return any(word.startswith("tests/labs/") for word in run.arguments)


def fate_of(workshop, files, runs, kills):
    """`kills` counts for each run how many mutants of this file it has caught."""
    workshop.take({name: text.encode() for name, text in files.items()})
    made = []
    # First come those that need no boot, then those that notice one that hangs; the most successful lead.
    for run in sorted(runs, key=lambda run: (not run.arguments[-1].startswith("early_spec_"),
                                             "boots" not in run.arguments, -kills[run])):
        targets = targets_for([run], workshop.tree)
        if not compiles_by_itself(run) and targets not in made:
            made.append(targets)
            if workshop.make(targets):
                return "does not compile"
        if failure := workshop.attempt(run):
            kills[run] += 1
            return "does not compile" if "does not compile" in failure.reason else "loses marks"
    return "survives"


def try_mutants(lab, mutants, jobs):
    all_runs = [run for check in lab.checks for run in check.runs]
    idle, kills = queue.SimpleQueue(), defaultdict(Counter)

    def try_one(mutant):
        name, path, files = mutant
        workshop = idle.get()
        try:
            return name, fate_of(workshop, files, runs_for(lab, path), kills[path])
        finally:
            idle.put(workshop)

    with private_folder() as folder, ThreadPoolExecutor(jobs) as pool:
        prepare(lab, all_runs, folder / "skeleton")
        for n in range(jobs):
            workshop = Workshop(lab, shutil.copytree(folder / "skeleton", folder / str(n)), 1)
            workshop.seal = ""
            workshop.take({name: (ROOT / name).read_bytes() for name in lab.files})
            # A grader that failed everything would catch every mutant.
            assert not workshop.build(all_runs) and not (n == 0 and any(map(workshop.attempt, set(all_runs))))
            idle.put(workshop)
        yield from pool.map(try_one, mutants)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--jobs", type=int, default=cores())
    parser.add_argument("--unlisted", action="store_true")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("words", nargs="*", default=[""])
    options = parser.parse_args()
    explained, total = explained_survivors(), Counter()
    labs = [built_in(name) for name in NAMES]
    chosen = [each for lab in labs for each in mutants_of_lab(lab) if each[0].startswith(tuple(options.words))]
    if options.unlisted:
        chosen = [each for each in chosen if explained.get(each[0], "escapes") == "escapes"]
    if options.sample is not None and options.sample < len(chosen):
        print(f"== {options.sample} of {len(chosen)} mutants, drawn with seed {options.seed}", flush=True)
        chosen = random.Random(options.seed).sample(chosen, options.sample)
    for lab in labs:
        mutants = [each for each in chosen if each[0].split()[0] == lab.name]
        counts = Counter()
        for name, fate in try_mutants(lab, mutants, options.jobs) if mutants else ():
            if fate == "survives":
                fate = explained.get(name, "UNEXPLAINED")
            elif name in explained:
                print(f"no longer a survivor: {name}")
            print(f"{fate}: {name}", flush=True)
            counts[fate] += 1
        if mutants:
            print(f"== {lab.name}: {dict(counts)}", flush=True)
        total += counts
    caught, wrong = total["loses marks"], total["loses marks"] + total["escapes"] + total["UNEXPLAINED"]
    print(f"== {caught} of {wrong} that break a contract lose marks; in all {dict(total)}")
    return total["UNEXPLAINED"] > 0 or caught < 0.98 * wrong


if __name__ == "__main__":
    sys.exit(main())
