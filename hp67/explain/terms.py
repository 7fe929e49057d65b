"""This module turns a part of the record into terms over the values before it, and the comparisons that held."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic.numbers import TOO_LARGE
from hp67.explain import notation
from hp67.explain.notation import Notation
from hp67.explain.record import ADDRESS, FLAG, OUTPUT, TEST, RecordEntry, holder, origin

# The first of each pair is true when the test fails, and the second when it passes.
_RELATIONS = {
    operator.eq: ("!=", "=="),
    operator.ne: ("==", "!="),
    operator.lt: (">=", "<"),
    operator.le: (">", "<="),
    operator.gt: ("<=", ">"),
}
_SMALLEST = Decimal("1e-99")


@dataclass(slots=True, eq=False)
class OperationTerm:
    form: Notation
    operands: tuple["Term", ...]
    entry: RecordEntry
    # This is true if no value from before the run has gone into it.
    is_constant: bool


# A string is the name of a value from before the run, and a number is a constant.
Term = OperationTerm | str | Decimal


class TermComparison(NamedTuple):
    left: Term
    relation: str
    right: Term
    entry: RecordEntry


class Terms:
    def __init__(self, entries: Sequence[RecordEntry]) -> None:
        self.operations: list[OperationTerm] = []
        self.comparisons: list[TermComparison] = []
        self._terms: dict[RecordEntry | None, Term] = {}
        for entry in entries:
            self._take(entry, tuple(map(self.of, entry.operands)))

    def of(self, number: Decimal) -> Term:
        return holder(number).lower() or self._terms.get(origin(number), number)

    def _take(self, entry: RecordEntry, operands: tuple[Term, ...]) -> None:
        name = entry.operation
        if name == TEST:
            self._require(operands[0], _RELATIONS[entry.settings[0]][int(entry.value)], operands[1], entry)
        elif name == ADDRESS:
            self._require(self._operation(notation.WHOLE_PART, operands, entry), "==", entry.value, entry)
        elif name == "clamp":
            self._out_of_range(operands[0], entry)
        elif name == "round":
            self._terms[entry] = operands[0]
        elif name not in (FLAG, OUTPUT):
            self._terms[entry] = self._simplest(entry, operands)

    def _simplest(self, entry: RecordEntry, operands: tuple[Term, ...]) -> Term:
        match entry.operation, *operands:
            case "negate", OperationTerm(notation.NEGATION, (inner,)):
                return inner
            case "multiply", left, right if left == right:
                return self._operation(notation.SQUARE, (left,), entry)
        return self._operation(notation.form_of(entry), operands, entry)

    def _out_of_range(self, term: Term, entry: RecordEntry) -> None:
        """The result is a constant, for as long as the term stays out of range."""
        if not entry.value:
            self._require(self._operation(notation.SIZE, (term,), entry), "<", _SMALLEST, entry)
        elif isinstance(term, OperationTerm) and (logarithm := notation.LOGARITHMS.get(term.form)):
            self._require(self._operation(logarithm, term.operands, entry), ">=", Decimal(TOO_LARGE.adjusted()), entry)
        else:
            self._require(term, ">=" if entry.value > 0 else "<=", TOO_LARGE.copy_sign(entry.value), entry)

    def _operation(self, form: Notation, operands: tuple[Term, ...], entry: RecordEntry) -> OperationTerm:
        self.operations.append(OperationTerm(form, operands, entry, all(map(_is_constant, operands))))
        return self.operations[-1]

    def _require(self, left: Term, relation: str, right: Term, entry: RecordEntry) -> None:
        # A test of constants comes out the same way for all inputs, so it says nothing about them.
        if not (_is_constant(left) and _is_constant(right)):
            self.comparisons.append(TermComparison(left, relation, right, entry))


def _is_constant(term: Term) -> bool:
    return term.is_constant if isinstance(term, OperationTerm) else isinstance(term, Decimal)
