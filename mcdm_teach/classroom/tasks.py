"""What a check cell calls. Each call tells the student how they did, and tells a grader the same."""

import contextlib
import io
import os
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd
from IPython.display import display

from ..analysis.compare import compare
from ..methods import METHODS
from ..model.problem import Problem
from ..model.step import Step
from ..model.tables import escape
from .check import check
from .variants import unseen_problems

OUTCOME_TYPE = "application/vnd.mcdm-teach.outcome+json"
# A known slip means that the rest of the work was right.
LEAST_CREDIT_FOR_A_SLIP = 0.5


@dataclass(frozen=True, repr=False)
class Outcome:
    """How a task went. `credit` is the share of its points; `values` are a wrong answer's numbers."""

    credit: float
    message: str
    answered: bool = True
    slip: str | None = None
    method: str = ""
    step: str = ""
    values: Sequence[float] = ()

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        color = "#009e73" if self.credit == 1 else "#d55e00" if self.answered else "#999999"
        style = f"border-left:4px solid {color};padding:0.3em 0.8em;white-space:pre-wrap"
        return f'<div style="{style}">{escape(self.message)}</div>'


NOT_ANSWERED = Outcome(0.0, "Not answered yet.", answered=False)


def check_answer(answer: Any, problem: Problem, method: str, step: str = "scores", **options: Any) -> None:
    """Mark a task that asks for a step, the scores, the ranks, the ranking or VIKOR's compromise set."""
    outcome = _judge(answer, problem, method, step, options)
    if outcome.credit < 1:
        outcome = replace(outcome, method=method, step=step, values=_numbers_in(answer))
    _report(outcome)


def check_function(
    function: Callable[..., Any],
    problem: Problem,
    method: str,
    step: str = "scores",
    *,
    given: Sequence[str] = ("matrix", "weights", "directions"),
    **options: Any,
) -> None:
    """Mark a function that calculates a step, on this problem and on others that the student has not seen.

    `given` names its arguments in order: "matrix", "weights", "directions" or steps of the method.
    """
    others = unseen_problems()
    for trial in (problem, *others):
        arguments = [_argument(name, trial, method, options) for name in given]
        outcome = _try(function, arguments, trial, method, step, options)
        if outcome.credit < 1:
            break
    else:
        outcome = Outcome(1.0, f"Correct, on this problem and on {len(others)} that you have not seen.")
    if outcome.credit < 1 and trial is not problem:
        rows, columns = trial.matrix.shape
        message = (
            f"Right on this problem, but not on another with {rows} alternatives and {columns} criteria. "
            f"Use only the function's arguments, and assume no sizes, labels or directions.\n{outcome}"
        )
        outcome = replace(outcome, message=message)
    _report(outcome)


def check_winners(winners: Any, problem: Problem) -> None:
    """Mark the closing task: each method's top-ranked alternative, in a dict or Series by method."""
    _report(_judge_winners(winners, problem))


def _judge(answer: Any, problem: Problem, method: str, step: str, options: dict[str, Any]) -> Outcome:
    verdict = check(answer, problem, method, step=step, **options)
    credit = 1.0 if verdict.correct else max(verdict.share, LEAST_CREDIT_FOR_A_SLIP if verdict.slip else 0)
    return Outcome(float(credit), str(verdict), bool(verdict.answered), verdict.slip)


def _numbers_in(answer: Any) -> list[float]:
    """The decimal numbers in an answer of any form, so that a grader can tell whose they are."""
    if isinstance(answer, pd.DataFrame | pd.Series | np.ndarray):
        answer = np.asarray(answer).tolist()
    found = re.findall(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?:e-\d+)?", str(answer)[:20_000])
    return [float(number.replace(",", ".")) for number in found]


def _argument(name: str, problem: Problem, method: str, options: dict[str, Any]) -> Any:
    if name in ("matrix", "weights", "directions"):
        return getattr(problem, name)
    return METHODS[method](problem, **options).steps[name].squeeze().copy()


class _SwitchedOff(Exception):
    """The student's function called the library. No `except` in the library catches this."""


def _try(
    function: Any, arguments: list[Any], problem: Problem, method: str, step: str, options: dict[str, Any]
) -> Outcome:
    if function is ...:
        return NOT_ANSWERED
    try:
        # nbgrader takes any warning in a check cell for a failure.
        with (
            patch.object(Step, "run", side_effect=_SwitchedOff),
            warnings.catch_warnings(action="ignore"),
            contextlib.redirect_stderr(io.StringIO()),
        ):
            answer = function(*arguments)
    except _SwitchedOff:
        return Outcome(0.0, "Not yet: this function calls the library's methods. Do the arithmetic yourself.")
    except MemoryError:
        raise
    except Exception as error:
        return Outcome(0.0, f"Not yet: your function stopped with {type(error).__name__}: {error}")
    if answer is None:
        return Outcome(0.0, "Not yet: your function returns nothing. End it with `return`.")
    return _judge(answer, problem, method, step, options)


def _judge_winners(winners: Any, problem: Problem) -> Outcome:
    if winners is ... or winners is None:
        return NOT_ANSWERED
    if not isinstance(winners, Mapping | pd.Series):
        return Outcome(0.0, 'Not yet: give a dict with one winner for each method, such as {"topsis": "A2"}.')
    named = {_plain(method): _plain(label) for method, label in winners.items() if label is not ...}
    if not named:
        return NOT_ANSWERED
    ranks = compare(problem)
    best = {method: set(map(_plain, ranks.index[ranks[method] == 1])) for method in ranks}
    missing = [method.upper() for method in best if method not in named]
    wrong = [method.upper() for method in best if method in named and named[method] not in best[method]]
    right = len(best) - len(missing) - len(wrong)
    if right == len(best):
        return Outcome(1.0, f"Correct: all {right} winners.")
    lines = [f"Not yet: {right} of {len(best)} winners are right."]
    lines += [f"Look again at {', '.join(wrong)}. The winner has rank 1."] * bool(wrong)
    lines += [f"No winner is named for {', '.join(missing)}."] * bool(missing)
    return Outcome(right / len(best), "\n".join(lines))


def _plain(label: Any) -> str:
    return str(label).strip().lower()


def _report(outcome: Outcome) -> None:
    display(outcome)
    # nbgrader gives full marks to any cell that does not raise, and sets this variable when it runs one.
    if outcome.credit < 1 and os.environ.get("NBGRADER_EXECUTION"):
        raise AssertionError(outcome.message)
