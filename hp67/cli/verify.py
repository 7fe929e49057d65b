"""`hp67 verify`: printed numbers beside computed ones."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import groupby
from typing import get_args

import click

from hp67.cli.calculator_options import max_steps_option, model_option
from hp67.cli.output import complain, json_option, say, say_json, waiting
from hp67.scripts.expectations import Outcome
from hp67.studies.replay import replay
from hp67.studies.verdicts import Basis, CheckedNumber
from hp67.tables import table

_VERDICTS = ("agrees", "misprint", "not-reproducible", "differs")
# What the conclusion counts together, the strongest evidence first.
_EVIDENCE = {
    "recomputed on the emulator or from printed data": ("emulator", "data"),
    "recomputed from mended data": ("mended-data",),
    "only held to the paper itself": ("consistency",),
}
_WIDTH = 100


@click.command("verify")
@click.argument("scripts", nargs=-1, metavar="[SCRIPT]...")
@click.option("--all", "show_all", is_flag=True, help="Show every number of the papers, as --json always does.")
@model_option
@max_steps_option
@json_option
def command(scripts: tuple[str, ...], show_all: bool, model: str | None, max_steps: int, as_json: bool) -> None:
    """Check published numbers against computed ones.

    With no SCRIPT, recompute the numbers printed in five papers on seasonal growth. Otherwise play each keystroke
    script on a fresh calculator and check its expectations. A SCRIPT is a file, or a bundled one such as
    pauly-gaschuetz-1979/example-3.

    Each number has a basis: emulator, if keystrokes gave it; data, if it was recomputed from the printed data or
    equations; mended-data, if those needed repair; or consistency, if the paper is only held to itself.

    A recorded misprint is reported and passes. The status is 1 for any other difference, and for a script that ends
    in an Error it did not expect, reaches the step limit or expects nothing.
    """
    failures: list[str] = []
    if scripts:
        with waiting("Playing"):
            replays = [replay(script, model, max_steps) for script in scripts]
        rows = [_script_row(outcome) for played in replays for outcome in played.outcomes]
        failures = [played.failure for played in replays if played.failure]
        report, counts = _script_report(rows), _count(rows, "checked")
    else:
        with waiting("Recomputing five papers"):
            # Imported here so that checking a script does not wait for numpy.
            from hp67.studies.ledger import audit, cards_table

            papers = audit(model, max_steps)
        rows = [row for paper in papers.values() for row in paper]
        report = [_numbers(rows if show_all else cards_table(rows)), _explanations(rows), _tally(papers)]
        counts = _counts_by_evidence(rows)
    passed = not failures and all(row.verdict != "differs" for row in rows)
    if as_json:
        say_json({"passed": passed, "failures": failures, "rows": [asdict(row) for row in rows]})
    elif rows:
        say("\n\n".join([*filter(None, report), f"{'Passed' if passed else 'Failed'}. {counts}"]))
    for failure in failures:
        complain(f"Failed: {failure}")
    if not passed:
        raise click.exceptions.Exit(1)


def _script_row(outcome: Outcome) -> CheckedNumber:
    explanation = {
        "misprint": f"{outcome.place}: {outcome.quantity} = {outcome.printed} is a misprint of {outcome.correction}.",
        "differs": outcome.complaint,
    }.get(outcome.verdict)
    return CheckedNumber(
        outcome.source,
        outcome.quantity,
        outcome.printed,
        outcome.emulator,
        None,
        outcome.verdict,
        explanation,
        "emulator",
    )


def _script_report(rows: Sequence[CheckedNumber]) -> list[str]:
    return [_numbers(rows), "\n".join(row.explanation for row in rows if row.explanation)]


def _tally(papers: Mapping[str, Sequence[CheckedNumber]]) -> str:
    lines = [["paper", *get_args(Basis)]]
    for paper, rows in papers.items():
        counts = Counter(row.basis for row in rows)
        lines.append([paper, *(str(counts[basis]) for basis in get_args(Basis))])
    return table(lines, "<>>>>")


def _numbers(rows: Sequence[CheckedNumber]) -> str:
    """One table, with each source as a heading over its rows."""
    columns = {
        "": ("<", [f"  {row.quantity}" for row in rows]),
        "printed": (">", [row.printed for row in rows]),
        "emulator": (">", [row.emulator or "" for row in rows]),
        "numpy": (">", [_reference(row) for row in rows]),
        "verdict": ("<", [row.verdict for row in rows]),
        "basis": ("<", [row.basis for row in rows]),
    }
    if all(row.reference is None for row in rows):
        del columns["numpy"]
    if all(row.basis == "emulator" for row in rows):
        del columns["basis"]
    aligns, cells = zip(*columns.values(), strict=True)
    heading, *lines = table([list(columns), *zip(*cells, strict=True)], "".join(aligns)).split("\n")
    text = [heading]
    for source, group in groupby(zip(rows, lines, strict=True), lambda pair: pair[0].source):
        text += [source, *(line for _, line in group)]
    return "\n".join(text)


def _explanations(rows: Sequence[CheckedNumber]) -> str:
    """A paragraph a reason, however many numbers it accounts for."""
    reasons = defaultdict(list)
    for row in rows:
        if row.explanation:
            reasons[row.verdict, row.source, row.explanation].append(row)
    paragraphs = []
    for (verdict, source, explanation), (first, *others) in reasons.items():
        computed = first.emulator or _reference(first)
        numbers = f"{first.quantity}: printed {first.printed}" + (f", computed {computed}" if computed else "")
        more = f"; {len(others)} more likewise" if others else ""
        text = f"{'agrees loosely' if verdict == 'agrees' else verdict}: {source}, {numbers}{more}. {explanation}"
        paragraphs.append(textwrap.fill(text, _WIDTH, subsequent_indent="    ", break_on_hyphens=False))
    return "\n".join(paragraphs)


def _reference(row: CheckedNumber) -> str:
    return "" if row.reference is None else f"{row.reference:.8g}"


def _counts_by_evidence(rows: Sequence[CheckedNumber]) -> str:
    """With no grand total, which would sell the weaker checks as the stronger."""
    return "\n".join(_count([row for row in rows if row.basis in bases], how) for how, bases in _EVIDENCE.items())


def _count(rows: Sequence[CheckedNumber], how: str) -> str:
    tally = Counter(row.verdict for row in rows)
    counts = ", ".join(f"{verdict} {tally[verdict]}" for verdict in _VERDICTS if tally[verdict])
    return f"{len(rows)} {how}: {counts}."
