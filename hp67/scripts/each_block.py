"""A script's `each` block is a printed table, whose rows are keyed in and checked one after another."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hp67.errors import InputError
from hp67.scripts.actions import Action, located
from hp67.scripts.expectations import Expectation, checked_subject
from hp67.scripts.keytext import KeyText
from hp67.scripts.placeholders import KeyTemplate, with_values
from hp67.scripts.script_lines import QuotedText, ScriptLine, split_words

# A script of 1 MB could otherwise ask for a long line of keys on each of many rows, and fill the memory.
MOST_WORDS = 500_000

_DASH = re.compile(r"[-–—−]+")
# A printed table may have a line drawn under its headings.
_RULE = re.compile(r"[-–—=_]{2,}")


class _TableColumn(NamedTuple):
    heading: str
    # This is the canonical name of what is expected in this column. An input has none.
    what: str | None
    label: str = ""


def each_actions(line: ScriptLine, keys: str, key_text: KeyText, source: str) -> list[Action]:
    """Returns the key presses and expectations of all the rows. `keys` is the key text after the word `each`."""
    table = [(place, cells) for place, text in line.block if (cells := split_words(text)) and not _is_rule(cells)]
    place = line.place
    try:
        template = _template(keys, key_text.model, len(table) - 1)
        place, headings = table[0]
        columns = _columns(headings, template.names)
        actions: list[Action] = []
        for place, cells in table[1:]:
            inputs = _inputs(columns, cells)
            actions += key_text.actions_for(key_text.checked(template.words(inputs)), place)
            actions += _expectations(columns, cells, inputs, place, source)
    except InputError as error:
        raise InputError(located(place, error)) from None
    return actions


def _is_rule(cells: Sequence[str]) -> bool:
    return all(map(_RULE.fullmatch, cells))


def _template(keys: str, model: str, rows: int) -> KeyTemplate:
    if not keys:
        raise InputError("'each' needs the keys to press for a row, as in 'each {t} ENTER {L} A'.")
    if rows < 1:
        raise InputError("this table has no rows. Give a line of headings, some rows, and then 'end'.")
    if rows * len(keys.split()) > MOST_WORDS:
        raise InputError(f"this table comes to more than {MOST_WORDS:,} words of keys. Use 'hp67 table --rows' for it.")
    template = KeyTemplate(keys, model)
    if rows > 1:
        # A number that ends one row must not run into a number that begins the next.
        KeyTemplate(f"{keys} {keys}", model)
    return template


def _columns(headings: Sequence[str], inputs: Sequence[str]) -> list[_TableColumn]:
    if missing := [name for name in inputs if name not in headings]:
        raise InputError(f"no column is headed '{missing[0]}', which the keys have in braces. Add that heading.")
    columns: list[_TableColumn] = []
    for heading in headings:
        if heading in inputs:
            if any(column.heading == heading for column in columns):
                raise InputError(f"two columns are headed '{heading}'. Give the input another name.")
            columns.append(_TableColumn(heading, None))
        elif isinstance(heading, QuotedText) and columns and columns[-1].what and not columns[-1].label:
            columns[-1] = columns[-1]._replace(label=heading)
        else:
            try:
                columns.append(_TableColumn(heading, checked_subject(heading, [])))
            except InputError as error:
                raise InputError(f"{error} If it is an input, put {{{heading}}} among the keys.") from None
    return columns


def _inputs(columns: Sequence[_TableColumn], cells: Sequence[str]) -> dict[str, str]:
    if len(cells) != len(columns):
        raise InputError(
            f"this row should have {len(columns)} cells, one for each heading, and has {len(cells)}. "
            "Write - for a result that is not to be checked, and put quotes round a value with a space in it."
        )
    inputs = {column.heading: cell for column, cell in zip(columns, cells, strict=True) if not column.what}
    for name, cell in inputs.items():
        if _DASH.fullmatch(cell):
            raise InputError(f"the input {name} has a dash, and needs a number. To skip the row, put # before it.")
    return inputs


def _expectations(
    columns: Sequence[_TableColumn], cells: Sequence[str], inputs: Mapping[str, str], place: str, source: str
) -> Iterator[Expectation]:
    given = ", ".join(f"{name} = {value}" for name, value in inputs.items())
    for (heading, what, label), cell in zip(columns, cells, strict=True):
        if what and not _DASH.fullmatch(cell):
            checked_subject(what, [cell])
            usual_label = f"{what} for {given}" if given else what
            label = with_values(label, inputs) or usual_label
            yield Expectation(f"expect {heading} {cell}", place, what, cell, None, label, source)
