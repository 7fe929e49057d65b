"""A stretch of the record as algebra: terms over the values that stood before it, and the comparisons that held."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from hp67.arithmetic.numbers import TOO_LARGE
from hp67.explain import notation
from hp67.explain.notation import Form
from hp67.explain.record import ADDRESS, FLAG, OUTPUT, TEST, Entry, holder, origin

# What is true when a test fails, and when it passes.
_RELATIONS = {
    operator.eq: ("!=", "=="),
    operator.ne: ("==", "!="),
    operator.lt: (">=", "<"),
    operator.le: (">", "<="),
    operator.gt: ("<=", ">"),
}
_SMALLEST = Decimal("1e-99")


@dataclass(slots=True, eq=False)
class Operation:
    form: Form
    operands: tuple["Term", ...]
    entry: Entry


# A string is the name of a value from before the run, and a number is a constant.
Term = Operation | str | Decimal


class Comparison(NamedTuple):
    left: Term
    relation: str
    right: Term
    entry: Entry


class Terms:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.operations: list[Operation] = []
        self.comparisons: list[Comparison] = []
        self._terms: dict[Entry | None, Term] = {}
        for entry in entries:
            self._take(entry, tuple(map(self.of, entry.operands)))

    def of(self, number: Decimal) -> Term:
        return holder(number).lower() or self._terms.get(origin(number), number)

    def _take(self, entry: Entry, operands: tuple[Term, ...]) -> None:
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

    def _simplest(self, entry: Entry, operands: tuple[Term, ...]) -> Term:
        match entry.operation, *operands:
            case "negate", Operation(notation.NEGATION, (inner,)):
                return inner
            case "multiply", left, right if left == right:
                return self._operation(notation.SQUARE, (left,), entry)
        return self._operation(notation.form_of(entry), operands, entry)

    def _out_of_range(self, term: Term, entry: Entry) -> None:
        """The result is a constant, for as long as the term stays out of range."""
        if not entry.value:
            self._require(self._operation(notation.SIZE, (term,), entry), "<", _SMALLEST, entry)
        elif isinstance(term, Operation) and (logarithm := notation.LOGARITHMS.get(term.form)):
            self._require(self._operation(logarithm, term.operands, entry), ">=", Decimal(TOO_LARGE.adjusted()), entry)
        else:
            self._require(term, ">=" if entry.value > 0 else "<=", TOO_LARGE.copy_sign(entry.value), entry)

    def _operation(self, form: Form, operands: tuple[Term, ...], entry: Entry) -> Operation:
        self.operations.append(Operation(form, operands, entry))
        return self.operations[-1]

    def _require(self, left: Term, relation: str, right: Term, entry: Entry) -> None:
        self.comparisons.append(Comparison(left, relation, right, entry))
