"""This package calls a program as a function, and makes a table that it checks against a column or a formula."""

from hp67.tabulating.results import ResultRow, ResultTable
from hp67.tabulating.table import tabulate

__all__ = ["ResultRow", "ResultTable", "tabulate"]
