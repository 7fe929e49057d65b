"""This module holds a finished table, and writes it as text, CSV and JSON."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hp67 import tables
from hp67.arithmetic.numbers import all_digits
from hp67.listings.numbers import written_number
from hp67.tabulating.checks import ONE_IN_A_MILLION, ColumnChecker, FormulaChecker

# A spreadsheet takes a cell that begins with one of these for a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


class ResultRow(NamedTuple):
    """Its numbers are strings, in the order of the table's names. A row whose program failed has no outputs."""

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    error: str | None
    expected: str | None
    # This is "agrees" or "differs", or None if the row was not checked.
    verdict: str | None
    digits: int | None


class ResultTable:
    """`tabulate` returns one of these. `str` gives the text that `hp67 table` prints."""

    def __init__(
        self,
        input_names: tuple[str, ...],
        output_names: tuple[str, ...],
        rows: list[ResultRow],
        checker: ColumnChecker | FormulaChecker | None,
    ) -> None:
        self.input_names, self.output_names, self.rows = input_names, output_names, rows
        self._checker = checker
        self._check_fields: tuple[str, ...] = ()
        if isinstance(checker, FormulaChecker):
            self._check_fields = ("expected", "digits", "verdict")
        elif checker:
            self._check_fields = ("expected", "verdict")

    def __repr__(self) -> str:
        return f"<Table of {', '.join(self.output_names)} by {', '.join(self.input_names)}: {_rows(len(self.rows))}>"

    def __str__(self) -> str:
        headings, *cells = self.cells()
        number_count = len(self.input_names) + len(self.output_names) + len(self._check_fields[:-1])
        columns = list(zip(*cells, strict=True))
        columns[:number_count] = map(_aligned_on_the_point, columns[:number_count])
        align = ">" * number_count + "<" * (len(headings) - number_count)
        text = tables.table([headings, *zip(*columns, strict=True)], align)
        return f"{text}\n\n{self.summary}" if self.summary else text

    @property
    def passed(self) -> bool:
        """This is true if no row has an error or differs."""
        return not any(row.error or row.verdict == "differs" for row in self.rows)

    @property
    def summary(self) -> str:
        """This says how the check came out and how many rows have an error. It is empty if there is nothing to say."""
        sentences = list(self._outcome(self._checker)) if self._checker else []
        if errors := sum(row.error is not None for row in self.rows):
            sentences.append(f"There is an error in {errors:,} of {_rows(len(self.rows))}.")
        return " ".join(sentences)

    def cells(self) -> Iterator[tuple[str, ...]]:
        """Yields the headings and then each row, as strings. There is a column of errors only if a row has one."""
        fields = list(self._check_fields)
        if any(row.error for row in self.rows):
            fields.append("error")
        others = {*self.output_names, *fields}
        inputs = [f"{name} (input)" if name in others else name for name in self.input_names]
        yield (*inputs, *self.output_names, *fields)
        blanks = ("",) * len(self.output_names)
        for row in self.rows:
            values = (getattr(row, field) for field in fields)
            yield (*row.inputs, *(row.outputs or blanks), *("" if value is None else str(value) for value in values))

    def as_csv(self) -> str:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(_never_a_formula, cells) for cells in self.cells())
        return text.getvalue()

    def as_json(self) -> dict[str, Any]:
        return {"rows": list(self.json_rows())}

    def json_rows(self) -> Iterator[dict[str, Any]]:
        """Yields the rows of `as_json` one at a time, which takes far less memory."""
        for row in self.rows:
            yield {
                "inputs": dict(zip(self.input_names, row.inputs, strict=True)),
                "outputs": dict(zip(self.output_names, row.outputs, strict=False)),
                "error": row.error,
                **{field: getattr(row, field) for field in self._check_fields},
            }

    def _outcome(self, checker: ColumnChecker | FormulaChecker) -> Iterator[str]:
        checked = [row for row in self.rows if row.verdict]
        name, count = self.output_names[0], _rows(len(checked))
        if checker.tolerance is None:
            standard = "at the digits printed there"
        elif checker.tolerance == ONE_IN_A_MILLION:
            standard = "at a tolerance of one part in a million"
        else:
            standard = f"at a tolerance of {all_digits(checker.tolerance)}"
        if differing := sum(row.verdict == "differs" for row in checked):
            yield f"{name} differs from {checker.description} in {differing:,} of {count}, {standard}."
        else:
            count = {1: count, 2: "both rows"}.get(len(checked), f"all {count}")
            if (fewest := min(row.digits or 0 for row in checked)) > 1:
                standard = f"to {fewest} digits or more"
            yield f"{name} agrees with {checker.description} in {count}, {standard}."
        if unchecked := len(self.rows) - len(checked):
            yield f"There was no value to check against in {_rows(unchecked)}."


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def _aligned_on_the_point(numbers: Sequence[str]) -> tuple[str, ...]:
    """Pads numbers on the right, so that their points line up when they are set flush right."""
    tails = [len(number.lstrip("-0123456789")) for number in numbers]
    longest = max(tails)
    return tuple(number + " " * (longest - tail) for number, tail in zip(numbers, tails, strict=True))


def _never_a_formula(cell: str) -> str:
    return f"'{cell}" if cell.startswith(_FORMULA_SIGNS) and not written_number(cell) else cell
