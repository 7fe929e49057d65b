"""This module writes terms in the program's own order, and chooses which values get a name."""

import ast
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, TypeGuard

from hp67.explain import notation
from hp67.explain.loops import Loops
from hp67.explain.record import RecordEntry
from hp67.explain.terms import OperationTerm, Term, TermComparison, Terms

# A formula has at most this many operations. More would not fit on a line, and hundreds are too deep for Python.
_LONGEST = 16


@dataclass(slots=True)
class NamedResult:
    name: str
    number: Decimal
    # It was printed or shown at these entries.
    outputs: list[RecordEntry] = field(default_factory=list)
    # This is true of P1, P2 and so on, which no register holds.
    only_printed: bool = False


class PlainFormula(NamedTuple):
    name: str
    python: str
    text: str


class WrittenTerm(NamedTuple):
    python: str
    text: str


class FormulaWriter:
    """It writes the results and the comparisons, with a formula for each value that they need a name for.

    `operations` are all that those depend on, oldest first. `inputs` are the values from before the run that they use.
    """

    def __init__(
        self, terms: Terms, results: Sequence[NamedResult], comparisons: Sequence[TermComparison], loops: Loops
    ) -> None:
        self._terms, self._results, self._loops = terms, results, loops
        self.names: dict[OperationTerm, str] = {}
        for result in results:
            if _is_compound(term := terms.of(result.number)):
                self.names.setdefault(term, result.name)
        roots = [terms.of(result.number) for result in results]
        uses = self._uses([*roots, *(side for each in comparisons for side in (each.left, each.right))])
        self.operations = [operation for operation in terms.operations if operation in uses]
        self.inputs = {term for term in uses if isinstance(term, str)}
        self._name(self._in_need_of_names(uses))

    def formulas(self) -> list[PlainFormula]:
        """Returns them in the order of the run, so that each needs only those before it."""
        printed = {result.name: result.outputs[0] for result in self._results if result.outputs}
        lines: list[tuple[RecordEntry, str, Term, bool]] = [
            (op.entry, name, op, True) for op, name in self.names.items()
        ]
        last = []
        for result in self._results:
            term = self._terms.of(result.number)
            if isinstance(term, OperationTerm) and self.names.get(term) == result.name:
                continue
            if result.name in printed:
                lines.append((printed[result.name], result.name, term, False))
            else:
                last.append(PlainFormula(result.name, *self.written(term)))
        lines.sort(key=lambda line: line[0].index)
        return [PlainFormula(name, *self.written(term, spelt_out)) for _, name, term, spelt_out in lines] + last

    def written(self, term: Term, spelt_out: bool = False) -> WrittenTerm:
        python, text = (self._tree(term, as_python, spelt_out) for as_python in (True, False))
        return WrittenTerm(ast.unparse(python), notation.for_reading(text))

    def _tree(self, term: Term, as_python: bool, spelt_out: bool = False) -> ast.expr:
        if isinstance(term, str):
            return ast.Name(term)
        if isinstance(term, Decimal):
            return notation.constant(term)
        if term in self.names and not spelt_out:
            return ast.Name(self.names[term])
        operands = [self._tree(operand, as_python) for operand in term.operands]
        return notation.filled(term.form.python if as_python else term.form.text, operands)

    def _uses(self, roots: Sequence[Term]) -> Counter[Term]:
        """Counts how often each term would be written, if every operation were written once."""
        uses = Counter(roots)
        for operation in reversed(self._terms.operations):
            if operation in uses:
                for position, operand in enumerate(operation.operands):
                    uses[operand] += operation.form.uses(position)
        return uses

    def _in_need_of_names(self, uses: Counter[Term]) -> list[OperationTerm]:
        """Finds what is used twice, what one turn of a long loop hands to the next, and parts of what is too long."""
        operations = [term for term in self.operations if _is_compound(term)]
        named = {*self.names, *(operation for operation in operations if uses[operation] > 1)}
        lengths: dict[OperationTerm, int] = {}
        for operation in operations:
            parts = [part for part in operation.operands if _is_compound(part)]
            if self._loops.repeats:
                turn = self._loops.turn(operation.entry.time)
                named.update(part for part in parts if self._loops.turn(part.entry.time) != turn)
            parts = sorted((part for part in parts if part not in named), key=lengths.__getitem__)
            while (length := 1 + sum(lengths[part] for part in parts)) > _LONGEST:
                named.add(parts.pop())
            lengths[operation] = length
        return [operation for operation in operations if operation in named and operation not in self.names]

    def _name(self, operations: Sequence[OperationTerm]) -> None:
        """RE_1 and RE_2 are values that RE held on the way, and u1 is one that only the stack did."""
        counts: Counter[str] = Counter()
        for operation in operations:
            stem = f"{operation.entry.stored[0]}_" if operation.entry.stored else "u"
            counts[stem] += 1
            self.names[operation] = f"{stem}{counts[stem]}"


def _is_compound(term: Term) -> TypeGuard[OperationTerm]:
    """Says whether it is more than a name, a number or π."""
    return isinstance(term, OperationTerm) and bool(term.operands)
