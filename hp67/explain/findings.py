"""This module puts the formulas and the accuracy of one run together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from hp67.arithmetic.numbers import tidy
from hp67.errors import InputError
from hp67.explain.accuracy import Accuracy, assess
from hp67.explain.conditions import FloatEvaluator, PathCondition, conditions
from hp67.explain.formulas import FormulaWriter, NamedResult, PlainFormula
from hp67.explain.loops import Loops
from hp67.explain.record import HOLDERS, OUTPUT, ProgramRun, Record, RecordEntry
from hp67.explain.terms import Term, Terms
from hp67.machine.state import REGISTER_NAMES


@dataclass(frozen=True)
class RunFindings:
    run: ProgramRun
    # The run began on this card, and took this many steps.
    card: str
    steps: int
    # The calculator's arithmetic has this many digits.
    digits: int
    before: dict[str, Decimal]
    results: list[NamedResult]
    # These are the results that the user chose, if any.
    picked: Sequence[str]
    terms: Terms
    loops: Loops
    writer: FormulaWriter
    formulas: list[PlainFormula]
    conditions: list[PathCondition]
    accuracy: list[Accuracy]
    warnings: list[str]
    # This says what keys did after the run, if that could be taken for its result.
    later: str = ""

    @property
    def shown_results(self) -> list[NamedResult]:
        """These are the picked results, or else all of them."""
        return [result for result in self.results if result.name in self.picked or not self.picked]


def examine(record: Record, run: ProgramRun, picked: Mapping[str, Decimal], printed: Sequence[str] = ()) -> RunFindings:
    """Examines the picked numbers, or else X and all that was printed or changed.

    `printed` picks among P1, P2 and so on. Picking changes no name in the formulas.
    """
    entries = record.entries[run.start.entries : run.end.entries]
    terms, loops = Terms(entries), Loops(record.path, run.start.time, run.end.time)
    results = _with_outputs(_left_behind(run, terms, picked), entries, terms)
    names = [*picked, *printed]
    if unknown := set(printed).difference(result.name for result in results):
        raise InputError(f"This run has no {min(unknown)}. Explain it without picking results to see their names.")
    writer = FormulaWriter(terms, results, terms.comparisons, loops)
    before = {name.lower(): tidy(number) for name, number in zip(HOLDERS, run.start.numbers, strict=True)}
    formulas = writer.formulas()
    floats = FloatEvaluator(before, formulas if terms.comparisons else ())
    assessed = [result for result in results if result.name in names or not names]
    accuracy, warnings = assess(record, run.end.entries, assessed)
    places = [place for place in record.path[run.start.time : run.end.time] if place.step]
    return RunFindings(
        run=run,
        card=places[0].card if places else "",
        steps=len(places),
        digits=record.digits,
        before=before,
        results=results,
        picked=names,
        terms=terms,
        loops=loops,
        writer=writer,
        formulas=formulas,
        conditions=list(conditions(terms.comparisons, entries, writer, floats, loops)),
        accuracy=accuracy,
        warnings=warnings,
    )


def _left_behind(run: ProgramRun, terms: Terms, picked: Mapping[str, Decimal]) -> list[NamedResult]:
    """Returns the registers that no longer hold what they did, whatever else is picked, and last of all X."""
    after = dict(zip(HOLDERS, run.end.numbers, strict=True)) | dict(picked)
    changed = {name for name in REGISTER_NAMES if terms.of(after[name]) != name.lower()}
    names = [name for name in (*REGISTER_NAMES, "Y", "Z", "T", "LASTX") if name in changed or name in picked]
    return [NamedResult(name, after[name]) for name in (*names, "X")]


def _with_outputs(results: list[NamedResult], entries: Sequence[RecordEntry], terms: Terms) -> list[NamedResult]:
    """Notes where each result was printed. What else was printed is added as P1, P2 and so on, before X."""
    by_term: dict[Term, NamedResult] = {}
    for result in results:
        by_term.setdefault(terms.of(result.number), result)
    others: list[NamedResult] = []
    for entry in entries:
        if entry.operation == OUTPUT:
            term = terms.of(number := entry.operands[0])
            if term not in by_term:
                others.append(by_term.setdefault(term, NamedResult(f"P{len(others) + 1}", number, only_printed=True)))
            by_term[term].outputs.append(entry)
    return [*results[:-1], *others, results[-1]]
