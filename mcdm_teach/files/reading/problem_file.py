"""Read a problem from a spreadsheet, a text file or pasted cells."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ...model.arithmetic import Array
from ...model.errors import ProblemError, quoted, warn
from ...model.inputs import LARGEST_VALUE, ROUNDED_WEIGHTS
from ...model.problem import Problem
from ..problem_layout import exported_problem
from . import words
from .columns import Column, find_criteria, stated_directions
from .grid import Grid, address, split_cells
from .header import LAYOUT, Frame, find_frame
from .limits import MOST_BYTES, check_bytes
from .numerals import MARKS, check_units, read_numbers
from .rows import Rows, sort_rows, warn_of_left_out
from .source import Source, load
from .summaries import drop_summaries, warn_of_settings


def read_problem(
    path: Source,
    weights: Any = None,
    directions: Any = None,
    sheet: str | int | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem laid out like Table 7.1 from CSV, TSV, text, xlsx, xls or ods.

    `path` is a path, an open file, a file's bytes, or several lines of pasted cells. `weights` and
    `directions` override the file's. `sheet` is a name or a position from 0; the default is the first.
    `decimal` is "." or ",", for a file that does not show whether 1,250 is 1250. `encoding` names a text
    file's code page. Data that is left out is named in a `ProblemWarning`.
    """
    if isinstance(sheet, bool) or not isinstance(sheet, str | Integral | None):
        raise ProblemError(f"sheet={sheet!r} is not a sheet. Give its name, or its position counted from 0.")
    loaded = load(path, int(sheet) if isinstance(sheet, Integral) else sheet, encoding)
    try:
        return problem_in(loaded.grid, weights, directions, decimal)
    except ProblemError as error:
        if sheet is not None or len(loaded.sheets) < 2:
            raise
        others = quoted(name for name in loaded.sheets if name != loaded.sheet)
        raise ProblemError(
            f'{error} This was the sheet "{loaded.sheet}". To read another, pass sheet= one of {others}.'
        ) from None


def parse_problem(
    text: str, weights: Any = None, directions: Any = None, *, decimal: str | None = None
) -> Problem:
    """Read a problem from cells pasted as text. Unlike `read_problem`, this never opens a file."""
    if not isinstance(text, str):
        raise ProblemError(
            f"Expected pasted cells as text, and got a {type(text).__name__}. Use mt.read_problem."
        )
    check_bytes(len(text), MOST_BYTES, "The text")
    return problem_in(split_cells(text), weights, directions, decimal)


def problem_in(
    grid: Grid, weights: Any = None, directions: Any = None, decimal: str | None = None
) -> Problem:
    if decimal not in (None, *MARKS):
        raise ProblemError(f'decimal={decimal!r} is not a decimal mark. Use "." or ",".')
    if exported := exported_problem(grid):
        matrix, own_weights, own_directions = exported
        weights = own_weights if weights is None else weights
        return Problem(matrix, weights, own_directions if directions is None else directions)
    frame = find_frame(grid)
    rows = sort_rows(frame)
    if not rows.alternatives:
        raise ProblemError(f"There are no alternatives under the header in row {frame.header + 1}. {LAYOUT}")
    for kind, found, given in (("weights", rows.weight, weights), ("directions", rows.direction, directions)):
        if len(found) > 1 and given is None:
            raise ProblemError(
                f"Rows {found[0] + 1} and {found[1] + 1} are both labeled as the {kind}. "
                f"Rename or delete one, or pass {kind}=."
            )
        for i in found if len(found) > 1 else ():
            rows.leave_out(i, f"labeled as the {kind} more than once")
    criteria = find_criteria(frame, rows, weights, directions)
    if directions is None:
        directions = stated_directions(frame, rows, criteria)
    if weights is None and not rows.weight:
        raise ProblemError(
            f"There are no weights for {quoted(column.name for column in criteria)}. "
            + (
                rows.hint
                or 'Add a row labeled "Weight" above or below the alternatives, or pass weights=[…].'
            )
        )

    values = _values(frame, rows.alternatives + rows.weight, criteria, decimal)
    values, in_file = np.split(values, [len(rows.alternatives)])
    values = drop_summaries(frame, rows, values)
    labels = _labels(frame, rows)
    for j, column in enumerate(criteria):
        _check(frame, [(i, column) for i in rows.alternatives], values[:, j])
    if weights is None:
        weights = in_file[0]
        _check(frame, [(rows.weight[0], column) for column in criteria], weights)
    _warn_of_unlabeled_weights(labels, values, bool(rows.weight))
    warn_of_settings(frame, rows)
    warn_of_left_out(frame, rows)
    return Problem(pd.DataFrame(values, labels, [column.name for column in criteria]), weights, directions)


def _place(frame: Frame, i: int, column: Column) -> str:
    return f'Cell {address(i, column.number)} ("{frame.label(i)}", "{column.name}")'


def _values(frame: Frame, rows: list[int], criteria: list[Column], decimal: str | None) -> Array:
    cells = [frame.grid.cell(i, column.number) for i in rows for column in criteria]
    width = len(criteria)
    # Those who separate cells with commas write 1.250 with a decimal point.
    usual = "." if frame.grid.separator == "," else None
    values = read_numbers(
        cells, decimal, place=lambda k: _place(frame, rows[k // width], criteria[k % width]), usual=usual
    )
    return np.reshape(values, (len(rows), width))


def _check(frame: Frame, places: list[tuple[int, Column]], values: Array) -> None:
    """Refuse a criterion's values, or the weights, unless all are numbers in one unit."""
    cells = [frame.grid.cell(i, column.number) for i, column in places]
    for k in np.flatnonzero(~(np.abs(values) <= LARGEST_VALUE))[:1]:
        if cells[k] != "":
            fault = f'holds "{cells[k]}". Replace it with a number'
        elif frame.grid.separator:
            fault = "is empty. Fill it in"
        else:
            fault = "is empty, or has a formula with no result. Fill it in"
        raise ProblemError(
            f"{_place(frame, *places[k])} {fault}, or leave out that alternative or criterion."
        )
    check_units(cells, values.tolist(), lambda k: _place(frame, *places[k]))


def _labels(frame: Frame, rows: Rows) -> list[str]:
    first: dict[str, int] = {}
    for i in rows.alternatives:
        label = frame.label(i)
        if not label:
            raise ProblemError(
                f"Cell {address(i, frame.labels)} is empty, and its row has values. "
                'Name the alternative in it, or label the row "Weight" or "Total" if that is what it holds.'
            )
        if first.setdefault(label, i) != i:
            raise ProblemError(
                f'"{label}" stands in cell {address(first[label], frame.labels)} and again in '
                f"{address(i, frame.labels)}. Give each alternative a name of its own."
            )
    return list(first)


def _warn_of_unlabeled_weights(labels: list[str], values: Array, has_weights: bool) -> None:
    """A row of weights under another label passes for an alternative."""
    for label in filter(words.LIKE_WEIGHT.search, labels[:1] + labels[1:][-1:]):
        warn(f'"{label}" was read as an alternative. If it is not one, delete its row.')
    sums = values.sum(axis=1)
    whole = np.flatnonzero((np.abs(sums - 1) <= ROUNDED_WEIGHTS) | (sums == 100))
    if not has_weights and len(whole) == 1 and whole[0] in (0, len(labels) - 1) and values.shape[1] > 1:
        warn(
            f'"{labels[whole[0]]}" was read as an alternative, but its values add up as weights do. '
            'If they are weights, label the row "Weight".'
        )
