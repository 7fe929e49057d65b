"""This module parses the step at a place in a line, by one rule of `layouts.lark`.

"11" may be a step number, a byte, a keycode or two digits, so a line cannot be cut into tokens beforehand. Lark's
parser says which terminals may come next, and each that fits the text is followed. The parse whose fields confirm each
other best is the step.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from hp67.listings.importing.entries import GAP, StepEntry
from hp67.listings.importing.lines import TextLine
from hp67.listings.importing.prose import is_end
from hp67.listings.keycodes import MAX_CODES, Codes, belong_to, valid
from hp67.listings.spellings import MAX_WORDS, lookup, meanings, name_length, number_steps, readings
from hp67.machine.instructions import INSTRUCTIONS

if TYPE_CHECKING:
    from lark import Lark
    from lark.parsers.lalr_interactive_parser import ImmutableInteractiveParser

_GRAMMAR = Path(__file__).with_name("layouts.lark").read_text(encoding="utf-8")
_RULES = re.findall(r"^([a-z][a-z_]*):", _GRAMMAR, re.MULTILINE)
LAYOUT_RULES = tuple(rule for rule in _RULES if rule != "irregular")

WORD = re.compile(r'(?:[^\s,|\[\]{}"`;:/]|/(?!/)){1,40}(?![^\s,|\[\]{}"`;:/])')
# A minus sign takes the place of the space between two keycodes.
_CODE = re.compile(r'-?\d\d(?=$|[\s,|\[\]{}"`;:)]|-\d\d|//)', re.ASCII)
_WORD_START = re.compile(r"(?<![\w*])[^\s,;]")
# A name's keycodes begin within this many characters of it, even in a wide table.
_CODES_REACH = 30
STOP_AS_A_WORD = ("stop", "Stop")
_WITHIN_CODES = ("", " ", ",", ", ")
_PROSE = re.compile(r" [^\W\d_][a-z]")
_NEXT_NUMBER = re.compile(r" \d{1,3}\W? *[^\s;#]")


def parse(rule: str, line: TextLine, start: int = 0) -> StepEntry | None:
    start = next_field(line, start)
    best = None
    for entry in _parses(_opening(rule), StepEntry(line, start, start, start)):
        if entry.confirmations and entry.set_off and (needs_number(rule) or not _has_doubtful_number(entry)):
            return entry
        if (rule == "run_on" or _ends_here(entry)) and (best is None or _merit(entry) > _merit(best)):
            best = entry
    return best


def parses_within(rule: str, line: TextLine, start: int, stop: int) -> Iterator[StepEntry]:
    """Yields the sound steps with a number or keycodes that begin at any word between two offsets."""
    if not re.search(r"\d", line.plain[start:stop]):
        return
    for word in _WORD_START.finditer(line.plain, start, stop):
        entry = parse(rule, line, word.start()) if rule not in ("names", "run_on") else None
        entry = entry or parse("irregular", line, word.start())
        if entry and entry.sound and (entry.numeral or entry.codes):
            yield entry


def needs_number(rule: str) -> bool:
    return _opening(rule).expected == ["STEP"]


def next_field(line: TextLine, offset: int) -> int:
    separators = _pattern("SEPARATORS").match(line.plain, offset)
    return separators.end() if separators else offset


def next_word(line: TextLine, offset: int) -> int:
    """Returns where the field after the one at `offset` begins."""
    word = WORD.match(line.plain, offset) or re.compile(r"\S+").match(line.plain, offset)
    return next_field(line, word.end() if word else offset + 1)


class _ParserState:
    """This is the parser part-way through a rule. Lines take much the same path, so each move is made only once."""

    def __init__(self, parser: "ImmutableInteractiveParser") -> None:
        self._parser = parser
        self._moves: dict[str, _ParserState] = {}

    @cached_property
    def expected(self) -> list[str]:
        accepted = self._parser.accepts()  # type: ignore[no-untyped-call]
        return [terminal for terminal in (*_TERMINALS, "$END") if terminal in accepted]

    def after(self, terminal: str) -> "_ParserState":
        if terminal not in self._moves:
            from lark import Token

            self._moves[terminal] = _ParserState(self._parser.feed_token(Token(terminal, "")))  # type: ignore[no-untyped-call]
        return self._moves[terminal]


def _parses(progress: _ParserState, entry: StepEntry) -> Iterator[StepEntry]:
    at = next_field(entry.line, entry.end)
    for terminal in progress.expected:
        if terminal == "$END":
            yield entry
        elif at < len(entry.line.plain):
            for longer in _TERMINALS[terminal](entry, at):
                yield from _parses(progress.after(terminal), longer)


def _merit(entry: StepEntry) -> tuple[int, ...]:
    valid_codes = sum(len(codes) for codes in entry.codes if valid(codes))
    byte_confirmed = bool(entry.byte and any(belong_to(codes, entry.byte) for codes in entry.codes))
    return entry.confirmations, byte_confirmed, entry.known, valid_codes, entry.end, not _has_doubtful_number(entry)


def _has_doubtful_number(entry: StepEntry) -> bool:
    return bool(entry.numeral) and not entry.plainly_numbered


def _ends_here(entry: StepEntry) -> bool:
    """Returns whether the next word can open a comment. In "X Y" or "SIN H" it is probably part of a bad name."""
    if entry.set_off or entry.confirmations:
        return True
    text, end = entry.line.plain, entry.end
    if not entry.known:
        return bool(entry.numeral and not entry.name and re.match(r" \d{3}\b", text[end : end + 5]))
    if entry.codes and not text.endswith(entry.name, 0, end):
        return True
    return bool(entry.numeral and (_NEXT_NUMBER.match(text, end) or (len(entry.name) > 1 and _PROSE.match(text, end))))


@cache
def _parser() -> "Lark":
    # Lark is imported here, so that a card file or a bare calculator does not wait for it.
    from lark import Lark

    return Lark(_GRAMMAR, start=_RULES, parser="lalr", lexer="basic")


@cache
def _opening(rule: str) -> _ParserState:
    return _ParserState(_parser().parse_interactive("", rule).as_immutable())  # type: ignore[no-untyped-call]


@cache
def _pattern(terminal: str) -> re.Pattern[str]:
    return re.compile(_parser().get_terminal(terminal).pattern.to_regexp(), re.ASCII)


# Each terminal gives every way in which it can extend an entry with the text at an offset, the likeliest first.


def _passed(terminal: str) -> Callable[[StepEntry, int], Iterator[StepEntry]]:
    def match(entry: StepEntry, at: int) -> Iterator[StepEntry]:
        if found := _pattern(terminal).match(entry.line.plain, at):
            yield entry._replace(end=found.end())

    return match


def _step(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    if found := _pattern("STEP").match(entry.line.plain, at):
        yield entry._replace(numeral=found[0], body=next_field(entry.line, found.end()), end=found.end())


def _byte(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    if found := _pattern("BYTE").match(entry.line.plain, at):
        yield entry._replace(byte=INSTRUCTIONS[int(found[0][-2:], 16)], end=found.end())


def _name(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    for name, end in reversed(_phrases(entry.line, at)):
        # A byte or keycodes have come, so a further "07" is more of the same.
        repeats = len(name) == 2 and name.isdecimal() and (entry.codes or (entry.byte and lookup(name) != entry.byte))
        # "X-Y" is a name only if keycodes confirm it, and they may be yet to come.
        may_be_confirmed = entry.codes or entry.byte or _CODE.search(entry.line.plain, end, end + _CODES_REACH)
        if (
            not repeats
            and not _is_the_word_stop(entry, name, end)
            and (readings(name) or (meanings(name) and may_be_confirmed))
        ):
            yield entry._replace(name=name, end=end)


def _is_the_word_stop(entry: StepEntry, name: str, end: int) -> bool:
    """Comments often say "stop", so it is R/S only where it stands as a line's first name, with no word after it."""
    if name not in STOP_AS_A_WORD:
        return False
    in_later_cell = entry.start > next_field(entry.line, 0) and not entry.plainly_numbered
    return in_later_cell or bool(entry.codes or entry.byte or _PROSE.match(entry.line.plain, end))


def _name_again(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    return (entry._replace(end=named.end) for named in _name(StepEntry(entry.line, at, at, at), at))


def _key(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    phrases = _phrases(entry.line, at)
    # "05" is the digit 5 by its keycode, except after a point.
    decimals = entry.line.plain.endswith(" . ", 0, at) or entry.line.plain[:at] == ". "
    if phrases and not (decimals and phrases[0][0].isdecimal()) and (count := name_length(phrases[-1][0].split())):
        yield entry._replace(name=phrases[count - 1][0], end=phrases[count - 1][1])
    elif phrases and is_end(phrases[0][0]) and _closes_other_steps(entry.line, at, phrases[0][1]):
        yield entry._replace(name=phrases[0][0], end=phrases[0][1])


def _closes_other_steps(line: TextLine, start: int, end: int) -> bool:
    """A final END is close behind a step, and is in capitals or follows RTN. Any other is a word of a comment."""
    before = line.plain[:start]
    close_behind = bool(re.search(r"\S $", before)) and end == len(line.plain)
    return close_behind and (line.plain[start:end].isupper() or before.lower().endswith("rtn "))


def _number(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    word = WORD.match(entry.line.plain, at)
    step_number = word and re.fullmatch(r"0\d{2,3}\.?", word[0]) and not entry.line.plain[:at].rstrip().endswith(".")
    # In "002  :  99" the colon stands where a name would, so the digits are keycodes.
    after_colon = entry.numeral and re.search(r"\s:\s\s", entry.line.plain[entry.start : at])
    if word and not (step_number or after_colon) and number_steps(word[0]):
        yield entry._replace(name=word[0], is_number=True, end=word.end())


def _unknown(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    if not _CODE.match(entry.line.plain, at):
        for name, end in _phrases(entry.line, at):
            if not readings(name):
                yield entry._replace(name=name, end=end)
            if GAP.match(entry.line.plain, end):
                break


def _codes(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    """Yields the entry with keycodes that exist, and with any others that fill their cell."""
    text = entry.line.plain
    run: list[re.Match[str]] = []
    while len(run) <= MAX_CODES and (code := _CODE.match(text, at)):
        run.append(code)
        at = next_field(entry.line, code.end())
    gaps = [text[code.end() : after.start()] not in _WITHIN_CODES for code, after in pairwise(run)]
    in_cell = [*gaps, True].index(True) + 1
    for count in range(len(run), 0, -1):
        codes, end = _unhyphenated(tuple(int(code[0]) for code in run[:count])), run[count - 1].end()
        if valid(codes) or (count == in_cell and (GAP.match(text, end) or not entry.name)):
            yield entry._replace(codes=(*entry.codes, codes), end=end)


def _other_codes(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    for longer in _codes(entry, at):
        codes = longer.codes[-1]
        # One that does not match the name could as well be the next column's step number.
        unmistakable = longer.set_off and (len(codes) > 1 or not entry.name or longer.end == len(entry.line.plain))
        if any(belong_to(codes, each) for each in meanings(entry.name)) or (valid(codes) and unmistakable):
            yield longer


def _sure_codes(entry: StepEntry, at: int) -> Iterator[StepEntry]:
    apart = entry.numeral or GAP.match(entry.line.plain, entry.end) or entry.line.plain[entry.end - 1] in ";/#"
    if entry.is_number:
        return
    for longer in _codes(entry, at):
        codes = longer.codes[0]
        alone = longer.set_off and not longer.unmarked_comment
        if (len(codes) > 1 and valid(codes) and longer.set_off) or (apart and alone and longer.confirmations):
            yield longer


def _unhyphenated(codes: Codes) -> Codes:
    """The HP-67 has no negative keycodes, so 31-25-11 is written with hyphens."""
    unsigned = tuple(map(abs, codes))
    return unsigned if codes[0] > 0 and not valid(codes) and valid(unsigned, "67") else codes


def _phrases(line: TextLine, at: int) -> list[tuple[str, int]]:
    """Returns the first word at an offset, the first two and so on, each with its end.

    A name may reach across a gap, as in "STO  1", but not into a comment, as in "SIN  -1" or "ISZ  i = i + 1".
    """
    phrases: list[tuple[str, int]] = []
    while len(phrases) < MAX_WORDS and (word := WORD.match(line.plain, at)):
        if word[0][0] == "#" and line.plain[at - 1 : at].isspace():
            break
        before, end = phrases[-1] if phrases else ("", at)
        whole = lookup(before) if line.plain[end:at] not in ("", " ") and before[1:2] != " " else None
        if whole and not (whole.family in ("ISZ", "DSZ") and _is_last(line, word.end())):
            break
        phrases.append((f"{before} {word[0]}".lstrip(), word.end()))
        at = next_field(line, word.end())
    return phrases


def _is_last(line: TextLine, end: int) -> bool:
    return bool(GAP.match(line.plain, end) or _CODE.match(line.plain, end + 1))


# They are tried in this order.
_TERMINALS: dict[str, Callable[[StepEntry, int], Iterator[StepEntry]]] = {
    "STEP": _step,
    "_CARD": _passed("_CARD"),
    "_DASH": _passed("_DASH"),
    "_MARK": _passed("_MARK"),
    "BYTE": _byte,
    "CODES": _codes,
    "SURE_CODES": _sure_codes,
    "NAME": _name,
    "KEY": _key,
    "NUMBER": _number,
    "_NAME_AGAIN": _name_again,
    "OTHER_CODES": _other_codes,
    "UNKNOWN": _unknown,
}
