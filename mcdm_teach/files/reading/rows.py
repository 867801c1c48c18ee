"""Tell the alternatives from the weights, directions, units, totals and notes around them."""

from dataclasses import dataclass, field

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
    hint: str = ""  # why a row of weights or directions was not used

    def leave_out(self, i: int, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(i)


_MOST_NAMED = 12
_OUTSIDE = "outside the table"
_NO_VALUES = "no values"
SUMMARY = "a summary of the other rows; if it is an alternative, give it another name"


def sort_rows(frame: Frame) -> Rows:
    rows = Rows()
    _sort_above(frame, rows)
    _sort_below(frame, rows, _sort_table(frame, rows))
    for i in rows.direction:
        cells = (frame.grid.cell(i, j) for j in frame.columns)
        if any(is_number(cell) and not words.direction_in(cell) for cell in cells):
            rows.leave_out(i, "taken for directions")
    return rows


def _sort_above(frame: Frame, rows: Rows) -> None:
    """Over the header stand titles, and perhaps weights and directions under a header of their own."""
    same_columns = True
    for i in range(frame.header):
        role = role_label(frame.grid, i)
        full = frame.filled(i) == len(frame.columns) > 1
        if role and same_columns:
            getattr(rows, role[0]).append(i)
        elif role:
            _leave_to_other_table(frame, rows, i)
        elif frame.numbers(i):
            rows.leave_out(i, _OUTSIDE)
        elif _is_header(frame, i):
            same_columns = True
        elif full or _moves_a_criterion(frame, i):
            rows.leave_out(i, _OUTSIDE)
            # With no label, other names are headings for groups of criteria.
            same_columns = same_columns and not (frame.label(i) or _moves_a_criterion(frame, i))


def _leave_to_other_table(frame: Frame, rows: Rows, i: int) -> None:
    rows.leave_out(i, _OUTSIDE)
    rows.hint = (
        f"Row {i + 1} was not used, because the header over it differs from row {frame.header + 1}. "
        "Give both the same criteria in the same order."
    )


def _role(frame: Frame, i: int) -> str | None:
    """What row i holds, if it describes the criteria: "weight", "direction" or "unit"."""
    grid = frame.grid
    label = frame.label(i) or (grid.text(i, frame.labels - 1) if frame.labels else "")
    if all(grid.cell(i, j) == "" for j in frame.columns):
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
        return "direction" if label or frame.filled(i) > 1 else "unit"
    return None


def _is_header(frame: Frame, i: int) -> bool:
    """Whether row i names the same criteria as the header, in the same order."""
    return _names(frame, i) == _names(frame, frame.header)


def _moves_a_criterion(frame: Frame, i: int) -> bool:
    """Whether row i names one of the header's criteria in another column."""
    own = _names(frame, frame.header)
    return any(name in own and name != above for name, above in zip(_names(frame, i), own, strict=True))


def _names(frame: Frame, i: int) -> list[str]:
    texts = (frame.grid.text(i, j) for j in frame.columns)
    return [(words.split_header(text) or [text])[0].casefold() for text in texts]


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
            if numbers:
                rows.leave_out(i, "taken for units")
        elif words.NOTE.match(label) and frame.numbers(i) < width:
            starred_name = filled == width and not gap and not label[0].isalpha()
            if numbers or starred_name or _more_follows(frame, i):
                rows.leave_out(i, "taken for a note")
        elif gap and rows.alternatives and _starts_something_else(frame, i):
            return i
        elif not numbers and (_is_header(frame, i) or _is_text_row(frame, i, not rows.alternatives)):
            pass
        elif words.SUBTOTAL.match(label):
            rows.leave_out(i, SUMMARY)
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
        elif role in ("weight", "direction") and not same_columns:
            _leave_to_other_table(frame, rows, i)
        elif role == "unit" and not numbers:
            continue
        elif not numbers:
            if (full and len(frame.columns) > 1) or _moves_a_criterion(frame, i):
                # Under another table's header, the same column may be another criterion.
                same_columns = _is_header(frame, i)
                if not same_columns and not words.NOTE.match(label):
                    rows.leave_out(i, _OUTSIDE)
            attached = False
        elif words.is_summary(label):
            rows.leave_out(i, SUMMARY)
        elif attached and label and numbers == len(frame.columns) and not words.NOTE.match(label):
            raise ProblemError(
                f'"{label}" (cell {address(i, frame.labels)}) stands under the row "{frame.label(start)}". '
                "If it is an alternative, move it up to the others. If not, put an empty row above it. "
                "Labels belong in the first column."
            )
        else:
            rows.leave_out(i, _OUTSIDE)


def warn_of_left_out(frame: Frame, rows: Rows) -> None:
    for reason, numbers in rows.left_out.items():
        warn(f"Left out: {named_rows(frame, numbers)} ({reason}).")


def named_rows(frame: Frame, numbers: list[int]) -> str:
    names = [f"row {i + 1} {_name(frame, i)}".strip() for i in sorted(numbers)[:_MOST_NAMED]]
    more = f" and {len(numbers) - _MOST_NAMED:,} more" if len(numbers) > _MOST_NAMED else ""
    return ", ".join(names) + more


def _name(frame: Frame, i: int) -> str:
    return quoted([frame.label(i)]) if frame.label(i) else ""
