"""The entries on each line of a listing: one, or several in columns or run on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from hp67.listings.contents import Choices, Contents, Trouble, quoted
from hp67.listings.entries import NAME_FIRST, Entry, best_entry, holds_together, is_padded, read_entry, step_number
from hp67.listings.keycodes import valid
from hp67.listings.layout import Layout
from hp67.listings.lines import Line, split
from hp67.listings.numbers import NUMBER
from hp67.listings.spellings import lookup, meanings, number_steps, split_steps
from hp67.machine.instructions import Instruction

_MARKER = re.compile(r"(?:;|//|#) ?")
_JUMP_TARGET = re.compile(r"\[\d{1,3}\]\s*")
_HAS_CODE = re.compile(r"\d\d")


@dataclass
class Row:
    line: Line
    # Empty if the line cannot be read as steps, and then `unread` is the word where reading stopped.
    entries: list[Entry] = field(default_factory=list)
    unread: str = ""
    # The comment lines above it, and whether a column heading is among what was passed over there.
    heading: list[str] = field(default_factory=list)
    opens_page: bool = False


def comment_text(comment: str) -> str:
    marker = _MARKER.match(comment)
    return comment[marker.end() if marker else 0 :].rstrip()


def read_rows(rows: Sequence[Row], layout: Layout, choices: Choices, contents: Contents) -> None:
    if layout.bare:
        _read_bare(rows, choices, contents)
    else:
        for row in rows:
            row.entries = _in_columns(row.line, layout)
        if not _columns_are_real(rows, layout):
            for row in rows:
                del row.entries[1:]
    for row in rows:
        _add_comments(row)
        if not row.entries and not row.unread:
            row.unread = unread_words(row.line, int(step_number(row.line, 0) is not None and layout.some_numbers))
    _take_codes_from_comments(rows, layout)


def unread_words(line: Line, start: int) -> str:
    """The name that was expected at a word."""
    if not line.words:
        text = line.text.strip(' \t|"')
        return next(filter(str.strip, re.split(r"\s\s|[\t;|]|//| #| -?\d\d\b", text)), line.text).strip()
    while start < len(line.words) - 1 and line.words[start].kind != "WORD":
        start += 1
    end = start + 1
    while not line.ends_cell(end) and line.words[end].kind == "WORD":
        end += 1
    return line.joined(start, end) or line.text


def _in_columns(line: Line, layout: Layout) -> list[Entry]:
    first = best_entry(line, 0, layout.order, layout.numbered) if line.words else None
    if first is None and line.words and layout.order != NAME_FIRST:
        first = best_entry(line, 0, NAME_FIRST, layout.numbered)
    if first is None or not (first.meanings or first.byte or layout.coded):
        return []
    entries = [first]
    index = first.end
    while index < len(line.words):
        entry = None
        if index == entries[-1].end or line.words[index].opens_cell or line.words[index].kind == "STEP":
            entry = best_entry(line, index, layout.order, layout.numbered)
        if entry and _opens_column(entry, layout):
            entries.append(entry)
        elif not entry and first.padded and _is_spoilt_column(line, index):
            end = len(line.words)
            end = next((later for later in range(index + 1, end) if is_padded(line, later)), end)
            entries.append(
                Entry(line, index, index + 1, end, step_number(line, index), unread=unread_words(line, index))
            )
        index = max(index + 1, entries[-1].end)
    after = entries[1].start if len(entries) > 1 else len(line.words)
    return entries if first.end == after or _ends_well(first) else []


def _is_spoilt_column(line: Line, index: int) -> bool:
    """A step number and a bad name, with keycodes after them to show that they are no comment."""
    rest = line.words[index + 1 : index + 4]
    return line.words[index].opens_cell and is_padded(line, index) and any(word.kind == "CODE" for word in rest)


def _ends_well(entry: Entry) -> bool:
    """Whether the next word can open a comment. In "X Y" or "SIN H" it is more likely part of a bad name."""
    if entry.set_off or entry.confirmations or (entry.codes and entry.meanings):
        return True
    word = entry.line.words[entry.end].text
    return entry.number is not None and len(entry.name) > 1 and len(word) > 1 and word[1:].islower()


def _opens_column(entry: Entry, layout: Layout) -> bool:
    if entry.number is not None and layout.some_numbers:
        return entry.fit >= 0.9 or (entry.padded and bool(entry.meanings or entry.byte))
    if layout.numbered:
        return False
    if layout.coded and layout.order == NAME_FIRST:
        return bool(entry.meanings and entry.codes)
    return entry.fit >= 1 and entry.set_off


def _columns_are_real(rows: Sequence[Row], layout: Layout) -> bool:
    """A comment such as "2 x" reads like a step, but does not carry on the numbering or fill a column."""
    firsts = [row.entries[0] for row in rows if row.entries]
    further = [entry for row in rows for entry in row.entries[1:]]
    if layout.numbered:
        taken = {entry.number for entry in firsts}
        numbers = taken | {entry.number for entry in further}
        return 2 * sum(e.number not in taken and (e.number or 0) - 1 in numbers for e in further) >= len(further)
    filled = [len(row.entries) > 1 for row in rows if row.entries]
    return any(entry.confirmations for entry in further) or (any(filled[:2]) and filled.count(True) > 2)


def _add_comments(row: Row) -> None:
    line = row.line
    ends = [*(entry.start for entry in row.entries[1:]), len(line.words)]
    for entry, end in zip(row.entries, ends, strict=False):
        entry.comment = _JUMP_TARGET.sub("", line.between(entry.end, end), count=1)
    if row.entries and line.comment:
        row.entries[-1].comment = f"{row.entries[-1].comment} {comment_text(line.comment)}".strip()


def _take_codes_from_comments(rows: Sequence[Row], layout: Layout) -> None:
    """Some layouts put the keycodes behind a comment marker, and may have another column after them."""
    steps = [row for row in rows if row.entries]
    found = [(row, coded) for row in steps if (coded := _codes_in_comment(row))]
    usual = 2 * len(found) >= len(steps)
    for row, first in found:
        stated: Entry | None = first
        while stated and (stated.confirmations or usual or (len(stated.codes[0]) > 1 and valid(stated.codes[0]))):
            entry, line = row.entries[-1], stated.line
            entry.codes = stated.codes
            entry.comment = comment_text(f"{line.between(stated.end, len(line.words))} {line.comment}".strip())
            beside = best_entry(line, stated.end, layout.order, True) if stated.end < len(line.words) else None
            stated = None
            if layout.numbered and beside and beside.number and line.words[beside.start].kind == "STEP":
                entry.comment, beside.comment = "", comment_text(line.comment)
                row.entries.append(beside)
                stated = _codes_in_comment(row)


def _codes_in_comment(row: Row) -> Entry | None:
    entry = row.entries[-1]
    comment = entry.line.comment
    if entry.codes or not entry.meanings or not _HAS_CODE.search(comment[:40]):
        return None
    text = comment_text(comment[:200]).strip()
    line = Line(entry.line.number, text, *split(text), after_blank=False)
    for order in (("codes",), NAME_FIRST):
        stated = read_entry(line, 0, order, numbered=False) if line.words else None
        if stated and stated.codes and stated.set_off:
            stated.meanings = entry.meanings
            return stated
    return None


def _read_bare(rows: Sequence[Row], choices: Choices, contents: Contents) -> None:
    """Names alone. What follows a gap is either more steps or a comment, the same throughout the file."""
    run_on = choices.layout == "run-on" or any(_runs_on(row.line) for row in rows)
    for row in rows:
        row.entries, row.unread = _steps_in(row.line, 0, run_on)
    gapped = [row for row in rows if row.entries and row.entries[-1].end < len(row.line.words)]
    if choices.layout == "commented" or not (choices.layout or _gaps_part_steps(gapped, contents)):
        for row in gapped:
            _warn_of_steps_in_comment(row, contents)
        return
    for row in gapped:
        while row.entries and row.entries[-1].end < len(row.line.words):
            more, row.unread = _steps_in(row.line, row.entries[-1].end, run_on)
            row.entries = row.entries + more if more else []


def _runs_on(line: Line) -> bool:
    end = _cell_end(line, 0)
    return end > 1 and not lookup(line.joined(0, end)) and bool(_steps_in(line, 0, run_on=True)[0])


def _cell_end(line: Line, start: int) -> int:
    return next(index for index in range(start + 1, len(line.words) + 2) if line.ends_cell(index))


def _steps_in(line: Line, start: int, run_on: bool) -> tuple[list[Entry], str]:
    """The steps from a word to the end of its cell; or none, and the words that are no step."""
    if not line.words:
        return [], ""
    if decimal_comma := line.text.count(",") == 1 and re.search(r"\d+,\d+", line.between(0, _cell_end(line, 0) + 1)):
        return [], decimal_comma[0]
    whole = read_entry(line, start, NAME_FIRST, numbered=False)
    if whole and whole.confirmations and (len(whole.codes[0]) > 1 or line.ends_cell(whole.end - 1)):
        return [whole], ""
    whole = read_entry(line, start, ("name",), numbered=False)
    if whole and whole.set_off and (whole.end == start + 1 or not run_on) and not _is_two_steps(whole):
        return [whole], ""
    entries: list[Entry] = []
    texts = [word.text for word in line.words]
    index = start
    while index == start or not (line.ends_cell(index) or re.match(r"\((?![iI]\))", texts[index])):
        steps, end = _next_steps(line, texts, index)
        if not steps:
            return [], texts[index] if entries or lookup(texts[index]) else unread_words(line, index)
        name = line.joined(index, end)
        entries += [Entry(line, index, index, end, name=name, meanings=(step,)) for step in steps]
        index = end
    return entries, ""


def _is_two_steps(entry: Entry) -> bool:
    return entry.end > entry.start + 1 and not entry.meanings[0].keyable and entry.name[0].isdigit()


def _next_steps(line: Line, texts: Sequence[str], start: int) -> tuple[list[Instruction], int]:
    found = split_steps(texts, start)
    if found and not holds_together(line, start, found[1]):
        found = split_steps(texts[: _cell_end(line, start)], start)
    # "05" is the digit 5 by its keycode, except after a point.
    if found and not (start and texts[start - 1] == "." and NUMBER.fullmatch(texts[start])):
        return [found[0]], found[1]
    return number_steps(texts[start]), start + 1


def _gaps_part_steps(gapped: Sequence[Row], contents: Contents) -> bool:
    read = unread = 0
    for row in gapped:
        texts = [word.text for word in row.line.words]
        index = row.entries[-1].end
        while index < len(texts):
            steps, index = _next_steps(row.line, texts, index)
            read, unread = read + bool(steps), unread + (not steps)
    if read <= 3 * unread or all(map(_repeats_itself, gapped)):
        return False
    cells = [[index for index, word in enumerate(row.line.words) if word.opens_cell] for row in gapped]
    if any(len(opening) > 2 for opening in cells) and len(set(map(len, cells[:-1]))) != 1:
        return True
    places = {row.line.position(row.entries[-1].end) for row in gapped}
    if len(places) > 1 or all("," in row.line.text for row in gapped):
        return True
    raise contents.error(
        f"in {quoted(gapped[0].line.text)}, what follows the gap may be the next steps, another column or a comment. "
        "Say which with --layout run-on, --layout columns or --layout commented.",
        gapped[0].line.number,
    )


def _repeats_itself(row: Row) -> bool:
    """Whether the words after the gap are the step's name again, or a lone letter such as x."""
    entry = row.entries[-1]
    rest = row.line.joined(entry.end, len(row.line.words))
    return entry.meanings[0] in meanings(rest) or (len(rest) == 1 and rest.islower())


def _warn_of_steps_in_comment(row: Row, contents: Contents) -> None:
    steps, _ = _steps_in(row.line, row.entries[-1].end, run_on=True)
    if any(len(entry.name) > 2 and entry.name.isupper() for entry in steps) and not _repeats_itself(row):
        text = quoted(row.line.between(steps[0].start, steps[-1].end))
        message = f"{text} was taken for a comment. If it is part of the program, give it a line of its own."
        contents.report(Trouble.PASSED_OVER, row.line.number, message)
