"""This module writes a simplified expression in the order of a textbook, for a reader or as Python."""

import ast
from decimal import Decimal
from functools import reduce

from hp67.explain import notation
from hp67.explain.algebra import (
    PI,
    DecimalConstant,
    Expression,
    FunctionCall,
    Product,
    Sum,
    Symbol,
    is_negative,
    negated,
    value_of,
)


def as_text(expression: Expression) -> str:
    return notation.for_reading(_tree(expression, False))


def as_python(expression: Expression) -> str:
    return ast.unparse(_tree(expression, True))


def _tree(expression: Expression, for_python: bool) -> ast.expr:
    match expression:
        case Symbol():
            return ast.Name(expression.name)
        case DecimalConstant():
            return notation.constant(expression.value)
        case Sum():
            return _sum(expression, for_python)
        case Product():
            return _product(_with_sign_taken_in(expression), for_python)
    assert isinstance(expression, FunctionCall)
    operands = [_tree(operand, for_python) for operand in expression.operands]
    return notation.filled(expression.notation.python if for_python else expression.notation.text, operands)


def _sum(expression: Sum, for_python: bool) -> ast.expr:
    """Begins with the first positive term, so that −exp(x) + 1 becomes 1 − exp(x)."""
    if is_negative(expression):
        return ast.UnaryOp(ast.USub(), _tree(negated(expression), for_python))
    terms = list(expression.terms)
    tree = _tree(terms.pop(next(n for n, term in enumerate(terms) if not is_negative(term))), for_python)
    for term in terms:
        if is_negative(term):
            tree = ast.BinOp(tree, ast.Sub(), _tree(negated(term), for_python))
        else:
            tree = ast.BinOp(tree, ast.Add(), _tree(term, for_python))
    return tree


def _with_sign_taken_in(product: Product) -> Product:
    """Writes −a · (b − 1) as a · (1 − b). But −k · (t − t0) stays, since the program took that difference."""
    if is_negative(product):
        for position, (base, exponent) in enumerate(product.factors):
            if isinstance(base, Sum) and exponent % 2 and _reads_well_reversed(base):
                factors = (*product.factors[:position], (negated(base), exponent), *product.factors[position + 1 :])
                return Product(-product.coefficient, factors)
    return product


def _reads_well_reversed(expression: Sum) -> bool:
    return is_negative(expression.terms[0]) or any(value_of(term) == -1 for term in expression.terms)


def _product(product: Product, for_python: bool) -> ast.expr:
    top, bottom = abs(product.coefficient.numerator), product.coefficient.denominator
    above = [] if top == 1 else [notation.constant(Decimal(top))]
    below = [] if bottom == 1 else [notation.constant(Decimal(bottom))]
    for base, exponent in sorted(product.factors, key=lambda power: _rank(power[0])):
        tree = _tree(base, for_python)
        if abs(exponent) != 1:
            tree = ast.BinOp(tree, ast.Pow(), ast.Name(str(abs(exponent))))
        (above if exponent > 0 else below).append(tree)
    above = above or [ast.Name("1")]
    if is_negative(product):
        above[0] = ast.UnaryOp(ast.USub(), above[0])
    return ast.BinOp(_times(above), ast.Div(), _times(below)) if below else _times(above)


def _times(factors: list[ast.expr]) -> ast.expr:
    return reduce(lambda left, right: ast.BinOp(left, ast.Mult(), right), factors)


def _rank(factor: Expression) -> int:
    """Puts numbers first, then π, then names, and then all that has brackets."""
    if isinstance(factor, DecimalConstant):
        return 0
    if isinstance(factor, Symbol):
        return 1 if factor == PI else 2
    return 3
