"""These are the lines of a listing in our own format. Each record begins with the number of its line."""

from typing import NamedTuple

from hp67.listings.contents import StateLine
from hp67.listings.keycodes import Codes
from hp67.machine.program import Status


class HeaderLine(NamedTuple):
    """In `data R4: 0.713` the key is "data", the operand "R4" and the value "0.713"."""

    line: int
    key: str
    operand: str
    # A status line has a Status here, or else the first word that is no part of one.
    value: str | Status
    comment: str = ""


class NoteLine(NamedTuple):
    line: int
    text: str


class StepLine(NamedTuple):
    line: int
    number: int | None
    name: str
    codes: Codes
    comment: str


ParsedLine = HeaderLine | StateLine | NoteLine | StepLine
