"""The header of our own listings: title, status, key captions and registers."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from hp67.arithmetic.numbers import all_digits
from hp67.errors import InputError
from hp67.files import printable
from hp67.listings.contents import CAPTION_KEYS, REGISTERS, Contents, Trouble, quoted
from hp67.listings.numbers import parse_number
from hp67.machine.card import pack_number, unpack_number
from hp67.machine.program import ANGLE_MODES, DISPLAY_FORMATS, Program, Status
from hp67.machine.state import REGISTER_NAMES

_FIELD = re.compile(r"\s*(title|status|model|key +[a-e]|(?:data|name) +\w\w?) *:(.*)", re.IGNORECASE)
_STATUS_WORD = re.compile(
    rf"(?P<angle>{'|'.join(ANGLE_MODES)}|GRAD)\b|(?P<format>{'|'.join(DISPLAY_FORMATS)}) ?(?P<digits>\d)?\b"
    r"|DSP ?(?P<dsp>\d)\b|S?F ?(?P<flag>[0-3])\b|(?P<other>[^\s,]+)"
)


def take_field(text: str, line: int, contents: Contents) -> bool:
    """Reads a header line into `contents`. False for any other line."""
    field = _FIELD.fullmatch(text)
    if not field:
        return False
    (key, *operand), value = field[1].split(), printable(field[2]).strip()
    if key.lower() == "title":
        contents.title = contents.title or value
    elif key.lower() == "key":
        contents.captions[operand[0]] = value
    elif key.lower() == "model":
        if not (model := re.fullmatch("(?:HP[- ]?)?([69]7)", value, re.IGNORECASE)):
            return False
        contents.declared_model = model[1]
    elif key.lower() == "name":
        if operand[0].upper() not in REGISTER_NAMES:
            return False
        contents.register_names[operand[0].upper()] = value
    elif key.lower() == "data":
        if operand[0].upper() not in REGISTER_NAMES:
            return False
        contents.registers = dict.fromkeys(range(REGISTERS), Decimal(0)) | contents.registers
        register, held = REGISTER_NAMES.index(operand[0].upper()), register_value(value, contents, line)
        if contents.registers[register] not in (0, held):
            message = f"{operand[0]} is given again, and this value was used. Take one of the two lines out."
            contents.report(Trouble.TWO_READINGS, line, message)
        contents.registers[register] = held
    else:
        return _take_status(key, value.partition("#")[0], line, contents)
    return True


def register_value(text: str, contents: Contents, line: int) -> Decimal:
    """A number as a register would hold it."""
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


def _take_status(key: str, text: str, line: int, contents: Contents) -> bool:
    words = list(_STATUS_WORD.finditer(text[:200].upper()))
    unknown = [word[0] for word in words if word["other"]]
    # "Status: untested" is somebody's prose.
    if len(unknown) == len(words) and key != "status":
        return False
    if unknown:
        raise contents.error(
            f"{quoted(unknown[0])} is no part of a status. Write it like 'status: RAD FIX 2 F0 F3'.", line
        )
    stated = {name: value for word in words for name, value in word.groupdict().items() if value}
    usual = Status()
    contents.status = Status(
        tuple(any(word["flag"] == str(flag) for word in words) for flag in range(4)),
        stated.get("angle", usual.angle_mode).replace("GRAD", "GRD"),
        stated.get("format", usual.display_format),
        int(stated.get("dsp", stated.get("digits", usual.display_digits))),
    )
    return True
