"""Methods side by side, and alternatives that no method should choose."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..methods import METHODS, find_method
from ..model.errors import ProblemError, warn
from ..model.method import Method
from ..model.problem import Problem, arrays_of, labels_of


def compare(problem: Problem, methods: Iterable[str | Method] | None = None) -> pd.DataFrame:
    """The ranks by each method: alternatives × methods, with 1 the best.

    A method that cannot take the problem is left out, with a warning that says why.
    """
    alternatives = labels_of(problem).alternatives
    chosen = METHODS if methods is None else [methods] if isinstance(methods, str | Method) else methods
    ranks = {}
    for method in map(find_method, chosen):
        try:
            ranks[method.name] = method(problem).ranks
        except ProblemError as refusal:
            warn(f"{method.title} is left out. {refusal}")
    return pd.DataFrame(ranks, index=alternatives.view())


def dominated(problem: Problem) -> pd.DataFrame:
    """The alternatives that another one beats on some criterion and equals or beats on all the rest.

    The column `dominated_by` names one such alternative that is not itself dominated.
    """
    arrays = arrays_of(problem)
    merit = np.where(arrays["directions"] == "max", arrays["matrix"], -arrays["matrix"])
    beaten_by = np.full(len(merit), -1)
    # In this order nobody is dominated by a later alternative, so the first one left is undominated.
    left = np.lexsort(-merit.T)
    while len(left):
        first, rest = left[0], left[1:]
        others = merit[rest]
        beaten = (others <= merit[first]).all(axis=1) & (others < merit[first]).any(axis=1)
        beaten_by[rest[beaten]] = first
        left = rest[~beaten]
    labels, found = problem.alternatives, beaten_by >= 0
    return pd.DataFrame({"dominated_by": list(labels[beaten_by[found]])}, index=labels[found])
