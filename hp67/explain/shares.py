"""This module follows the rounding of each step to the results.

An entry's error is its own rounding, plus each operand's error times a slope. One pass from the oldest entry to the
newest carries a vector of such errors, with a column for each step. Its cost does not depend on the number of results.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from hp67.arithmetic.domains import CalculatorError
from hp67.arithmetic.numbers import EXACT, ONE, ZERO
from hp67.explain.exact import ROUGH, ExactValues
from hp67.explain.record import RecordEntry, StepPlace, origin

# An error is small for as long as the slope across it is this close to the slope at the exact value.
_STRAIGHT = Decimal("0.1")
# A step magnifies if it makes a relative error at least this many times as large.
_MAGNIFYING = 2
# A slope is taken over this power of ten of the error, which the 50 spare digits of the exact values can resolve.
_NUDGE = -30


class ErrorKind(Enum):
    ROUNDING = "the step's own rounding"
    BEND = "what the step did to an error that was too large for a slope to describe"
    # These weigh the steps against each other, and are no part of the sum.
    MAGNIFIED = "the error that came through the step, times the digits that it lost there"


class ErrorSource(NamedTuple):
    kind: ErrorKind
    place: StepPlace


@dataclass(slots=True)
class Magnification:
    """It counts the runs of a step that magnified an error, and keeps the one that weighs most."""

    runs: int
    weight: Decimal
    factor: Decimal
    entry: RecordEntry


class _ErrorLink(NamedTuple):
    entry: RecordEntry
    slopes: list[tuple[RecordEntry, float]]
    additions: list[tuple[int, float]]


class ErrorShares:
    def __init__(self, entries: Sequence[RecordEntry], exact: ExactValues, digits: int) -> None:
        self._exact = exact
        # Errors are held in units of this power of ten, which keeps those of any arithmetic within a float's range.
        self._unit = -digits
        self._columns: dict[ErrorSource, int] = {}
        self.magnifications: dict[StepPlace, Magnification] = {}
        self._links: dict[RecordEntry | None, _ErrorLink] = {}
        for entry in entries:
            if not exact.at(entry).is_nan() and ((link := self._link(entry)).slopes or link.additions):
                self._links[entry] = link

    def reaching(self, wanted: set[RecordEntry]) -> Iterator[tuple[RecordEntry, dict[ErrorSource, Decimal]]]:
        """Yields each of these entries that has an error, with the part that comes from each source."""
        sources = list(self._columns)
        last_use = {operand: entry for entry, link in self._links.items() for operand, _ in link.slopes}
        vectors: dict[RecordEntry, dict[int, float]] = {}
        for entry, slopes, additions in self._links.values():
            vector = _weighted_sum([(slope, vectors[operand]) for operand, slope in slopes])
            for column, error in additions:
                vector[column] = vector.get(column, 0.0) + error
            for operand in {operand for operand, _ in slopes if last_use[operand] is entry}:
                del vectors[operand]
            if entry in last_use:
                vectors[entry] = vector
            if entry in wanted:
                # Errors that grow without bound end as infinities. They are left out, and the rest do not add up.
                finite = sorted((column, error) for column, error in vector.items() if error and math.isfinite(error))
                yield entry, {sources[n]: ROUGH.scaleb(Decimal(str(error)), self._unit) for n, error in finite}

    def _link(self, entry: RecordEntry) -> _ErrorLink:
        """Moves one operand at a time from its exact value to the calculator's, so that the parts add up exactly."""
        exact = self._exact.at(entry)
        at_exact = list(map(self._exact.of, entry.operands))
        point, reached = at_exact.copy(), exact
        slopes, explained, leverage = [], ZERO, ZERO
        for position, operand in enumerate(entry.operands):
            if not (link := self._links.get(origin(operand))):
                continue
            error = EXACT.subtract(operand, point[position])
            slope = self._tangent(entry, at_exact, position, error)
            if error:
                point[position] = operand
                previous, reached = reached, self._value_at(entry, point)
                secant = ROUGH.divide(ROUGH.subtract(reached, previous), error)
                if ROUGH.subtract(secant, slope).copy_abs() <= ROUGH.multiply(_STRAIGHT, slope.copy_abs()):
                    slope = secant
                    explained = EXACT.add(explained, EXACT.subtract(reached, previous))
                else:
                    explained = EXACT.fma(slope, error, explained)
                leverage = max(leverage, ROUGH.multiply(slope, operand).copy_abs())
            slopes.append((link.entry, float(slope)))
        # A step may round its way back over a jump that its operand fell short of, as →HMS does with 0.3333333333.
        expected = EXACT.add(exact, explained)
        if _distance(entry.value, expected) < ROUGH.multiply(_STRAIGHT, _distance(entry.value, reached)):
            reached = expected
        inherited = EXACT.subtract(reached, exact)
        errors: dict[ErrorSource, Decimal] = {
            ErrorSource(ErrorKind.ROUNDING, entry.place): ROUGH.subtract(entry.value, reached),
            ErrorSource(ErrorKind.BEND, entry.place): ROUGH.subtract(inherited, explained),
        }
        if inherited and (size := max(exact.copy_abs(), entry.value.copy_abs())):
            factor = ROUGH.divide(leverage, size)
            if factor >= _MAGNIFYING:
                weight = errors[ErrorSource(ErrorKind.MAGNIFIED, entry.place)] = ROUGH.multiply(
                    inherited, ROUGH.log10(factor)
                )
                self._note_magnification(entry, weight.copy_abs(), factor)
        return _ErrorLink(entry, slopes, [self._addition(*each) for each in errors.items() if each[1]])

    def _addition(self, column: ErrorSource, error: Decimal) -> tuple[int, float]:
        return self._columns.setdefault(column, len(self._columns)), float(ROUGH.scaleb(error, -self._unit))

    def _note_magnification(self, entry: RecordEntry, weight: Decimal, factor: Decimal) -> None:
        worst = self.magnifications.setdefault(entry.place, Magnification(0, weight, factor, entry))
        worst.runs += 1
        if weight > worst.weight:
            worst.weight, worst.factor, worst.entry = weight, factor, entry

    def _value_at(self, entry: RecordEntry, operands: Sequence[Decimal]) -> Decimal:
        try:
            return self._exact.apply(entry, operands)
        except CalculatorError:
            return entry.value

    def _tangent(self, entry: RecordEntry, operands: Sequence[Decimal], position: int, error: Decimal) -> Decimal:
        """Finds a slope by a nudge far smaller than the error, so that no function needs its derivative."""
        operand = operands[position]
        size = min((number.copy_abs() for number in (operand, error) if number), default=ONE)
        # It goes away from zero first, which keeps a whole number on its own side of the jump in INT.
        nudge = ROUGH.scaleb(size, _NUDGE).copy_sign(operand or error)
        for change in (nudge, nudge.copy_negate()):
            with suppress(CalculatorError):
                moved = [*operands[:position], EXACT.add(operand, change), *operands[position + 1 :]]
                return ROUGH.divide(ROUGH.subtract(self._exact.apply(entry, moved), self._exact.at(entry)), change)
        return ZERO


def _distance(a: Decimal, b: Decimal) -> Decimal:
    return ROUGH.subtract(a, b).copy_abs()


def _weighted_sum(vectors: Sequence[tuple[float, dict[int, float]]]) -> dict[int, float]:
    """Adds up vectors, each times its weight. A vector holds only the columns that have reached it."""
    if not vectors:
        return {}
    (weight, longest), *others = sorted(vectors, key=lambda each: -len(each[1]))
    total = longest.copy() if weight == 1 else {column: weight * error for column, error in longest.items()}
    for weight, vector in others:
        for column, error in vector.items():
            total[column] = total.get(column, 0.0) + weight * error
    return total
