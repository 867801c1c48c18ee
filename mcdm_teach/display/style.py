"""The look that all pictures share. Nothing here changes matplotlib's global settings."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

# Okabe and Ito's colors without black and yellow, then four of Paul Tol's muted ones.
PALETTE = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"),
    *("#332288", "#999933", "#882255", "#44AA99"),
)
INK, MUTED, FAINT, PAPER = "#222222", "#666666", "#DDDDDD", "#FFFFFF"
TITLE_SIZE, TEXT_SIZE, SMALL_SIZE = 14, 12, 10
# In inches of 100 pixels: this leaves room for two lines of text on a 1280 × 720 slide.
WIDTH, HEIGHT, DPI = 9.0, 4.1, 100

_colors_given: dict[str, str] = {}


def colors(alternatives: Iterable[Hashable]) -> dict[Hashable, str]:
    """The color of each alternative, which it keeps when others come and go.

    A1, A2 … take the palette in order. Any other label takes the color least used among its companions
    when it is first drawn, and keeps that for as long as Python runs.
    """
    names = {label: str(label) for label in alternatives}
    for name in names.values():
        if numbered := re.fullmatch(r"A([0-9]{1,9})", name):
            _colors_given[name] = PALETTE[(int(numbered[1]) - 1) % len(PALETTE)]
    used = Counter(_colors_given[name] for name in names.values() if name in _colors_given)
    for name in names.values():
        if name not in _colors_given:
            _colors_given[name] = min(PALETTE, key=used.__getitem__)
            used[_colors_given[name]] += 1
    return {label: _colors_given[name] for label, name in names.items()}


def shortened(label: object, most: int) -> str:
    """A label on one line of at most `most` characters. Labels often differ at the end, so that stays."""
    text = " ".join(str(label).split())
    tail = (most - 1) // 2
    return text if len(text) <= most else f"{text[: most - 1 - tail]}…{text[len(text) - tail :]}"


def plain(label: object, most: int = 24) -> str:
    """A label, shortened, that matplotlib will not read as a formula."""
    return shortened(label, most).replace("$", r"\$")


def new_axes(ax: Axes | None = None, *, width: float = WIDTH, height: float = HEIGHT) -> Axes:
    """`ax`, or the axes of a new figure, in the course's look.

    The paper is white and opaque, so that one stored picture reads in a light theme and in a dark one.
    """
    if ax is None:
        _, ax = plt.subplots(figsize=(width, height), dpi=DPI, facecolor=PAPER, layout="constrained")
    ax.set_facecolor(PAPER)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(MUTED)
    ax.tick_params(labelsize=TEXT_SIZE, color=MUTED, labelcolor=INK)
    for label in (ax.xaxis.label, ax.yaxis.label):
        label.set(size=TEXT_SIZE, color=INK)
    return ax


def set_title(ax: Axes, finding: str) -> None:
    """State the finding above the picture. Pass any user's label in it through `plain`."""
    ax.set_title(finding, fontsize=TITLE_SIZE, color=INK, fontweight="bold")
