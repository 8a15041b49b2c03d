"""A trace as a page, with a timeline that zooms."""

from typing import NamedTuple, Optional

from ..page import render as render_page
from .events import Cause, Event, Kind, Span, Trace


class Label(NamedTuple):
    style: str
    text: str
    place: str = ""
    source: str = ""


class Lanes:
    """A full buffer has hundreds of thousands of spans, so each is three numbers, and labels are shared."""

    def __init__(self) -> None:
        self.lanes: dict[tuple[str, str], list[tuple[int, int, int]]] = {}
        self.labels: dict[Label, int] = {}

    def add(self, group: str, title: str, start: int, end: int, label: Label) -> None:
        self.lanes.setdefault((group, title), []).append((start, end, self.labels.setdefault(label, len(self.labels))))


def label_of(span: Span, trace: Trace) -> Label:
    if span.state != "blocked":
        return Label(span.state, f"on CPU {span.cpu}" * (span.state == "running"))
    place = trace.place_of(span.wait) if span.wait else None
    is_server = span.wait and not trace.is_shown(span.wait.thread)
    style = "resting" if is_server or span.cause in (Cause.SLEEP, Cause.JOIN, Cause.INPUT) else "blocked"
    return Label(style, span.on, str(place or ""), place.source if place else "")


def add_interrupts(lanes: Lanes, trace: Trace) -> None:
    begun: dict[tuple[int, Kind], Optional[Event]] = {}
    for event in trace.events:
        if event.kind in (Kind.PROLOGUE, Kind.EPILOGUE):
            level = event.kind.name.lower()
            if not event.detail and (beginning := begun.get((event.cpu, event.kind))):
                lanes.add(f"CPU {event.cpu}", f"{level}s", beginning.time, event.time, Label(level, event.name))
            begun[event.cpu, event.kind] = event if event.detail else None


def render(trace: Trace) -> str:
    lanes = Lanes()
    for cpu in range(trace.cpus):
        lanes.lanes |= {(f"CPU {cpu}", title): [] for title in ("threads", "epilogues", "prologues")}
    add_interrupts(lanes, trace)
    threads = [thread for thread in trace.threads.values() if thread.number]
    trace.look_up_waits()
    for thread in sorted(threads, key=lambda thread: (not trace.is_shown(thread), thread.process, thread.number)):
        title = thread.title + f" ({thread.number})" * bool(thread.name)
        for span in thread.spans:
            lanes.add(f"{thread.program}[{thread.process}]", title, span.start, span.end, label_of(span, trace))
            if span.state == "running":
                lanes.add(f"CPU {span.cpu}", "threads", span.start, span.end, Label("running", thread.full_title))
    return render_page("timeline", trace.command, {
        "end": trace.end, "note": trace.overflow if trace.lost else "",
        "labels": [each._asdict() for each in lanes.labels],
        "lanes": [{"group": group, "title": title, "spans": [number for span in sorted(spans) for number in span]}
                  for (group, title), spans in lanes.lanes.items()]})
