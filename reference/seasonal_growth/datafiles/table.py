"""This module chooses the wanted columns of a table, and accounts for each of its rows."""

import re
from array import array
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import chain, compress, count, islice

import numpy as np

from seasonal_growth.arrays import Indices, Mask
from seasonal_growth.coded_columns import CodedColumn
from seasonal_growth.datafiles.cells import DITTO, MISSING, UNCALCULATED, Column, counts_rows, is_text, is_value, quoted
from seasonal_growth.datafiles.conditions import Where, parse_conditions
from seasonal_growth.datafiles.dates import full_year, looks_like_date
from seasonal_growth.datafiles.headings import (
    FISH,
    GROUP,
    WHERE,
    ColumnRole,
    HeadingMatch,
    date_part,
    is_unit,
    length_unit,
    names_an_animal,
    names_units,
    qualifies_another,
    words,
)
from seasonal_growth.datafiles.layout import TableLayout
from seasonal_growth.datafiles.limits import check_bytes, check_rows
from seasonal_growth.datafiles.sources import Source, open_grid, source_name
from seasonal_growth.datafiles.summary_rows import SummaryRows, find_summary_rows
from seasonal_growth.errors import GrowthError, Question, caution, counted, named_rows
from seasonal_growth.progress import Progress
from seasonal_growth.provenance import Provenance
from seasonal_growth.samples import GrowthSample

Choice = str | int | None
"""This is a column's heading or its number from 1. None leaves it to be recognised."""

_NOUNS = {"released": "time of release", "recaptured": "time of recapture", "liberty": "time at liberty"}
_BATCH_ROWS = 500
"""Rows are coded so many at a time, which keeps the cells of a large file from all being in memory at once."""
_ROWS_A_REPORT = 20_000
_MOST_HEADINGS_SHOWN = 20


@dataclass(frozen=True)
class ChosenRows:
    """These are the columns for some roles, and the rows that were left out of them."""

    source: str
    columns: dict[ColumnRole, Column]
    left_out: dict[str, list[int]]
    units: Mapping[str, Collection[str]] = field(default_factory=dict)
    """This is what the rows have in each column of units, by its heading."""
    unused: Sequence[CodedColumn] = ()
    """These are the other columns, in the same rows."""
    fish: CodedColumn | None = None
    """This is the column that names each animal, if one was chosen."""

    def __getitem__(self, role: ColumnRole) -> Column:
        return self.columns[role]

    @property
    def rows(self) -> Sequence[int]:
        return next(iter(self.columns.values())).rows

    @property
    def groups(self) -> Sequence[str] | None:
        return self.columns[GROUP].cells if GROUP in self.columns else None

    def without(self, dropped: Mask, reason: str) -> "ChosenRows":
        if not dropped.any():
            return self
        left_out = self.left_out | {reason: np.asarray(self.rows)[dropped].tolist()}
        return replace(self.part(np.flatnonzero(~dropped)), left_out=left_out)

    def part(self, kept: Indices) -> "ChosenRows":
        places = kept.tolist()
        columns = {role: column.part(places) for role, column in self.columns.items()}
        fish = self.fish.part(kept) if self.fish else None
        return replace(self, columns=columns, unused=[column.part(kept) for column in self.unused], fish=fish)

    def provenance(self, unit: str | None = None, *, assumed: bool = False) -> Provenance:
        headings = {role.key: column.heading for role, column in self.columns.items()}
        if self.fish:
            headings[FISH.key] = self.fish.heading
        return Provenance(self.source, headings, len(self.rows), self.left_out, unit, assumed)

    def describe(self, data: GrowthSample, unit: str, *, assumed: bool) -> None:
        """Tell a sample what was read for it, and what was not."""
        data.read, data.unused = self.provenance(unit, assumed=assumed), tuple(self.unused)
        if GROUP in self.columns:
            data.group_heading = self[GROUP].heading
        stated = {found for cells in self.units.values() for cell in cells if (found := length_unit(cell))}
        if data.length_unit is None and len(stated) == 1:
            data.length_unit = stated.pop()


class DataTable:
    def __init__(
        self,
        source: Source,
        choices: Mapping[ColumnRole, Choice],
        where: Where,
        sheet: str | None,
        separator: str | None,
    ) -> None:
        self.source, self.choices, self.conditions = source_name(source), dict(choices), parse_conditions(where)
        self.grid = open_grid(source, sheet, separator)
        self.layout = TableLayout(self.grid, self.source, self._roles_named)
        self.headings = self.layout.headings
        self._wanted: Sequence[ColumnRole] = ()
        check_rows(self.grid.count - self.layout.start, self.source)

    def _roles_named(self, cells: list[str]) -> int:
        texts = [cell for cell in cells if is_text(cell)]
        return sum(
            any(role.match(cell) or (choice is not None and _is_called(cell, choice)) for cell in texts)
            for role, choice in self.choices.items()
        )

    def has(self, role: ColumnRole) -> bool:
        """Say whether a column was chosen for the role, or might have it."""
        years, months, _ = role.date_parts(self.headings or [])
        return self.choices[role] is not None or bool(self.candidates(role) or (years and months))

    def filled_columns(self) -> list[int]:
        return sorted({index for cells in self.layout.sample for index, cell in enumerate(cells) if cell})

    def first_cells(self, index: int) -> list[str]:
        """Return the cells that are not missing in the first rows of a column."""
        return [cells[index] for cells in self.layout.sample if index < len(cells) and cells[index] not in MISSING]

    def candidates(self, role: ColumnRole) -> list[int]:
        """Return the columns that might have the role, the likeliest first."""
        headings = self.headings or []
        matches = [role.match(heading) for heading in headings]
        least = HeadingMatch.QUALIFIED if HeadingMatch.CLEAR in matches else HeadingMatch.SHORT
        found = [index for index, match in enumerate(matches) if match >= least]
        found = [index for index in found if any(map(is_value, self.first_cells(index)))] or found
        # The class, quality or reliability of a length is no rival to the length itself.
        plain = [index for index in found if not qualifies_another(headings[index])]
        if any(matches[index] is not HeadingMatch.QUALIFIED for index in plain):
            found = plain
        return sorted(found, key=lambda index: -matches[index])

    def locate(self, role: ColumnRole, roles: Sequence[ColumnRole] = ()) -> list[int]:
        """Return one column, or the three of a date's year, month and day. With no header, `roles` gives the order."""
        choice, name = self.choices[role], _NOUNS.get(role.option, role.option.replace("-", " "))
        if choice is not None:
            parts = str(choice).split(",")
            in_parts = role.event is not None and len(parts) in (2, 3) and choice not in (self.headings or [])
            places = [self._chosen(role, part) for part in (parts if in_parts else [str(choice)])]
            named = {date_part(heading): at for at, heading in enumerate(self.headings or []) if at in places}
            in_order = range(len(places))
            return [named[part] for part in in_order] if named.keys() == set(in_order) else places
        if self.headings is None:
            filled = self.filled_columns()
            if len(filled) == len(roles):
                return [filled[roles.index(role)]]
            raise self.question(role, f"has no header, and {len(filled)} columns where {len(roles)} are needed")
        found, date_parts = self.candidates(role), role.date_parts(self.headings)
        if date_parts[1] and (date_parts[0] or date_parts[2]):
            # Beside a month, a day or a year is a part of a date and not a time.
            found = [index for index in found if not any(index in part for part in date_parts)]
            if not found and [len(part) for part in date_parts] in ([1, 1, 1], [1, 1, 0]):
                return [part[0] for part in date_parts if part]
        if len(found) > 1:
            raise self.question(role, f"has {len(found)} columns that could be the {name}", found)
        if not found:
            raise self.question(role, f"has no column that is clearly the {name}")
        if role.match(self.headings[found[0]]) is HeadingMatch.QUALIFIED:
            strange = quoted(min(role.unknown_words(self.headings[found[0]])))
            raise self.question(
                role, f"has a column that may be the {name}, but {strange} in it is not understood", found
            )
        return found

    def _chosen(self, role: ColumnRole, choice: str) -> int:
        headings, choice = self.headings or [], choice.strip()
        found = [index for index, heading in enumerate(headings) if heading == choice]
        found = found or [index for index, heading in enumerate(headings) if _is_called(heading, choice)]
        if len(found) > 1:
            raise self.question(role, f"has {len(found)} columns called {quoted(choice)}", found)
        if found:
            return found[0]
        if choice in map(str, range(1, max(self.layout.width, len(headings)) + 1)):
            return int(choice) - 1
        raise self.question(role, f"has no column {quoted(choice)}")

    def heading(self, index: int) -> str:
        return self.headings[index] if self.headings and index < len(self.headings) else ""

    def question(self, role: ColumnRole, trouble: str, among: Sequence[int] = ()) -> Question:
        """Ask which column has a role. The first `among` is the guess, or else the first that could have it."""
        headings = self.headings or []
        shown = (among or range(len(headings)))[:_MOST_HEADINGS_SHOWN]
        listed = f" ({', '.join(f'{index + 1}: {quoted(self.heading(index))}' for index in shown)})" if shown else ""
        message = f"{self.source}: {trouble}{listed}. Choose with --{role.option}, by heading or number.{role.advice}"
        likely = [] if role is WHERE else [at for at in among or self._could_be(role) if self.first_cells(at)]
        if not likely:
            return Question(message)
        name = self.heading(likely[0])
        is_usable = headings.count(name) == 1 and name.isprintable() and name and not name.startswith("-")
        return Question(message, {role.key: name if is_usable else str(likely[0] + 1)})

    def _could_be(self, role: ColumnRole) -> list[int]:
        """Return the columns with the right kind of cells that no other role claims, the likeliest first."""
        if role.needs and (named := self.candidates(role)):
            return named
        if not role.needs:
            headings = self.headings or []
            return [headings.index(name) for name in get_close_matches(str(self.choices[role]), headings)]
        free = [at for at in self.layout.numeric if at not in self._claimed(role) and self.first_cells(at)]
        dated = [at for at in free if all(map(looks_like_date, self.first_cells(at)))]
        measures = [at for at in free if at not in dated and not names_an_animal(self.heading(at))]
        # A column that runs 1, 2, 3 may be ages, but more often it numbers the rows.
        if len(measures) > sum(not self.has(each) for each in self._wanted):
            measures.sort(key=lambda at: counts_rows(self.first_cells(at)))
        return dated + measures if role.event is not None else measures

    def _claimed(self, asking: ColumnRole) -> set[int]:
        claimed = set()
        for role in self._wanted:
            if role is not asking and (choice := self.choices[role]) is not None:
                claimed |= {at for at in self.filled_columns() if str(choice) in (self.heading(at), str(at + 1))}
            elif role is not asking:
                claimed |= set(self.candidates(role)[:1] or chain(*role.date_parts(self.headings or [])))
        return claimed

    def select(
        self,
        roles: Sequence[ColumnRole],
        progress: Progress,
        decimal: str | None,
        date_order: str | None = None,
        *,
        keep_summary_rows: bool = False,
    ) -> ChosenRows:
        """Return the rows that are fish, meet the conditions, and have a value for every role and for any group."""
        self._wanted = roles
        places = {role: self.locate(role, roles) for role in roles}
        used = [place for each in places.values() for place in each]
        if len(set(used)) < len(used):
            options = ", ".join(f"--{role.option}" for role in roles)
            raise GrowthError(f"{self.source}: one column cannot serve twice. Choose different ones with {options}.")
        if self.choices.get(GROUP) is not None:
            places[GROUP] = self.locate(GROUP)
        tested = [self._chosen(WHERE, condition.heading) for condition in self.conditions]
        of_units = [at for at, heading in enumerate(self.headings or []) if names_units(heading)]
        # A row that names no animal is still a length at an age, so this column is kept apart from the roles.
        of_fish = self.locate(FISH) if self.choices.get(FISH) is not None else []
        claimed = {*used, *places.get(GROUP, ()), *of_units, *of_fish}
        rows, coded = self.gather(max([*claimed, *tested]) + 1, progress)
        columns = {at: Column(self.source, coded[at].heading, coded[at].cells(), rows) for at in {*claimed, *tested}}
        # The conditions' columns go along, to lose the same rows.
        testers = [ColumnRole(f"where {index}") for index in range(len(tested))]
        places |= {tester: [place] for tester, place in zip(testers, tested, strict=True)}
        joined = {role: _joined([columns[at] for at in places[role]]) for role in places}
        unused = [column for at, column in enumerate(coded) if at not in claimed]
        selection = ChosenRows(self.source, joined, {}, unused=unused, fish=coded[of_fish[0]] if of_fish else None)
        if not keep_summary_rows:
            selection = self._without_summaries(selection, find_summary_rows(coded, self.layout.numeric))
        selection = self._complete(selection, testers, decimal, date_order)
        for condition, tester in zip(self.conditions, testers, strict=True):
            condition.warn_of_blanks(selection.columns.pop(tester))
        if self.grid.hidden and len(unseen := np.intersect1d(selection.rows, self.grid.hidden)):
            caution(
                f"{self.source}: used {counted(len(unseen), 'row')} that the sheet hides or filters out "
                f"({named_rows(unseen)}). To fit only some rows, give --where."
            )
        return replace(selection, units={columns[at].heading: _units(columns[at], selection.rows) for at in of_units})

    def _without_summaries(self, whole: ChosenRows, summaries: SummaryRows) -> ChosenRows:
        if len(rows := np.asarray(whole.rows)[summaries.found]):
            caution(
                f"{self.source}: left out {counted(len(rows), 'summary row')} ({named_rows(rows)}). "
                "If they are fish, and not means or totals, give --keep-summary-rows."
            )
        if len(rows := np.asarray(whole.rows)[summaries.doubtful]):
            caution(
                f"{self.source}, {named_rows(rows)}: the label is that of a summary, but the numbers look like a "
                "fish's, so they were not left out. If it is a summary, delete it or leave it out with --where."
            )
        return whole.without(summaries.found, "summary")

    def gather(self, least_width: int, progress: Progress) -> tuple[list[int], list[CodedColumn]]:
        """Return the numbers of the rows under the header, and every column."""
        names = self.headings or []
        width = max(len(names) or self.layout.width, least_width)
        known: list[dict[str, int]] = [defaultdict(count().__next__) for _ in range(width)]
        codes = [array("i") for _ in range(width)]
        rows: list[int] = []
        body = islice(self.grid.rows(), self.layout.start, None)
        while batch := list(islice(body, _BATCH_ROWS)):
            if len(rows) % _ROWS_A_REPORT < _BATCH_ROWS:
                progress(len(rows), self.grid.count)
            batch = [(row, cells if len(cells) == width else self._evened(row, cells, width)) for row, cells in batch]
            # Files that were joined end to end repeat their header.
            batch = [(row, cells) for row, cells in batch if cells != names]
            rows += [row for row, _ in batch]
            check_rows(len(rows), self.source)
            check_bytes(len(rows) * width, self.source, state="with its empty cells written out, is")
            for texts, own, cells in zip(known, codes, zip(*(cells for _, cells in batch), strict=False), strict=False):
                own.extend(map(texts.__getitem__, cells))
        headings = [name or str(at + 1) for at, name in enumerate(names + [""] * (width - len(names)))]
        columns = map(CodedColumn, headings, map(list, known), map(np.asarray, codes))
        return rows, [_without_dittos(column) for column in columns]

    def _evened(self, number: int, cells: list[str], width: int) -> list[str]:
        """A row of another width is safe to read only if its cells cannot have moved."""
        separator = self.grid.separator
        spilt = (
            separator is not None and any(cells[width:]) and (separator in ", " or any(map(is_value, cells[width:])))
        )
        if spilt or (separator == " " and 1 < len(cells) < width and any(map(is_value, cells))):
            raise GrowthError(
                f"{self.source}, row {number}: {quoted((separator or ' ').join(cells))} has {len(cells)} cells where "
                f"{width} are expected. Quote cells that hold the separator, write NA in gaps, or give --separator."
            )
        return cells + [""] * (width - len(cells))

    def _complete(
        self, whole: ChosenRows, testers: list[ColumnRole], decimal: str | None, date_order: str | None
    ) -> ChosenRows:
        """Leave out the rows that fail a condition or have a gap."""
        for column in whole.columns.values():
            if UNCALCULATED in column.cells:
                row = column.rows[column.cells.index(UNCALCULATED)]
                raise GrowthError(
                    f"{self.source}, row {row}, column {quoted(column.heading)}: the formula was never calculated. "
                    "Open the workbook in a spreadsheet program, and save it again."
                )
        wanted = [column for role, column in whole.columns.items() if role not in testers]
        gaps = np.logical_or.reduce([[cell in MISSING for cell in column.cells] for column in wanted]).astype(bool)
        # Text in a row with gaps is a footnote, which no condition need be able to read.
        footnotes = np.zeros_like(gaps)
        last = np.flatnonzero(~gaps)[-1:].sum()
        footnotes[last + 1 :] = True
        failed = np.zeros_like(gaps)
        for condition, tester in zip(self.conditions, testers, strict=True):
            cells = [
                "" if note and condition.sign[0] in "<>" else cell
                for cell, note in zip(whole[tester].cells, footnotes, strict=True)
            ]
            passed, blank = condition.test(replace(whole[tester], cells=cells), decimal, date_order)
            failed |= ~passed & ~blank
            gaps |= blank
        gaps &= ~failed
        if (gaps | failed).all():
            if failed.any():
                raise GrowthError(
                    f"{self.source}: no fish has {' and '.join(map(str, self.conditions))}. Check --where."
                )
            for role, column in whole.columns.items():
                if role not in testers and MISSING.issuperset(column.cells):
                    raise self.question(role, f"has no values in the column {quoted(column.heading)}")
            raise GrowthError(
                f"{self.source}: no row has a value in each of {', '.join(quoted(each.heading) for each in wanted)}."
            )
        for at in np.flatnonzero(gaps & ~footnotes).tolist():
            # Within the table, text beside gaps may be a row with the wrong separator.
            for role, column in whole.columns.items():
                if role not in (GROUP, FISH, *testers) and _is_run_together(column.cells[at]):
                    raise column.error(column.cells[at], "cannot be read. Correct the row.")
        selection = whole.without(failed, "where").without(gaps[~failed], "missing")
        if rows := selection.left_out.get("missing"):
            caution(
                f"{self.source}: left out {counted(len(rows), 'row')} with an empty or NA cell ({named_rows(rows)})."
            )
        return selection


def is_none(choice: Choice) -> bool:
    """Say whether the user wrote `none` for a column, which is not the same as leaving it to be recognised."""
    return isinstance(choice, str) and choice.lower() == "none"


def _units(column: Column, rows: Sequence[int]) -> set[str]:
    return set(filter(is_unit, set(compress(column.cells, np.isin(column.rows, rows))) - MISSING))


def _is_run_together(cell: str) -> bool:
    return is_text(cell) and not is_value(cell.removesuffix(" days"))


def _is_called(heading: str, choice: str | int) -> bool:
    """Compare without case and punctuation, unless the choice is a number or has signs that may be an operator."""
    text = str(choice)
    loose = bool(words(text)) and not text.isdigit() and not set(text) & set("!<>=~|&")
    return heading == text or (loose and words(heading) == words(text))


def _without_dittos(column: CodedColumn) -> CodedColumn:
    if DITTO.isdisjoint(column.texts):
        return column
    places = np.arange(len(column.codes))
    return column.part(np.maximum.accumulate(np.where(column.rows_where(DITTO.__contains__), 0, places)))


def _joined(parts: list[Column]) -> Column:
    """Return a column as it is, or a year, a month and any day as one date."""
    if len(parts) == 1:
        return parts[0]
    # pandas writes whole numbers with a point, if their column has a gap.
    years, *others = ([cell.removesuffix(".0") for cell in part.cells] for part in parts)
    years = [str(full_year(year)) if re.fullmatch("[0-9]{2}", year) else year for year in years]
    dates = zip(years, *others, strict=True)
    cells = ["-".join(date) if MISSING.isdisjoint(date) else "" for date in dates]
    return replace(parts[0], heading=",".join(part.heading for part in parts), cells=cells)
