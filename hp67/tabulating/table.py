"""This module runs a program once for each row of a table."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from hp67.arithmetic.numbers import all_digits
from hp67.errors import InputError, InputWarning, ProgramError
from hp67.scripts.limits import RUN_SLICE
from hp67.tabulating.checks import ColumnChecker, FormulaChecker, RowCheck, read_tolerance
from hp67.tabulating.ranges import read_range
from hp67.tabulating.results import ResultRow, ResultTable
from hp67.tabulating.rows import InputGrid
from hp67.tabulating.runner import KeyedCalculator, RowRunner, Sliced, finished


def tabulate(
    calculator: KeyedCalculator,
    keys: str,
    ranges: str | Iterable[str] = (),
    *,
    columns: Mapping[str, Iterable[object]] | None = None,
    of: str | Iterable[str] = "X",
    against: str | None = None,
    tolerance: Decimal | float | str | None = None,
    carry: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> ResultTable:
    """Presses `keys`, such as "{t} C", for each row, on a copy of the calculator.

    The rows are every combination of the `ranges`, such as "t=0:2:0.5", for each row of the `columns`. `against` is the
    name of a column or a formula, to which the first result of `of` is held. With `carry`, each row starts where the
    one before it ended. `progress` is called after each row, with the number of rows done and of all rows.
    """
    return finished(table_in_slices(calculator, keys, ranges, columns, of, against, tolerance, carry, progress))


def table_in_slices(
    calculator: KeyedCalculator,
    keys: str,
    ranges: str | Iterable[str],
    columns: Mapping[str, Iterable[object]] | None,
    of: str | Iterable[str],
    against: str | None,
    tolerance: Decimal | float | str | None,
    carry: bool,
    progress: Callable[[int, int], None] | None,
    slice_steps: int = RUN_SLICE,
) -> Sliced[ResultTable]:
    """Does the work of `tabulate`, and yields after each row, and after every `slice_steps` steps within a row."""
    runner = RowRunner(calculator, keys, of)
    read_ranges = [read_range(text) for text in ([ranges] if isinstance(ranges, str) else ranges)]
    given_columns = {} if columns is None else dict(columns)
    given = [*given_columns, *(each.name for each in read_ranges)]
    _check_placeholders(runner.input_names, given)

    allowed = None if tolerance is None else read_tolerance(tolerance)
    checker: ColumnChecker | FormulaChecker | None = None
    inputs = set(runner.input_names)
    if against in given_columns:
        checker = ColumnChecker(against, allowed)
    elif against is not None:
        checker = FormulaChecker(against, allowed, given, runner.named_registers, calculator.machine.arithmetic.digits)
        inputs.update(checker.names)
    elif allowed is not None:
        raise InputError("There is a tolerance, but nothing to check against. Give a column or a formula too.")
    if unused := [each.name for each in read_ranges if each.name not in inputs]:
        raise InputError(f"The keys do not use {unused[0]}. Write {{{unused[0]}}} where its value is to be keyed.")

    used_columns = {name: values for name, values in given_columns.items() if name in inputs or name == against}
    grid = InputGrid(used_columns, read_ranges, inputs)
    input_names = tuple(name for name in grid.names if name in inputs)
    rows: list[ResultRow] = []
    changed: list[str] = []
    for row in grid:
        results, error = yield from _results(runner, row, carry, slice_steps)
        check = RowCheck()
        if checker:
            check = checker.check(results[0] if results else None, row, runner.registers_before)
        if results and not changed and check.verdict == "differs" and isinstance(checker, FormulaChecker):
            changed = checker.changed(runner.registers_before, runner.registers_after)
        values, outputs = tuple(row[name] for name in input_names), tuple(map(all_digits, results))
        rows.append(ResultRow(values, outputs, error or check.error, check.expected, check.verdict, check.digits))
        if progress:
            progress(len(rows), grid.count)
        yield
    if checker and not any(row.verdict for row in rows):
        raise InputError(f"The column {against} has no values, so nothing can be checked. Choose another.")
    if changed:
        message = (
            f"The keys change {', '.join(changed)}, but the formula uses the registers as they were before. "
            "If you mean the new values, write them in terms of the inputs."
        )
        warnings.warn(message, InputWarning, stacklevel=4)
    return ResultTable(input_names, runner.output_names, rows, checker)


def _results(
    runner: RowRunner, row: Mapping[str, str], carry: bool, slice_steps: int
) -> Sliced[tuple[list[Decimal], str | None]]:
    """Returns a row's results, or else the reason why it has none. A row that fails is never carried on."""
    try:
        results = yield from runner.results_in_slices(row, slice_steps)
    except ProgramError as failure:
        return [], failure.reason
    if carry:
        runner.carry()
    return results, None


def _check_placeholders(placeholders: Iterable[str], given: list[str]) -> None:
    for name in placeholders:
        if name not in given:
            others = f" There are values for {', '.join(map(str, given))}." if given else ""
            raise InputError(f"{{{name}}} has no values.{others} Give it a range, such as {name}=0:2:0.5, or a column.")
    if not given:
        raise InputError('The table has no inputs. Use keys such as "{t} C", and a range such as t=0:2:0.5.')
