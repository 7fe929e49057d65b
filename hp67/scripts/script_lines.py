"""This module cuts a script's text into lines of words, and into the blocks that some lines open."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hp67.errors import InputError
from hp67.scripts.actions import located

# A token is a comment, quoted text (word processors curl the quotes) or a word.
_TOKEN = re.compile(r'#.*|["“”](?P<quoted>[^"“”]*)["“”]|(?P<word>[^\s#]+)')


class QuotedText(str):
    """This word stood in quotes, which have been taken off."""

    __slots__ = ()


class PlacedText(NamedTuple):
    place: str
    text: str


class ScriptLine(NamedTuple):
    place: str
    words: list[str]
    # `expect TAPE`, `expect SHOWN` and `each` have the lines below them, up to `end`.
    block: tuple[PlacedText, ...] = ()


def split_words(line: str) -> list[str]:
    """Returns the words before any comment. Quotes keep words together, and a backslash is only a backslash."""
    tokens = (token for token in _TOKEN.finditer(line) if token.lastgroup)
    return [token["word"] or QuotedText(token["quoted"]) for token in tokens]


def script_lines(text: str, name: str) -> Iterator[ScriptLine]:
    texts = (PlacedText(f"{name}, line {number}", line) for number, line in enumerate(text.split("\n"), 1))
    for place, line in texts:
        words = split_words(line)
        if not words:
            continue
        if [word.lower() for word in words] in (["expect", "tape"], ["expect", "shown"]):
            cure = "give a value on this line, or some lines below it and then 'end'."
        elif words[0].lower() == "each":
            cure = "'each' needs a table below it: a line of headings, some rows, and then 'end'."
        else:
            yield ScriptLine(place, words)
            continue
        if not (block := _block(texts)):
            raise InputError(located(place, cure))
        yield ScriptLine(place, words, block)


def _block(texts: Iterator[PlacedText]) -> tuple[PlacedText, ...]:
    """Returns the lines up to `end`, or none if that never comes.

    Blank lines count between the first line and the last, and a line that is only a comment does not.
    """
    block: list[PlacedText] = []
    for line in texts:
        words = split_words(line.text)
        if [word.lower() for word in words] == ["end"]:
            while block and not block[-1].text.strip():
                block.pop()
            return tuple(block)
        if words or (block and not line.text.strip()):
            block.append(line)
    return ()
