"""This module cuts a text into lines, and takes out the header, comments, rules and headings of tables."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from hp67.listings import header
from hp67.listings.contents import Contents, LineRole
from hp67.listings.importing.prose import LINE_REACH, is_sentence, is_title, opens_as_prose
from hp67.listings.spellings import lookup, may_begin, name_length

# These limits are many times what 224 commented steps need, and low enough to refuse junk at once.
_MOST_WORDS = 20_000
_MOST_LINES = 20_000
# A state file has about forty.
_MOST_STATE_LINES = 1000
# This many characters show how a file parts its fields.
_SAMPLE_LENGTH = 100_000
# This many words on one line leave room for 224 steps with their numbers and keycodes, and a few words about each.
_MOST_ON_A_LINE = 2_500
_TOO_MANY_ON_A_LINE = "has more than 224 steps, or far more text than a listing has. Cut it down to the program itself."

# This replaces character for character, so that a word's place in the line stays the same.
_PLAIN = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("│┃", "|"))
_ODD_SPACE = re.compile(r"[^\S \t]|\x1a")
# This includes a terminal's colour codes.
_INVISIBLE = re.compile(r"[\xad\u200b-\u200f\u2060\ufeff]|\x1b\[[\d;]{0,30}m")
_FIRST_WORD = re.compile(r"""[\s,|\[{"`]*([^\s,|\[\]{}"`;/:]{0,20})""")
# "#NAME?" is what a spreadsheet makes of a step such as "-x-".
_COMMENT = re.compile(r"\s*(?:;|//|#(?!(?:NAME\?|ERROR!|VALUE!|REF!))) ?(.*)", re.DOTALL)
_MODEL = re.compile(r"\W*HP[- ]?([69]7)\W*", re.IGNORECASE)
_HEADING_WORD = (
    "steps?|line|no|nr|keys?|entry|codes?|keycodes?|keystrokes?|comments?|remarks?|notes?|instructions?|mnemonics?|"
    "opcodes?|hex|byte|card|program|listing|name|display|hp-?[69]7"
)
_COLUMN_HEADING = re.compile(rf"\W*(?:(?:{_HEADING_WORD})\b\W*){{2,}}", re.IGNORECASE)
_FENCE = re.compile(r"```\w*|\[/?code\]|</?pre>|[\s|,\"]*", re.IGNORECASE)
_RULE = re.compile(r"(?=.*(?:([-=_+*~]) ?\1 ?\1|[─-╿]))[-=_+|*~:\s─-╿]+")
_HEADING_BEFORE_STEPS = re.compile(
    rf"\W{{0,9}}(?:(?:{_HEADING_WORD})\b[^\w*]{{1,40}}){{2,9}}(?=(?:0*1|0\d\d)\W+\S|(?:[fg] |\*)?LBL)", re.IGNORECASE
)
# Steps 1, 2 and 3 follow, and the first is a label or is written like 01.
_TITLE_BEFORE_STEPS = re.compile(
    r"\s*[^\W\d][^\t]{0,200}?\s(?=(?:0+1\W|1\W{1,3}(?:[fg] )?LBL).{0,80}?\s0*2\W.{0,80}?\s0*3\W)", re.IGNORECASE
)
# Without step numbers, the title is plain words, and a whole routine follows it.
_TITLE_BEFORE_LABEL = re.compile(r"\s*[A-Z][a-z]{3,}(?: [A-Z]?[a-z]+){0,20}?[:.]? +(?=(?:[fg] |\*)?LBL.{1,3000} RTN$)")
_TABLE_WORD = re.compile(r"\b(?:step|line|entry|\w*code|hex|byte|mnemonic)s?\b", re.IGNORECASE)
_PART_TITLE = re.compile(
    r"\W*(?:(?:card|side|page) \w{1,3}|(?:program|part|version) (?:\d\d?|I+|one|two|[AB]))\W*", re.IGNORECASE
)
_END = re.compile(r"\W*end\W*", re.IGNORECASE)


class TextLine(NamedTuple):
    number: int
    text: str
    # This is the same text, with plain dashes and spaces.
    plain: str
    # Lines touch when no blank line parts them, and then they share this.
    paragraph: int = 0
    # This is how many columns of steps a table's heading just above it names.
    headed_columns: int = 0
    # Most prose fails the quick test that sets this, and is never parsed.
    may_be_steps: bool = False

    @property
    def is_table(self) -> bool:
        return "\t" in self.plain or "|" in self.plain

    def opens_cell(self, offset: int) -> bool:
        """Returns whether more than a single space stands before an offset."""
        before = self.plain[:offset][-2:]
        return before[-1:] != " " or not before[:1].strip(' \t,|;"')

    def position(self, offset: int) -> int:
        """Returns an offset's place across the page, which is its cell in a table, or else its column."""
        return self.plain.count("\t", 0, offset) + self.plain.count("|", 0, offset) if self.is_table else offset


class ImportedText(NamedTuple):
    lines: list[TextLine]
    # Lines such as "Card 1" can be no step, wherever they stand.
    titles: list[TextLine]
    # These lines say only "END".
    ends: list[TextLine]
    # This is from a line that says only "HP-67" or "HP-97".
    model: str | None
    # This is False if reading stopped at a limit.
    whole: bool


def read_text(text: str, contents: Contents) -> ImportedText:
    """Returns the lines that need a layout to be understood. The header and comments go into `contents`."""
    lines: list[TextLine] = []
    titled: list[TextLine] = []
    ends: list[TextLine] = []
    model, columns, paragraph, words = None, 0, 0, 0
    # Otherwise a comma alone on its line is a decimal comma, and no empty row.
    commas_part_fields = 2 * text.count(",") > text.count("\n")
    for count, (number, written) in enumerate(_filled_lines(_with_tabs(_INVISIBLE.sub("", text)))):
        if words > _MOST_WORDS or count - len(contents.notes) > _MOST_LINES:
            return ImportedText(lines, titled, ends, model, whole=False)
        plain = (spaced := _ODD_SPACE.sub(" ", written)).translate(_PLAIN)
        short = plain.strip() if len(plain) < LINE_REACH else "..."
        if comment := _COMMENT.match(written):
            contents.notes[number], contents.roles[number] = comment[1], LineRole.COMMENT
            if len(contents.state_lines) < _MOST_STATE_LINES:
                header.take_state_line(written, number, contents)
        elif _FENCE.fullmatch(short) and (short != "," or commas_part_fields):
            paragraph += 1
        elif named := _MODEL.fullmatch(short):
            model = model or named[1]
        elif _COLUMN_HEADING.fullmatch(short):
            titles = re.findall(r"\w+", short.lower())
            columns = titles.count(titles[0]) if titles[0] != "key" else titles.count(titles[1])
            # "Program notes" is made of the same words as a table's heading.
            if not _TABLE_WORD.search(short):
                titled.append(TextLine(number, written, plain, paragraph))
        elif _PART_TITLE.fullmatch(short):
            titled.append(TextLine(number, written, plain, paragraph))
        elif _END.fullmatch(short):
            ends.append(TextLine(number, written, plain, paragraph))
        elif not (_is_rule(short) or header.take_field(spaced, number, contents)):
            if cut := _heading_length(plain, text):
                plain = plain[cut:].rjust(len(plain))
                if not _TABLE_WORD.search(written, 0, cut):
                    contents.notes[number] = written[:cut].strip()
            line = TextLine(number, written, plain, paragraph, columns, _may_be_steps(plain))
            on_line = len(plain.replace(",", " ").split()) if line.may_be_steps else 0
            if on_line > _MOST_ON_A_LINE:
                raise contents.error(_TOO_MANY_ON_A_LINE, number)
            lines.append(line)
            words += on_line
            columns = 0
    return ImportedText(lines, titled, ends, model, whole=True)


def _heading_length(line: str, text: str) -> int:
    """Returns the length of a heading that stands before a listing on the same line, as pasting leaves it."""
    if heading := _HEADING_BEFORE_STEPS.match(line):
        return heading.end()
    title = _TITLE_BEFORE_STEPS.match(line) or _TITLE_BEFORE_LABEL.match(line)
    # Beside a listing on lines of its own, such a line is prose about it.
    return title.end() if title and not _may_be_steps_alone(title[0]) and not _has_opening_line(text) else 0


def _may_be_steps_alone(words: str) -> bool:
    return name_length(words.split()) > 0 and not is_title(words.split()[0]) and not is_sentence(words)


@lru_cache(maxsize=1)
def _has_opening_line(text: str) -> bool:
    return bool(re.search(r"^[ \t|]*(?:0*1\b|(?:[fg] |\*)?LBL)", text, re.MULTILINE | re.IGNORECASE))


def _may_be_steps(text: str) -> bool:
    first = found[1] if (found := _FIRST_WORD.match(text)) else ""
    return (not first[:1].isalpha() or len(first) == 2 or may_begin(first)) and not opens_as_prose(text)


def _filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yields each line with its number, but only the first of several blank lines."""
    for number, (before, line) in enumerate(pairwise(["", *map(str.rstrip, text.split("\n"))]), 1):
        if line or before:
            yield number, line


def _is_rule(text: str) -> bool:
    """Returns whether a line is a rule across the page. "+ + +" is steps."""
    return bool(_RULE.fullmatch(text)) and not all(map(lookup, text.replace("|", " ").split()))


def _with_tabs(text: str) -> str:
    """Where a spreadsheet has put a semicolon after each step number, semicolons part fields and open no comments."""
    top = text[:_SAMPLE_LENGTH]
    numbers = re.findall(r'^ *"?(\d{1,3})"? *;', top, re.MULTILINE)
    # In "1 ; a comment" the number is a step, and such numbers do not count up.
    rises = sum(int(after) == int(before) + 1 for before, after in pairwise(numbers))
    lines = len(re.findall(r'^ *"?[^\s;#/]', top, re.MULTILINE))
    return text.replace(";", "\t") if "001" in numbers or rises > max(1, lines / 2) else text
