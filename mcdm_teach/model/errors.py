"""What the library raises and warns with, and the wording that its messages share."""

import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

_PACKAGE = str(Path(__file__).parent.parent)


class ProblemError(ValueError):
    """The input cannot be used. The message says where, and what to do."""


class ProblemWarning(UserWarning):
    """The input was used, but not quite as given."""


def warn(message: str) -> None:
    """Issue a `ProblemWarning` that points at the user's line, however deep the library is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ProblemWarning, stacklevel=level)


def quoted(labels: Iterable[object], most: int = 12) -> str:
    """Labels for a message: `"A1", "A2" and 3 more`."""
    names = [f'"{label}"' for label in labels]
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
