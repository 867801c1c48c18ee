"""What the widgets are built from: a frame, a picture that is redrawn in place, and safe text."""

import html
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ...model.tables import escape
from ..style import DPI, PAPER, room, shortened, text_width


class Panel(widgets.VBox):
    """A whole widget. Where it cannot run, as on GitHub, one fixed line stands in its place."""

    _name = "widget"
    _busy = False

    def __repr__(self) -> str:
        return f"Run this cell to get the {self._name}."

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Change several controls without a redraw for each."""
        was, self._busy = self._busy, True
        try:
            yield
        finally:
            self._busy = was

    def _refresh(self, _change: object = None) -> None:
        if not self._busy:
            with self._quietly():
                self._update()

    def _update(self) -> None:
        raise NotImplementedError


class LivePicture(widgets.Image):
    """One figure, laid out once and then redrawn. pyplot never hears of it, so it cannot pile up there.

    Drawing is done before the callback returns. The browser sends a slider's next value only after that,
    and skips those in between, so a drag builds no backlog.
    """

    def __init__(self, width: float, height: float, start: Callable[[Axes], object]) -> None:
        super().__init__(format="png", layout={"max_width": "100%", "object_fit": "contain", "margin": "0"})
        figure = Figure((width, height), dpi=DPI, facecolor=PAPER, layout="constrained")
        self._canvas, self.ax = FigureCanvasAgg(figure), figure.add_subplot()
        start(self.ax)
        # The title may grow from one drawing to the next, so the layout leaves room for the largest.
        self.ax.title.set(text="Ag", size=15)
        figure.draw_without_rendering()
        figure.set_layout_engine(None)
        for axis in (self.ax.xaxis, self.ax.yaxis):
            # Left free, an axis label measures all the ticks at every drawing to find its place.
            axis.set_label_coords(*axis.label.get_position(), transform=axis.label.get_transform())

    def redraw(self, draw: Callable[[Axes], object]) -> None:
        """Replace the marks, and keep the axes and their ticks, which are slow to make."""
        ax = self.ax
        for artist in [*ax.texts, *ax.lines, *ax.collections, *filter(None, [ax.get_legend()])]:
            artist.remove()
        draw(ax)
        if "\n" in (title := ax.get_title()):
            title = title.replace("\n", " ")
            ax.title.set(text=title, size=0.92 * room(ax)[0] / text_width(title, 1, "bold"))
        self._canvas.draw()
        png = io.BytesIO()
        Image.fromarray(np.asarray(self._canvas.buffer_rgba())).save(png, "png", compress_level=1)
        self.value = png.getvalue()


def label(text: object, width: int, tip: str = "") -> widgets.HTML:
    """A user's label, cut to `width` pixels. A control's own description would read $…$ as a formula."""
    whole, cut = html.escape(tip or str(text)), escape(shortened(text, width // 7))
    return widgets.HTML(
        f'<div title="{whole}" style="white-space:nowrap;overflow:hidden">{cut}</div>',
        layout={"width": f"{width}px", "flex": "none"},
    )


def label_width(labels: Sequence[object], most: int) -> int:
    """Pixels for the longest of these labels."""
    return min(most, 14 + 8 * max(len(str(each)) for each in labels))


def sentences(*texts: object, bold: bool = False) -> str:
    """HTML with a line for each text that is not empty."""
    style = f"line-height:1.4;margin:3px 0{';font-weight:bold;font-size:1.15em' * bold}"
    return "".join(f'<div style="{style}">{escape(text)}</div>' for text in texts if text)


def reset_button(reset: Callable[[], None]) -> widgets.Button:
    button = widgets.Button(description="Reset", tooltip="Back to the starting values", icon="undo")
    button.layout = {"width": "90px", "flex": "none"}
    button.on_click(lambda _: reset())
    return button


def side_by_side(left: Sequence[widgets.Widget], width: int, right: Sequence[widgets.Widget]) -> widgets.HBox:
    """Controls `width` pixels wide, and their outcome beside them, or below in a narrow window."""
    controls = widgets.VBox(left, layout={"width": f"{width}px", "flex": "none", "margin": "0 12px 0 0"})
    outcome = widgets.VBox(right, layout={"flex": "1 1 420px", "min_width": "0", "align_items": "flex-start"})
    return widgets.HBox([controls, outcome], layout={"flex_flow": "row wrap"})
