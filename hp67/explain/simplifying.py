"""This module turns the terms of a run into simplified expressions."""

import ast
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache

from hp67.explain import algebra
from hp67.explain.algebra import Expression, FunctionCall, Symbol
from hp67.explain.notation import form, parsed
from hp67.explain.terms import OperationTerm, Term

# It is given a term and its expression, if it has one. It returns the name that stands for the term, or else None.
Naming = Callable[[Term, Expression | None], str | None]


class SimplifiedTerms:
    """It simplifies each operation once, oldest first. An expression above the size `largest` is given up."""

    def __init__(self, operations: Sequence[OperationTerm], naming: Naming, largest: int | None) -> None:
        self._naming = naming
        self._spelt_out: dict[OperationTerm, Expression | None] = {}
        for operation in operations:
            found = None
            operands = tuple(filter(None, map(self.of, operation.operands)))
            if len(operands) == len(operation.operands):
                found = _simplified(operation, operands)
            self._spelt_out[operation] = found if found and (largest is None or found.size <= largest) else None

    def of(self, term: Term) -> Expression | None:
        """Returns the term as other expressions have it, which may be by its name."""
        expression = self.spelt_out(term)
        name = self._naming(term, expression)
        return Symbol(name) if name else expression

    def spelt_out(self, term: Term) -> Expression | None:
        if isinstance(term, str):
            return Symbol(term)
        return algebra.number(term) if isinstance(term, Decimal) else self._spelt_out[term]


def _simplified(operation: OperationTerm, operands: tuple[Expression, ...]) -> Expression:
    notation = operation.form
    # What was keyed by hand has only numbers in it, and would be simplified to its bare result.
    if operation.entry.place.step:
        try:
            return _interpreted(parsed(notation.text), parsed(notation.python), operands)
        except ZeroDivisionError:
            # Only rounding kept the divisor from 0. The formula shows that, and a warning says so.
            pass
    return FunctionCall("", notation, operands)


def _interpreted(text: ast.expr, python: ast.expr, operands: tuple[Expression, ...]) -> Expression:
    """Builds the expression that a notation stands for. Its Python form is needed only for the functions in it."""
    match text:
        case ast.Name(name):
            return algebra.PI if name == "pi" else operands["ab".index(name)]
        case ast.Constant(value):
            return algebra.number(Decimal(str(value)))
        case ast.UnaryOp(_, operand):
            return algebra.negated(_interpreted(operand, operand, operands))
        case ast.BinOp(left, operator, right):
            twin = python if isinstance(python, ast.BinOp) else text
            return _combined(
                _interpreted(left, twin.left, operands), operator, _interpreted(right, twin.right, operands)
            )
        case ast.Call(ast.Name(name), [ast.Name(), *_]):
            notation = form(_source(text), _source(python))
            return algebra.applied(name, notation, operands if notation.uses(1) else operands[:1])
        case ast.Call(ast.Name(name), [inner]) if isinstance(python, ast.Call):
            notation = form(f"{name}(a)", f"{_source(python.func)}(a)")
            return algebra.applied(name, notation, (_interpreted(inner, python.args[0], operands),))
    return FunctionCall("", form(_source(text), _source(python)), operands)


def _combined(left: Expression, operator: ast.operator, right: Expression) -> Expression:
    match operator:
        case ast.Add():
            return algebra.added([left, right])
        case ast.Sub():
            return algebra.added([left, algebra.negated(right)])
        case ast.Pow():
            return algebra.raised(left, right)
    return algebra.multiplied([(left, 1), (right, -1 if isinstance(operator, ast.Div) else 1)])


# The trees of the notations are few, and are themselves cached.
_source = cache(ast.unparse)
