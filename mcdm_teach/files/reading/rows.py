"""Tell the alternatives from the weights, directions, units, totals and notes around them."""

from dataclasses import dataclass, field

import numpy as np

from ...model.arithmetic import Array
from ...model.errors import ProblemError, quoted, warn
from . import words
from .grid import address
from .header import Frame, role_label
from .numerals import is_number


@dataclass
class Rows:
    """The numbers of the rows that have each role."""

    alternatives: list[int] = field(default_factory=list)
    weight: list[int] = field(default_factory=list)
    direction: list[int] = field(default_factory=list)
    left_out: dict[str, list[int]] = field(default_factory=dict)  # by reason

    def leave_out(self, i: int, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(i)


_MOST_NAMED = 12
_OUTSIDE = "outside the table"
_NO_VALUES = "no values"
_SUMMARY = "a summary of the other rows; if it is an alternative, give it another name"


def sort_rows(frame: Frame) -> Rows:
    rows = Rows()
    for i in range(frame.header):
        if role := role_label(frame.grid, i):
            getattr(rows, role[0]).append(i)
        elif frame.numbers(i) or frame.filled(i) == len(frame.columns) > 1:
            rows.leave_out(i, _OUTSIDE)
    end = _sort_table(frame, rows)
    _sort_below(frame, rows, end)
    return rows


def _role(frame: Frame, i: int) -> str | None:
    """What row i holds, if it describes the criteria: "weight", "direction" or "unit"."""
    grid, filled = frame.grid, frame.filled(i)
    label = frame.label(i) or (grid.text(i, frame.labels - 1) if frame.labels else "")
    if not filled:
        return None
    if words.WEIGHT.fullmatch(label):
        return "weight"
    if words.DIRECTION.fullmatch(label):
        return "direction"
    if words.UNIT.fullmatch(label):
        return "unit"
    cells = (grid.cell(i, j) for j in frame.columns)
    if all(not is_number(cell) and words.direction_in(cell) for cell in cells) and not _is_header(frame, i):
        # Unlabeled, a lone "min" is as likely to mean minutes.
        return "direction" if label or filled > 1 else "unit"
    return None


def _is_header(frame: Frame, i: int) -> bool:
    """Whether row i names the same criteria as the header, in the same order."""

    def name(i: int, j: int) -> str:
        text = frame.grid.text(i, j)
        return (words.split_header(text) or [text])[0].casefold()

    return all(name(i, j) == name(frame.header, j) for j in frame.columns)


def _sort_table(frame: Frame, rows: Rows) -> int:
    """Sort the rows under the header, and return the first that is no longer part of the table."""
    grid, width = frame.grid, len(frame.columns)
    gap = False
    for i in range(frame.header + 1, len(grid.rows)):
        label, filled = frame.label(i), frame.filled(i)
        one_cell_missing = width == 1 and label and not gap and _more_follows(frame, i)
        if not filled and not one_cell_missing:
            # Anything but a note may be an alternative whose values are missing, or a heading.
            if label and not words.NOTE.match(label) and (not gap or _more_follows(frame, i)):
                rows.leave_out(i, _NO_VALUES)
            gap = gap or not label
            continue
        role = _role(frame, i)
        numbers = any(is_number(grid.cell(i, j)) for j in frame.columns)
        if role in ("weight", "direction"):
            if rows.alternatives:
                return i
            getattr(rows, role).append(i)
        elif role == "unit":
            if frame.numbers(i) == width:
                rows.leave_out(i, "taken for units")
        elif words.NOTE.match(label) and frame.numbers(i) < width:
            if numbers or _more_follows(frame, i):
                rows.leave_out(i, "taken for a note")
        elif gap and rows.alternatives and _starts_something_else(frame, i):
            return i
        elif not numbers and (_is_header(frame, i) or _is_text_row(frame, i, not rows.alternatives)):
            pass
        elif words.SUBTOTAL.match(label):
            rows.leave_out(i, _SUMMARY)
        else:
            rows.alternatives.append(i)
        gap = False
    return len(grid.rows)


def _is_text_row(frame: Frame, i: int, under_header: bool) -> bool:
    """Whether row i holds units, or is a ruled line."""
    ruled = not frame.label(i).strip("-=:") and not any(
        frame.grid.text(i, j).strip("-=:") for j in frame.columns
    )
    return ruled or (under_header and not frame.label(i).strip("-–"))


def _more_follows(frame: Frame, i: int) -> bool:
    """Whether the next row with anything under the criteria has numbers."""
    below = range(i + 1, min(i + 10, len(frame.grid.rows)))
    return next((bool(frame.numbers(k)) for k in below if frame.filled(k)), False)


def _starts_something_else(frame: Frame, i: int) -> bool:
    """Whether row i, which follows an empty one, is a closing note or the header of another table."""
    if frame.numbers(i):
        return len(frame.grid.rows[i]) <= frame.columns[-1] and not _more_follows(frame, i)
    names = {frame.grid.cell(i, j) for j in frame.columns} - {""}
    return len(names) == len(frame.columns) or not _more_follows(frame, i)


def _sort_below(frame: Frame, rows: Rows, start: int) -> None:
    """Under the alternatives come weights and directions, then notes and perhaps other tables."""
    attached, same_columns = True, True
    for i in range(start, len(frame.grid.rows)):
        label, role, numbers = frame.label(i), _role(frame, i), frame.numbers(i)
        full = frame.filled(i) == len(frame.columns)
        if role in ("weight", "direction") and same_columns and (attached or not getattr(rows, role)):
            if numbers or role == "direction" or attached:
                getattr(rows, role).append(i)
                attached = True
        elif role == "unit":
            continue
        elif not numbers:
            if full and len(frame.columns) > 1:
                # Under another table's header, the same column may be another criterion.
                same_columns = _is_header(frame, i)
                if not same_columns and not words.NOTE.match(label):
                    rows.leave_out(i, _OUTSIDE)
            attached = False
        elif _is_summary(label):
            rows.leave_out(i, _SUMMARY)
        elif attached and label and numbers == len(frame.columns) and not words.NOTE.match(label):
            raise ProblemError(
                f'"{label}" (cell {address(i, frame.labels)}) stands under the row "{frame.label(start)}". '
                "If it is an alternative, move it up to the others. If not, put an empty row above it. "
                "Labels belong in the first column."
            )
        else:
            rows.leave_out(i, _OUTSIDE)


def _is_summary(label: str) -> bool:
    return bool(words.TOTAL.fullmatch(label) or words.EXTREME.fullmatch(label))


def drop_summaries(frame: Frame, rows: Rows, values: Array) -> Array:
    """Remove the rows that only their numbers can tell from alternatives: Max may be a person."""
    labels = [frame.label(i) for i in rows.alternatives]
    doubtful = np.array(
        [not label or _is_summary(label) or bool(words.LIKE_TOTAL.match(label)) for label in labels]
    )
    others = values[~doubtful]
    if not len(others):
        return values
    last = np.flatnonzero(~doubtful)[-1]
    keep = np.ones(len(labels), dtype=bool)
    for k in np.flatnonzero(doubtful):
        row, label, i = values[k], labels[k], rows.alternatives[k]
        if words.EXTREME.fullmatch(label):
            keep[k] = not np.all(_close(row, others.max(axis=0)) | _close(row, others.min(axis=0)))
        else:
            adds_up = _is_sum(row, others) or (label and _is_sum(row, others / len(others)))
            keep[k] = not (adds_up or (_is_summary(label) and k > last))
            if keep[k] and label:
                warn(f'"{label}" (row {i + 1}) was read as an alternative. If it is a summary, delete it.')
        if not keep[k]:
            rows.leave_out(i, _SUMMARY)
    if len(labels) > 3 and not doubtful[-1] and _is_sum(others[-1], others[:-1], rounding=1e-9):
        warn(f'"{labels[-1]}" is the sum of the rows above it. If it is not an alternative, delete it.')
    rows.alternatives = [i for i, kept in zip(rows.alternatives, keep, strict=True) if kept]
    return values[keep]


def _close(row: Array, other: Array, rounding: float = 0.005) -> Array:
    return np.isclose(row, other, rtol=rounding, atol=0)


def _is_sum(row: Array, others: Array, rounding: float = 0.005) -> bool:
    with np.errstate(all="ignore"):
        given = ~np.isnan(row)
        return bool(np.any(row[given] != 0) and np.all(_close(row, others.sum(axis=0), rounding)[given]))


def warn_of_left_out(frame: Frame, rows: Rows) -> None:
    for reason, numbers in rows.left_out.items():
        names = [f"row {i + 1} {_name(frame, i)}".strip() for i in sorted(numbers)[:_MOST_NAMED]]
        more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
        warn(f"Left out: {', '.join(names)}{more} ({reason}).")


def _name(frame: Frame, i: int) -> str:
    return quoted([frame.label(i)]) if frame.label(i) else ""
