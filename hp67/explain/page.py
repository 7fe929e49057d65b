"""This module writes the findings of a run as a page of text, with the answers first."""

import textwrap
from collections.abc import Collection, Iterable, Mapping
from itertools import groupby
from typing import NamedTuple

from hp67.arithmetic.numbers import all_digits, context
from hp67.explain.accuracy import Accuracy
from hp67.explain.algebra_text import as_text
from hp67.explain.answers import ReadableAnswers, ReadableFormula
from hp67.explain.findings import RunFindings
from hp67.explain.loops import RepeatedTurns
from hp67.explain.record import StepPlace
from hp67.explain.rounding_text import accounts, error_text
from hp67.explain.terms import OperationTerm
from hp67.explain.wording import commented, counted, some
from hp67.tables import pad, table, width

_WIDTH = 110
# A longer formula pushes its own note to the right, and not all the others.
_WIDEST_ALIGNED = 60
_MOST_PRINTS = 3
# More plain copies than this, as after P⇄S, or more conditions than this, would bury the results.
_MOST_COPIES, _MOST_CONDITIONS = 6, 12
# An exact value is shown with this many more digits than the calculator has.
_MORE_DIGITS = 5


class _NotedLine(NamedTuple):
    text: str
    note: str
    # The line belongs to these turns of a loop, if the page leaves them out.
    repeat: RepeatedTurns | None


def page(found: RunFindings, rounding: bool) -> str:
    """With `rounding`, the page goes on to say which steps lost the digits that are wrong."""
    copies = _many_copies(found)
    moved = {name: source for name, source in copies.items() if source}
    answers = ReadableAnswers(found, left_out=moved)
    rows, digits = _digits(found, answers, copies, rounding)
    paragraphs = [
        _heading(found),
        _formulas(found, answers, moved),
        _inputs(found, answers),
        _conditions(answers),
        digits,
    ]
    if rounding:
        paragraphs += accounts(found, rows)
    paragraphs += [found.later, "\n".join(warnings(found, rounding))]
    return "\n\n".join(filter(None, paragraphs))


def warnings(found: RunFindings, rounding: bool) -> list[str]:
    """Returns the reasons to trust the figures less. Those about the shares of an error come only with `rounding`."""
    doubts: dict[str, list[str]] = {}
    for row in found.accuracy:
        if row.doubt and (rounding or row.exact.is_nan()):
            doubts.setdefault(row.doubt, []).append(row.name)
    return [*found.warnings, *(f"For {some(names)}, {doubt}." for doubt, names in doubts.items())]


def _many_copies(found: RunFindings) -> dict[str, str]:
    """Returns the registers that were only moved, with their sources, or only set, if there are many such."""
    terms = {each.name: found.terms.of(each.number) for each in found.results if each.name != "X" and not each.outputs}
    copies = {
        name: term if isinstance(term, str) else ""
        for name, term in terms.items()
        if not isinstance(term, OperationTerm)
    }
    return copies if len(copies) > _MOST_COPIES and not found.picked else {}


def _heading(found: RunFindings) -> str:
    if not (name := found.run.name):
        return "Before any program ran:"
    heading = f"{name[0].upper()}{name[1:]}: {counted(found.steps, 'step')}"
    if found.card:
        heading += f" of {found.card}"
    return f"{heading}, and then keys pressed by hand." if found.run.then_by_hand else f"{heading}."


def _formulas(found: RunFindings, answers: ReadableAnswers, moved: Mapping[str, str]) -> str:
    lines = [_line(found, formula) for formula in answers.results]
    if parts := [_line(found, formula) for formula in answers.parts]:
        column = _note_column([*lines, *parts])
        text = f"{_listed(lines, column)}\nwhere\n{_listed(parts, column)}"
    else:
        text = _listed(lines, _note_column(lines))
    return f"{text}\n{_filled('Only moved', moved)}" if moved else text


def _line(found: RunFindings, formula: ReadableFormula) -> _NotedLine:
    if repeat := _repeat(found, formula):
        # A long loop has thousands of such lines, and none of them is shown.
        return _NotedLine("", "", repeat)
    text, term = " = ".join([*formula.names, as_text(formula.expression)]), formula.term
    places = list(dict.fromkeys(entry.place for result in formula.results for entry in result.outputs))
    made: list[StepPlace] = []
    if isinstance(term, OperationTerm):
        made = [term.entry.stored[1], term.entry.place] if term.entry.stored else [term.entry.place]
    if places:
        verb = "shown" if all(place.mnemonic == "PSE" for place in places) else "printed"
        where = f"{verb} at {some([_step(place) for place in places], _MOST_PRINTS)}"
    else:
        where = f"at {_step(made[0])}" if made else ""
    comment = next((place.comment for place in (*places, *made) if place.comment), "")
    return _NotedLine(text, commented(where, comment), None)


def _repeat(found: RunFindings, formula: ReadableFormula) -> RepeatedTurns | None:
    """Returns the turns of a loop that the formula is left out with. What stays in a register is never left out."""
    if formula.results:
        result = formula.results[0]
        return found.loops.repeat(result.outputs[0].time) if result.only_printed and not found.picked else None
    return found.loops.repeat(formula.term.entry.time) if isinstance(formula.term, OperationTerm) else None


def _inputs(found: RunFindings, answers: ReadableAnswers) -> str:
    values = {name: all_digits(found.before[holder]) for holder, name in answers.inputs.items()}
    return _filled("At the start", values) if values else ""


def _conditions(answers: ReadableAnswers) -> str:
    lines: dict[str, _NotedLine] = {}
    for each in answers.conditions:
        note = commented(f"{each.place.mnemonic} at {_step(each.place)}".lstrip(), each.place.comment)
        lines.setdefault(each.text, _NotedLine(each.text, note, each.repeat))
    if not lines:
        return ""
    listed = _listed(lines.values(), _note_column(lines.values())).split("\n")
    if len(listed) > _MOST_CONDITIONS + 1:
        listed[_MOST_CONDITIONS:] = [f"  … and {len(listed) - _MOST_CONDITIONS:,} more …"]
    return "\n".join(["The program takes this path as long as:", *listed])


def _digits(
    found: RunFindings, answers: ReadableAnswers, copies: Collection[str], rounding: bool
) -> tuple[list[Accuracy], str]:
    """Returns the results that have a line in the table of right digits, and that table."""
    others = {row.name: row for row in found.accuracy}
    listed = [result.name for formula in answers.results if not _repeat(found, formula) for result in formula.results]
    rows = [others.pop(name) for name in dict.fromkeys([*listed, *copies])]
    plain = {row.name for row in rows if row.name in copies and row.digits == found.digits}
    rows = [row for row in rows if row.name not in plain]
    cells = [("", "Value", "Exact", "Right digits", "Error" if rounding else "")]
    for row in rows:
        exact = "none" if row.exact.is_nan() else all_digits(context(found.digits + _MORE_DIGITS).plus(row.exact))
        cells.append(
            (row.name, all_digits(row.value), exact, str(row.digits), error_text(row.error) if rounding else "")
        )
    lines = [table(cells, "<>>>>")]
    if others:
        fewest = min(row.digits for row in others.values())
        lines.append(f"The {len(others):,} results of the turns left out have {fewest} or more right digits.")
    if plain:
        lines.append(f"All digits are right in {counted(len(plain), 'other register')}, only moved or set.")
    return rows, "\n".join(lines)


def _step(place: StepPlace) -> str:
    return f"{place.step:03d}" if place.step else "the keyboard"


def _filled(label: str, equations: Mapping[str, str]) -> str:
    # The no-break spaces keep each value on one line with its name.
    text = f"{label}: " + ", ".join(f"{name}\xa0=\xa0{value}" for name, value in equations.items())
    return textwrap.fill(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False).replace("\xa0", " ")


def _note_column(lines: Iterable[_NotedLine]) -> int:
    widths = (width(line.text) for line in lines if line.note and not line.repeat)
    return max((each for each in widths if each <= _WIDEST_ALIGNED), default=0)


def _listed(lines: Iterable[_NotedLine], column: int) -> str:
    """Writes lines with their notes in a column, and one line in place of the turns of a loop that repeat."""
    written = []
    # Within such turns, a line that has to be shown does not start the count again.
    told: set[RepeatedTurns] = set()
    for repeat, group in groupby(lines, lambda line: line.repeat):
        if not repeat:
            written += [f"  {pad(line.text, column)}    {line.note}".rstrip() for line in group]
        elif repeat not in told:
            told.add(repeat)
            more = f"{repeat.turns:,} more turns of steps" if repeat.turns else f"{repeat.steps:,} more steps within"
            written.append(f"  … and so on, for {more} {repeat.lowest_step:03d} to {repeat.highest_step:03d} …")
    return "\n".join(written)
