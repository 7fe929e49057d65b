"""This module writes the findings of a run as a page of text."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import reduce
from itertools import groupby

from hp67.arithmetic.numbers import EXACT, ZERO, all_digits, context
from hp67.explain.accuracy import Accuracy
from hp67.explain.findings import RunFindings
from hp67.explain.formulas import Formula, NamedResult
from hp67.explain.loops import RepeatedTurns
from hp67.explain.record import StepPlace
from hp67.tables import pad, table, width

_WIDTH = 110
# A longer formula pushes its own note to the right, and not all the others.
_WIDEST_ALIGNED = 60
_MOST_SHARES = 5
_MOST_DETAILED = 4
_MOST_PRINTS = 3
# More plain copies than this, as after P⇄S or CL REG, would bury the results.
_MOST_COPIES = 6


def page(found: RunFindings) -> str:
    needed = found.needed()
    copies = _many_copies(found)
    parts = [_heading(found, copies), _formulas(found, needed, copies), _conditions(found), *_accuracy(found, copies)]
    parts += [found.later, "\n".join(warnings(found))]
    return "\n\n".join(filter(None, parts))


def warnings(found: RunFindings) -> list[str]:
    """Returns the reasons to trust the figures less."""
    doubts: dict[str, list[str]] = {}
    for row in found.accuracy:
        if row.doubt:
            doubts.setdefault(row.doubt, []).append(row.name)
    return [*found.warnings, *(f"For {_some(names)}, {doubt}." for doubt, names in doubts.items())]


def padded(number: Decimal, digits: int) -> str:
    """Writes a number with just that many significant digits, even if the last are zeros."""
    if number.is_nan():
        return "NaN"
    rounded = context(digits).plus(number) or ZERO
    full = EXACT.quantize(rounded, EXACT.scaleb(1, rounded.adjusted() - digits + 1))
    return f"{full:f}" if -5 < rounded.adjusted() < 10 else f"{full:e}".replace("+", "")


def _some(names: Sequence[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _many_copies(found: RunFindings) -> set[str]:
    """The registers that were only moved or cleared, if there are many and no results were picked."""
    copies = {formula.name for formula in found.formulas if not formula.place} - {"X"}
    return copies if len(copies) > _MOST_COPIES and not found.picked else set()


def _filled(label: str, equations: Mapping[str, str], indent: str = "") -> str:
    # The no-break spaces keep each value on one line with its name.
    text = f"{indent}{label}: " + ", ".join(f"{name}\xa0=\xa0{value}" for name, value in equations.items())
    return textwrap.fill(text, _WIDTH, subsequent_indent=f"{indent}  ", break_on_hyphens=False).replace("\xa0", " ")


def _heading(found: RunFindings, copies: set[str]) -> str:
    if not (name := found.run.name):
        return "Before any program ran:"
    heading = f"{name[0].upper()}{name[1:]}: {_counted(found.steps, 'step')}{f' of {found.card}' * bool(found.card)}"
    heading += ", and then keys pressed by hand." if found.run.then_by_hand else "."
    needed = found.needed(without=copies)
    used = {name: all_digits(value) for name, value in found.before.items() if name in needed}
    return heading + f"\n{_filled('Before it', used)}" * bool(used)


def _formulas(found: RunFindings, needed: set[str], copies: set[str]) -> str:
    results = {result.name: result for result in found.results}
    # Results that are plain copies of one thing share a line, as after CL REG.
    sharing: dict[str, list[str]] = {}
    moved = {each.name: each.text for each in found.formulas if each.name in copies and each.text in found.before}
    lines = []
    for formula in found.formulas:
        if formula.name not in needed or formula.name in moved:
            continue
        if formula.place:
            repeat = None if formula.name in found.picked else formula.repeat
            lines.append((f"{formula.name} = {formula.text}", _note(formula, results.get(formula.name)), repeat))
        else:
            sharing.setdefault(formula.text, []).append(formula.name)
    listed = _noted([*lines, *((" = ".join([*names, text]), "", None) for text, names in sharing.items())])
    return listed + f"\n{_filled('Only moved', moved, '  ')}" * bool(moved)


def _note(formula: Formula, result: NamedResult | None) -> str:
    assert formula.place
    places = list(dict.fromkeys(entry.place for entry in result.outputs)) if result else []
    if places:
        verb = "shown" if all(place.mnemonic == "PSE" for place in places) else "printed"
        where = f"{verb} at {_some([_step(place) for place in places], _MOST_PRINTS)}"
    else:
        where = f"at {_step(formula.place)}"
    return _commented(where, next((place.comment for place in places if place.comment), formula.comment))


def _step(place: StepPlace) -> str:
    return f"{place.step:03d}" if place.step else "the keyboard"


def _commented(text: str, comment: str) -> str:
    return f"{text}  # {comment}" if comment else text


def _conditions(found: RunFindings) -> str:
    lines: dict[tuple[str, str], RepeatedTurns | None] = {}
    for each in found.conditions:
        note = _commented(f"{each.place.mnemonic} at {_step(each.place)}".lstrip(), each.place.comment)
        lines.setdefault((each.text, note), each.repeat)
    listed = _noted((*line, repeat) for line, repeat in lines.items())
    return listed and f"They hold on the path that was taken, where:\n{listed}"


def _noted(lines: Iterable[tuple[str, str, RepeatedTurns | None]]) -> str:
    """Lines with their notes in a column, and one line in place of the turns of a loop that repeat."""
    rows = []
    # Within such turns, a line that has to be shown does not start the count again.
    told: set[RepeatedTurns] = set()
    for repeat, group in groupby(lines, lambda line: line[2]):
        if not repeat:
            rows += [(text, note) for text, note, _ in group]
        elif repeat not in told:
            told.add(repeat)
            more = f"{repeat.turns:,} more turns of steps" if repeat.turns else f"{repeat.steps:,} more steps within"
            rows.append((f"… and so on, for {more} {repeat.lowest_step:03d} to {repeat.highest_step:03d} …", ""))
    column = max((width(text) for text, note in rows if note and width(text) <= _WIDEST_ALIGNED), default=0)
    return "\n".join(f"  {pad(text, column)}    {note}".rstrip() for text, note in rows)


def _accuracy(found: RunFindings, copies: set[str]) -> Iterator[str]:
    order = {each.name: n for n, each in enumerate(found.formulas) if not each.repeat or each.name in found.picked}
    rows = sorted((row for row in found.accuracy if row.name in order), key=lambda row: order[row.name])
    plain = {row.name for row in rows if row.name in copies and row.digits == found.digits}
    rows = [row for row in rows if row.name not in plain]
    cells = [("", "Value", "Exact", "Right digits", "Error")]
    for row in rows:
        exact = "none" if row.exact.is_nan() else all_digits(context(found.digits + 5).plus(row.exact))
        cells.append((row.name, all_digits(row.value), exact, str(row.digits), _small(row.error)))
    lines = [table(cells, "<>>>>")]
    if left_out := [row for row in found.accuracy if row.name not in order]:
        fewest = min(row.digits for row in left_out)
        lines.append(f"The {len(left_out):,} results of the turns left out have {fewest} or more right digits.")
    if plain:
        lines.append(f"All digits are right in {_counted(len(plain), 'other register')}, only moved or set.")
    yield "\n".join(lines)

    # One account for each number that has lost a digit: those that the user saw, and then the worst.
    seen = {result.name for result in found.results if result.outputs or result.name == "X"}
    accounts: dict[tuple[Decimal, Decimal], list[Accuracy]] = {}
    for row in sorted(rows, key=lambda row: (row.name not in seen, row.digits)):
        if row.steps and (row.digits < found.digits or len(rows) == 1):
            accounts.setdefault((row.value, row.exact), []).append(row)
    alike = list(accounts.values())
    detailed = alike if found.picked else alike[:_MOST_DETAILED]
    blamed = [share.place for row, *_ in detailed for share in row.steps[:_MOST_SHARES]]
    blamed += [each.place for row, *_ in detailed for each in row.magnifiers]
    # Steps are those of the run's own card, unless they are marked.
    others = dict.fromkeys(place.card for place in blamed if place.step and place.card != found.card)
    marks = {card: f" of [{number}]" for number, card in enumerate(others, 1)}
    yield from (_account(same, marks) for same in detailed)
    notes = [f"{mark.removeprefix(' of ')} is {card}." for card, mark in marks.items()]
    if rest := [row.name for same in alike[len(detailed) :] for row in same]:
        notes.append(f"For the steps behind {_some(rest)}, ask for them by name.")
    yield "\n".join(notes)


def _account(same: Sequence[Accuracy], marks: Mapping[str, str]) -> str:
    def named(place: StepPlace) -> str:
        return f"step {place.step:03d} ({place.mnemonic}){marks.get(place.card, '')}" if place.step else str(place)

    row = same[0]
    shares = row.steps[:_MOST_SHARES]
    cells = [(_small(share.error), _commented(named(share.place), share.place.comment)) for share in shares]
    if others := row.steps[_MOST_SHARES:]:
        cells.append((_small(reduce(EXACT.add, (each.error for each in others))), _counted(len(others), "other step")))
    if row.doubt:
        missing = reduce(EXACT.subtract, (each.error for each in row.steps), row.error)
        cells.append((_small(missing), "is not accounted for"))
    lines = [f"The error of {_small(row.error)} in {_some([row.name for row in same])} is the rounding at:"]
    lines.append(textwrap.indent(table(cells, "><"), "  "))
    for each in row.magnifiers:
        by = "the subtraction at " * each.subtracts + named(each.place)
        often = f", in {each.runs:,} runs" * (each.runs > 1)
        factor = all_digits(context(2).plus(each.factor))
        lines.append(_commented(f"  Magnified by {by}{often}:", each.place.comment))
        lines.append(f"    {factor} times in {each.calculation}")
    return "\n".join(lines)


def _small(error: Decimal) -> str:
    return "" if error.is_nan() else f"{error:+.2e}" if error else "0"
