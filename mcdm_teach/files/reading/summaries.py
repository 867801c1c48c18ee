"""Rows that look like alternatives, and hold totals, statistics or settings."""

import numpy as np

from ...model.arithmetic import Array
from ...model.errors import warn
from . import words
from .header import Frame
from .rows import SUMMARY, Rows, named_rows


def drop_summaries(frame: Frame, rows: Rows, values: Array) -> Array:
    """Remove the rows that only their numbers can tell from alternatives: Max may be a person."""
    labels = [frame.label(i) for i in rows.alternatives]
    totals = np.array(
        [not each or words.TOTAL.fullmatch(each) or words.LIKE_TOTAL.match(each) for each in labels],
        dtype=bool,
    )
    statistics = np.array(
        [words.EXTREME.fullmatch(each) or words.SPREAD.fullmatch(each) for each in labels], dtype=bool
    )
    keep = np.ones(len(labels), dtype=bool)
    for k in np.flatnonzero(statistics):
        above = values[:k][(keep & ~totals)[:k]]
        bases = (base for base in (values[~totals & ~statistics], above) if len(base))
        keep[k] = not any(_is_statistic(labels[k], values[k], base) for base in bases)
    plain = np.flatnonzero(keep & ~totals)
    others = values[plain]
    for k in np.flatnonzero(totals) if len(plain) else ():
        row, label, i = values[k], labels[k], rows.alternatives[k]
        adds_up = _is_sum(row, others) or (label and _is_sum(row, others / len(others)))
        keep[k] = not (adds_up or (words.TOTAL.fullmatch(label) and k > plain[-1]))
        if keep[k] and label:
            warn(f'"{label}" (row {i + 1}) was read as an alternative. If it is a summary, delete it.')
    if len(others) > 3 and _is_sum(others[-1], others[:-1], rounding=1e-9):
        warn(
            f'"{labels[plain[-1]]}" is the sum of the rows above it. If it is not an alternative, delete it.'
        )
    for k in np.flatnonzero(~keep):
        rows.leave_out(rows.alternatives[k], SUMMARY)
    rows.alternatives = [i for i, kept in zip(rows.alternatives, keep, strict=True) if kept]
    return values[keep]


def warn_of_settings(frame: Frame, rows: Rows) -> None:
    """A row such as "Threshold" passes for an alternative. Only its label or an empty row gives it away."""
    found = rows.alternatives
    doubtful = {i for i in found if words.SETTING.fullmatch(frame.label(i))}
    unbroken = len(found) > 2 and found[-2] - found[0] == len(found) - 2
    if unbroken and all(cell == "" for cell in frame.grid.rows[found[-1] - 1]):
        doubtful.add(found[-1])
    if doubtful:
        warn(f"Read as an alternative: {named_rows(frame, list(doubtful))}. If it is not one, delete it.")


def _is_statistic(label: str, row: Array, others: Array) -> bool:
    if words.EXTREME.fullmatch(label):
        return bool(np.all(_close(row, others.max(axis=0)) | _close(row, others.min(axis=0))))
    count = len(others)
    with np.errstate(all="ignore"):
        variances = [others.var(axis=0), others.var(axis=0) * count / max(count - 1, 1)]
        spreads = [*variances, *np.sqrt(variances), np.ptp(others, axis=0), np.full_like(row, count)]
    # A spread is often shown to two digits.
    return any(_close(row, spread, rounding=0.05).all() for spread in spreads)


def _close(row: Array, other: Array, rounding: float = 0.005) -> Array:
    return np.isclose(row, other, rtol=rounding, atol=0)


def _is_sum(row: Array, others: Array, rounding: float = 0.005) -> bool:
    with np.errstate(all="ignore"):
        given = ~np.isnan(row)
        return bool(np.any(row[given] != 0) and np.all(_close(row, others.sum(axis=0), rounding)[given]))
