"""This module finds how many digits of each result are right, and which steps lost the rest."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import reduce
from itertools import islice

from hp67.arithmetic.numbers import ZERO, all_digits, context, right_digits, tidy
from hp67.explain.exact import ROUGH, SURE_DIGITS, ExactValues, exact_values
from hp67.explain.formulas import NamedResult
from hp67.explain.record import ADDRESS, TEST, Record, RecordEntry, StepPlace, origin
from hp67.explain.shares import ErrorKind, ErrorShares, ErrorSource, Magnification

# Shares add up if they miss the error by no more than this part of it.
_TOLERANCE = Decimal("1e-4")
# A step is named for magnifying if it cost the result about this many digits or more.
_DIGITS_LOST = Decimal("0.25")
_MOST_MAGNIFIERS = 3
# An addition that magnifies an error has operands of opposite signs, and so subtracts too.
_SUMS = ("add", "subtract")


@dataclass(frozen=True, slots=True)
class Share:
    """This is a step's part of value − exact, over all its runs."""

    place: StepPlace
    error: Decimal


@dataclass(frozen=True, slots=True)
class Magnifier:
    """The relative error of this step's result was `factor` times that of its operands. Most such steps subtract."""

    place: StepPlace
    factor: Decimal
    # The calculation and the factor are those of its worst run. `runs` counts all in which it magnified an error.
    calculation: str
    runs: int
    subtracts: bool


@dataclass(frozen=True, slots=True)
class Accuracy:
    name: str
    value: Decimal
    # Both are NaN if there is no exact value. The error is value − exact.
    exact: Decimal
    error: Decimal
    digits: int
    # Both have the largest first.
    steps: tuple[Share, ...] = ()
    magnifiers: tuple[Magnifier, ...] = ()
    # This says why the shares do not add up to the error, if they do not.
    doubt: str = ""


def assess(record: Record, end: int, results: Sequence[NamedResult]) -> tuple[list[Accuracy], list[str]]:
    """Returns a row for each result, and a warning for each step before entry `end` where rounding chose the path."""
    numbers = [result.number for result in results]
    steering = [entry for entry in record.entries[:end] if entry.operation in (TEST, ADDRESS)]
    deciding = [operand for entry in steering for operand in entry.operands]
    exact = exact_values(record.ancestry([*numbers, *deciding]), numbers, record.digits)
    shares = ErrorShares(record.ancestry(numbers), exact, record.digits)

    rows = {origin(number): _row(number, exact, record.digits) for number in numbers if origin(number)}
    for entry, columns in shares.reaching({entry for entry, row in rows.items() if entry and row.error}):
        rows[entry] = _blamed(rows[entry], columns, shares.magnifications)
    found = (rows.get(origin(number)) or _row(number, exact, record.digits) for number in numbers)
    named = [replace(row, name=result.name) for row, result in zip(found, results, strict=True)]
    return named, _other_branches(steering, exact)


def _row(number: Decimal, exact: ExactValues, digits: int) -> Accuracy:
    value = exact.of(number)
    doubt = f"there is no exact value: {exact.reasons[origin(number)]}" if value.is_nan() else ""
    sure = context(digits + SURE_DIGITS).plus(value)
    error = ROUGH.subtract(number, value)
    return Accuracy("", tidy(number), tidy(sure), error, right_digits(number, value, digits), doubt=doubt)


def _blamed(
    row: Accuracy, columns: Mapping[ErrorSource, Decimal], magnifications: Mapping[StepPlace, Magnification]
) -> Accuracy:
    found: dict[ErrorKind, list[Share]] = {kind: [] for kind in ErrorKind}
    for column, error in sorted(columns.items(), key=lambda column: column[1].copy_abs(), reverse=True):
        found[column.kind].append(Share(column.place, error))
    size = row.error.copy_abs()

    least = ROUGH.multiply(_DIGITS_LOST, size)
    worst = [magnifications[each.place] for each in found[ErrorKind.MAGNIFIED] if each.error.copy_abs() >= least]
    magnifiers = (
        Magnifier(each.entry.place, each.factor, _calculation(each.entry), each.runs, each.entry.operation in _SUMS)
        for each in worst
    )

    doubt = ""
    missing = reduce(ROUGH.subtract, (share.error for share in found[ErrorKind.ROUNDING]), row.error)
    if missing.copy_abs() > ROUGH.multiply(_TOLERANCE, size):
        where = next((f" at {each.place}" for each in found[ErrorKind.BEND]), "")
        doubt = f"the shares do not add up, because the error is no longer small{where}"
        # Shares that miss by more than the whole error come from slopes that no longer hold, and would only mislead.
        if missing.copy_abs() > size:
            return replace(row, doubt=doubt)
    steps = tuple(found[ErrorKind.ROUNDING])
    return replace(row, steps=steps, magnifiers=tuple(islice(magnifiers, _MOST_MAGNIFIERS)), doubt=doubt)


def _calculation(entry: RecordEntry) -> str:
    """Writes `100000 − 99999.2 = 0.8`, or for a function `1.000000001 → 1e-9`."""
    value = all_digits(entry.value)
    if entry.operation not in _SUMS:
        return f"{', '.join(map(all_digits, entry.operands))} → {value}"
    left, right = entry.operands
    sign = "−" if (right < ZERO) == (entry.operation == "add") else "+"
    return f"{all_digits(left)} {sign} {all_digits(right.copy_abs())} = {value}"


def _other_branches(steering: Sequence[RecordEntry], exact: ExactValues) -> list[str]:
    runs: Counter[StepPlace] = Counter()
    warnings: dict[StepPlace, str] = {}
    for entry in steering:
        runs[entry.place] += 1
        if entry.place not in warnings and not exact.steers_alike(entry):
            what = "used another address" if entry.operation == ADDRESS else "taken another branch"
            when = f", on its run number {runs[entry.place]:,}" if runs[entry.place] > 1 else ""
            warnings[entry.place] = (
                f"More digits would have {what} at {entry.place}{when}. The exact values keep to the calculator's path."
            )
    return list(warnings.values())
