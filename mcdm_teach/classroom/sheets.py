"""Small tables that go back and forth between us and a spreadsheet program: rosters, marks and grades."""

import contextlib
import csv
import io
import re
import uuid
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ..files.reading.encoding import decode
from ..files.reading.grid import trimmed
from ..files.reading.source import load
from ..files.reading.workbook import is_workbook
from ..model.errors import ProblemError, ProblemWarning, quoted, warn

# A spreadsheet would take text that starts like this for a formula.
FORMULA = r"(?=\s*[=+\-@])"


def read_sheet(path: Path, required: Sequence[str]) -> list[dict[str, str]]:
    """The rows that are not empty, by heading in lower case. Every cell stays text, 007 and NA included."""
    if not path.is_file():
        raise ProblemError(f'There is no file "{path}". Check its name and its folder.')
    for reading in _readings(path):
        rows = [[re.sub(f"^'{FORMULA}", "", trimmed(cell)) for cell in row] for row in reading]
        for k, row in enumerate(rows):
            headings = [cell.lower() or f"column {j + 1}" for j, cell in enumerate(row)]
            if set(required) <= set(headings):
                padding = [""] * len(headings)
                return [dict(zip(headings, row + padding, strict=False)) for row in rows[k + 1 :] if any(row)]
    raise ProblemError(
        f'"{path}" is not a table with the headings {quoted(required)}. '
        "Check the headings, and save it as CSV UTF-8."
    )


def _readings(path: Path) -> Iterator[list[list[str]]]:
    """The file's cells under each separator. The headings tell which is right, as there may be no numbers."""
    data = path.read_bytes()
    if is_workbook(data):
        grid = load(data, None, None).grid
        yield [[grid.text(i, j) for j in range(len(row))] for i, row in enumerate(grid.rows)]
        return
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            text, encoding = decode(data, None)
    except UnicodeError:
        return
    if any(each.category is ProblemWarning for each in caught):
        warn(f'"{path}" was read as "{encoding}". If the names look wrong, save it as CSV UTF-8.')
    for separator in "\t;,":
        with contextlib.suppress(csv.Error):
            yield list(csv.reader(io.StringIO(text, newline=None), delimiter=separator, strict=True))


def write_sheet(path: Path, headings: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> None:
    def as_text(cell: str | float | None) -> str:
        if isinstance(cell, str):
            return re.sub(f"^{FORMULA}", "'", re.sub(r"[\x00-\x08\x0b-\x1f]", " ", cell))
        return "" if cell is None else f"{cell:g}"

    buffer = io.StringIO()
    # Quoted throughout, so that a spreadsheet which splits at semicolons finds no formula inside a cell.
    csv.writer(buffer).writerow(headings)
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(map(as_text, row) for row in rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to see UTF-8. Other programs trip over it, so plain text goes without.
    write_whole(path, text if text.isascii() else "\ufeff" + text)


def write_whole(path: Path, text: str) -> None:
    """Write the file so that an interruption leaves either the old one or the new one."""
    content = text.encode(errors="replace")
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except PermissionError:
        raise ProblemError(f'"{path}" cannot be written. Close it in any program that has it open.') from None
    finally:
        draft.unlink(missing_ok=True)
