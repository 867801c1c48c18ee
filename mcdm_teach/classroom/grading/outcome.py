"""What a student's kernel tells the grader about one check cell, and what that is worth."""

from collections.abc import Sequence
from dataclasses import dataclass

OUTCOME_TYPE = "application/vnd.mcdm-teach.outcome+json"
# A known slip means that the rest of the work was right.
LEAST_CREDIT_FOR_A_SLIP = 0.5


@dataclass(frozen=True)
class Outcome:
    """A verdict as plain data. `values` are a wrong answer's numbers, which may be somebody else's."""

    share: float
    message: str
    answered: bool = True
    slip: str | None = None
    method: str = ""
    step: str = ""
    values: Sequence[float] = ()

    @property
    def credit(self) -> float:
        """The share of the task's points that it earns."""
        return min(1, max(self.share, LEAST_CREDIT_FOR_A_SLIP if self.slip else 0))
