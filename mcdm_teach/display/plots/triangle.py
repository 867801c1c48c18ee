"""All the weights that three criteria can have, colored by the winner."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Polygon
from scipy.ndimage import distance_transform_edt

from ...analysis.sensitivity import batch_size, ranks_under
from ...model.arithmetic import Array
from ...model.progress import pieces
from ...model.result import Result
from ..style import FAINT, INK, PAPER, SMALL_SIZE, colors, new_axes, plain, set_title, text_size, write
from .labels import label_points
from .parts import first_place, require_result

TOP = np.sqrt(3) / 2
# Where the first, second and third criterion has all the weight.
CORNERS = np.array([(0, 0), (1, 0), (0.5, TOP)])
PIXELS = 300
TIE, OUTSIDE = -1, -2


def plot_weight_triangle(result: Result, *, ax: Axes | None = None) -> Axes:
    """For three criteria: the triangle of all weights that sum to 1, in the color of each one's winner.

    A corner gives one criterion all the weight. The problem's own weights are marked, and each winner is
    labeled with its share of the area. Gray is a tie.
    """
    require_result(result, "plot_weight_triangle", criteria=3)
    problem = result.problem
    xs, ys = np.meshgrid(*((np.arange(PIXELS) + 0.5) / PIXELS * side for side in (1, TOP)))
    winners = _winners(result, xs, ys)
    ax = new_axes(ax, width=7, height=4.2)
    ax.set_axis_off()
    _paint(ax, winners, list(colors(problem.alternatives).values()))

    size = text_size(ax)
    for (x, y), name in zip(CORNERS, problem.criteria, strict=True):
        write(ax, x, y + (0.05 if y else -0.06), f"all on {plain(name, int(2 * size) - 8)}", size=size)
    weights = problem.weights.to_numpy()
    here = weights / weights.sum() @ CORNERS
    ax.plot(*here, marker="*", markersize=17, color=PAPER, markeredgecolor=INK, zorder=7)

    found, areas = np.unique(winners[winners != OUTSIDE], return_counts=True)
    shares = dict(sorted(zip(found, areas / areas.sum(), strict=True), key=lambda each: -each[1]))
    points, texts = [here], [", ".join(f"{weight:.2f}" for weight in weights)]
    for winner, share in shares.items():
        deepest = distance_transform_edt(np.pad(winners == winner, 1))[1:-1, 1:-1].argmax()
        points.append(np.array([xs.flat[deepest], ys.flat[deepest]]))
        name = "tie" if winner == TIE else plain(problem.alternatives[winner], 16)
        texts.append(f"{name}: {_percent(share)}")
    centered = [False, *[True] * len(shares)]
    label_points(ax, np.array(points), texts, size if len(shares) < 6 else SMALL_SIZE, centered=centered)
    ax.set(xlim=(-0.3, 1.3), ylim=(-0.11, TOP + 0.1), aspect="equal")
    set_title(ax, _finding(result, shares))
    return ax


def _winners(result: Result, xs: Array, ys: Array) -> Array:
    """For each pixel the position of the winner, or `TIE`, or `OUTSIDE`."""
    third = ys / TOP
    weights = np.stack([1 - xs - third / 2, xs - third / 2, third], axis=-1)
    inside = (weights > 0).all(axis=-1)
    sets, found = weights[inside], []
    for batch in pieces(len(sets), batch_size(result.problem), "Trying weights"):
        first = ranks_under(result.problem, result.method, sets[batch], result.options) == 1
        found.append(np.where(first.sum(axis=1) == 1, first.argmax(axis=1), TIE))
    winners = np.full(xs.shape, OUTSIDE)
    winners[inside] = np.concatenate(found)
    return winners


def _paint(ax: Axes, winners: Array, palette: list[str]) -> None:
    pixels = to_rgba_array([*palette, PAPER, FAINT])[winners]
    ax.imshow(pixels, origin="lower", extent=(0, 1, 0, TOP), interpolation="antialiased")
    # Borders tell neighbors apart even where there are more alternatives than colors.
    for winner in np.unique(winners[winners >= 0]):
        region = np.ma.masked_where(winners == OUTSIDE, winners == winner).astype(float)
        if region.min() < region.max():
            ax.contour(region, [0.5], origin="lower", extent=(0, 1, 0, TOP), colors=PAPER, linewidths=1.5)
    ax.add_patch(Polygon(CORNERS, fill=False, edgecolor=INK, linewidth=1.5, zorder=3))


def _percent(share: float) -> str:
    return "<1%" if share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def _finding(result: Result, shares: dict[int, float]) -> str:
    ranks = result.ranks
    finding = f"{result.method.title}: {first_place(ranks)}"
    if (ranks == 1).sum() > 1:
        return f"{finding} at the star"
    share = shares.get(int(ranks.argmin()), 0)
    return (
        f"{finding} at any weights"
        if share == 1
        else f"{finding} at the star, and on {_percent(share)} of the area"
    )
