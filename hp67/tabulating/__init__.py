"""A program as a function of its inputs, and as a table that can be checked against a column or a formula."""

from hp67.tabulating.results import ResultRow, ResultTable
from hp67.tabulating.table import tabulate

__all__ = ["ResultRow", "ResultTable", "tabulate"]
