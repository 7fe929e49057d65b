"""The proof sheet shows each page of a repair with its rows marked, and each step beside its strip of the picture."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from hp67.mending import Repair
from hp67.reports.rendering import render
from hp67.scans.fragments import PageBox
from hp67.scans.marks import UNCERTAIN_NUMBER, RecoveredStep

__all__ = ["proof_sheet"]

_COLOURS = {"doubtful": "doubtful", "mended": "changed"}


class _SheetRow(NamedTuple):
    step: RecoveredStep
    anchor: str
    # This is a class of base.css, or empty.
    colour: str
    note: str


class _RowOnPage(NamedTuple):
    box: PageBox
    # A row that became no step has no number and no anchor.
    number: int | None
    anchor: str
    colour: str


def proof_sheet(repair: Repair) -> str:
    """Return the proof sheet of a repair, as one HTML page."""
    rows = [[_row(step, count) for step in each.steps] for count, each in enumerate(repair.recovered)]
    pages = [(picture, list(_on_page(index, rows, repair))) for index, picture in enumerate(repair.pages.pictures)]
    return render(
        "proof_sheet.html",
        source=repair.pages.contents.source,
        programs=[(program, own, _uncertain_runs(own)) for program, own in zip(repair.recovered, rows, strict=True)],
        pages=pages,
        warnings=repair.warnings,
        notes=repair.notes,
    )


def _row(step: RecoveredStep, program: int) -> _SheetRow:
    """Return a step's row. It leaves out any doubt about the step's number, which the sheet states once."""
    anchor = f"s{program}-{step.number}"
    if step.mark == "doubtful" and not step.is_reading_doubtful:
        return _SheetRow(step, anchor, "", step.comment)
    return _SheetRow(step, anchor, _COLOURS.get(step.mark, ""), step.note.replace(f"; {UNCERTAIN_NUMBER}", ""))


def _uncertain_runs(rows: Sequence[_SheetRow]) -> list[list[_SheetRow]]:
    runs = groupby(rows, lambda row: row.step.is_number_uncertain)
    return [list(run) for is_uncertain, run in runs if is_uncertain]


def _on_page(page: int, programs: Sequence[Sequence[_SheetRow]], repair: Repair) -> Iterator[_RowOnPage]:
    for rows in programs:
        for row in rows:
            if row.step.fragment.page == page and (box := row.step.fragment.box):
                yield _RowOnPage(box, row.step.number, row.anchor, _COLOURS.get(row.step.mark, ""))
    for fragment in repair.pages.left_out:
        if fragment.page == page and fragment.box:
            yield _RowOnPage(fragment.box, None, "", "bad")
