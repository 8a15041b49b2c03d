"""A schedule as a table: time runs down, and each thread that is involved has a column."""

import bisect
import itertools
from dataclasses import dataclass
from typing import Optional, Union

from ..base import layout
from ..base.words import counted
from ..naming.symbols import Place
from .findings import Findings
from .story import PREEMPTED, Step

MOST_COLUMNS, FEW_THREADS, LONGEST_ROUND, MOST_EVENTS = 6, 8, 16, 5
MOST_KEY_ROWS = 40
WIDEST_COLUMN, NARROWEST_COLUMN, SHORTEST_SOURCE = 8, 2, 28


@dataclass
class Row:
    thread: int
    place: Optional[Place]
    steps: list[Step]
    is_key: bool = False  # it is always shown
    is_marked: bool = False

    @property
    def shape(self) -> tuple[object, ...]:
        return self.thread, self.place, *(step.verb for step in self.steps)


@dataclass
class Repeat:
    rows: int
    times: int


@dataclass
class Likewise:
    threads: list[int]


Line = Union[Row, Repeat, Likewise, None]  # the last for steps that were not told


def involved(steps: list[Step], culprits: set[int]) -> set[int]:
    """Also those that were preempted, or have changed something that a culprit uses."""
    uses = [step for step in steps if step.object and step.verb not in ("create", "join", "detach", "fork")]
    objects = {step.object for step in uses if step.thread in culprits}
    return (culprits | {step.thread for step in steps if step.verb == PREEMPTED}
            | {step.thread for step in uses if step.object in objects and not step.reads_only})


def lines_of(findings: Findings, threads: set[int], is_full: bool) -> list[Line]:
    story = findings.story
    everyone = {step.thread for step in story.steps}
    marks = {story.last(*access) for access in findings.key_accesses} or set(map(story.last, findings.culprits))
    keys = marks | set(map(story.last, everyone if len(everyone) <= FEW_THREADS else threads))
    lines: list[Line] = []
    for index, step in enumerate(story.steps):
        if step.number > (story.steps[index - 1].number if index else 0) + 1:
            lines.append(None)
        is_key = index in keys or step.verb == PREEMPTED
        if not (is_key or is_full or (step.thread in threads and not step.is_output)):
            continue
        row, place = lines[-1] if lines else None, findings.symbols.call_site(step.site)
        if not (isinstance(row, Row) and (row.thread, row.place) == (step.thread, place)):
            lines.append(row := Row(step.thread, place, []))
        row.steps.append(step)
        row.is_key |= is_key
        row.is_marked |= index in marks or step.verb == PREEMPTED
    return lines


def folded(lines: list[Line]) -> list[Line]:
    """Of a loop's rounds only the first stays, and any that has a key row."""
    shapes = [line.shape if isinstance(line, Row) else () for line in lines]
    can_go = [isinstance(line, Row) and not line.is_key for line in lines]

    def repeats(start: int, size: int) -> int:
        return sum(1 for _ in itertools.takewhile(
            lambda at: shapes[at:at + size] == shapes[start:start + size] and all(can_go[at:at + size]),
            itertools.count(start + size, size)))

    result: list[Line] = []
    index = 0
    while index < len(lines):
        rounds = [Repeat(size, repeats(index, size)) for size in range(1, min(LONGEST_ROUND, len(lines) - index) + 1)]
        best = max(rounds, key=lambda each: each.rows * each.times)
        if best.rows * best.times < 3:
            best = Repeat(1, 0)
        result += [*lines[index:index + best.rows], *[best] * bool(best.times)]
        index += best.rows * (best.times + 1)
    return result


def shortened(lines: list[Line], count: int) -> list[Line]:
    """The key rows, and those nearest to them."""
    keys = [index for index, line in enumerate(lines) if isinstance(line, Row) and line.is_key]

    def distance(index: int) -> int:
        after = bisect.bisect_left(keys, index)
        return min((2 * (index - key) if index > key else key - index for key in keys[max(after - 1, 0):after + 1]),
                   default=0)

    order = sorted(range(len(lines)), key=lambda index: (distance(index), -index))
    kept = set(order[:max(count, len(keys))])
    result: list[Line] = []
    for index, line in enumerate(lines):
        is_whole = not isinstance(line, Repeat) or kept >= set(range(index - line.rows, index))
        if (shown := line if index in kept and is_whole else None) or not result or result[-1]:
            result.append(shown)
    return result


def grouped(lines: list[Line]) -> list[Line]:
    """Where many threads do the same, one stands for the others."""
    result: list[Line] = []
    for _, group in itertools.groupby((line for line in lines if isinstance(line, Row)),
                                      lambda row: (row.place, row.steps[-1].verb, row.steps[-1].remark)):
        first, *rest = group
        result += [first, Likewise([row.thread for row in rest])] if len(rest) > 1 else [first, *rest]
    return result


class Table:
    def __init__(self, findings: Findings, is_full: bool) -> None:
        self.findings, self.is_full = findings, is_full
        steps = findings.story.steps
        findings.symbols.look_up(step.site - 1 for step in steps if step.site)
        threads = {step.thread for step in steps}
        if not is_full and not (findings.job.homes and len(threads) <= MOST_COLUMNS):
            threads = involved(steps, findings.culprits)
        latest_first = dict.fromkeys(step.thread for step in reversed(steps) if step.thread in threads)
        self.columns = sorted(sorted(latest_first, key=lambda each: each not in findings.culprits)[:MOST_COLUMNS])
        self.lines = lines_of(findings, threads, is_full)
        places = [layout.harmless(short(line.place)) for line in self.lines if isinstance(line, Row)]
        self.margin = min(max(map(len, places), default=0), layout.width() // 3) + 4
        room = layout.width() - self.margin - 2 * SHORTEST_SOURCE - 8
        self.indent = max(min(room // max(len(self.columns) - 1, 1), WIDEST_COLUMN), NARROWEST_COLUMN)

    def bars(self, count: int) -> str:
        return "|".ljust(self.indent) * count

    def events(self, row: Row) -> str:
        events = [self.findings.event(step) for step in row.steps]
        if len(events) > MOST_EVENTS and not self.is_full:
            events = [*events[:2], f"{len(events) - 4} more", *events[-2:]]
        return layout.harmless(f"[{'; '.join(events)}]")

    def row_text(self, row: Row) -> list[str]:
        """The source gives way to the events, and they go on in further lines if they must."""
        column = self.columns.index(row.thread) if row.thread in self.columns else 0
        place = layout.harmless(short(row.place))[-(self.margin - 4):]
        lead = f"{'>' if row.is_marked else ' '} {place}".ljust(self.margin) + self.bars(column)
        owner = "" if row.thread in self.columns else f"({self.findings.who(row.thread)}) "
        source, events = owner + layout.harmless(row.place.source if row.place else ""), self.events(row)
        if events == f"[{PREEMPTED}]":
            source, events = owner.rstrip(), "[preempted before this line]"
        room = layout.width() - len(lead)
        if len(source) + 2 + len(events) <= room or room - len(events) - 2 >= SHORTEST_SOURCE:
            return [lead + f"{cut(source, room - len(events) - 2)}  {events}".lstrip()]
        under = " " * self.margin + self.bars(column) + "  "
        return [lead + cut(source, room), *(under + text for text in layout.wrapped(events, room - 2))]

    def text_of(self, line: Line) -> list[str]:
        if isinstance(line, Row):
            return [layout.styled(text, layout.KEY_STYLE * line.is_marked) for text in self.row_text(line)]
        if line is None:
            return ["  ..."]
        if isinstance(line, Likewise):
            others = ", ".join(map(self.findings.who, line.threads))
            return layout.fitted(f"  ... then the same in {in_short(others)}")
        above = "line" if line.rows == 1 else f"{line.rows} lines"
        return [f"  ... the {above} above, {counted(line.times, 'more time')} ..."]

    def text(self, room: int) -> list[str]:
        """Within `room` lines, unless the key rows need more."""
        titles = [layout.harmless(self.findings.title(thread)) for thread in self.columns]
        head = [cut(" " * self.margin + self.bars(index) + title, layout.width()) for index, title in enumerate(titles)]
        if self.is_full:
            return head + [text for line in self.lines for text in self.text_of(line)]
        lines = folded(self.lines)
        keys = shortened(lines, 0)
        for shown in itertools.chain((shortened(lines, count) for count in range(min(room, len(lines)), -1, -1)),
                                     [grouped(keys), [None, *grouped(keys)[-MOST_KEY_ROWS:]]]):
            body = [text for line in shown for text in self.text_of(line)]
            body += ["  (--full shows every step)"] * (shown != self.lines or None in shown)
            if len(head) + len(body) <= room or (len(shown) <= MOST_KEY_ROWS and shown == grouped(keys)):
                break
        return head + body


def in_short(names: str) -> str:
    """From "thread 2, thread 3" to "threads 2, 3"."""
    for one, many in (("thread", "threads"), ("process", "processes")):
        if all(name.startswith(one) for name in names.split(", ")):
            return f"{many} {names.replace(one + ' ', '')}"
    return names


def short(place: Optional[Place]) -> str:
    return str(place or "").rpartition("/")[2]


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[:max(length - 3, 0)] + "..."
