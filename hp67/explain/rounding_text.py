"""This module writes the account of the steps that lost a result's digits."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import reduce

from hp67.arithmetic.numbers import EXACT, all_digits, context
from hp67.explain.accuracy import Accuracy
from hp67.explain.findings import RunFindings
from hp67.explain.record import StepPlace
from hp67.explain.wording import commented, counted, some
from hp67.tables import table

# With so many steps for each of so many results, the account still fits on one screen.
_MOST_SHARES, _MOST_ACCOUNTS = 5, 4


def accounts(found: RunFindings, rows: Sequence[Accuracy]) -> Iterator[str]:
    """Yields a paragraph for each number that has lost a digit: those that the user saw, and then the worst."""
    seen = {result.name for result in found.results if result.outputs or result.name == "X"}
    by_number: dict[tuple[Decimal, Decimal], list[Accuracy]] = {}
    for row in sorted(rows, key=lambda row: (row.name not in seen, row.digits)):
        if row.steps:
            by_number.setdefault((row.value, row.exact), []).append(row)
    alike = [same for same in by_number.values() if same[0].digits < found.digits or same[0].name in found.picked]
    alike = alike or list(by_number.values())
    detailed = alike if found.picked else alike[:_MOST_ACCOUNTS]
    blamed = [share.place for row, *_ in detailed for share in row.steps[:_MOST_SHARES]]
    blamed += [each.place for row, *_ in detailed for each in row.magnifiers]
    # Steps are those of the run's own card, unless they are marked.
    others = dict.fromkeys(place.card for place in blamed if place.step and place.card != found.card)
    marks = {card: f"[{number}]" for number, card in enumerate(others, 1)}
    yield from (_account(same, marks) for same in detailed)
    notes = [f"{mark} is {card}." for card, mark in marks.items()]
    if rest := [row.name for same in alike[len(detailed) :] for row in same]:
        notes.append(f"For the steps behind {some(rest)}, ask for them by name.")
    yield "\n".join(notes)


def error_text(error: Decimal) -> str:
    if error.is_nan():
        return ""
    return f"{error:+.2e}" if error else "0"


def _account(same: Sequence[Accuracy], marks: Mapping[str, str]) -> str:
    row = same[0]
    shares = row.steps[:_MOST_SHARES]
    cells = [(error_text(each.error), commented(_named(each.place, marks), each.place.comment)) for each in shares]
    if others := row.steps[_MOST_SHARES:]:
        total = reduce(EXACT.add, (each.error for each in others))
        cells.append((error_text(total), counted(len(others), "other step")))
    if row.doubt:
        missing = reduce(EXACT.subtract, (each.error for each in row.steps), row.error)
        cells.append((error_text(missing), "is not accounted for"))
    lines = [f"The error of {error_text(row.error)} in {some([row.name for row in same])} is the rounding at:"]
    lines.append(textwrap.indent(table(cells, "><"), "  "))
    for each in row.magnifiers:
        culprit = f"the subtraction at {_named(each.place, marks)}" if each.subtracts else _named(each.place, marks)
        often = f", in {each.runs:,} runs" if each.runs > 1 else ""
        lines.append(commented(f"  Magnified by {culprit}{often}:", each.place.comment))
        lines.append(f"    {all_digits(context(2).plus(each.factor))} times in {each.calculation}")
    return "\n".join(lines)


def _named(place: StepPlace, marks: Mapping[str, str]) -> str:
    if not place.step:
        return str(place)
    step = f"step {place.step:03d} ({place.mnemonic})"
    return f"{step} of {marks[place.card]}" if place.card in marks else step
