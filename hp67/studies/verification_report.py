"""This module writes a verification as one HTML page, with all that a stranger needs to follow it and repeat it."""

from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

from hp67.listings.writer import annotated
from hp67.reports.rendering import render
from hp67.studies.verdicts import CheckedNumber
from hp67.studies.verification import Verification
from hp67.studies.verification_text import WHO_EXPLAINED, by_reason, conclusion, numpy_text, tally

# With more sources than this, the title counts them.
_MOST_SOURCES_IN_TITLE = 2


class ReportSection(NamedTuple):
    """A section is one paper, or all that the user's scripts checked."""

    heading: str
    # Each source, such as a table of the paper, comes with its rows.
    sources: list[tuple[str, list[CheckedNumber]]]
    citation: str = ""
    remark: str = ""
    # The picture is SVG.
    picture: bytes = b""
    caption: str = ""


class QuotedFile(NamedTuple):
    name: str
    description: str
    text: str


def verification_report(result: Verification, command: str) -> str:
    """Returns the page. `command` is the command line that repeats the check."""
    return render(
        "verify_report.html",
        result=result,
        title="Five papers on seasonal growth" if result.papers else _title(result),
        conclusion=conclusion(result),
        tally=tally(result),
        differences=by_reason(result.rows),
        who_explained=WHO_EXPLAINED,
        sections=list(_papers(result)) if result.papers else [ReportSection("Every number", _by_source(result.rows))],
        scripts=list(_scripts(result)),
        listings=list(_listings(result)),
        data_files=list(_data_files()) if result.papers else [],
        command=command,
        numpy_text=numpy_text,
    )


def _title(result: Verification) -> str:
    sources = list(dict.fromkeys(row.source for row in result.rows))
    # "Smith 1980, Table 1" and "Smith 1980, Table 2" have the title "Smith 1980".
    parts = zip(*(source.split(", ") for source in sources), strict=False)
    if shared := [each[0] for each in takewhile(lambda each: len(set(each)) == 1, parts)]:
        return ", ".join(shared)
    if len(sources) > _MOST_SOURCES_IN_TITLE:
        return f"{sources[0]} and {len(sources) - 1} other sources"
    return " and ".join(sources) or "No number was checked"


def _by_source(rows: Sequence[CheckedNumber]) -> list[tuple[str, list[CheckedNumber]]]:
    return [(source, list(group)) for source, group in groupby(rows, lambda row: row.source)]


def _papers(result: Verification) -> Iterator[ReportSection]:
    from hp67.studies.ledger import PAPERS
    from hp67.studies.ledger.curves import picture_of

    for paper, rows in result.papers.items():
        module = PAPERS[paper]
        yield ReportSection(paper, _by_source(rows), module.CITATION, module.WHAT_IS_CHECKED, *picture_of(paper, rows))


def _scripts(result: Verification) -> Iterator[QuotedFile]:
    for script in result.scripts:
        for name, text in script.texts:
            # Where hp67 is installed is of no use to the reader.
            yield QuotedFile(Path(name).name if result.papers else name, f"played on an HP-{script.model}", text)


def _listings(result: Verification) -> Iterator[QuotedFile]:
    model = result.scripts[0].model if result.scripts else "97"
    for name, card in result.cards:
        description = card.described.title or ("a program" if card.program else "data")
        yield QuotedFile(name, description, "\n".join(annotated(card, model)))


def _data_files() -> Iterator[QuotedFile]:
    from hp67.studies.ledger import DATA_SETS
    from seasonal_growth.datasets import dataset_path

    for name, description in DATA_SETS.items():
        path = dataset_path(name)
        yield QuotedFile(path.name, description, path.read_text(encoding="utf-8"))
