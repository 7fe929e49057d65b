"""This module finds where a listing begins and ends among prose, and which lines within it are no steps."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hp67.listings.importing.entries import Entries, StepEntry
from hp67.listings.importing.layouts import ChosenLayout
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import LINE_REACH, is_prose, is_sentence, is_slip
from hp67.machine.program import STEPS

_YEAR = re.compile(r"\s*(?:19|20)\d\d")
# A worked example in the prose has at most this many lines of keys.
_LONGEST_EXAMPLE = 2
_TOP_OF_MEMORY = re.compile(r"\s*000?[-.:]?")


class StepRow(NamedTuple):
    line: TextLine
    # This is empty for a line that should be steps but cannot be read.
    entries: Entries


class FoundListing(NamedTuple):
    layout: ChosenLayout
    rows: list[StepRow]
    # These lines are no steps. They are above, within and below it.
    left_out: list[TextLine]
    # This text on later lines carries on a row's comment. It is keyed by the row's line.
    continued: dict[int, str]
    # These are the numbers of those later lines.
    continuing: list[int]

    @property
    def span(self) -> range:
        return range(self.rows[0].line.number, self.rows[-1].line.number + 1)

    @property
    def entries(self) -> list[StepEntry]:
        return [entry for row in self.rows for entry in row.entries]

    @property
    def has_columns(self) -> bool:
        return any(len(row.entries) > 1 for row in self.rows)


def find_listing(lines: Sequence[TextLine], layout: ChosenLayout, whole: bool = False) -> FoundListing | None:
    """Returns the listing among the lines. If the steps begin again it is the longest, unless `whole` is set."""
    rows = _without_label_lines(list(map(StepRow, lines, layout.entries)), layout)
    firm = _firm(rows, layout)
    if not firm:
        return None
    if not layout.numbered:
        firm = _without_strays(rows, firm, layout)
    cuts = [] if whole else [at for at in range(1, len(firm)) if _begins_again(rows, firm[0], firm[at - 1], firm[at])]
    start, stop = max(pairwise([0, *cuts, len(firm)]), key=lambda part: part[1] - part[0])
    lowest, highest = firm[start - 1] + 1 if start else 0, firm[stop] - 1 if stop < len(firm) else len(rows) - 1
    first, last = _edge(rows, firm[start], lowest, layout), _edge(rows, firm[stop - 1], highest, layout)
    listing = _sorted_out(rows[first : last + 1], layout)
    above, below = ([row.line for row in side] for side in (rows[:first], rows[last + 1 :]))
    return listing._replace(left_out=[*above, *listing.left_out, *below])


def _without_label_lines(rows: Sequence[StepRow], layout: ChosenLayout) -> list[StepRow]:
    """RPN-97 puts "*LBL B:" above the numbered step that is the label, and some listings open with step 000."""

    def is_no_step(line: TextLine, entries: Entries) -> bool:
        if not entries:
            return bool(_TOP_OF_MEMORY.fullmatch(line.plain))
        return layout.numbered and line.plain.endswith(":") and entries[0].is_label and not entries[0].numeral

    return [row for row in rows if not is_no_step(*row)]


def _firm(rows: Sequence[StepRow], layout: ChosenLayout) -> list[int]:
    """Returns the indexes of the rows that have all that the layout asks for, which prose seldom does."""
    sound = {index: row.entries for index, row in enumerate(rows) if any(entry.sound for entry in row.entries)}
    padded = any(entries[0].padded for entries in sound.values())
    coded = layout.rule not in ("numbered", "dashed")

    def is_firm(entry: StepEntry) -> bool:
        if layout.names_alone:
            return len(entry.name) > 1 and not entry.only_digits
        if not layout.numbered:
            return bool(entry.codes or entry.byte) and entry.sound
        if entry.number is None or not entry.sound or entry.is_number:
            return False
        like_the_rest = (not padded or entry.number >= 100) and (not coded or bool(entry.codes or entry.byte))
        return bool(entry.confirmations) or entry.padded or like_the_rest

    firm = [index for index, entries in sound.items() if any(map(is_firm, entries))]
    # A program may be nothing but digits and signs. A table of numbers is none.
    return firm or [index for index, (*_, last) in sound.items() if _is_lone_sign(last)]


def _is_lone_sign(entry: StepEntry) -> bool:
    return not (entry.is_number or entry.numeral or (entry.name.isalpha() and entry.unmarked_comment))


def _parted_by_prose(rows: Sequence[StepRow], above: int, below: int) -> bool:
    return any(not row.entries and is_sentence(row.line.plain) for row in rows[above + 1 : below])


def _without_strays(rows: Sequence[StepRow], firm: list[int], layout: ChosenLayout) -> list[int]:
    """A line or two of keys in the prose, such as a worked example, are not part of the program."""
    groups = [firm[:1]]
    for above, below in pairwise(firm):
        if rows[above].line.paragraph != rows[below].line.paragraph and _parted_by_prose(rows, above, below):
            groups.append([])
        groups[-1].append(below)
    for side in (-1, 0):
        while len(groups) > 1 and len(groups[side]) <= _LONGEST_EXAMPLE and layout.names_alone:
            names = [entry.instruction for index in groups[side] for entry in rows[index].entries]
            if any(name and (name.family == "LBL" or name.mnemonic == "RTN") for name in names):
                break
            del groups[side]
    return [index for group in groups for index in group]


def _begins_again(rows: Sequence[StepRow], first: int, above: int, here: int) -> bool:
    """A listing begins again at step 1, or where its first label returns after prose, in a copy or a new layout."""
    opening, before, entry = (rows[index].entries[0] for index in (first, above, here))
    if entry.number == 1:
        counts_from_0 = before.number == 0 and before.is_label and before.line.paragraph == entry.line.paragraph
        return before.number != 1 and not counts_from_0
    if entry.number is not None or not opening.is_label or entry.instruction != opening.instruction:
        return False
    copied = before.line.paragraph != entry.line.paragraph and _is_repeated(rows, first, here)
    return copied or _parted_by_prose(rows, above, here) or _changes_layout(before, entry)


def _is_repeated(rows: Sequence[StepRow], start: int, stop: int) -> bool:
    """Returns whether the rows between two indexes come again at once."""
    if stop - start > min(STEPS, len(rows) - stop):
        return False
    names = [[entry.name for entry in row.entries] for row in rows[start : 2 * stop - start]]
    return names[: stop - start] == names[stop - start :]


def _changes_layout(one: StepEntry, other: StepEntry) -> bool:
    fields = [(bool(entry.codes), bool(entry.byte), entry.padded) for entry in (one, other)]
    return fields[0] != fields[1] and one.line.paragraph != other.line.paragraph


def _edge(rows: Sequence[StepRow], index: int, limit: int, layout: ChosenLayout) -> int:
    """Returns the outermost row of the listing, going towards `limit` from one that is surely in it."""
    direction = 1 if limit > index else -1
    not_plain = {line.paragraph for line, entries in rows if not (entries and _is_plain_step(entries[-1], layout))}
    while index != limit:
        inner, row = rows[index], rows[index + direction]
        if direction > 0 and _continues_comment(row, inner):
            belongs = True
        elif layout.numbered:
            belongs = _is_numbered_next(row, inner, direction)
        elif row.line.paragraph == inner.line.paragraph:
            belongs = bool(row.entries) or is_slip(row.line.plain)
        else:
            belongs = row.line.paragraph not in not_plain
        if not belongs:
            break
        index += direction
    return index


def _is_plain_step(entry: StepEntry, layout: ChosenLayout) -> bool:
    """Judges a row beyond a blank line. One with a label but without keycodes opens a copy for pasting."""
    if layout.names_alone:
        return not (entry.unmarked_comment or _YEAR.fullmatch(entry.line.plain))
    return bool(entry.codes) or not (entry.unmarked_comment or entry.is_label)


def _is_numbered_next(row: StepRow, inner: StepRow, direction: int) -> bool:
    if inner.entries and inner.entries[0].padded and not row.entries and direction < 0:
        return bool(
            re.search(rf"\b{(inner.entries[0].number or 0) - 1:03d} ", row.line.plain[:LINE_REACH].replace("000", ""))
        )
    if not (row.entries and inner.entries and row.entries[0].number):
        return False
    entry, neighbour = row.entries[0], inner.entries[0]
    same_style = entry.numeral.lstrip("123456789")[:1] in ("0", neighbour.numeral.lstrip("0123456789"))
    same_style &= len(entry.numeral) == len(neighbour.numeral) or neighbour.numeral[:1] != "0"
    in_turn = entry.number == (neighbour.number or 0) + direction and same_style
    # A row of a table of results may happen to have the next number.
    in_turn &= not entry.is_number or row.line.paragraph == inner.line.paragraph
    return entry.padded or (in_turn and (entry.sound or not is_sentence(entry.name)))


def _sorted_out(rows: Sequence[StepRow], layout: ChosenLayout) -> FoundListing:
    listing = FoundListing(layout, [], [], {}, [])
    with_steps = {row.line.paragraph for row in rows if row.entries}
    some_numbers = any(row.entries and row.entries[0].padded for row in rows)
    for index, row in enumerate(rows):
        if listing.rows and _continues_comment(row, listing.rows[-1]):
            above, text = listing.rows[-1].line.number, row.line.text.strip(" \t|")
            listing.continued[above] = f"{listing.continued.get(above, '')} {text}".lstrip()
            listing.continuing.append(row.line.number)
            continue
        if index in (0, len(rows) - 1):
            aside = False
        elif layout.numbered:
            aside = _is_no_numbered_step(row, rows[index - 1], rows[index + 1])
        else:
            set_off = row.line.paragraph not in with_steps
            aside = not row.entries and (set_off or some_numbers) and is_prose(row.line.plain)
        if aside:
            listing.left_out.append(row.line)
        else:
            listing.rows.append(row)
    return listing


def _is_no_numbered_step(row: StepRow, above: StepRow, below: StepRow) -> bool:
    if not row.entries:
        return True
    entry = row.entries[0]
    if entry.numeral:
        return not (entry.sound or entry.padded) and is_sentence(entry.name)
    # One that has lost its number is a step if the others leave room for it.
    before, after = (each.entries[0].number if each.entries else None for each in (above, below))
    doubtful = not entry.sound or (entry.only_digits and not entry.confirmations)
    return doubtful or (before is not None and after == before + 1)


def _continues_comment(row: StepRow, above: StepRow) -> bool:
    """Returns whether a row is only text in the comment column of the step above."""
    line = row.line
    if row.entries or not above.entries or line.paragraph != above.line.paragraph:
        return False
    comment = above.entries[0].unmarked_comment
    place = above.line.position(above.line.text.find(comment, above.entries[0].end))
    indent = len(line.plain) - len(line.plain.lstrip(" \t|"))
    return bool(comment) and line.position(indent) == place > 0 and not re.search(r"(?:\t|  )-?\d\d\b", line.plain)
