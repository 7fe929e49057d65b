"""Telling a listing from the titles and prose around it."""

import re
from collections.abc import Sequence

from hp67.listings.contents import Contents, Trouble, quoted
from hp67.listings.entries import Entry, is_padded, step_number
from hp67.listings.keycodes import valid
from hp67.listings.layout import Layout
from hp67.listings.lines import Line
from hp67.listings.numbers import NUMBER
from hp67.listings.rows import Row
from hp67.listings.spellings import is_near_miss, lookup, split_steps

_HEADING_WORD = (
    "steps?|line|no|nr|keys?|entry|codes?|keycodes?|keystrokes?|comments?|remarks?|notes?|instructions?|mnemonics?|"
    "opcodes?|hex|byte|card|program|listing|name|display|hp-?[69]7"
)
_COLUMN_HEADING = re.compile(rf"\W*(?:(?:{_HEADING_WORD})\b\W*){{2,}}", re.IGNORECASE)
# Rules, markup, the top of memory, and the marks between cards and pages.
_FURNITURE = re.compile(
    r"[-=_+|*~:\s─-╿]{3,}|[\s|,\"]*|```\w*|\[/?code\]|</?pre>|000[.:]?|\W*(?:(?:card|side|page) \w{1,3}|\.?end\.?)\W*",
    re.IGNORECASE,
)
_CODES = re.compile(r"(?:\t|  |\[)(-?\d\d(?:[- ]\d\d){0,2})(?:$|\t|  |\])| (-?\d\d(?:[- ]\d\d){1,2})$")


def is_column_heading(line: Line) -> bool:
    return len(line.text) < 300 and bool(_COLUMN_HEADING.fullmatch(line.text))


def is_furniture(line: Line) -> bool:
    text = line.text.strip()
    if len(text) > 300 or not _FURNITURE.fullmatch(text):
        return False
    # "+ + *" and "| - |" are steps.
    return not line.words or not all(lookup(word.text) for word in line.words)


def listing_rows(rows: Sequence[Row], layout: Layout, contents: Contents) -> list[Row]:
    """The rows of the listing proper. One that has no entries is a bad line."""
    padded = any(entry.padded for row in rows for entry in row.entries)
    firm = [index for index, row in enumerate(rows) if row.entries and _is_firm(row, layout, padded)]
    if layout.bare:
        firm = _without_strays(rows, firm, contents)
    firm = firm or [index for index, row in enumerate(rows) if _is_plain_steps(row)]
    if not firm:
        return [row for row in rows[:50] if not row.entries and _is_suspect(row, layout)][:1]
    first = _edge(rows, firm[0], -1, layout, contents)
    last = _edge(rows, firm[-1], 1, layout, contents)
    inside: list[Row] = []
    for row in rows[first : last + 1]:
        if inside and _continues_comment(row, inside[-1]):
            inside[-1].entries[0].comment += " " + row.line.text.strip(" \t|")
        elif row.entries or not _is_aside(row, layout):
            inside.append(row)
        else:
            _pass_over(row, "is no step, and was passed over. Put # before a comment.", contents)
    return inside


def _is_firm(row: Row, layout: Layout, padded: bool) -> bool:
    """Whether a row has all that the layout asks for, which prose seldom does."""
    entry = row.entries[0]
    if layout.bare:
        return any(len(each.name) > 1 and not NUMBER.fullmatch(each.name) for each in row.entries)
    if entry.confirmations:
        return True
    if layout.numbered:
        if entry.number is None or (padded and not entry.padded and entry.number < 100):
            return False
        return entry.padded or (entry.fit >= 0.9 and bool(entry.codes or entry.byte or not layout.coded))
    return entry.fit >= 0.9 and bool(entry.codes or not layout.coded) if entry.meanings else entry.fit > 0


def _is_plain_steps(row: Row) -> bool:
    """For a program of nothing but digits and signs. A table of numbers is none."""
    return bool(row.entries) and all(len(entry.name) == 1 or entry.name[:1] == "0" for entry in row.entries[-1:])


def _is_sentence(line: Line) -> bool:
    words = re.findall(r"[^\W\d_]{2,}", line.text[:200])
    prose = sum(word[1:].islower() and not lookup(word) for word in words)
    return prose > 1 or (prose == 1 and line.text.endswith((":", ".")))


def _without_strays(rows: Sequence[Row], firm: list[int], contents: Contents) -> list[int]:
    """A line or two of keys in the prose, such as a worked example, are not part of the program."""
    groups: list[list[int]] = []
    for index in firm:
        between = rows[groups[-1][-1] + 1 : index + 1] if groups else []
        prose = any(not row.entries and _is_sentence(row.line) for row in between)
        if not groups or (prose and any(row.line.after_blank for row in between)):
            groups.append([])
        groups[-1].append(index)
    for side in (-1, 0):
        while len(groups) > 1 and len(groups[side]) <= 2:
            steps = [entry.meanings[0] for index in groups[side] for entry in rows[index].entries]
            if any(step.family == "LBL" or step.mnemonic == "RTN" for step in steps):
                break
            for index in groups.pop(side):
                _pass_over(rows[index], "stands apart from the listing, and was taken for prose.", contents)
    return [index for group in groups for index in group]


def _edge(rows: Sequence[Row], index: int, direction: int, layout: Layout, contents: Contents) -> int:
    """The outermost row of the listing, going up or down from one that is surely in it."""
    while 0 <= index + direction < len(rows):
        inner, row = rows[index], rows[index + direction]
        adjoins = not (row if direction > 0 else inner).line.after_blank
        number = step_number(inner.line, 0)
        if layout.numbered and number is not None:
            belongs = _is_numbered_next(row, inner, number + direction)
        elif row.entries:
            belongs = adjoins or not (row.entries[-1].comment or _leads_prose(rows, index + direction, direction))
        else:
            belongs = _is_suspect(row, layout) or (direction > 0 and _continues_comment(row, inner))
        if not belongs:
            if adjoins and _looks_like_a_step(row, direction):
                _pass_over(row, "was taken for prose beside the listing. Put # before a comment.", contents)
            break
        index += direction
    return index


def _is_numbered_next(row: Row, inner: Row, number: int) -> bool:
    if not row.line.words or not step_number(row.line, 0):
        return False
    word, neighbour = row.line.words[0].text, inner.line.words[0].text
    same_style = word[-1].isdigit() == neighbour[-1].isdigit() and (len(word) > 2 or neighbour[0] != "0")
    in_turn = step_number(row.line, 0) == number and same_style
    return is_padded(row.line, 0) or (in_turn and (bool(row.entries) or not _is_sentence(row.line)))


def _leads_prose(rows: Sequence[Row], index: int, direction: int) -> bool:
    """Whether a row is in one paragraph with the prose beyond it, as a year under a title is."""
    if not 0 <= index + direction < len(rows):
        return False
    return not rows[index + direction].entries and not rows[index + (direction > 0)].line.after_blank


def _is_suspect(row: Row, layout: Layout) -> bool:
    """Whether a row that cannot be read is more like a spoilt step than like prose."""
    line = row.line
    if (line.words and is_padded(line, 0)) or re.fullmatch(r"[fgh] \S+(?: \S)?", row.unread):
        return True
    codes = _CODES.search(line.text[:200])
    if codes and layout.coded and valid(tuple(map(int, re.findall(r"-?\d\d", codes[1] or codes[2])))):
        return True
    if len(row.unread) > 14 or line.text.endswith(":") or row.unread.istitle():
        return False
    opening = split_steps([word.text for word in line.words[:5]], 0)
    if opening and len(line.joined(0, opening[1])) > 2 and not line.words[0].text.istitle():
        return not _is_sentence(line)
    numbers = all(word.kind == "CODE" for word in line.words) and bool(line.words)
    return numbers or (
        is_near_miss(row.unread) and (line.text.strip().startswith(row.unread) or not _is_sentence(line))
    )


def _looks_like_a_step(row: Row, direction: int) -> bool:
    line = row.line
    opening = split_steps([word.text for word in line.words[:5]], 0)
    if row.entries or (opening and line.words[0].text.isupper() and len(line.words[0].text) > 1):
        return True
    # A title comes before a listing, but seldom right after it.
    return direction > 0 and len(row.unread.split()) < 3 and not line.text.endswith((":", "."))


def _is_aside(row: Row, layout: Layout) -> bool:
    """Text between steps can be let through only where the step numbers show that nothing is missing."""
    if layout.numbered:
        return step_number(row.line, 0) is None or not (is_padded(row.line, 0) or not _is_sentence(row.line))
    return layout.some_numbers and _is_sentence(row.line) and not _is_suspect(row, layout)


def _continues_comment(row: Row, above: Row) -> bool:
    """Whether a row is only text in the comment column of the step above."""
    if row.entries or not above.entries or row.line.after_blank:
        return False
    entry: Entry = above.entries[0]
    if not entry.comment or entry.end >= len(entry.line.words) or entry.line is not above.line:
        return False
    indent = row.line.text[: len(row.line.text) - len(row.line.text.lstrip(" \t|"))]
    place = indent.count("\t") + indent.count("|") or len(indent)
    return place == entry.line.position(entry.end) > 0 and not _CODES.search(row.line.text[:200])


def _pass_over(row: Row, reason: str, contents: Contents) -> None:
    contents.report(Trouble.PASSED_OVER, row.line.number, f"{quoted(row.line.text)} {reason}")
