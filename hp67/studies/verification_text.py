"""This module writes a verification as text for the terminal. The HTML report shares its sentences."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import get_args

from hp67.studies.verdicts import Basis, CheckedNumber
from hp67.studies.verification import Verification
from hp67.tables import table

# This is the width of a terminal that nobody has resized.
_WIDTH = 80

WHO_EXPLAINED = (
    "A language model wrote the explanations of these differences, working from scanned text. "
    "So a misprint may be the scan's and not the paper's."
)
# These are the words for one number with a verdict, and for several.
_VERDICT_WORDS = {
    "agrees": ("agrees", "agree"),
    "misprint": ("is a misprint", "are misprints"),
    "not-reproducible": ("is not reproduced", "are not reproduced"),
    "differs": ("differs", "differ"),
}
# These are counted apart, the strongest evidence first. One grand total would pass off the weaker as the stronger.
_EVIDENCE = {
    "numbers were recomputed from keys or data": ("emulator", "data"),
    "more needed their input data corrected first": ("mended-data",),
    "more were only compared within their paper": ("consistency",),
}


def scripts_text(result: Verification) -> str:
    """Returns each check of the scripts, the reason for each difference, and the conclusion."""
    return _paragraphs(
        _numbers(result.rows),
        "\n".join(row.explanation for row in result.rows if row.explanation),
        " ".join(["Passed." if result.passed else "Failed.", *tally(result)]),
    )


def papers_in_brief(result: Verification) -> str:
    """Returns the cards' fits, a line for each difference, and the conclusion, within 50 lines if all is well."""
    return _paragraphs(
        _card_fits(result.rows),
        "\n".join([_misprints(result.papers), *_other_differences(result.rows), _filled(WHO_EXPLAINED)]),
        _conclusion_and_tally(result),
    )


def papers_in_full(result: Verification) -> str:
    """Returns every number of the papers, and every explanation."""
    from hp67.studies.ledger.pauly_gaschuetz import NEGATIVE_C

    return _paragraphs(
        _numbers(result.rows),
        _filled(NEGATIVE_C),
        "\n".join(_explanations(result.rows)),
        _filled(WHO_EXPLAINED),
        _counts_by_basis(result.papers),
        _conclusion_and_tally(result),
    )


def conclusion(result: Verification) -> str:
    if result.passed:
        return "Passed. Every number agrees, or its difference has an explanation."
    if result.failures:
        return "Failed. A script did not run as it should."
    return "Failed. At least one number differs, and there is no explanation for it."


def tally(result: Verification) -> list[str]:
    """Returns a sentence for each strength of evidence, which counts its numbers by their verdicts."""
    if not result.papers:
        done = "number was checked" if len(result.rows) == 1 else "numbers were checked"
        return [_counted(result.rows, done)] if result.rows else []
    return [_counted([row for row in result.rows if row.basis in bases], how) for how, bases in _EVIDENCE.items()]


def by_reason(rows: Sequence[CheckedNumber]) -> list[list[CheckedNumber]]:
    """Groups the rows that are not exactly as printed. One reason may account for many numbers."""
    groups = defaultdict(list)
    for row in rows:
        if row.explanation:
            groups[row.verdict, row.source, row.explanation].append(row)
    return list(groups.values())


def numpy_text(row: CheckedNumber) -> str:
    return "" if row.reference is None else f"{row.reference:.8g}"


def _conclusion_and_tally(result: Verification) -> str:
    return "\n".join([conclusion(result), *(_filled(f"  {sentence}", "    ") for sentence in tally(result))])


def _counted(rows: Sequence[CheckedNumber], how: str) -> str:
    counts = Counter(row.verdict for row in rows)
    parts = [
        f"{count} {one if count == 1 else several}"
        for verdict, (one, several) in _VERDICT_WORDS.items()
        if (count := counts[verdict])
    ]
    return f"{len(rows)} {how}: {', '.join(parts)}."


def _card_fits(rows: Sequence[CheckedNumber]) -> str:
    from hp67.studies.ledger.pauly_gaschuetz import FITS, FITTED, NEGATIVE_C, PAPER, fitted_rows

    lines = [["", "", *FITTED]]
    for fit in FITS:
        if found := fitted_rows(rows, fit):
            lines += [
                [f"Example {fit.example}", "paper", *(row.printed for row in found)],
                [f"  {fit.fish}", "cards", *(f"{float(row.emulator or 'nan'):.6f}" for row in found)],
                [f"  L∞ = {fit.linf:g}", "numpy", *(f"{row.reference:.6f}" for row in found)],
            ]
    heading = f"The two cards of {PAPER}, beside the paper and numpy:"
    return "\n".join([heading, table(lines, "<<" + ">" * len(FITTED)), _filled(NEGATIVE_C)])


def _misprints(papers: Mapping[str, Sequence[CheckedNumber]]) -> str:
    """Returns a table with a line for each misprint, under the name of its paper."""
    lines = [["Misprints in five papers (--all explains each):", "printed", "computed"]]
    for paper, rows in papers.items():
        if misprints := [row for row in rows if row.verdict == "misprint"]:
            lines.append([paper, "", ""])
            for row in misprints:
                lines.append([f"  {row.source.removeprefix(f'{paper}, ')}, {row.quantity}", row.printed, _rounded(row)])
    return table(lines, "<>>")


def _other_differences(rows: Sequence[CheckedNumber]) -> Iterator[str]:
    """Yields the results that were not reproduced, with one line for each reason, and then any that simply differ."""
    if groups := by_reason([row for row in rows if row.verdict == "not-reproducible"]):
        yield "Results that we could not reproduce:"
    for first, *others in groups:
        if others:
            yield f"  {first.source}: {len(others) + 1} numbers"
        else:
            yield f"  {first.source}, {first.quantity}: printed {first.printed}, computed {_rounded(first)}"
    for row in rows:
        if row.verdict == "differs":
            yield _filled(f"differs: {_explained([row])}", "    ")


def _rounded(row: CheckedNumber) -> str:
    return f"{float(row.emulator or numpy_text(row)):.4g}"


def _counts_by_basis(papers: Mapping[str, Sequence[CheckedNumber]]) -> str:
    lines = [["paper", *get_args(Basis)]]
    for paper, rows in papers.items():
        counts = Counter(row.basis for row in rows)
        lines.append([paper, *(str(counts[basis]) for basis in get_args(Basis))])
    return table(lines, "<>>>>")


def _numbers(rows: Sequence[CheckedNumber]) -> str:
    """Returns one table, with each source as a heading over its rows."""
    columns = {
        "": ("<", [f"  {row.quantity}" for row in rows]),
        "printed": (">", [row.printed for row in rows]),
        "emulator": (">", [row.emulator or "" for row in rows]),
        "numpy": (">", [numpy_text(row) for row in rows]),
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


def _explanations(rows: Sequence[CheckedNumber]) -> Iterator[str]:
    for group in by_reason(rows):
        verdict = "agrees loosely" if group[0].verdict == "agrees" else group[0].verdict
        yield _filled(f"{verdict}: {_explained(group)}", "    ")


def _explained(group: Sequence[CheckedNumber]) -> str:
    first, *others = group
    numbers = f"printed {first.printed}"
    if computed := first.emulator or numpy_text(first):
        numbers += f", computed {computed}"
    if others:
        numbers += f"; {len(others)} more likewise"
    return f"{first.source}, {first.quantity}: {numbers}. {first.explanation}"


def _filled(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _paragraphs(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))
