"""The steps of one schedule, as user/check/model/story.c and detect/scene.c tell them."""

from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from ..base.records import Record

PREEMPTED, ARRIVES = "preempted", "a signal arrives"
OUTPUT = "printf fprintf vprintf vfprintf dprintf puts fputs putchar putc fputc fwrite fflush perror write".split()


class Lock(NamedTuple):
    address: int
    is_shared: bool


class State(NamedTuple):
    locks: tuple[Lock, ...] = ()  # the outermost first
    awaits: int = 0
    site: int = 0


@dataclass
class Step:
    number: int  # it jumps where steps were not told
    thread: int
    site: int
    verb: str
    remark: str = ""
    object: int = 0
    size: int = 0
    value: Optional[int] = None
    printed: int = 0  # bytes of output, with this step's
    locks: tuple[Lock, ...] = ()  # that the thread held before it
    changes: dict[int, State] = field(default_factory=dict)  # by thread
    units: Optional[int] = None  # of a semaphore, after it

    @property
    def reads_only(self) -> bool:
        return self.verb in ("read", "load") or self.remark == "fails"

    @property
    def is_output(self) -> bool:
        """A call that only prints."""
        return not self.object and self.verb in OUTPUT

    @property
    def is_access(self) -> bool:
        return self.size > 0


class Story:
    RECORDS = ("step", "locks", "state", "units")

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.lock_sets: dict[int, tuple[Lock, ...]] = {0: ()}
        self.states: dict[int, State] = {}

    def feed(self, record: Record) -> None:
        number = record.number
        if record.kind == "locks":
            lock = Lock(number("lock"), bool(number("shared")))
            self.lock_sets[number("id")] = (*self.lock_sets[number("outer")], lock)
        elif record.kind == "state":
            state = State(self.lock_sets[number("locks")], number("awaits"), number("site"))
            self.states[number("thread")] = self.steps[-1].changes[number("thread")] = state
        elif record.kind == "units":
            self.steps[-1].units = number("value")
        else:
            verb, _, remark = record.text("text").partition("|")
            self.steps.append(Step(
                number("n"), number("thread"), number("site"), verb, remark, number("object"), number("size"),
                number("value") if number("known") and number("size") else None, number("printed"),
                self.states.get(number("thread"), State()).locks))

    def last(self, thread: int, site: int = 0, address: int = 0) -> Optional[int]:
        """The index of the thread's last step before its end: at this site, and if possible on this address."""
        own = [index for index, step in enumerate(self.steps)
               if step.thread == thread and site in (0, step.site) and step.verb != PREEMPTED]
        own = own[:-1] if own[1:] and self.steps[own[-1]].verb == "ends" and not site else own
        on_it = [index for index in own if 0 <= address - self.steps[index].object < max(self.steps[index].size, 1)]
        return (on_it or own)[-1] if own else None
