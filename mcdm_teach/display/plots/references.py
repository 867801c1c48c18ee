"""A method's reference solutions, and how far each alternative stands from them.

The picture is laid out like a table: a row for each alternative, a strip for each criterion, and then
the distances and the score. Across, its coordinates are points from the left edge.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ...model.arithmetic import NOISE, Array
from ...model.result import Result, array_of
from ..style import (
    FAINT,
    INK,
    MUTED,
    SMALL_SIZE,
    colors,
    font,
    new_axes,
    plain,
    room,
    set_title,
    text_width,
    write,
)
from .labels import spread
from .parts import MOST_ROWS, best_first, label_rows, require_result, score_text, shown_of, verdict

DASHES = ("solid", "dashed", "dotted", "dashdot")
# The share of its slot that the widest strip takes.
FILL = 0.74


@dataclass(frozen=True)
class Strips:
    """Where each criterion's values fall in the picture."""

    width: float
    centers: Array
    middles: Array
    spans: Array

    @classmethod
    def fitted(cls, values: Array, total_width: float, one_scale: bool) -> "Strips":
        low, high = values.min(axis=0), values.max(axis=0)
        spans = np.where(high - low > NOISE * np.abs(high), high - low, 0)
        spans = np.full_like(spans, spans.max()) if one_scale else spans
        width = total_width / len(spans)
        centers = (np.arange(len(spans)) + 0.5) * width
        return cls(width, centers, low / 2 + high / 2, np.where(spans > 0, spans, np.inf))

    def x(self, values: Array) -> Array:
        return self.centers + (values - self.middles) / self.spans * FILL * self.width


def plot_references(result: Result, *, ax: Axes | None = None) -> Axes:
    """The reference solutions as upright lines, and each alternative's gap to them on every criterion.

    The distances that the method makes of the gaps stand at the right, with the score. Weighted values
    share one scale, so a heavier criterion is wider. Of more than 30 alternatives, the best 30 are drawn.
    """
    require_result(result, "plot_references")
    ax = new_axes(ax, height=min(4.2, 1.9 + 0.36 * len(result.problem.alternatives)))
    ax.spines["bottom"].set_visible(False)
    ax.tick_params(axis="x", length=0)
    draw_references(ax, result)
    return ax


def draw_references(ax: Axes, result: Result) -> None:
    """All that changes with the result. The sliders call this again on the same axes."""
    method, order = result.method, best_first(result)
    labels, palette = result.problem.alternatives, colors(result.problem.alternatives)
    headroom = max(0.7, len(order) / 11)
    size = label_rows(ax, list(labels[order]), headroom)
    ax.set_xlim(0, width := room(ax)[0])
    heading = -0.5 - headroom / 2

    left = _write_numbers(ax, _numbers(result).iloc[order], width, heading, size)
    tables = [result.steps[name] for name in method.references]
    values = array_of(result, method.space)[: len(labels)]
    in_own_units = method.space == "matrix"
    strips = Strips.fitted(np.vstack([values, *tables]), left, one_scale=not in_own_units)
    _draw_lines(ax, strips, tables, heading, len(order) - 0.5)
    _draw_gaps(ax, strips, values[order], tables[0], [palette[label] for label in labels[order]], size)
    _name_criteria(ax, strips, result)

    scale = "Each criterion in its own units" if in_own_units else f"{method.space.capitalize()} values"
    gaps = f"Bars: gaps to {tables[0].index[0]}"
    ax.set_xlabel(f"{scale}. {gaps}{shown_of(len(labels))}", size=SMALL_SIZE + 1, color=MUTED)
    set_title(ax, verdict(result))


def _numbers(result: Result) -> pd.DataFrame:
    """The distances, unless they are the gaps themselves, and then the score."""
    name = result.method.distances
    summed = name != "scores" and result.method.steps[name].layout.columns.over is None
    return pd.concat([*([result.steps[name]] if summed else []), result.scores], axis=1)


def _write_numbers(ax: Axes, numbers: pd.DataFrame, right: float, heading: float, size: float) -> float:
    """Write the columns leftward from `right`, and return where they end. A narrow panel gets the score."""
    names = list(numbers)[::-1] if right > 330 else [numbers.columns[-1]]
    for name in names:
        weight, texts = "bold" if name == names[0] else "normal", [*map(score_text, numbers[name])]
        write(ax, right, heading, name, ha="right", size=SMALL_SIZE, weight=weight)
        for row, text in enumerate(texts):
            write(ax, right, row, text, ha="right", size=min(size, 11), weight=weight)
        longest = "0" * max(7, *map(len, texts))
        right -= 6 + max(text_width(name, SMALL_SIZE), text_width(longest, min(size, 11), weight))
    return right


def _draw_lines(ax: Axes, strips: Strips, tables: list[pd.DataFrame], heading: float, bottom: float) -> None:
    """An upright line for each reference. Of many tiers, the first and the last are named."""

    def upright(xs: Array, **look: object) -> None:
        ax.add_collection(LineCollection([[(x, -0.5), (x, bottom)] for x in xs], **look), autolim=False)

    for table in tables:
        if 2 < len(table) <= MOST_ROWS:
            upright(strips.x(table.to_numpy()[1:-1]).ravel(), color=FAINT, linewidth=1, zorder=1)
    named = {table.index[i]: strips.x(table.to_numpy()[i]) for table in tables for i in (0, -1)}
    looks = {name: {"color": INK, "linewidth": 1.4, "linestyle": x} for name, x in zip(named, DASHES)}  # noqa: B905
    for name, xs in named.items():
        upright(xs, zorder=2, **looks[name])

    widths = np.array([text_width(name, SMALL_SIZE) + 4 for name in named])
    if widths.sum() > strips.width:
        handles = [Line2D([], [], label=name, **look) for name, look in looks.items()]
        place = {"loc": "center left", "bbox_to_anchor": (0, heading), "bbox_transform": ax.transData}
        legend = ax.legend(handles=handles, ncols=len(named), fontsize=SMALL_SIZE, frameon=False, **place)
        legend.set_in_layout(False)
        return
    for center, xs in zip(strips.centers, np.transpose([*named.values()]), strict=True):
        apart = spread(xs, widths, center - strips.width / 2, center + strips.width / 2)
        for name, x in zip(named, apart, strict=True):
            write(ax, x, heading, name, size=SMALL_SIZE)


def _draw_gaps(
    ax: Axes, strips: Strips, values: Array, references: pd.DataFrame, row_colors: list[str], size: float
) -> None:
    """A dot for each value, a bar from it to the first reference, and a thread to the last."""
    xs = strips.x(values)
    rows, columns = np.indices(xs.shape).reshape(2, -1)
    dots, color = np.column_stack([xs.ravel(), rows]), [row_colors[row] for row in rows]
    for reference, thickness in ((-1, 1), (0, size / 2)):
        ends = np.column_stack([strips.x(references.to_numpy()[reference])[columns], rows])
        gaps = LineCollection(list(np.stack([dots, ends], axis=1)), colors=color, linewidths=thickness)
        gaps.set(alpha=0.6, capstyle="butt")
        ax.add_collection(gaps, autolim=False)
    ax.scatter(*dots.T, s=min(0.9 * size, strips.width / 3) ** 2, c=color, linewidths=0, zorder=3)


def _name_criteria(ax: Axes, strips: Strips, result: Result) -> None:
    """Under each strip its criterion. Very narrow strips are named at intervals."""
    criteria = result.problem.criteria
    size = 12 if strips.width > 70 else SMALL_SIZE - 1
    every = int(np.ceil(22 / strips.width))
    names = []
    for label in criteria[::every]:
        fitting = (plain(label, most) for most in range(30, 2, -1))
        names.append(next((x for x in fitting if text_width(x, size) < strips.width * every - 4), "…"))
    ax.set_xticks(strips.centers[::every], names, size=size, **font("".join(names)))
