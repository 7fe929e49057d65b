"""This module has the conditions of `--where`, such as `sex!=M` and `age>=2`."""

import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasonal_growth.arrays import Mask
from seasonal_growth.datafiles.cells import MISSING, Column, is_number, quoted
from seasonal_growth.datafiles.dates import read_dates
from seasonal_growth.datafiles.length_units import lengths_in_one_unit
from seasonal_growth.datafiles.numbers import read_numbers
from seasonal_growth.errors import GrowthError, caution, counted, named_rows

Where = Mapping[str, object] | str | Iterable[str] | None

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(r"\s*([^=<>]*[^=<>!~^*|&+\s])\s*(!=|<=|>=|=|<|>)\s*((?![!~])[^=<>]*?|\"[^\"]*\"|'[^']*')\s*")
_MOST_SHOWN, _LONGEST_CONDITION = 10, 500
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass(frozen=True)
class Condition:
    heading: str
    sign: str
    value: str

    def __str__(self) -> str:
        return quoted(f"{self.heading}{self.sign}{self.value}")

    def test(self, column: Column, decimal: str | None, date_order: str | None) -> tuple[Mask, Mask]:
        """Return the rows that pass, and those that fail only because their cell is empty."""
        gaps = np.array([cell in MISSING and cell != self.value for cell in column.cells], dtype=bool)
        if self.sign in _ORDERS:
            passed = np.zeros(len(gaps), dtype=bool)
            values, limit = self._ordered(column.part(np.flatnonzero(~gaps).tolist()), decimal, date_order)
            passed[~gaps] = _ORDERS[self.sign](values, limit)
            return passed, gaps
        verdicts = {cell: self._equals(cell) for cell in set(column.cells)}
        equal = np.array([verdicts[cell] for cell in column.cells], dtype=bool)
        alike = sorted(cell for cell, same in verdicts.items() if not same and cell.casefold() == self.value.casefold())
        if self.value not in ("", "NA") and not equal.any():
            held = ", ".join(map(quoted, sorted(verdicts)[:_MOST_SHOWN]))
            if len(verdicts) > _MOST_SHOWN:
                held += ", …"
            message = (
                f"{column.source}: no row has {quoted(self.value)} in {quoted(column.heading)}, which holds {held}."
            )
            if self.sign == "=" or alike or re.search(r"[,|&;]| (and|or) ", self.value):
                raise GrowthError(f"{message} Check --where, and give it once for each condition.")
            caution(f"{message} So --where={self} left nothing out.")
        elif alike:
            caution(
                f"{column.source}: --where={self} tells {quoted(self.value)} from {quoted(alike[0])}, which occurs too."
            )
        if self.sign == "=":
            return equal, gaps & ~equal
        return ~equal, np.zeros_like(gaps)

    def warn_of_blanks(self, column: Column) -> None:
        """A fish of unknown sex is not a male, but it may not be wanted either."""
        if self.sign == "!=" and (
            rows := [row for row, cell in zip(column.rows, column.cells, strict=True) if cell in MISSING]
        ):
            caution(
                f"{column.source}: --where={self} kept {counted(len(rows), 'row')} with no value there "
                f"({named_rows(rows)}). To leave such rows out, add --where={quoted(f'{self.heading}!=NA')}."
            )

    def _equals(self, cell: str) -> bool:
        if self.value in ("", "NA"):
            return cell in MISSING
        if is_number(self.value) and is_number(number := cell.replace(",", ".")):
            return float(number) == float(self.value)
        if self.value.lower() in ("true", "false"):
            return cell.lower() == self.value.lower()
        # A workbook's dates come with a time of day.
        return cell == self.value or bool(_ISO_DATE.fullmatch(self.value) and cell[:10] == self.value)

    def _ordered(self, column: Column, decimal: str | None, date_order: str | None) -> tuple[Any, Any]:
        if is_number(self.value):
            lengths = lengths_in_one_unit([column], quiet=True)
            bare = replace(column, cells=[cell.rstrip("+") for cell in lengths.columns[0].cells])
            return read_numbers([bare], decimal)[0] * lengths.factors[0], float(self.value)
        return read_dates([column], date_order)[0], np.datetime64(self.value)


def parse_conditions(where: Where) -> list[Condition]:
    if isinstance(where, Mapping):
        return [Condition(str(heading), "=", str(value)) for heading, value in where.items()]
    return [_parse(text) for text in ([where] if isinstance(where, str) else where or ())]


def _parse(text: str) -> Condition:
    found = _CONDITION.fullmatch(text) if isinstance(text, str) and len(text) < _LONGEST_CONDITION else None
    if not found:
        raise GrowthError(
            f"--where={quoted(str(text))} should be a column, one of = != < <= > >=, and a value, as in sex=F or "
            "'age>=2'. Give --where once for each condition."
        )
    heading, sign, value = (re.sub(r"""^(["'])(.*)\1$""", r"\2", part) for part in found.groups())
    if sign in _ORDERS and not (is_number(value) or _is_date(value)):
        raise GrowthError(f"--where={quoted(text)}: {sign} needs a number such as 2.5 or a date such as 2008-06-30.")
    return Condition(heading, sign, value)


def _is_date(text: str) -> bool:
    try:
        return bool(_ISO_DATE.fullmatch(text)) and not np.isnat(np.datetime64(text))
    except ValueError:
        return False
