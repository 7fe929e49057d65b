"""This module decides whether pasted text is a number, key text or a listing."""

import re
import warnings
from typing import NamedTuple

from hp67.cards.loading import parse_card
from hp67.errors import InputError, InputWarning
from hp67.machine.card import Card
from hp67.machine.state import State
from hp67.scripts.keytext import KeyText, run_together

_COMMENT = re.compile(r"(?:^|\s)#.*", re.MULTILINE)
_COMMA = re.compile(r"(?<!\S)[-+−]?\d*,\d+(?:[eE][-+]?\d+)?(?!\S)")
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}")
# Nobody keys a number with a zero before it, or a label outside PRGM mode.
_STEP_NUMBER = re.compile(r"^\s*0\d\d\b(?![.,]\d).*\S", re.MULTILINE)
_LABEL = re.compile(r"\bLBL", re.IGNORECASE)
# Key text lets lone digits make one number, but a spreadsheet's row or column does not mean that.
_DIGITS_IN_CELLS = re.compile(r"\s*(\d) *[\t\n]\s*(\d)[\s\d]*")
_DATA_LINE = re.compile(r"^\s*data \w\w?:", re.MULTILINE | re.IGNORECASE)


class PastedListing(NamedTuple):
    card: Card
    # This says why it is not key text, if it has none of a listing's marks either.
    doubt: str = ""


def with_decimal_points(text: str) -> str:
    def pointed(number: re.Match[str]) -> str:
        read = number[0].replace(",", ".")
        if _MAYBE_THOUSANDS.fullmatch(number[0]):
            message = f"{number[0]} was keyed as {read}. If that comma marks thousands, leave it out."
            warnings.warn(message, InputWarning, stacklevel=2)
        return read

    return _COMMA.sub(pointed, text)


def read_paste(text: str, m: State) -> str | PastedListing:
    """Returns key text, or else a listing."""
    lines = text.strip().splitlines()
    text = "\n".join(lines)
    keys = _COMMENT.sub("", text)
    label = _LABEL.search(keys)
    if len(_STEP_NUMBER.findall(keys)) > 1 or (label and not m.switch_at_prgm and "PRGM" not in keys.upper()):
        return PastedListing(parse_card(text))
    try:
        KeyText(m.model).words(_COMMA.sub(lambda number: number[0].replace(",", "."), keys))
    except InputError as not_keys:
        if label or _DATA_LINE.search(keys):
            return PastedListing(parse_card(text))
        try:
            if len(lines) > 1:
                return PastedListing(parse_card(text), str(not_keys))
        except InputError:
            pass
        raise
    if cells := _DIGITS_IN_CELLS.fullmatch(keys):
        raise InputError(run_together(cells[1], cells[2]))
    return keys
