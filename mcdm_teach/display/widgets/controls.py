"""Controls for the weights and for a method's own options."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from ...model.arithmetic import NOISE, Array
from ...model.method import Method
from ...model.options import Number, Option
from ...model.problem import Problem
from .parts import label, label_width

_STRETCH = {"width": "auto", "flex": "1 1 auto"}


class WeightControls(widgets.VBox):
    """A slider for each weight. When one moves, the others share the rest in their old proportions."""

    def __init__(self, problem: Problem, changed: Callable[[], None], max_height: int) -> None:
        self._start: Array = problem.weights.to_numpy()
        self._changed, self._showing = changed, False
        self.sliders = [
            widgets.FloatSlider(min=0, max=1, step=0.01, readout_format=".3f", layout=_STRETCH)
            for _ in problem.criteria
        ]
        self.reset()
        self.enable(True)
        for j, slider in enumerate(self.sliders):
            slider.observe(partial(self._moved, j), "value")
        width = label_width(list(problem.criteria), most=120)
        rows = [
            widgets.HBox([label(name, width), slider], layout={"flex": "none"})
            for name, slider in zip(problem.criteria, self.sliders, strict=True)
        ]
        super().__init__(rows, layout={"max_height": f"{max_height}px", "overflow": "hidden auto"})

    def enable(self, enabled: bool) -> None:
        for slider in self.sliders:
            slider.disabled = not enabled or len(self.sliders) == 1

    def reset(self) -> None:
        self._proportions, self._held = self._start, -1
        self._show(self._start)

    def _moved(self, j: int, change: Any) -> None:
        if self._showing:
            return
        # The proportions date from when this slider was picked up, so they survive a trip to 1 and back.
        if j != self._held:
            self._proportions, self._held = self.weights, j
        others = np.delete(self._proportions, j)
        others = others if others.any() else np.ones_like(others)
        self._show(np.insert((1 - change.new) * others / others.sum(), j, change.new))
        self._changed()

    def _show(self, weights: Array) -> None:
        self.weights, self._showing = weights, True
        try:
            for slider, weight in zip(self.sliders, weights, strict=True):
                slider.value = weight
        finally:
            self._showing = False


class OptionControls(widgets.VBox):
    """A slider for each number that a method takes, and a checkbox or a list for each choice."""

    def __init__(self, method: Method, options: Mapping[str, Any], changed: Callable[[Any], None]) -> None:
        self._start = method.checked(options)
        self.controls = {name: _control(method.options[name], x) for name, x in self._start.items()}
        for control in self.controls.values():
            control.observe(changed, "value")
        super().__init__(list(self.controls.values()))

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def reset(self) -> None:
        for name, control in self.controls.items():
            control.value = self._start[name]


def _control(option: Option, value: Any) -> widgets.ValueWidget:
    shared = {
        "value": value,
        "description": option.symbol,
        "tooltip": f"{option.symbol}: {option.meaning}",
        "style": {"description_width": "initial"},
        "layout": {"width": "auto"},
    }
    if isinstance(option, Number):
        low, high, step = option.slider
        reach = {"min": min(low, value), "max": max(high, value), "step": step}
        return widgets.FloatSlider(readout_format=".3f", **reach, **shared)
    if isinstance(value, bool):
        return widgets.Checkbox(indent=False, **shared)
    return widgets.Dropdown(options=option.choices, **shared)


def uses_weights(problem: Problem, method: Method, options: Mapping[str, Any]) -> bool:
    """Whether two quite different sets of weights give different scores."""
    ramp = np.arange(1.0, len(problem.criteria) + 1)[np.newaxis] ** 2
    one, other = (
        method.calculate(problem, options, weights / weights.sum())["scores"]
        for weights in (ramp, np.ones_like(ramp))
    )
    return not np.allclose(one, other, rtol=0, atol=NOISE)
