"""The lines of a listing, cut into words by the grammar."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hp67.listings.numbers import NUMBER
from hp67.listings.spellings import lookup, may_begin

if TYPE_CHECKING:
    from lark import Lark

# Words read in one file: many times what 224 commented steps need, and little enough to refuse junk at once.
_BUDGET = 20_000
# What a line costs that is passed over without parsing.
_GLANCE = 0.25
_LONGEST_LINE = 6000

# Character for character, so that a word's place in the line stays the same.
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("\x0b\x0c\x1a\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("│┃", "|")
)
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u2060\ufeff]")
_FIRST_WORD = re.compile(r"""[\s,|\["`]*([^\s,|\[\]"`;/:]{0,20})""")
_BYTE = re.compile("[0-9A-Fa-f]{2}")
_MARKED = re.compile(r"\s*(?:;|//|#)")
_NUMBER_THEN = re.compile(r'^ *"?(\d{1,3})"?( *;| - (?=\S))', re.MULTILINE)


class Word(NamedTuple):
    # A terminal of the grammar: STEP, CODE or WORD.
    kind: str
    text: str
    start: int
    opens_cell: bool


class Line(NamedTuple):
    number: int
    text: str
    # Empty for a line that cannot hold a step.
    words: tuple[Word, ...]
    # From its marker on.
    comment: str
    after_blank: bool

    @property
    def is_comment(self) -> bool:
        return bool(self.comment) and not self.words

    def ends_cell(self, index: int) -> bool:
        """Whether a cell ends just before the word at `index`."""
        return index >= len(self.words) or self.words[index].opens_cell

    def joined(self, start: int, end: int) -> str:
        return " ".join([word.text for word in self.words[start:end]])

    def between(self, start: int, end: int) -> str:
        """The text of these words as it was written."""
        if start >= min(end, len(self.words)):
            return ""
        stop = self.words[end].start if end < len(self.words) else len(self.text) - len(self.comment)
        first = self.words[start].start
        return self.text[first - (first > 0 and self.text[first - 1] == "[") : stop].strip(' \t,|"`')

    def position(self, index: int) -> int:
        """A word's place across the page: its cell in a table, or else its column."""
        before = self.text[: self.words[index].start]
        return before.count("\t") + before.count("|") if "\t" in self.text or "|" in self.text else len(before)


class TooMuchText(Exception):
    """The file goes on for longer than any listing does."""


def read_lines(text: str) -> Iterator[Line]:
    """Every line that is not blank."""
    budget, after_blank = float(_BUDGET), False
    seen: dict[str, tuple[tuple[Word, ...], str]] = {}
    for number, line in enumerate(_with_tabs(_INVISIBLE.sub("", text)).split("\n"), 1):
        line = line.rstrip()
        if not line:
            after_blank = True
            continue
        if line not in seen:
            seen[line] = split(line)
            budget -= len(seen[line][0])
        words, comment = seen[line]
        budget -= 1 if words else 0 if comment else _GLANCE
        if budget < 0:
            raise TooMuchText
        yield Line(number, line, words, comment, after_blank)
        after_blank = False


def split(text: str) -> tuple[tuple[Word, ...], str]:
    """A line's words and its comment."""
    if _MARKED.match(text):
        return (), text.lstrip()
    plain = text if text.isascii() and text.isprintable() else text.translate(_PLAIN)
    first = found[1] if (found := _FIRST_WORD.match(plain)) else ""
    if first[:1].isalpha() and not _BYTE.fullmatch(first) and not may_begin(first):
        return (), ""
    if plain.count(";") > 1 and _parts_steps(plain[:_LONGEST_LINE]):
        plain = plain.replace(";", ",")
    words: list[Word] = []
    for part in _parser().parse(plain[:_LONGEST_LINE]).children:
        if isinstance(part, str):
            return tuple(words), text[part.start_pos :]
        tokens = [token for token in part.children if isinstance(token, str)]
        words += [Word(token.type, token.value, token.start_pos or 0, token is tokens[0]) for token in tokens]
    if len(plain) > _LONGEST_LINE:
        words.append(Word("WORD", "...", _LONGEST_LINE, False))
    return tuple(words), ""


def _parts_steps(text: str) -> bool:
    """Whether semicolons stand between steps, as in "LBL A; 2; x; RTN", and open no comment."""
    steps = [lookup(part) or NUMBER.fullmatch(part.strip()) for part in text.rstrip("; ").split(";")]
    return all(steps) and steps[:1] != steps[1:2]


def _with_tabs(text: str) -> str:
    """A semicolon or a dash after the step number of most lines parts the fields, and is no comment or minus."""
    found = _NUMBER_THEN.findall(text[:100_000])
    lines = len(re.findall(r'^ *"?[^\s;#/]', text[:100_000], re.MULTILINE))
    # In "1 ; a comment" the number is a step, and such numbers do not count up.
    marks = [mark.strip() for (before, _), (number, mark) in pairwise(found) if int(number) == int(before) + 1]
    if marks.count(";") > max(1, lines / 2) or re.search(r'^ *"?001"? *;', text, re.MULTILINE):
        return text.replace(";", "\t")
    if marks.count("-") > max(1, lines / 2):
        return re.sub(r"(?m)^( *\d{1,3}) - (.+?)(?: - (?=-?\d\d\b)|$)", "\\1\t\\2\t", text)
    return text


@lru_cache(maxsize=1)
def _parser() -> "Lark":
    # Imported here, so that a card file or a bare calculator does not wait for it.
    from lark import Lark

    grammar = Path(__file__).with_name("listing.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="line", parser="lalr", lexer="basic")
