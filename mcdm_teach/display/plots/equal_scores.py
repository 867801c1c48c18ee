"""Lines of equal score over two criteria, which show what a method will trade for what."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ...analysis.newcomer import scores_at
from ...model.arithmetic import NOISE, Array
from ...model.result import Result
from ..style import PAPER, SMALL_SIZE, colors, font, new_axes, plain, room, set_title, text_size
from .labels import label_points
from .parts import best_first, first_place, require_result

GRID, BANDS, MOST_LINES = 121, 10, 10


def plot_equal_scores(result: Result, *, ax: Axes | None = None) -> Axes:
    """For two criteria: the alternatives as points, on bands of equal score that darken toward better.

    A line in an alternative's color joins the points that would tie with it, if the references and scales
    stayed as they are. The best ten get one.
    """
    require_result(result, "plot_equal_scores", criteria=2)
    problem, order = result.problem, best_first(result)
    points, palette = problem.matrix.to_numpy(), colors(problem.alternatives)
    xs, ys = np.meshgrid(*map(_across, points.T))
    sign = -1 if result.method.smaller_is_better else 1
    merit = sign * scores_at(result, np.column_stack([xs.ravel(), ys.ravel()])).reshape(xs.shape)
    merit = np.ma.masked_invalid(merit)

    ax = new_axes(ax, width=6.5, height=4.2)
    # Bands of equal area, since some scores grow without bound toward one corner.
    levels = (
        np.unique(np.quantile(merit.compressed(), np.linspace(0, 1, BANDS + 1))) if merit.count() else [0]
    )
    if levels[-1] - levels[0] > NOISE:
        grays = colormaps["Greys"](np.linspace(0.04, 0.42, len(levels) - 1))
        ax.contourf(xs, ys, merit, levels=levels, colors=grays)
        for place, (label, score) in enumerate(result.scores.iloc[order[:MOST_LINES]].items()):
            if merit.min() < sign * score < merit.max():
                look: dict[str, Any] = {
                    "colors": palette[label],
                    "linewidths": 1.5 if place else 3,
                    "linestyles": "solid",
                }
                ax.contour(xs, ys, merit, levels=[sign * score], zorder=3 - place / MOST_LINES, **look)
    ax.scatter(points[:, 0], points[:, 1], c=list(palette.values()), s=90, edgecolors=PAPER, zorder=5)
    ax.use_sticky_edges = False
    ax.margins(0.09)
    ax.locator_params(nbins=4)

    size, (width, height) = text_size(ax), room(ax)
    for axis, length, (name, direction) in zip(
        (ax.xaxis, ax.yaxis), (width, height), problem.directions.items(), strict=True
    ):
        axis.set_label_text(
            f"{plain(name, max(6, int(length / size / 0.55) - 6))} ({direction})", **font(str(name))
        )
    crowded = len(order) > MOST_LINES or size == SMALL_SIZE
    names = [plain(label, 12 if crowded else 24) for label in problem.alternatives[order]]
    label_points(ax, points[order], names, SMALL_SIZE if crowded else size)
    key = "" if size == SMALL_SIZE else ". Darker is better"
    set_title(ax, f"{result.method.title}: {first_place(result.ranks)}{key}")
    return ax


def _across(values: Array) -> Array:
    """From the least value to the greatest. Beyond them a point would move the references."""
    low, high = values.min(), values.max()
    margin = 0 if high - low > NOISE * abs(high) else 0.1 * abs(high) or 0.1
    return np.linspace(low - margin, high + margin, GRID)
