"""A trace as a log."""

from ..base.kinds import THREAD_STATES, WAIT_KINDS
from .events import FORMAT_VERSION, Cause, Event, Kind, Trace

ACQUIRE = {"semaphore": "down", "mutex": "lock"}
RELEASE = {"semaphore": "up", "mutex": "unlock", "event": "set"}
WAKE_REASONS = {0: "", -1: " (timed out)", -2: " (interrupted)"}


def describe(event: Event) -> str:
    other = event.other.full_title
    if event.kind in (Kind.PROLOGUE, Kind.EPILOGUE):
        return f"{event.kind.name.lower()} of {event.name} {'begins' if event.detail else 'ends'}"
    if event.kind in (Kind.ACQUIRE, Kind.RELEASE):
        verbs = ACQUIRE if event.kind == Kind.ACQUIRE else RELEASE
        return f"{verbs[WAIT_KINDS[event.detail]]} {event.name}"
    if event.kind == Kind.SWITCH:
        left = f" (now {THREAD_STATES[event.detail]})" if event.thread.number else ""
        return f"switches to {other}{left}"
    if event.kind == Kind.BLOCK:
        is_held = event.other.number and event.cause != Cause.JOIN
        return f"blocks on {event.name}" + (f", held by {other}" if is_held else "")
    if event.kind == Kind.WAKE:
        return f"wakes {other}{WAKE_REASONS.get(event.detail, ' (with an error)')}"
    if event.kind == Kind.REQUEUE:
        return f"moves {other} to {event.name}"
    return f"creates {other}" if event.kind == Kind.THREAD else f"names {other}"


def render(trace: Trace) -> str:
    lines = [f"# Interlock trace, format {FORMAT_VERSION}: {trace.command}",
             "# microseconds, CPU, the thread on it, the event"]
    lines += [f"{event.time / 1e3:12.3f}  cpu{event.cpu:<2} {event.thread.full_title:<34} "
              f"{describe(event)}" for event in trace.events]
    if trace.lost:
        lines.append(f"# {trace.overflow}")
    return "\n".join(lines) + "\n"
