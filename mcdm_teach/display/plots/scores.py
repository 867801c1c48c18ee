"""The scores as bars."""

from matplotlib.axes import Axes

from ...model.result import Result
from ..style import MUTED, colors, new_axes, room, set_title, text_width, write
from .parts import bar_lengths, best_first, label_rows, require_result, score_text, shown_of, verdict


def plot_scores(result: Result, *, ax: Axes | None = None) -> Axes:
    """A bar for each alternative's score, best at the top. Of more than 30, the best 30 are drawn."""
    require_result(result, "plot_scores")
    scores = result.scores.iloc[best_first(result)]
    ax = new_axes(ax, width=8, height=min(4.2, 1.3 + 0.4 * len(scores)))
    size = label_rows(ax, list(scores.index))

    lengths, texts = bar_lengths(scores.to_numpy()), [f" {score_text(score)}" for score in scores]
    color = colors(result.problem.alternatives)
    ax.barh(range(len(scores)), lengths, height=0.7, color=[color[label] for label in scores.index])
    ax.axvline(0, color=MUTED, linewidth=1)
    for row, (length, text) in enumerate(zip(lengths, texts, strict=True)):
        write(ax, max(length, 0), row, text, ha="left", size=size)
    low, high = min(lengths.min(), 0), max(lengths.max(), 0)
    for_text = min(0.5, max(text_width(text, size) for text in texts) / room(ax)[0])
    ax.set_xlim(low, low + (high - low or 1) / (1 - for_text))

    better = "smaller" if result.method.smaller_is_better else "larger"
    ax.set_xlabel(f"Score {scores.name}: {better} is better{shown_of(len(result.scores))}")
    set_title(ax, verdict(result))
    return ax
