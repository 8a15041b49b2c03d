"""Runs clang-tidy on every C file, and gcc's warnings on those that the Makefile does not build."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HOST = ["-std=gnu11", "-I.", "-Ikernel", "-Iuser", "-Wall", "-Wextra"]
KEPT = ("-I", "-D", "-std", "-W", "-m", "-ffreestanding")


def flags_for_clang(arguments: list[str]) -> list[str]:
    """gcc's own headers and tuning mean nothing to clang."""
    return ["-nostdlibinc", *(word for word in arguments if word.startswith(KEPT))]


def commands(path: Path, built: dict[str, list[str]]) -> list[list[str]]:
    tidy = ["clang-tidy", "--quiet", str(path), "--"]
    if str(path) in built:
        return [tidy + flags_for_clang(built[str(path)])]
    model = built["user/bin/echo.c"]  # a program like any other
    if path.parts[:2] == ("tests", "host") and path.stem != "fuzz_posix":  # which takes our headers
        compiler, flags = ["gcc", *HOST], HOST
    else:
        compiler = [word for word in model[:model.index("-c")] if word not in ("-MMD", "-MP")]
        compiler, flags = [*compiler, "-fhosted"], [*flags_for_clang(model), "-fhosted"]
    return [tidy + flags, [*compiler, "-Werror", "-fsyntax-only", str(path)]]


def complaints(command: list[str]) -> str:
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return (result.stdout or result.stderr) if result.returncode else ""


def main() -> int:
    entries = json.loads(Path("compile_commands.json").read_text(encoding="utf-8"))
    built = {entry["file"]: entry["arguments"] for entry in entries}
    paths = [Path(name) for name in sys.argv[1:]] or sorted(
        path for top in ("docs", "kernel", "lib", "tests", "tools", "user") for path in Path(top).rglob("*.c"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(complaints, [c for path in paths for c in commands(path, built)]))
    print(found, end="")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
