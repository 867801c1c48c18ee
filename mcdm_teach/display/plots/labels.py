"""Labels that keep out of each other's way."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox

from ...model.arithmetic import Array
from ..style import INK, MUTED, PAPER, font

_AROUND = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]
# In points from the mark. Beyond the first, a line leads back to it.
_REACHES = (5, 16, 28, 42, 60)


def spread(wanted: Array, sizes: Array, low: float, high: float) -> Array:
    """Centers near those `wanted`, in the same order, for labels in a line between `low` and `high`."""
    centers, order = np.array(wanted, dtype=float), np.argsort(wanted, kind="stable")
    for i in order:
        centers[i] = max(centers[i], low + sizes[i] / 2)
        low = centers[i] + sizes[i] / 2
    for i in order[::-1]:
        centers[i] = min(centers[i], high - sizes[i] / 2)
        high = centers[i] - sizes[i] / 2
    return centers


def label_points(ax: Axes, points: Array, texts: Sequence[str], size: float) -> None:
    """Write each text beside its point. Where room runs out, the last ones are left out."""
    look: dict[str, Any] = {
        "xytext": (0, 0),
        "textcoords": "offset points",
        "bbox": {"boxstyle": "round,pad=0.12", "facecolor": PAPER, "edgecolor": "none", "alpha": 0.85},
        "arrowprops": {"arrowstyle": "-", "color": MUTED, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 3},
    }
    labels = [
        ax.annotate(text, tuple(point), ha="center", va="center", size=size, color=INK, **look | font(text))
        for text, point in zip(texts, points, strict=True)
    ]
    for label in labels:
        label.set(in_layout=False, zorder=6)
    ax.add_artist(_Arranger(labels))


class _Arranger(Artist):
    """Moves the labels just before they are drawn, because only then is the size of the axes known."""

    def __init__(self, labels: list[Annotation]) -> None:
        super().__init__()
        self.labels = labels
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        assert self.axes is not None
        frame, point = self.axes.bbox, self.axes.figure.dpi / 72
        marks = self.axes.transData.transform([label.xy for label in self.labels])
        taken = [Bbox([mark, mark]).padded(4.5 * point) for mark in marks]
        for label, mark in zip(self.labels, marks, strict=True):
            label.set_visible(True)
            half = np.array(Text.get_window_extent(label, renderer).size) / 2 + 1.5 * point
            for reach, way in product(_REACHES, _AROUND):
                offset = np.multiply(way, half + reach * point)
                box = Bbox([mark + offset - half, mark + offset + half])
                if frame.contains(*box.min) and frame.contains(*box.max) and not box.count_overlaps(taken):
                    label.xyann = tuple(offset / point)
                    assert label.arrow_patch is not None
                    label.arrow_patch.set_visible(reach > _REACHES[0])
                    taken.append(box)
                    break
            else:
                label.set_visible(False)
