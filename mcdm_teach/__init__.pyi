from .model.errors import ProblemError, ProblemWarning
from .model.problem import Problem
