"""This module chooses the simplified expression that a reader sees for a value.

A value is written in the inputs alone if that is short. If not, it may use the results. If that is still too long, it
uses the named parts of the plain formulas. A value in a register that the card names always goes by that name.
"""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property

from hp67.explain.algebra import Expression, symbols
from hp67.explain.algebra_text import as_python
from hp67.explain.findings import RunFindings
from hp67.explain.record import StepPlace
from hp67.explain.simplifying import SimplifiedTerms
from hp67.explain.terms import OperationTerm, Term

# These sizes count names, numbers and functions, which take about five characters each.
# A value as small as x − 1 or 2 · x / 3 needs no name of its own.
_SMALL = 3
# This much is taken in at a glance, and this much still fits on a line. Equation 7 of card II has the size 15.
_SHORT, _ONE_LINE = 10, 20
# No Python expression of a result is larger than this, or has more characters than this.
_LARGEST, _LONGEST_PYTHON = 80, 500


def python_results(found: RunFindings) -> dict[str, str | None]:
    """Returns one expression over the values before the run for each result, or None if it would be too long."""
    whole = SimplifiedTerms(found.writer.operations, lambda term, expression: None, _LARGEST)
    expressions = {result.name: whole.spelt_out(found.terms.of(result.number)) for result in found.shown_results}
    texts = {name: as_python(expression) if expression else "" for name, expression in expressions.items()}
    return {name: text if 0 < len(text) <= _LONGEST_PYTHON else None for name, text in texts.items()}


class ExpressionChooser:
    def __init__(self, found: RunFindings, card_names: Mapping[Term, str]) -> None:
        self._writer, self._card_names = found.writer, card_names
        self._results = {found.terms.of(result.number) for result in found.results}
        self._left_behind = {found.terms.of(result.number) for result in found.results if not result.only_printed}
        self._in_inputs = SimplifiedTerms(found.writer.operations, lambda term, _: card_names.get(term), _LARGEST)
        # In a long loop, what these steps make grows from turn to turn. Its names show how one turn leads to the next.
        self._growing_steps: Collection[StepPlace] = ()
        if found.loops.repeats:
            large = (term for term in found.writer.names if not _fits(self._in_inputs.spelt_out(term), _SMALL))
            self._growing_steps = {term.entry.place for term in large}

    def definition(self, term: Term) -> Expression:
        """Returns the right-hand side of the term's own formula."""
        if term in self._left_behind or not self._grows(term):
            whole = self._in_inputs.spelt_out(term)
            if whole and whole.size <= _SHORT:
                return whole
            if fitting := [each for each in (whole, self._in_results.spelt_out(term)) if _fits(each, _ONE_LINE)]:
                return min(filter(None, fitting), key=lambda expression: expression.size)
        in_parts = self._in_parts.spelt_out(term)
        assert in_parts
        return in_parts

    def mention(self, term: Term) -> Expression:
        """Returns the term as one side of a condition, where its name will do."""
        whole = self._in_inputs.of(term)
        if whole and whole.size <= _SMALL and not self._grows(term):
            return whole
        in_parts = self._in_parts.of(term)
        assert in_parts
        return whole if whole and whole.size < min(in_parts.size, _SHORT) else in_parts

    def is_constant(self, term: Term) -> bool:
        whole = self._in_inputs.of(term)
        return whole is not None and not any(symbols(whole))

    @cached_property
    def _in_results(self) -> SimplifiedTerms:
        return self._with_names(lambda term: term in self._results, _LARGEST)

    @cached_property
    def _in_parts(self) -> SimplifiedTerms:
        return self._with_names(lambda term: True, None)

    def _with_names(self, may_be_named: Callable[[Term], bool], largest: int | None) -> SimplifiedTerms:
        def name_of(term: Term, expression: Expression | None) -> str | None:
            if term in self._card_names or not isinstance(term, OperationTerm) or not may_be_named(term):
                return self._card_names.get(term)
            return None if _fits(expression, _SMALL) and not self._grows(term) else self._writer.names.get(term)

        return SimplifiedTerms(self._writer.operations, name_of, largest)

    def _grows(self, term: Term) -> bool:
        return isinstance(term, OperationTerm) and term.entry.place in self._growing_steps


def _fits(expression: Expression | None, size: int) -> bool:
    return expression is not None and expression.size <= size
