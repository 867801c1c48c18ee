"""The chapter's problems and its 24 tables, computed and then compared with the printed numbers.

The chapter is "Multi-Criteria Decision-Making: Reference-Type Methods" by Zhiyuan Wang and
Gade Pandu Rangaiah.
"""

from .comparison import show, show_ranking
from .contents import TABLES, problem, table

__all__ = ["TABLES", "problem", "show", "show_ranking", "table"]
