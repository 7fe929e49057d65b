"""In a listing of names alone, one line may hold several steps."""

import re
from collections.abc import Iterator, Sequence

from hp67.listings.contents import Contents, quoted
from hp67.listings.importing.entries import Entries, StepEntry
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import LINE_REACH
from hp67.listings.importing.step_parser import STOP_AS_A_WORD, next_field, next_word, parse
from hp67.listings.spellings import is_borrowed, meanings

# Comments have words such as "x" and "enter" that read as steps, but less than this share of them.
_SHARE_OF_STEPS = 0.75
# This finds the numbers in "LBL A 12 30 * RTN".
TWO_NUMBERS = re.compile(r"(?<=[^\d ] )\d[\d.]+ [\d.]+\d(?= [^\d ])")


def steps_in_cell(line: TextLine, start: int) -> Entries:
    """Returns the steps from an offset to the next gap, or none if anything else stands there."""
    entries: list[StepEntry] = []
    while entry := parse("run_on", line, start):
        # Two long numbers in a row are keycodes or a table. Keyed, they would run together.
        if entries and all(each.only_digits and len(each.name) > 1 for each in (entries[-1], entry)):
            break
        if entry.set_off:
            return (*entries, entry)
        entries.append(entry._replace(stop=(start := entry.end)))
    return ()


def has_decimal_comma(line: TextLine) -> bool:
    return line.plain.count(",") == 1 and bool(re.match(r"(?:\S+ )*?-?\d+,\d", line.plain.lstrip()[:LINE_REACH]))


def is_caption(line: TextLine) -> bool:
    return bool(re.match(r"\s*(?:f ?)?[A-Ea-e]:(?:\s|$)", line.plain))


def is_not_keyed(line: TextLine) -> bool:
    """Returns whether a line is like "2,5" or "A: enter x", whose words are steps though nobody meant them so."""
    return has_decimal_comma(line) or is_caption(line)


def across_gaps(lines: Sequence[Entries], option: str | None, contents: Contents) -> list[Entries]:
    """What follows a gap is either more steps or a comment, the same throughout the file."""
    if option == "commented":
        return list(lines)
    lines = _across_semicolons(lines)
    gapped = [entries[-1] for entries in lines if entries and entries[-1].unmarked_comment]
    if not option and not _gaps_part_steps(gapped, sum(map(bool, lines)), contents):
        return lines
    return [entries and _to_the_end(entries) for entries in lines]


def words_after(entry: StepEntry, stop: int) -> Iterator[StepEntry | None]:
    """Yields each step in the text after an entry, and None for each word there that is no step."""
    at, after_word = next_field(entry.line, entry.end), False
    while at < stop:
        found = parse("run_on", entry.line, at)
        # After a step, "stop" is a word about it, unless it is in capitals and among steps.
        among_steps = found and not after_word and steps_in_cell(entry.line, at)
        if found and (found.name in STOP_AS_A_WORD or (found.name == "STOP" and not among_steps)):
            found = None
        yield found
        after_word = not found
        at = next_field(entry.line, found.end) if found else next_word(entry.line, at)


def says_nothing_new(entry: StepEntry, after: StepEntry, to_the_letter: bool = True) -> bool:
    """Returns whether a step in a comment is the entry's own name again, or a lone small letter such as x."""
    again = entry.instruction in meanings(after.name) and (to_the_letter or after.name != entry.name)
    # Nothing runs on after RTN, so "RTN  STOP" says what that does.
    stops_already = after.name == "STOP" and entry.name.upper().endswith("RTN")
    return again or stops_already or (len(after.name) == 1 and after.name.islower())


def _to_the_end(entries: Entries) -> Entries:
    """Returns the entries with the steps of every later cell. A bracket still opens a comment."""
    found = list(entries)
    while (last := found[-1]).unmarked_comment and not re.match(r"\((?![iI]\))", last.unmarked_comment):
        more = steps_in_cell(last.line, last.end)
        if not more:
            return ()
        found[-1:] = last._replace(stop=last.end), *more
    return tuple(found)


def _across_semicolons(lines: Sequence[Entries]) -> list[Entries]:
    """In "LBL A; 2; x; RTN" semicolons part steps, and then they do so wherever only steps follow them."""
    parted = [_parted(entries) if entries and ";" in entries[0].line.plain else () for entries in lines]
    if not any(each and entries[0].line.plain.count(";") > 1 for each, entries in zip(parted, lines, strict=True)):
        return list(lines)
    return [each or entries for each, entries in zip(parted, lines, strict=True)]


def _parted(entries: Entries) -> Entries:
    line = entries[0].line
    first = steps_in_cell(line._replace(plain=line.plain.replace(";", ","), text=line.text.replace(";", ",")), 0)
    steps = first and _to_the_end(first)
    return steps if len(steps) > len(entries) and steps[0].name != steps[1].name else ()


def _gaps_part_steps(gapped: Sequence[StepEntry], lines: int, contents: Contents) -> bool:
    rests = [list(words_after(entry, entry.unmarked_stop)) for entry in gapped]
    words = [word for rest in rests for word in rest if not (word and is_borrowed(word.name))]
    if sum(word is not None for word in words) <= _SHARE_OF_STEPS * len(words):
        return False
    pairs = zip(gapped, rests, strict=True)
    usual = 2 * len(gapped) > lines
    if all(len(rest) == 1 and rest[0] and says_nothing_new(entry, rest[0], usual) for entry, rest in pairs):
        return False
    # Columns and comments line up, and have no punctuation before them.
    cells = [1 + sum(bool(word and word.set_off) for word in rest) for rest in rests]
    places = {entry.line.position(next_field(entry.line, entry.end)) for entry in gapped}
    ragged = len(places) > 1 or (max(cells) > 2 and len(set(cells[:-1])) != 1)
    if ragged or all(re.search("[,:]", entry.line.plain) for entry in gapped):
        return True
    raise contents.error(
        f"in {quoted(gapped[0].line.text)}, what follows the gap may be the next steps, another column or a comment. "
        "Say which with --layout run-on, --layout columns or --layout commented.",
        gapped[0].line.number,
    )
