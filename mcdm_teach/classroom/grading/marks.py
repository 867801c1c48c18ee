"""marks.csv, where the instructor marks the essays. A row that they have typed in is never dropped."""

import contextlib
import re
from pathlib import Path

from ..sheets import read_sheet, write_sheet
from .marking import Answer
from .results import Row

KEY = ["student", "exercise", "task"]
COLUMNS = [*KEY, "out_of", "mark", "comment", "answer"]
# A spreadsheet's cell holds 32,767 characters.
MOST_CHARACTERS = 30_000

Typed = list[dict[str, str]]


def read_marks(path: Path) -> Typed:
    """The rows with a mark or a comment."""
    rows = read_sheet(path, [*KEY, "mark"]) if path.exists() else []
    return [row for row in rows if row["mark"] or row.get("comment")]


def merge_marks(path: Path, rows: list[Row]) -> list[str]:
    """Give the essays their marks, list those that still need one, and say what could not be used."""
    typed, sheet, remarks = read_marks(path), [], []
    for row in rows:
        for answer in row.answers:
            if not (answer.task.is_essay and answer.task.points):
                continue
            key = dict(zip(KEY, (row.student, row.exercise, answer.task.id), strict=True))
            text = answer.work[:MOST_CHARACTERS]
            entry = _take(typed, key, rows) or {}
            if not entry.get("mark"):
                entry["answer"] = text
            sheet.append(entry | key | {"out_of": f"{answer.task.points:g}"})
            if remark := _apply(entry, answer):
                remarks.append(f"{path.name}, {row.student}, {row.exercise}: {remark}")
            if _letters(entry.get("answer", text)) != _letters(text):
                row.flags.append("essay changed since it was marked")
    remarks += [f"{path.name}, {e['student']}, {e['exercise']}: no such essay was graded." for e in typed]
    sheet = sorted([*sheet, *typed], key=lambda entry: entry["exercise"])
    if sheet:
        columns = list(dict.fromkeys([*COLUMNS, *(column for entry in sheet for column in entry)]))
        write_sheet(path, columns, [[entry.get(column, "") for column in columns] for entry in sheet])
    return remarks


def _take(typed: Typed, key: dict[str, str], rows: list[Row]) -> dict[str, str] | None:
    for entry in typed:
        if (entry["exercise"], entry["task"]) != (key["exercise"], key["task"]):
            continue
        # Excel saves the id 007 as 7.
        lost_zeros = entry["student"] == key["student"].lstrip("0") and all(
            row.student != entry["student"] for row in rows
        )
        if entry["student"] == key["student"] or lost_zeros:
            typed.remove(entry)
            return entry
    return None


def _apply(entry: dict[str, str], answer: Answer) -> str:
    answer.comment = entry.get("comment", "")
    if not (mark := entry.get("mark")):
        return ""
    with contextlib.suppress(ValueError):
        if 0 <= (points := float(mark.replace(",", "."))) <= answer.task.points:
            answer.points = points
            return ""
    return f'"{mark}" is not a mark from 0 to {answer.task.points:g}, so the essay still awaits one.'


def _letters(text: str) -> str:
    """What survives being saved by a spreadsheet in any encoding."""
    return re.sub(r"[^A-Za-z]", "", text)
