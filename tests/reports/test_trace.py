"""`interlock trace`, in its three formats."""

import json
import re
from collections import defaultdict
from xml.etree import ElementTree

from harness import PROGRAMS, ROOT, interlock

STUCK = PROGRAMS / "reports/stuck.c"
SVG = "{http://www.w3.org/2000/svg}"


def trace(path, *command, status=0):
    result = interlock("trace", "-o", path, "--seed", 1, *command)
    assert result.status == status, result.err
    return path.read_text(encoding="utf-8"), result


def test_the_log_names_everything(tmp_path):
    text, _ = trace(tmp_path / "t.txt", STUCK, "kernel", status=123)
    assert text.startswith("# Interlock trace, format 1:")
    for event in ("main +lock left", "rival <&> +up met", r"rival <&> +blocks on left, held by \S+ main",
                  "switches to", "wakes", "prologue of timer begins", "epilogue of timer ends"):
        assert re.search(event, text), event
    times = [float(line.split()[0]) for line in text.splitlines() if line[0] != "#"]
    assert times == sorted(times)


def test_posix_objects_are_named_as_in_the_source(tmp_path):
    text, _ = trace(tmp_path / "t.txt", PROGRAMS / "reports/bank.c", status=123)
    assert "blocks on accounts[1].lock, held by" in text and "blocks on both_hold_one" in text


def test_the_json_has_tracks_and_arrows(tmp_path):
    events = json.loads(trace(tmp_path / "t.json", "philosophers")[0])["traceEvents"]
    names = {(e["pid"], e["tid"]): e["args"]["name"] for e in events if e["name"] == "thread_name"}
    assert {"CPU 0", "CPU 1", "main", "philosopher 4"} <= set(names.values())
    slices = defaultdict(list)
    for event in events:
        if event["ph"] == "X":
            slices[event["pid"], event["tid"]].append((event["ts"], event["ts"] + event["dur"]))
    for spans in slices.values():  # the format demands that slices on a track nest
        open_ends = []
        for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
            open_ends = [other for other in open_ends if other > start + 1e-6]
            assert not open_ends or end <= open_ends[-1] + 1e-6
            open_ends.append(end)
    starts, ends = ({e["id"]: e for e in events if e["ph"] == phase} for phase in "sf")
    assert starts.keys() == ends.keys() and all(starts[key]["ts"] <= ends[key]["ts"] for key in starts)
    pairs = {tuple(names[e[key]["pid"], e[key]["tid"]][:11] for e in (starts, ends)) for key in starts}
    assert ("philosopher", "philosopher") in pairs


def test_the_picture_has_lanes_a_legend_and_escaped_names(tmp_path):
    picture = ElementTree.fromstring(trace(tmp_path / "t.svg", STUCK, "kernel", status=123)[0])
    words = [text.text for text in picture.iter(SVG + "text")]
    assert {"main", "rival <&>", "left", "running", "wakes"} <= set(words)
    assert {"running", "ready", "blocked"} <= {bar.get("class") for bar in picture.iter(SVG + "rect")}


def test_the_picture_can_begin_later_and_takes_printing_for_running(tmp_path):
    text, _ = trace(tmp_path / "t.svg", "--from", 0.1, "philosophers")
    assert re.search(r"; 0\.1 to [\d.]+ ms of", text)
    assert "<title>blocked may_eat" in text and "standard output" not in text


def test_a_name_does_not_decide_how_a_wait_is_shown(tmp_path):
    source = PROGRAMS / "tool/namesakes.c"
    text, _ = trace(tmp_path / "t.txt", source)
    assert re.search(r"blocks on the end of it, held by \S+ main", text)
    assert re.search(r"blocks on the end of thread 2$", text, re.M)
    picture = ElementTree.fromstring(trace(tmp_path / "t.svg", source)[0])
    colours = defaultdict(set)
    for bar in picture.iterfind(f"{SVG}rect[@class='blocked']"):
        colours[bar.get("fill")].add(bar[0].text.split(",")[0].removeprefix("blocked "))
    assert sorted(map(sorted, colours.values())) == [["sleep", "the end of it"],
                                                     ["sleep", "the end of thread 2"]]


def test_an_overflow_is_said(tmp_path):
    text, result = trace(tmp_path / "t.txt", "--memory", 32, ROOT / "tools/bench/syncbench.c", 10)
    assert "later events are missing" in result.err and "overflowed" in text.splitlines()[-1]
