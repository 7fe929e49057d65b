"""Lark parses a text by `listing.lark`, and a transformer makes a record of each line."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from hp67.listings.contents import StateLine
from hp67.listings.parsed_lines import HeaderLine, NoteLine, ParsedLine, StepLine
from hp67.listings.spellings import meanings, number_steps
from hp67.machine.program import Status
from hp67.machine.state import REGISTER_NAMES


class _NotOurFormat(Exception):
    """A line has the shape of one of ours, and other words in it."""


def parse_listing(text: str) -> list[ParsedLine] | None:
    """Returns a record for each line that is not blank, or None if the text is not in our own format."""
    try:
        lines: Any = _parser().parse(f"{text}\n")
    except (UnexpectedInput, _NotOurFormat):
        return None
    return list(lines)


def parse_line(text: str, number: int) -> ParsedLine | None:
    """Parses one line of a text that is not all in our own format."""
    lines = parse_listing(text)
    return lines[0]._replace(line=number) if lines else None


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("listing.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="listing", parser="lalr", transformer=_LineRecords())


@v_args(inline=True)
class _LineRecords(Transformer[Token, Any]):
    """Each method is named after the rule whose record it makes."""

    def listing(self, *lines: ParsedLine) -> tuple[ParsedLine, ...]:
        return lines

    def title(self, key: Token, text: str = "") -> HeaderLine:
        return HeaderLine(_line(key), "title", "", text.strip())

    def model(self, model: Token, comment: str = "") -> HeaderLine:
        return HeaderLine(_line(model), "model", "", model.upper().lstrip("HP- "), _uncommented(comment))

    def caption(self, key: Token, text: str = "") -> HeaderLine:
        return HeaderLine(_line(key), "key", str(key), text.strip())

    def name(self, register: Token, text: str = "") -> HeaderLine:
        # In "name R3: # of payments" the mark is part of the name.
        name, _, comment = text.partition(" # ")
        return HeaderLine(_line(register), "name", _register(register), name.strip(), comment.strip())

    def data(self, register: Token, *rest: Token) -> HeaderLine:
        if register.upper() not in REGISTER_NAMES:
            raise _NotOurFormat
        parts = _by_terminal(rest)
        value, comment = parts.get("VALUE", "").strip(), _uncommented(parts.get("COMMENT", ""))
        return HeaderLine(_line(register), "data", register.upper(), value, comment)

    def status(self, key: Token, *rest: Token) -> HeaderLine:
        parts, usual = _by_terminal(rest), Status()
        unknown = [word.upper() for word in rest if word.type == "NO_SETTING"]
        # "Status: untested" is somebody's prose.
        if not key.startswith("status") and parts.keys() <= {"NO_SETTING", "COMMENT"}:
            raise _NotOurFormat
        status = Status(
            tuple(any(word.type == "FLAG" and int(word) == flag for word in rest) for flag in range(len(usual.flags))),
            parts.get("ANGLE_MODE", usual.angle_mode).upper().replace("GRAD", "GRD"),
            parts.get("DISPLAY_FORMAT", usual.display_format).upper(),
            int(parts.get("DSP_DIGITS", parts.get("DIGITS", usual.display_digits))),
        )
        comment = _uncommented(parts.get("COMMENT", ""))
        return HeaderLine(_line(key), "status", "", unknown[0] if unknown else status, comment)

    def state_line(self, mark: Token, *rest: Token) -> StateLine:
        parts = _by_terminal(rest)
        name, value = (" ".join(parts.get(terminal, "").split()) for terminal in ("STATE_NAME", "TEXT"))
        return StateLine(_line(mark), name, value)

    def note(self, comment: Token) -> NoteLine:
        return NoteLine(_line(comment), comment[1:].removeprefix(" ").rstrip())

    def step(self, *tokens: Token) -> StepLine:
        parts = _by_terminal(tokens)
        name, codes = parts["INSTRUCTION"], re.findall(r"-?\d\d", parts.get("KEYCODES", ""))
        # In "STO 01" the digits are the operand.
        if codes and not meanings(name):
            name = f"{name} {codes.pop(0)}"
        if not (meanings(name) or number_steps(name)):
            raise _NotOurFormat
        number = int(parts["STEP_NUMBER"]) if "STEP_NUMBER" in parts else None
        return StepLine(_line(tokens[0]), number, name, tuple(map(int, codes)), _uncommented(parts.get("COMMENT", "")))


def _by_terminal(tokens: tuple[Token, ...]) -> dict[str, str]:
    return {token.type: str(token) for token in tokens}


def _line(token: Token) -> int:
    return token.line or 0


def _uncommented(comment: str) -> str:
    return comment[1:].strip()


def _register(token: Token) -> str:
    """Returns the register's name as we write it. People leave out the R, or put one before I."""
    name = token.upper()
    return "I" if name in ("I", "RI") else name if name[1:] else f"R{name}"
