"""The data of a schedule's page."""

import codecs
from typing import Optional

from ..base.layout import harmless
from ..checker.findings import Findings
from ..checker.story import PREEMPTED, Step
from ..naming.symbols import lines_of
from . import render

Item = dict[str, object]
KINDS = {"lock": "lock", "wait on": "condition", "signal": "condition", "broadcast": "condition",
         "sem_": "semaphore", "arrive at": "barrier", "once": "once", "futex": "futex", "join": "thread"}


def kind_of(step: Step) -> Optional[str]:
    if step.is_access or not step.object:
        return None
    if step.units is not None:
        return "semaphore"
    return next((kind for word, kind in KINDS.items() if word in step.verb), None)


def shows_memory(step: Step) -> bool:
    """Under a weak model, what a thread reads or stores need not be what memory holds."""
    return step.value is not None and step.remark not in ("an older store", "buffered")


class Script:
    """Steps refer to files, variables and objects by their index."""

    def __init__(self, findings: Findings, output: bytes) -> None:
        self.findings, self.output = findings, output
        self.decoder, self.printed = codecs.getincrementaldecoder("utf-8")("replace"), 0
        self.files: dict[str, int] = {}
        self.variables: dict[tuple[int, int], Item] = {}
        self.objects: dict[int, Item] = {}

    def place(self, site: int) -> Optional[tuple[int, int]]:
        place = self.findings.symbols.call_site(site)
        return (self.files.setdefault(place.path, len(self.files)), place.line) if place else None

    def object(self, address: int) -> Item:
        if address not in self.objects:
            self.objects[address] = {"index": len(self.objects), "name": self.findings.name(address), "kind": "lock"}
        return self.objects[address]

    def assignment(self, step: Step) -> Item:
        assert step.value is not None
        value = harmless(self.findings.value(step.object, step.size, step.value))
        variable = self.variables.setdefault((step.object, step.size), {
            "index": len(self.variables), "name": self.findings.name(step.object, step.size),
            "initial": value if step.reads_only else None})
        return {"variable": variable["index"], "value": value, "writes": not step.reads_only}

    def printed_by(self, end: int) -> str:
        piece, self.printed = self.output[self.printed:end], max(self.printed, end)
        return self.decoder.decode(piece)

    def item(self, step: Step) -> Item:
        item: Item = {"thread": step.thread, "number": step.number, "place": self.place(step.site),
                      "event": harmless(self.findings.event(step)), "printed": self.printed_by(step.printed),
                      "preempted": step.verb == PREEMPTED, "ends": step.verb == "ends"}
        if kind := kind_of(step):
            self.object(step.object)["kind"] = kind
        if step.units is not None:
            change = 0 if step.remark else {"sem_post": 1, "up": 1}.get(step.verb, -("wait" in step.verb))
            self.object(step.object).setdefault("units", step.units - change)
            item["units"] = (self.object(step.object)["index"], step.units)
        if shows_memory(step):
            item["access"] = self.assignment(step)
        item["changes"] = [
            {"thread": thread, "holds": [self.object(lock.address)["index"] for lock in state.locks],
             "awaits": self.object(state.awaits)["index"] if state.awaits else None,
             "place": self.place(state.site) if state.awaits else None} for thread, state in step.changes.items()]
        return item


def page_of(findings: Findings, output: bytes, report: list[str], command: str, title: str) -> str:
    story, script = findings.story, Script(findings, output)
    findings.symbols.look_up(step.site - 1 for step in story.steps if step.site)
    steps = [script.item(step) for step in story.steps]
    for index in {story.last(*access) for access in findings.key_accesses}:
        if index is not None:
            steps[index]["is_key"] = True
    return render("schedule", title, {
        "command": command, "report": report, "steps": steps, "rest": script.printed_by(len(output)),
        "threads": [{"number": number, "title": harmless(findings.title(number))}
                    for number in sorted({step.thread for step in story.steps} | set(story.states))],
        "files": [{"name": path.rpartition("/")[2], "lines": [line.rstrip("\r") for line in lines_of(path)]}
                  for path in script.files],
        "variables": list(script.variables.values()), "objects": list(script.objects.values())})
