"""A method's reference solutions, and how far each alternative stands from them.

The picture is laid out like a table: a row for each alternative, a strip for each criterion, and then
the distances and the score. Across, its coordinates are points from the left edge.
"""

import textwrap
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ...model.arithmetic import NOISE, Array
from ...model.problem import Problem, arrays_of
from ...model.result import Result, array_of
from ..style import (
    FAINT,
    INK,
    MUTED,
    SMALL_SIZE,
    TEXT_SIZE,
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
from .parts import (
    MOST_ROWS,
    best_first,
    first_to_fit,
    label_rows,
    require_result,
    score_text,
    shown_of,
    verdict,
)

DASHES: tuple[Any, ...] = ("solid", "dashed", "dotted", "dashdot")
LINE: dict[str, Any] = {"color": INK, "linewidth": 1.4}
# The share of its slot that the widest strip takes.
FILL = 0.74


@dataclass(frozen=True)
class Strips:
    """Where each criterion's values fall in the picture."""

    width: float
    centers: Array
    middles: Array
    spans: Array
    stretch: Array

    @classmethod
    def fitted(cls, values: Array, total_width: float, weights: Array | None) -> "Strips":
        """On one scale, or each on its own and as wide as its entry in `weights`."""
        low, high = values.min(axis=0), values.max(axis=0)
        spans = np.where(high - low > NOISE * np.abs(high), high - low, 0)
        sizes = spans if weights is None else weights
        width = total_width / len(spans)
        centers, stretch = (np.arange(len(spans)) + 0.5) * width, FILL * width * (sizes / (sizes.max() or 1))
        return cls(width, centers, low / 2 + high / 2, np.where(spans > 0, spans, np.inf), stretch)

    def x(self, values: Array) -> Array:
        return self.centers + (values - self.middles) / self.spans * self.stretch


def plot_references(result: Result, *, ax: Axes | None = None) -> Axes:
    """The reference solutions as upright lines, and each alternative's gap to them on every criterion.

    The distances that the method makes of the gaps stand at the right, with the score. Values are those
    that the method takes its references from. Of more than 30 alternatives, the best 30 are drawn.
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
    own_units = method.space == "matrix"
    headroom = max(0.7, len(order) / 11) * (1.4 if own_units else 1)
    size = label_rows(ax, list(labels[order]), headroom)
    ax.set_xlim(0, width := room(ax)[0])
    heading = -0.5 - headroom / 2

    left = _write_numbers(ax, _numbers(result).iloc[order], width, heading, size)
    tables = [result.steps[name] for name in method.references]
    values = array_of(result, method.space)[: len(labels)]
    weights = array_of(result, "weights")[0] if own_units else None
    strips = Strips.fitted(np.vstack([values, *tables]), left, weights)
    named = _draw_lines(ax, strips, tables, len(order) - 0.5)
    _name_lines(ax, strips, named, heading, with_values=own_units)
    _draw_gaps(ax, strips, values[order], tables[0], [palette[label] for label in labels[order]], size)
    _name_criteria(ax, strips, result.problem, values)

    scale = "Panel width: weight. Dot: value" if own_units else f"Dot: {method.space} value"
    key = f"{scale}. Bar: gap to {tables[0].index[0]}. Arrow: better direction{shown_of(len(labels))}"
    ax.set_xlabel(key, size=min(SMALL_SIZE + 1, int(0.95 * width / text_width(key, 1))), color=MUTED)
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
        right -= 9 + max(text_width(name, SMALL_SIZE), text_width(longest, min(size, 11), weight))
    return right


def _draw_lines(ax: Axes, strips: Strips, tables: list[pd.DataFrame], bottom: float) -> dict[str, Array]:
    """An upright line for each reference. Returns those to name: of many tiers, the first and the last."""

    def upright(values: Array, **look: Any) -> None:
        lines = [[(x, -0.5), (x, bottom)] for x in strips.x(values).ravel()]
        ax.add_collection(LineCollection(lines, **look), autolim=False)

    for table in tables:
        if 2 < len(table) <= MOST_ROWS:
            upright(table.to_numpy()[1:-1], color=FAINT, linewidth=1, zorder=1)
    named = {table.index[i]: table.to_numpy()[i] for table in tables for i in (0, -1)}
    for values, dashes in zip(named.values(), cycle(DASHES)):
        upright(values, linestyle=dashes, zorder=2, **LINE)
    return named


def _name_lines(ax: Axes, strips: Strips, named: dict[str, Array], y: float, with_values: bool) -> None:
    """Names above the lines, or a legend if the strips are too narrow for them."""
    texts = [[f"{name}\n{x:.4g}" if with_values else name for x in xs] for name, xs in named.items()]
    widths = np.array([[text_width(text, SMALL_SIZE) + 8 for text in row] for row in texts])
    if widths.sum(axis=0).max() > strips.width:
        keys = [Line2D([], [], label=name, linestyle=x, **LINE) for name, x in zip(named, cycle(DASHES))]
        place: dict[str, Any] = {
            "loc": "center left",
            "bbox_to_anchor": (0, y),
            "bbox_transform": ax.transData,
        }
        legend = ax.legend(
            handles=keys, ncols=len(keys), fontsize=SMALL_SIZE, labelcolor=INK, frameon=False, **place
        )
        legend.set_in_layout(False)
        return
    xs = strips.x(np.array([*named.values()]))
    for j, center in enumerate(strips.centers):
        apart = spread(xs[:, j], widths[:, j], center - strips.width / 2, center + strips.width / 2)
        for row, x in zip(texts, apart, strict=True):
            write(ax, x, y, row[j], size=SMALL_SIZE)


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
    ax.scatter(xs.ravel(), rows, s=min(0.9 * size, strips.width / 3) ** 2, c=color, linewidths=0, zorder=3)


def _name_criteria(ax: Axes, strips: Strips, problem: Problem, values: Array) -> None:
    """Under each strip its criterion, and an arrow toward better. Narrow strips are named at intervals."""
    given = arrays_of(problem)
    merit, columns = np.where(given["directions"] == "max", 1, -1) * given["matrix"], range(values.shape[1])
    rises = np.sign(values[merit.argmax(axis=0), columns] - values[merit.argmin(axis=0), columns])
    size, every = TEXT_SIZE if strips.width > 70 else SMALL_SIZE - 1, int(np.ceil(36 / strips.width))
    names = []
    for label, rise in zip(problem.criteria[::every], rises[::every], strict=True):
        arrow = "{} →" if rise > 0 else "← {}" if rise < 0 else "{}"
        forms = (arrow.format(_on_two_lines(label, most)) for most in range(30, 2, -1))
        names.append(first_to_fit(forms, strips.width * every - 6, size))
    ax.set_xticks(strips.centers[::every], names, size=size, **font("".join(names)))


def _on_two_lines(label: object, most: int) -> str:
    first, *rest = textwrap.wrap(str(label), most, break_long_words=False) or [""]
    return plain(first, most) + (f"\n{plain(' '.join(rest), most)}" if rest else "")
