"""A method's own parameters, such as VIKOR's γ, and the values that they may take."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from .errors import ProblemError


@dataclass(frozen=True)
class Number:
    """A number from `low` to `high`. `slider` is the part worth exploring: first, last and step."""

    symbol: str
    meaning: str
    low: float
    high: float
    slider: tuple[float, float, float]
    low_allowed: bool = True

    def checked(self, name: str, value: Any) -> float:
        is_number = isinstance(value, float | Real) and not isinstance(value, bool)
        if is_number and self.low <= value <= self.high and (self.low_allowed or value > self.low):
            return float(value)
        bound = "≤" if self.low_allowed else "<"
        raise ProblemError(
            f"{name}={value!r} is not possible. "
            f"Use a number with {self.low:g} {bound} {self.symbol} ≤ {self.high:g}."
        )


@dataclass(frozen=True)
class Choice:
    """One of a few values."""

    symbol: str
    meaning: str
    choices: tuple[Any, ...]

    def checked(self, name: str, value: Any) -> Any:
        if getattr(value, "ndim", 0) == 0 and value in self.choices:
            return self.choices[self.choices.index(value)]
        raise ProblemError(f"{name}={value!r} is not possible. Use {' or '.join(map(repr, self.choices))}.")


Option = Number | Choice
