"""Turns the commands that `make --dry-run` prints into a compile_commands.json."""

import json
import os
import shlex
import sys


def main() -> None:
    entries: dict[str, object] = {}
    for line in sys.stdin:
        if " -c " in line and "gcc " in line:
            words = shlex.split(line)
            source = words[words.index("-c") + 1]
            # Of a file that is built in several ways, the first will do.
            entries.setdefault(source, {"directory": os.getcwd(), "file": source, "arguments": words})
    json.dump(list(entries.values()), sys.stdout, indent=1)


if __name__ == "__main__":
    main()
