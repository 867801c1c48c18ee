"""Tell the criteria from remarks and results, and find the direction of each."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...model.errors import ProblemError, quoted, warn
from . import words
from .grid import address, column_letter
from .header import LAYOUT, Frame
from .numerals import is_number
from .rows import Rows, named_rows


@dataclass(frozen=True)
class Column:
    """What the file says about one column."""

    number: int
    name: str
    in_header: str | None  # the direction that its header gives
    in_row: str | None  # the one that the row of directions gives
    weighted: bool
    numeric: bool

    @property
    def direction(self) -> str | None:
        return self.in_row or self.in_header


def find_criteria(frame: Frame, rows: Rows, weights: Any, directions: Any) -> list[Column]:
    """The columns to use. `weights` and `directions` are the caller's, or None."""
    grid = frame.grid
    used = {j for i in rows.alternatives for j, cell in enumerate(grid.rows[i]) if cell != ""}
    named = {j for j, cell in enumerate(grid.rows[frame.header]) if cell != ""}
    # Where directions are given elsewhere, and not every header has one, "Time (min)" is in minutes.
    headers = [grid.text(frame.header, j) for j in frame.columns]
    minutes = (bool(rows.direction) or directions is not None) and not all(map(words.split_header, headers))
    columns = [_column(frame, rows, j, minutes) for j in sorted((used | named) - {frame.labels})]

    criteria = _chosen(columns, [given for given in (weights, directions) if given is not None])
    if grid.separator not in (None, "\t"):
        last = max((each.number for each in criteria if each.name), default=frame.labels)
        _check_for_shifts(frame, rows, last)
    for column in criteria:
        if not column.name:
            raise ProblemError(
                f"Cell {address(frame.header, column.number)} is empty. Name the criterion in it."
            )
    for column in columns:
        if column not in criteria:
            name = f' "{column.name}"' if column.name else ""
            reason = (
                "it holds text"
                if column.number in used and not column.numeric
                else "it has no direction or weight"
            )
            warn(f"Left out: column {column_letter(column.number)}{name} ({reason}).")
    return criteria


def _check_for_shifts(frame: Frame, rows: Rows, last: int) -> None:
    """In text, a separator inside a name or a number pushes the rest of its row one column along."""
    grid = frame.grid
    width = len(grid.rows[frame.header])
    advice = f'put a name or number with "{grid.separator}" in it in quotation marks.'
    for i in (*rows.alternatives, *rows.weight):
        row = grid.rows[i]
        if len(row) > width and any(map(is_number, row[last + 1 :])):
            raise ProblemError(
                f'Row {i + 1} ("{frame.label(i)}") has {len(row)} cells, and the header has {width}. '
                f"Name every column, and {advice}"
            )
    # A column of remarks, or one with no name, takes the pushed number and leaves the row's length right.
    pushed = [i for i in rows.alternatives if is_number(grid.cell(i, last + 1))]
    name = grid.text(frame.header, last + 1)
    if pushed and (not name or words.NOTE.match(name) or len(pushed) < len(rows.alternatives)):
        warn(
            f"There is a number after the last criterion in {named_rows(frame, pushed)}. "
            f"If the cells have slipped one column along, their values were misread: {advice}"
        )


def _column(frame: Frame, rows: Rows, j: int, minutes: bool) -> Column:
    grid = frame.grid
    header = grid.text(frame.header, j)
    parts = None if minutes and header.endswith("(min)") else words.split_header(header)
    name, in_header = parts or (header, None)
    in_row = words.direction_in(grid.cell(rows.direction[0], j)) if rows.direction else None
    cells = [cell for i in rows.alternatives[:300] if (cell := grid.cell(i, j)) != ""]
    numeric = 2 * sum(map(is_number, cells)) >= len(cells) > 0
    # A column of totals, or a cell beside the weights, may hold their sum.
    adds_up = words.RESULT.fullmatch(name) and not (in_header or in_row) and j >= frame.columns[-1]
    weighted = any(is_number(grid.cell(i, j)) for i in rows.weight) and not adds_up
    return Column(
        j,
        name,
        in_header,
        in_row,
        weighted and (j in frame.columns or (numeric and j > frame.labels)),
        numeric,
    )


def _chosen(columns: list[Column], arguments: list[Any]) -> list[Column]:
    """The columns with a direction or a weight, from the file or from the caller."""
    keys = {key for given in arguments if isinstance(given, Mapping | pd.Series) for key in dict(given)}
    stated = [each for each in columns if each.direction or each.weighted or each.name in keys]
    possible = [each for each in columns if each in stated or (each.numeric and each.name)]
    counts = {len(given) for given in arguments if isinstance(given, Sized)}
    complete = any(each.direction for each in stated) and any(each.weighted for each in stated)
    if stated and (len(stated) in counts or (complete and len(possible) not in counts)):
        return stated
    return possible


def stated_directions(frame: Frame, rows: Rows, criteria: list[Column]) -> list[str | None]:
    """Each criterion's direction, from its header or from the row of directions."""
    grid = frame.grid
    if not rows.direction and not any(column.direction for column in criteria):
        raise ProblemError(
            f"There are no directions for {quoted(column.name for column in criteria)}. End each header "
            'with (Max) or (Min), add a row labeled "Direction", or pass directions=["max", "min", …]. '
            + (rows.hint or LAYOUT)
        )
    for column in criteria:
        header = address(frame.header, column.number)
        for i in rows.direction:
            cell, word = address(i, column.number), grid.text(i, column.number)
            if word and not column.in_row:
                raise ProblemError(
                    f'Cell {cell}, the direction of "{column.name}", holds "{word}". Use max or min.'
                )
            if word and column.in_header not in (None, column.in_row):
                raise ProblemError(
                    f'"{column.name}" is {column.in_header} in cell {header} and {column.in_row} in cell '
                    f"{cell}. Correct one of them, or pass directions=."
                )
        if not column.direction:
            raise ProblemError(
                f'"{column.name}" (cell {header}) has no direction. End its header with (Max) or (Min), '
                f"or pass directions=. {rows.hint or 'If it is not a criterion, delete the column.'}"
            )
    _warn_of_minutes(frame, criteria)
    return [column.direction for column in criteria]


def _warn_of_minutes(frame: Frame, criteria: list[Column]) -> None:
    headers = [frame.grid.text(frame.header, column.number) for column in criteria if not column.in_row]
    if any(header.endswith(("(Max)", "(Min)", "(MAX)", "(MIN)")) for header in headers):
        for header in headers:
            if header.endswith("(min)") and not words.NOT_MINUTES.search(header):
                warn(
                    f'"{header}" was read as less is better. '
                    "If (min) means minutes, add (Max) or (Min) after it."
                )
