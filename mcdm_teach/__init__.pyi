from .classroom.tasks import check_answer, check_function, check_winners
from .model.errors import ProblemError, ProblemWarning
from .model.problem import Problem
