"""This module offers key text with placeholders as a Python function of numbers or arrays."""

import math
from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from numbers import Number, Rational
from typing import Any

from hp67.errors import InputError, ProgramError
from hp67.tabulating.runner import KeyedCalculator, RowRunner

# The commonest come first, because asking about `Number` is slow.
_SCALARS = (float, int, str, Number)


class KeyFunction:
    """`Calculator.function` returns one of these. `names` has its inputs, in the order in which it takes them."""

    def __init__(self, calculator: KeyedCalculator, keys: str, of: str | Iterable[str], errors: str) -> None:
        if errors not in ("raise", "nan"):
            raise InputError(f'errors is {errors!r}. Choose "raise" or "nan".')
        self._keys, self._errors = keys, errors
        self._of = of if isinstance(of, str) else tuple(of)
        self._runner = RowRunner(calculator, keys, self._of)
        self._gives_tuple = not isinstance(of, str) or len(self._runner.output_names) > 1
        self.names = self._runner.input_names

    def __repr__(self) -> str:
        return f"<function of ({', '.join(self.names)}): {self._keys!r} gives {', '.join(self._runner.output_names)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Lets `pickle` send the function to another process."""
        return KeyFunction, (self._runner.calculator, self._keys, self._of, self._errors)

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """Returns a float for numbers, and an array if any input is an array or a list."""
        if named or len(values) != len(self.names):
            values = self._in_order(values, named)
        if all(map(isinstance, values, repeat(_SCALARS))):
            results: list[Any] = self._floats(map(number_text, values))
        else:
            results = self._arrays(values)
        return tuple(results) if self._gives_tuple else results[0]

    def _in_order(self, values: tuple[Any, ...], named: Mapping[str, Any]) -> tuple[Any, ...]:
        inputs = dict(zip(self.names, values, strict=False), **named)
        if len(values) + len(named) != len(self.names) or inputs.keys() != set(self.names):
            wanted = f"one value for each of its inputs: {', '.join(self.names)}" if self.names else "no input"
            raise TypeError(f"{self._keys!r} takes {wanted}.")
        return tuple(inputs[name] for name in self.names)

    def _floats(self, texts: Iterable[str]) -> list[float]:
        inputs = dict(zip(self.names, texts, strict=True))
        try:
            return list(map(float, self._runner.results(inputs)))
        except ProgramError:
            if self._errors == "raise":
                raise
        except InputError:
            # A NaN, an infinity or 1e200 is a number that cannot be keyed. Anything else is the caller's mistake.
            if self._errors == "raise" or not all(map(_is_float, inputs.values())):
                raise
        return [math.nan] * len(self._runner.output_names)

    def _arrays(self, values: tuple[Any, ...]) -> list[Any]:
        # It is imported here so that nobody who passes plain numbers waits for it.
        import numpy as np

        # The hidden values of a masked array are no data.
        given = [np.ma.filled(each.astype(float), np.nan) if np.ma.isMA(each) else each for each in values]
        arrays = np.broadcast_arrays(*given)
        rows = zip(*(map(number_text, _elements(array)) for array in arrays), strict=True)
        results = chain.from_iterable(map(self._floats, rows))
        found = np.fromiter(results, float).reshape(-1, len(self._runner.output_names))
        shape = arrays[0].shape
        return [column.copy().reshape(shape) if shape else float(column[0]) for column in found.T]


def number_text(value: object) -> str:
    """Writes a value so that it can be keyed. A float counts as the digits that Python prints for it."""
    if type(value) is float:
        return repr(value)
    text = str(value).strip()
    if text in ("True", "False") and not isinstance(value, str):
        return str(int(text == "True"))
    return repr(float(value)) if "/" in text and isinstance(value, Rational) else text


def _elements(array: Any) -> Any:
    """Python's own floats print faster than numpy's. But a float32 would gain digits by becoming one."""
    return array.ravel().tolist() if array.dtype == float else array.flat


def _is_float(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True
