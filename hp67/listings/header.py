"""The header of a listing has its title, model, status, key captions, and registers' names and values."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from hp67.arithmetic.numbers import ZERO, all_digits
from hp67.errors import InputError
from hp67.files import printable
from hp67.listings.contents import CAPTION_KEYS, REGISTERS, Contents, LineRole, StateLine, Trouble, quoted
from hp67.listings.numbers import parse_number
from hp67.listings.parsed_lines import HeaderLine, ParsedLine
from hp67.machine.card import pack_number, unpack_number
from hp67.machine.keyboard import MODELS
from hp67.machine.program import Program, Status
from hp67.machine.state import REGISTER_NAMES

_KEYWORDS = ("title", "model", "status", "key", "name", "data")


def take_field(text: str, line: int, contents: Contents) -> bool:
    """Reads a header line into `contents`, and returns False for any other line."""
    # Most lines of an import are no header, and need not be parsed to show that.
    parsed = _parsed(text, line) if ":" in text and text.lstrip()[:6].lower().startswith(_KEYWORDS) else None
    if isinstance(parsed, HeaderLine):
        apply_field(parsed, contents)
    return isinstance(parsed, HeaderLine)


def apply_field(field: HeaderLine, contents: Contents) -> None:
    line, key, operand, value, comment = field
    contents.roles[line] = LineRole.HEADER
    contents.fields.append((line, name := f"{key} {operand}".rstrip()))
    if comment:
        contents.notes[line] = f"{name}: {comment}"
    if isinstance(value, Status):
        contents.status = value
    elif key == "status":
        raise contents.error(f"{quoted(value)} is no part of a status. Write it like 'status: RAD FIX 2 F0 F3'.", line)
    elif key == "title" and contents.title:
        contents.notes[line] = value
    elif key == "title":
        contents.title = printable(value)
    elif key == "key":
        contents.captions[operand] = printable(value)
    elif key == "data":
        _set_register(operand, register_value(value, contents, line), line, contents)
    elif key == "model" and value in MODELS:
        contents.declared_model = value
    elif key == "name" and operand in REGISTER_NAMES:
        contents.register_names[operand] = printable(value)
    else:
        contents.notes[line], contents.roles[line] = f"{name}: {value} {comment}".rstrip(), LineRole.LEFT_OUT
        cure = "The model is 67 or 97." if key == "model" else "The registers are R0 to R9, S0 to S9, RA to RE, and I."
        contents.report(Trouble.PASSED_OVER, line, f"{quoted(contents.notes[line])} was left out. {cure}")


def take_state_line(text: str, line: int, contents: Contents) -> None:
    """Notes a comment line of an import if it has a state's mark, so that a spoilt state file still opens."""
    if text.lstrip().startswith("#:") and isinstance(parsed := _parsed(text, line), StateLine):
        contents.state_lines.append(parsed)


def parse_status(text: str) -> Status | None:
    """Returns the status that a text such as "RAD FIX 2 F0" gives, or None if it gives none."""
    parsed = _parsed(f"status: {text}", 1)
    return parsed.value if isinstance(parsed, HeaderLine) and isinstance(parsed.value, Status) else None


def _parsed(text: str, line: int) -> ParsedLine | None:
    # Lark is imported here, so that a card file or a bare calculator does not wait for it.
    from hp67.listings.parser import parse_line

    return parse_line(text, line)


def _set_register(name: str, value: Decimal, line: int, contents: Contents) -> None:
    contents.registers = dict.fromkeys(range(REGISTERS), ZERO) | contents.registers
    register = REGISTER_NAMES.index(name)
    if contents.registers[register] not in (0, value):
        message = f"{name} is given again, and this value was used. Take one of the two lines out."
        contents.report(Trouble.TWO_READINGS, line, message)
    contents.registers[register] = value


def register_value(text: str, contents: Contents, line: int) -> Decimal:
    """Returns the number in `text` as a register would hold it."""
    text = text.partition("#")[0].strip()
    try:
        # The display leaves a space for the sign of a positive exponent.
        number = parse_number(re.sub(r"(?<=[\d.]) +(-?)(?=\d\d$)", lambda gap: gap[1] or "+", text))
    except InputError as error:
        raise contents.error(error, line) from None
    held = unpack_number(pack_number(number))
    if held != number:
        contents.report(Trouble.INCOMPLETE, line, f"{quoted(text)} was rounded to the calculator's ten digits.")
    return held


def status_text(status: Status) -> str:
    flags = "".join(f" F{flag}" for flag, on in enumerate(status.flags) if on)
    return f"{status.angle_mode} {status.display_format} {status.display_digits}{flags}"


def header_lines(program: Program | None, registers: Sequence[Decimal] | None) -> Iterator[str]:
    if program:
        if program.title:
            yield f"title: {program.title}"
        if program.model:
            yield f"model: {program.model}"
        if program.status:
            yield f"status: {status_text(program.status)}"
        yield from (f"key {key}: {program.captions[key]}" for key in CAPTION_KEYS if program.captions.get(key))
        names = program.register_names
        yield from (f"name {register}: {names[register]}" for register in REGISTER_NAMES if names.get(register))
    if registers is not None:
        yield from (f"data {name}: {all_digits(value)}" for name, value in zip(REGISTER_NAMES, registers, strict=True))
