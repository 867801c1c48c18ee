"""Show a computed table beside the verdict of the book's printed numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..model.errors import quoted
from ..model.problem import Problem
from ..model.result import Result, checked_result
from ..model.tables import Table, as_table, format_data, format_number
from . import contents

# Half of the last printed digit, and a hair for values that lie on the half.
TOLERANCE = 0.5e-4 + 1e-9
MOST_LISTED = 6


def show(number: str, *tables: pd.DataFrame | Problem) -> Table:
    """Display a table of the chapter, and say how many of its values match the book.

    Pass the table that you computed, or its parts where the book joins several steps, or a `Problem`
    for Table 7.1. With only a number, the table is computed for you. Cells that differ are marked.
    """
    recipe = contents.look_up(number, contents.RECIPES, "table")
    model = contents.table(number)
    printed = pd.DataFrame(
        contents.stored("printed")["tables"][number], model.index, model.columns, dtype=float
    )
    if not tables and not recipe.method:
        tables = (contents.problem(),)
    parts = [contents.with_weights(t) if isinstance(t, Problem) else as_table(t) for t in tables]
    frame = contents.joined(recipe, parts) if parts else model
    shown = _compared(Table(frame, f"Table {number}. {recipe.caption}"), printed)
    if len(tables) == 1 and isinstance(given := tables[0], Problem):
        return _with_directions(shown, given)
    return shown


def show_ranking(result: Result) -> Table:
    """Display a result's scores and ranking, and say whether they match the book's."""
    shown, printed, name = checked_result(result)._table(), contents.stored("printed"), result.method.name
    if name not in printed["scores"]:
        return replace(shown, notes=(*shown.notes, "The book prints no scores for this method."))
    scores = pd.DataFrame({result.scores.name: printed["scores"][name]}, contents.problem().alternatives)
    agrees = result.ranking == printed["rankings"][name] and result.ranks.is_unique
    verdict = "as in the book" if agrees else f"where the book has {' > '.join(printed['rankings'][name])}"
    return _compared(replace(shown, notes=(f"{shown.notes[0]}, {verdict}.",)), scores, unprinted=("Rank",))


def _compared(shown: Table, printed: pd.DataFrame, unprinted: tuple[str, ...] = ()) -> Table:
    frame = shown.frame
    rows, columns = (
        {label: k for k, label in reversed([*enumerate(labels)])} for labels in (frame.index, frame.columns)
    )
    cells = [
        (r, c, printed.at[r, c]) for r in printed.index for c in printed if not np.isnan(printed.at[r, c])
    ]
    present = [(r, c, value) for r, c, value in cells if r in rows and c in columns]
    marked, differences = set(), []
    for row, column, value in present:
        own = frame.iat[rows[row], columns[column]]
        if not (isinstance(own, float | int | np.number) and abs(own - value) <= TOLERANCE):
            marked.add((rows[row], columns[column]))
            differences.append(
                f"{row}, {column} is {format_number(own) or 'empty'}; the book has {value:.4f}."
            )

    notes = [f"{len(present) - len(differences)} of {len(cells)} values match the book."]
    notes += differences[:MOST_LISTED]
    if len(differences) > MOST_LISTED:
        notes.append(f"The other {len(differences) - MOST_LISTED} that differ are marked too.")
    ours, books = [*rows, *(c for c in columns if c not in unprinted)], [*printed.index, *printed.columns]
    if missing := [label for label in books if label not in ours]:
        notes.append(f"Only in the book: {quoted(missing)}.")
    if extra := [label for label in ours if label not in books]:
        notes.append(f"Not in the book: {quoted(extra)}.")
    return replace(shown, notes=(*shown.notes, *notes), marked=marked)


def _with_directions(shown: Table, given: Problem) -> Table:
    """Table 7.1 as the book lays it out: values as typed, and directions in the header."""
    frame = shown.frame.map(format_data).set_axis(given._table().frame.columns, axis=1)
    book = contents.problem().directions
    flipped = [label for label, way in given.directions.items() if book.get(label, way) != way]
    notes = [f"The book has the opposite direction for {quoted(flipped)}."] if flipped else []
    return replace(shown, frame=frame, notes=(*shown.notes, *notes))
