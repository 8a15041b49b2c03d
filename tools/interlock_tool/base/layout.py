"""Making a report fit the terminal."""

import argparse
import os
import re
import textwrap

WIDTH_WITHOUT_TERMINAL, NARROWEST = 100, 50
REPORT_LINES = 40
CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
FAILURE_STYLE, KEY_STYLE, ADVICE_STYLE = "1;31", "1", "36"


def width() -> int:
    columns = os.environ.get("COLUMNS", "")
    if columns.isascii() and columns.isdigit() and len(columns) < 6:
        return max(int(columns), NARROWEST)
    return max(os.isatty(2) and os.get_terminal_size(2).columns or WIDTH_WITHOUT_TERMINAL, NARROWEST)


def most_lines(options: argparse.Namespace) -> int:
    """Of what a report says about its threads; 0 for no limit."""
    return 0 if getattr(options, "full", True) else 14 if options.exploration else 32


def harmless(text: str) -> str:
    """Names and source lines are the user's, and could otherwise move the cursor."""
    return CONTROL.sub(lambda found: ascii(found[0])[1:-1], text.replace("\t", " "))


def styled(text: str, style: str) -> str:
    has_colour = os.isatty(2) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return f"\033[{style}m{text}\033[m" if style and text and has_colour else text


def wrapped(text: str, length: int, indent: int = 0) -> list[str]:
    if len(text) <= length:
        return [text]
    return textwrap.wrap(text, max(length, indent + 8), subsequent_indent=" " * indent, break_on_hyphens=False)


def fitted(sentence: str, style: str = "") -> list[str]:
    text = harmless(sentence)
    indent = 0 if style == ADVICE_STYLE else len(text) - len(text.lstrip()) + 4
    return [styled(line, style) for line in wrapped(text, width(), indent)]


def unwrapped(text: str) -> list[str]:
    """What `fitted` has made lines of, for a page that wraps them by itself."""
    sentences: list[str] = []
    length = 0
    for line in re.sub(r"\033\[[\d;]*m", "", text).splitlines():
        if line.startswith("    ") and line.strip() and length + len(line.split()[0]) >= width():
            sentences[-1] += " " + line.strip()
        else:
            sentences.append(line)
        length = len(line)
    return sentences


def advice(sentence: str) -> list[str]:
    return fitted(sentence, ADVICE_STYLE) if sentence else []


def paragraph(sentences: list[str], style: str = "") -> list[str]:
    return [line for sentence in sentences for line in fitted(sentence, style)]


def failure(sentences: list[str], most: int) -> list[str]:
    """A heading and its details, of which the middle may be left out. `most` is 0 for no limit."""
    lines = fitted(sentences[0], FAILURE_STYLE) + paragraph(sentences[1:])
    if not most or len(lines) <= most:
        return lines
    last = most // 4
    gap = f"  ... {len(lines) - most + 1} more lines, which --full shows ..."
    return [*lines[:most - last - 1], gap, *lines[-last:]]
