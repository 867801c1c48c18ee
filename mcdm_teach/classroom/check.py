"""The self-check: is this answer right, and if not, which cells are off and which slip explains them?"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..methods import find_method
from ..methods.vikor import RULE
from ..model.arithmetic import Array
from ..model.errors import ProblemError, quoted
from ..model.layout import ALTERNATIVES, Layout, fixed
from ..model.method import Method
from ..model.problem import Problem
from ..model.result import array_of
from ..model.tables import Table
from . import slips
from .answers import is_blank, read_alternatives, read_table
from .by_hand import Plan
from .slips import Slip
from .tolerance import DECIMALS, LARGEST_BY_HAND, Honest, here_and_there, honest
from .verdict import Verdict

RANKS = Layout(ALTERNATIVES, fixed("Rank"))
MOST_CELLS_NAMED = 8
# Past this `Plan.effort`, working the method once for each known slip takes too long.
LARGEST_FOR_SLIPS = 500_000
RULES = {"book": "the book's rule, 1/(d−1)", "opricovic": "Opricovic's rule, 1/(m−1)"}


class Finding(NamedTuple):
    """`share` is 1 only for a correct answer. `slips` are those that lead to it, the likeliest first."""

    share: float
    text: str
    slips: Sequence[Slip] = ()
    marked: Table | None = None


def check(
    answer: Any, problem: Problem, method: str | Method, step: str = "scores", **method_options: Any
) -> Verdict:
    """Judge your own answer for a step of a method, its "ranks", its "ranking" or VIKOR's "compromise".

    The answer is a DataFrame, Series, dict, array, list, or cells pasted from a spreadsheet as text. Rounding
    to four decimals on the way is fine. The verdict keeps the right values to itself until you ask for its
    `.expected`.
    """
    result = find_method(method)(problem, **method_options)
    judges: dict[str, Callable[[Any, Plan], Finding]] = dict.fromkeys(result.steps, _judge_table)
    judges |= {"ranks": _judge_ranks, "ranking": _judge_ranking}
    if hasattr(result, "compromise"):
        judges["compromise"] = _judge_compromise
    if not isinstance(step, str) or step not in judges:
        raise ProblemError(f'{result.method.title} has no step "{step}". Choose from {quoted(judges, 20)}.')
    expected = _expected(result, step)
    if is_blank(answer):
        return Verdict(False, False, 0.0, None, expected, "Not answered yet.")
    try:
        finding = judges[step](answer, Plan.of(result, step if step in result.steps else "scores"))
    except ProblemError as unreadable:
        finding = Finding(0.0, f"this answer cannot be checked: {unreadable}")
    correct = finding.share == 1
    lines = [f"{'Correct' if correct else 'Not yet'}: {finding.text}", *_about(finding.slips)]
    slip = finding.slips[0].name if finding.slips else None
    return Verdict(correct, True, float(finding.share), slip, expected, "\n".join(lines), finding.marked)


def _expected(result: Any, step: str) -> Any:
    if step == "compromise":
        return result.compromise()
    return getattr(result, step) if step in ("scores", "ranks", "ranking") else result.steps[step]


def _about(matches: Sequence[Slip]) -> Iterator[str]:
    if matches:
        yield f"Likely slip: {matches[0].name}. {matches[0].advice}"
    if others := dict.fromkeys(slip.name for slip in matches if slip.name != matches[0].name):
        yield f"The same answer also comes from: {'; '.join(others)}."


def _honest(plan: Plan) -> Honest:
    return honest(plan, array_of(plan.result, plan.goal.name))


def _outcomes(attempts: slips.Attempts, plan: Plan) -> Iterator[tuple[Slip, Plan, Array]]:
    """The table that each slip leads to, where it makes a difference."""
    if plan.effort <= LARGEST_FOR_SLIPS:
        exact = array_of(plan.result, plan.goal.name)
        for slip, changed in attempts:
            table = changed.work().tables[changed.goal.name][0]
            if np.isfinite(table).all() and not np.allclose(table, exact, rtol=1e-9, atol=0):
                yield slip, changed, table


def _judge_table(answer: Any, plan: Plan) -> Finding:
    layout, right = plan.goal.layout, _honest(plan)
    values, transposed = read_table(answer, layout, plan.labels)
    wrong = right.wrong_cells(values)
    if transposed:
        numbers = "but some values are off too" if wrong.any() else "though its values are right"
        text = f"the rows and columns have changed places, {numbers}."
        return Finding((1 - wrong.mean()) / 2, text, () if wrong.any() else [slips.TRANSPOSED])
    if not wrong.any():
        return Finding(1.0, f"all {wrong.size} values." if wrong.size > 1 else "the one value.")
    return _cells_off(layout.frame(values, plan.labels), wrong, list(_table_slips(values, plan, right)))


def _table_slips(values: Array, plan: Plan, right: Honest) -> Iterator[Slip]:
    if not np.isfinite(values).all():
        return
    if values.T.shape == values.shape and not right.wrong_cells(values.T).any():
        yield slips.TRANSPOSED
    for slip, changed, table in _outcomes(slips.calculation_slips(plan), plan):
        # Finding the margin is the slow part, so first see whether it is anywhere near.
        is_near = np.abs(values - table).max() <= 0.2 * np.abs(table).max()
        if is_near and not honest(changed, table).wrong_cells(values).any():
            yield slip
    exact, margin = right.tables[0], right.margins[0]
    for decimals in range(2, DECIMALS):
        is_short = np.allclose(values, values.round(decimals), rtol=1e-12, atol=0) and np.ptp(values) > 0
        if is_short and (np.abs(values - exact) <= 0.5 * 10**-decimals + margin).all():
            yield slips.FEW_DECIMALS


def _cells_off(frame: pd.DataFrame, wrong: Array, matches: Sequence[Slip], what: str = "values") -> Finding:
    count, (height, width) = int(wrong.sum()), frame.shape
    whole = wrong.all(axis=0) & (min(height, width) > 1)
    cells = np.argwhere(wrong & ~whole)
    places = [f"all of column {label}" for label in frame.columns[whole]]
    for i, j in cells[:MOST_CELLS_NAMED]:
        row, column = frame.index[i], frame.columns[j]
        places.append(f"{row}" if width == 1 else f"{column}" if height == 1 else f"({row}, {column})")
    more = f" and {len(cells) - MOST_CELLS_NAMED:,} more" * (len(cells) > MOST_CELLS_NAMED)
    text = (
        f"{count:,} of {wrong.size:,} {what} {'is' if count == 1 else 'are'} off: {', '.join(places)}{more}."
    )
    if count == wrong.size:
        text = f"all {count:,} {what} are off."
    if empty := int(frame.isna().to_numpy().sum()):
        text += f" {empty:,} of them {'is' if empty == 1 else 'are'} empty, NaN or text."
    marked = {(int(i), int(j)) for i, j in np.argwhere(wrong)}
    return Finding(
        1 - wrong.mean(), text, matches, Table(frame, marked=marked, decimals=4 * (what == "values"))
    )


def _misplaced(ranks: Array, scores: Honest, plan: Plan) -> Array:
    """Which ranks no honest scores explain. Two scores within the margin may stand either way."""
    sign = 1 if plan.result.method.smaller_is_better else -1
    outcomes = []
    for table, margin in zip(scores.tables, scores.margins, strict=True):
        keys = np.clip(sign * table[:, 0], -1e300, 1e300)
        order = np.argsort(keys)
        clearly_better = np.searchsorted(keys[order], keys - margin[:, 0], side="left")
        not_clearly_worse = np.searchsorted(keys[order], keys + margin[:, 0], side="right")
        lowest_above = np.fmax.accumulate(np.append(0, ranks[order]))[clearly_better]
        out_of_range = ~((clearly_better < ranks) & (ranks <= not_clearly_worse))
        outcomes.append(out_of_range if out_of_range.any() else ranks <= lowest_above)
    return min(outcomes, key=np.sum)


def _order_slips(ranks: Array, scores: Honest, plan: Plan) -> Iterator[Slip]:
    def fits(candidate: Array, table: Honest = scores) -> bool:
        return not _misplaced(candidate, table, plan).any()

    if fits(len(ranks) + 1 - ranks):
        yield slips.wrong_end_first(plan)
    if np.ptp(ranks) == len(ranks) - 1 == len(set(ranks)) - 1 and fits(np.argsort(ranks) + 1):
        yield slips.SORT_ORDER
    if fits(ranks + 1):
        yield slips.FROM_ZERO
    # There are few orders, and many slips would hit one by chance. So only the commonest are tried.
    for slip, _, table in _outcomes(slips.problem_slips(plan), plan):
        if fits(ranks, Honest(table[np.newaxis], scores.margins[:1])):
            yield slip


def _judge_ranks(answer: Any, plan: Plan) -> Finding:
    scores = _honest(plan)
    with suppress(ProblemError):
        listed = _ranks_in_list(answer, plan)
        if not pd.api.types.is_numeric_dtype(plan.labels.alternatives):
            is_right = not _misplaced(listed, scores, plan).any()
            text = "this is a list of alternatives. Give each alternative's rank, with 1 for the best."
            return Finding(0.0, text, [slips.SORT_ORDER] * is_right)
    values, _ = read_table(answer, RANKS, plan.labels)
    ranks = values[:, 0]
    wrong = _misplaced(ranks, scores, plan) | (np.nan_to_num(ranks, posinf=0, neginf=0) % 0.5 != 0)
    if not wrong.any():
        return Finding(1.0, f"all {len(ranks)} ranks.")
    if not scores.wrong_cells(values).any():
        return Finding(0.0, "these are the scores. Turn them into ranks, with 1 for the best.")
    matches = list(_order_slips(ranks, scores, plan)) if np.isfinite(ranks).all() else []
    return _cells_off(RANKS.frame(values, plan.labels), wrong[:, np.newaxis], matches, "ranks")


def _ranks_in_list(answer: Any, plan: Plan) -> Array:
    if isinstance(answer, set | frozenset):
        raise ProblemError("a set has no order. Give a list, best first.")
    order = read_alternatives(answer, plan.labels)
    if len(missing := plan.labels.alternatives.delete(order)):
        raise ProblemError(f"it leaves out {quoted(missing)}. List every alternative, best first.")
    return np.argsort(order) + 1


def _judge_ranking(answer: Any, plan: Plan) -> Finding:
    scores = _honest(plan)
    try:
        ranks = _ranks_in_list(answer, plan)
    except ProblemError as unreadable:
        with suppress(ProblemError):
            if _judge_ranks(answer, plan).share == 1:
                return Finding(
                    0.0, "these are the ranks. List the alternatives themselves.", [slips.SORT_ORDER]
                )
        raise unreadable
    wrong = _misplaced(ranks, scores, plan)
    if not wrong.any():
        return Finding(1.0, f"all {len(ranks)} alternatives are in order.")
    text = f"{wrong.sum():,} of {len(ranks):,} are out of place: {quoted(plan.labels.alternatives[wrong])}."
    return Finding(1 - wrong.mean(), text, list(_order_slips(ranks, scores, plan)))


def _judge_compromise(answer: Any, plan: Plan) -> Finding:
    named = set(plan.labels.alternatives[read_alternatives(answer, plan.labels)])
    for result in _rounded_results(plan):
        if rules := [rule for rule in RULE.choices if set(result.compromise(rule)) == named]:
            return Finding(1.0, f"this is the compromise set by {', and by '.join(map(RULES.get, rules))}.")
    sets = [set(next(_rounded_results(plan)).compromise(rule)) for rule in RULE.choices]
    share, nearest = max(
        ((len(each & named) / len(each | named), each) for each in sets), key=lambda pair: pair[0]
    )
    extra = [label for label in plan.labels.alternatives if label in named - nearest]
    faults = [f"{quoted(extra)} should not be in it"] * bool(extra) + ["it is not complete"] * bool(
        nearest - named
    )
    return Finding(share, f"this is the compromise set by neither rule: {', and '.join(faults)}.")


def _rounded_results(plan: Plan) -> Iterator[Any]:
    """The exact result, then one for each set of scores that rounding leads to."""
    result = plan.result
    yield result
    if plan.effort <= LARGEST_BY_HAND:
        tables = plan.work(here_and_there()).tables
        _, students = np.unique(tables["scores"], axis=0, return_index=True)
        near = np.abs(tables["scores"] - array_of(result, "scores")).max(axis=(1, 2)) < 0.01
        for k in students[near[students]]:
            yield type(result)(
                result.method, result.problem, {step.name: tables[step.name][k] for step in plan.steps}
            )
