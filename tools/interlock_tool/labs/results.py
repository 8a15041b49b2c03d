"""Grades as files: JSON for Gradescope, CSV for a spreadsheet."""

import csv
import io
import json
import re
from pathlib import Path

from .. import VERSION
from .grader import Grade
from .model import Check, Lab
from .report import printable, score

FORMAT = 1

# What a spreadsheet leaves alone. It computes =1+1, drops the zeros of 007, and takes mar-3 for a date.
PLAINLY_TEXT = re.compile(r"(?!(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d)[^\W\d_]",
                          re.I)


def as_gradescope(lab: Lab, grade: Grade) -> dict[str, object]:
    if grade.error:
        return without_grade(grade.error)
    shown = [result for result in grade.results if not result.check.is_hidden]
    headline = f"Lab {lab.name}: {score(shown)}" + " in the visible checks" * (shown != grade.results)
    return {
        "score": sum(result.points for result in grade.results),
        "output": printable("\n".join([headline, *grade.notes])),
        "extra_data": {"format": FORMAT, "interlock": VERSION, "lab": lab.name},
        "tests": [{
            "name": result.check.name,
            "score": result.points,
            "max_score": result.check.points,
            "status": "passed" if result.passed else "failed",
            "output": result.check.about + (f"\n{result.failure.text()}" if result.failure else ""),
            "visibility": "after_published" if result.check.is_hidden else "visible",
        } for result in grade.results],
    }


def without_grade(reason: str) -> dict[str, object]:
    return {"score": 0, "output": printable(f"This is no grade, as the grader failed: {reason}"), "tests": [],
            "extra_data": {"format": FORMAT, "interlock": VERSION, "error": printable(reason)}}


def of_class(lab: Lab, grades: list[Grade]) -> dict[str, object]:
    listed = [dict(as_gradescope(lab, grade), submission=printable(str(grade.submission))) for grade in grades]
    return {"format": FORMAT, "submissions": listed}


def write_json(path: Path, contents: dict[str, object]) -> None:
    path.write_text(json.dumps(contents, indent=2) + "\n", encoding="ascii")


def as_cell(text: str) -> str:
    """An apostrophe is how spreadsheets mark text. In some countries they split at semicolons."""
    text = re.sub(r";(?=[\s\"]*[-=+@])", ";'", printable(text).replace("\n", "?"))
    return text if not text or PLAINLY_TEXT.match(text) else f"'{text}"


def write_csv(path: Path, checks: list[Check], grades: list[Grade]) -> None:
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(["submission", "score", "out of", *(as_cell(check.name) for check in checks), "remark", "format"])
    for grade in grades:
        points = [result.points for result in grade.results]
        numbers = [sum(points), sum(each.points for each in checks), *points]
        cells = [""] * (len(checks) + 2) if grade.error else list(map(str, numbers))
        table.writerow([as_cell(str(grade.submission)), *cells, as_cell(remark(grade)), FORMAT])
    path.write_bytes(text.getvalue().encode("utf-8-sig"))  # without the mark, Excel garbles accents


def remark(grade: Grade) -> str:
    if grade.error:
        return f"not graded: {grade.error}"
    if grade.refusal:
        return f"refused: {grade.refusal}"
    failure = next((result.failure for result in grade.results if result.failure), None)
    return "; ".join([*grade.notes, *([failure.reason] if failure else [])])
