"""This module collects the simplified formulas of the results, and all that a reader needs to follow them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from hp67.explain.algebra import Expression, Symbol, symbols
from hp67.explain.algebra_text import as_text
from hp67.explain.choosing import ExpressionChooser
from hp67.explain.conditions import PathCondition, readable_relation
from hp67.explain.findings import RunFindings
from hp67.explain.formulas import NamedResult
from hp67.explain.register_names import RegisterNames
from hp67.explain.terms import OperationTerm, Term


class ReadableFormula(NamedTuple):
    # All these have the formula's value. They are its results, and the names by which other formulas know it.
    names: tuple[str, ...]
    expression: Expression
    term: Term
    results: Sequence[NamedResult]


class ReadableAnswers:
    """`results` has a formula for each result that is not left out, and `parts` one for each other name in use.

    `conditions` are those that depend on the inputs. `inputs` has the name that each value before the run goes by.
    """

    def __init__(self, found: RunFindings, left_out: Collection[str] = ()) -> None:
        self._plain_names = found.writer.names
        terms = {result.name: found.terms.of(result.number) for result in found.results}
        self._registers = RegisterNames(found.run, terms, {*found.writer.inputs, *self._plain_names.values(), *terms})
        self._chooser = ExpressionChooser(found, self._registers.terms)
        self._named_terms = {name: term for term, name in (*self._plain_names.items(), *self._registers.terms.items())}
        self._expressions: dict[Term, Expression] = {}
        self._used_names: set[str] = set()

        shown: dict[Term, list[NamedResult]] = {}
        for result in sorted(found.shown_results, key=_order_of_interest):
            if result.name not in left_out:
                shown.setdefault(terms[result.name], []).append(result)
        self.conditions = list(filter(None, map(self._condition, found.conditions)))
        self._define(shown)
        self.results = [self._formula(term, results) for term, results in shown.items()]
        parts = [term for term in self._expressions if term not in shown and term not in self._registers.inputs]
        self.parts = [self._formula(term, ()) for term in sorted(parts, key=_order_of_the_run)]
        spellings = {holder: self._registers.inputs.get(holder, holder) for holder in found.before}
        self.inputs = {
            holder: name
            for holder, name in spellings.items()
            if holder in found.writer.inputs and name in self._used_names
        }

    def _define(self, terms: Iterable[Term]) -> None:
        """Finds the expression of each term, and of each named value that those use."""
        waiting = list(terms)
        while waiting:
            if (term := waiting.pop()) not in self._expressions:
                input_name = self._registers.inputs.get(term)
                self._expressions[term] = Symbol(input_name) if input_name else self._chooser.definition(term)
                waiting += self._note_names(self._expressions[term])

    def _note_names(self, expression: Expression) -> list[Term]:
        """Notes that the expression's names are in use, and returns the terms of those that stand for one."""
        names = set(symbols(expression))
        self._used_names |= names
        return [self._named_terms[name] for name in names if name in self._named_terms]

    def _condition(self, condition: PathCondition) -> PathCondition | None:
        """Returns the simplified condition, or None if the inputs make no difference to it."""
        if not condition.comparison:
            return None if condition.foregone else condition
        left_term, relation, right_term, _ = condition.comparison
        left, right = self._chooser.mention(left_term), self._chooser.mention(right_term)
        if left == right or (self._chooser.is_constant(left_term) and self._chooser.is_constant(right_term)):
            return None
        self._define([*self._note_names(left), *self._note_names(right)])
        return replace(condition, text=f"{as_text(left)} {readable_relation(relation)} {as_text(right)}")

    def _formula(self, term: Term, results: Sequence[NamedResult]) -> ReadableFormula:
        names = [result.name for result in sorted(results, key=lambda result: result.name != "X")]
        if isinstance(term, OperationTerm) and self._plain_names.get(term) in self._used_names:
            names.append(self._plain_names[term])
        names += [self._registers.after[result.name] for result in results if result.name in self._registers.after]
        if term in self._registers.terms:
            names.append(self._registers.terms[term])
        expression = self._expressions[term]
        others = tuple(name for name in dict.fromkeys(names) if Symbol(name) != expression)
        return ReadableFormula(others, expression, term, results)


def _order_of_interest(result: NamedResult) -> tuple[int, int]:
    """Puts first what the user saw: the printed numbers in their order, and then X."""
    if result.outputs:
        return 0, result.outputs[0].index
    return 1 if result.name == "X" else 2, 0


def _order_of_the_run(term: Term) -> tuple[int, str]:
    return (term.entry.index, "") if isinstance(term, OperationTerm) else (-1, str(term))
