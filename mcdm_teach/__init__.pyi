from .classroom.tasks import check_answer, check_function, check_winners
from .files.reading.problem_file import parse_problem, read_problem
from .model.errors import ProblemError, ProblemWarning
from .model.problem import Problem
