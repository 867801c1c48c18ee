"""Our methods beside pymcdm's, with its validation off. Every timed pair must also agree."""

from functools import partial

import numpy as np
from pymcdm import methods, normalizations

import mcdm_teach as mt

from .timing import Rows, duration, medians, random_inputs, scores_time, timed

PEERS = {
    "topsis": methods.TOPSIS(normalizations.vector_normalization),
    "vikor": methods.VIKOR(),
    "edas": methods.EDAS(),
    "mabac": methods.MABAC(),
    "marcos": methods.MARCOS(),
    "codas": methods.CODAS(),
    "probid": methods.PROBID(),
}
DRAWS = 10_000


def _row(name: str, size: str, ours: float, theirs: float, agreement: str) -> dict[str, str]:
    return {
        "Method": mt.METHODS[name].title,
        "Size": size,
        "Ours": duration(ours),
        "pymcdm": duration(theirs),
        "Times as fast": f"{theirs / ours:,.1f}",
        "Agreement": agreement,
    }


def _agreement(name: str, m: int, gap: float, allowed: float = 1e-9) -> str:
    if name == "probid" and m % 2 == 0:
        return "differs by design for even m"
    if not gap <= allowed:
        raise AssertionError(f"{name} is {gap} away from pymcdm, so the timing means nothing.")
    return f"within {allowed:g}"


def _race(name: str, m: int, n: int, rounds: int) -> dict[str, str]:
    inputs = random_inputs(m, n)
    peer = partial(PEERS[name], *inputs, validation=False)
    ours, theirs = medians(partial(scores_time, name, inputs), partial(timed, peer), rounds=rounds)
    own, other = mt.METHODS[name](mt.Problem(*inputs)).scores.to_numpy(), peer()
    if name == "mabac" and m > 100:
        # pymcdm multiplies the whole column, so its border underflows to 0 and shifts every score alike.
        return _row(
            name,
            f"{m:,} × {n}",
            ours,
            theirs,
            _agreement(name, m, np.ptp(own - other)) + ", but for a constant",
        )
    return _row(name, f"{m:,} × {n}", ours, theirs, _agreement(name, m, np.abs(own - other).max()))


def large() -> Rows:
    pairwise = {"codas", "probid"}
    return [_race(name, 1_001, 10, 7) if name in pairwise else _race(name, 100_001, 10, 21) for name in PEERS]


def classroom() -> Rows:
    return [_race(name, 10, 6, 1_000) for name in PEERS]


def _shares_by_loop(name: str, problem: mt.Problem) -> np.ndarray:
    matrix, types = problem.matrix.to_numpy(), np.where(problem.directions == "max", 1, -1)
    m, n = matrix.shape
    draws = np.random.default_rng(0).dirichlet(np.ones(n), DRAWS)
    scores = np.array([PEERS[name](matrix, weights, types, validation=False) for weights in draws])
    places = np.argsort(scores if name == "vikor" else -scores).argsort()
    return (places[:, :, np.newaxis] == np.arange(m)).mean(axis=0)


def acceptability() -> Rows:
    """`rank_acceptability` on E7.4, beside a loop over pymcdm with the same draws."""
    rows, problem = [], mt.textbook.problem("E7.4")
    for name in PEERS:
        own, loop = (
            partial(mt.rank_acceptability, problem, name, DRAWS),
            partial(_shares_by_loop, name, problem),
        )
        ours, theirs = medians(partial(timed, own), partial(timed, loop), rounds=3)
        gap = np.abs(own().to_numpy() - loop()).max()
        rows.append(_row(name, f"{DRAWS:,} draws", ours, theirs, _agreement(name, len(problem.matrix), gap)))
    return rows
