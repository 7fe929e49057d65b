"""Panamatik's text files have blocks for the program and the registers, and a line for the status."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from hp67.arithmetic.numbers import ZERO, all_digits
from hp67.cards.file_format import File, FileFormat, Part
from hp67.errors import InputError
from hp67.files import printable
from hp67.listings.contents import REGISTERS, Choices, Contents, Trouble, Weight, quoted
from hp67.listings.header import register_value
from hp67.listings.spellings import plain_name
from hp67.listings.writer import listed_steps
from hp67.machine.card import Card
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.program import Program, Status

# The order is R0-R9, A-E, I, S0-S9, here by the numbers of indirect addressing.
REGISTER_ORDER = (*range(10), *range(20, 26), *range(10, 20))
_OPENING = re.compile(
    r"\s*HP[69]7[ \t]*(?:;.*)?\n(?:\s*+;.*+)*+\s*+(?:(?:PROGRAM|DATA)[ \t]*(?:;.*)?$|MODE )", re.I | re.M
)
_MODE = re.compile(r"MODE (DEG|RAD|GRD) (FIX|SCI|ENG) ([0-9]) ([01]) ([01]) ([01]) ([01])")
# Panamatik takes no spelling but its own, which is the plain name except in these.
_OWN_NAMES = {
    "R↓": "RDOWN",
    "LSTX": "LastX",
    "Σ+": "E+",
    "Σ-": "E-",
    "x̄": "xmean",
    "→HMS": "H->H.MS",
    "HMS→": "H.MS->H",
    "*LBLi": "LBL(i)",
}
# Panamatik knows no such line, but earlier releases of hp67 wrote an unused byte so.
_RAW_BYTE = re.compile(r"^\s*#([0-9]{1,3})(?=\s*(?:;|$))")


def _recognises(file: File) -> bool:
    return bool(_OPENING.match(file.text))


def _read(file: File, contents: Contents, choices: Choices) -> None:
    contents.text = file.text
    lines = file.text.split("\n")
    program = [""] * len(lines)
    values: list[Decimal] = []
    block, seen = "", set()
    for index, line in enumerate(lines):
        words = " ".join(line.partition(";")[0].upper().split())
        if block == "PROGRAM" and words != "END":
            program[index] = _with_raw_byte_named(line, contents, index + 1) if "#" in words else line
        elif words in ("PROGRAM", "DATA") and not block and words not in seen:
            block = words
            seen.add(block)
        elif words == "END" and block:
            block = ""
        elif words and block:
            if len(values) == REGISTERS:
                raise contents.error(f"DATA has more than {REGISTERS} numbers. Close it with END.", index + 1)
            values.append(register_value(words, contents, index + 1))
        elif words.startswith("MODE"):
            contents.status = _status(words, contents, index + 1)
        elif words and (seen or words not in ("HP67", "HP97")):
            raise contents.error(f"{quoted(line)} is outside PROGRAM and DATA. Put ; before a comment.", index + 1)
    if block:
        contents.report(Trouble.INCOMPLETE, None, f"{block} has no END, so the file may have been cut short.")
    if values:
        contents.registers = dict.fromkeys(REGISTER_ORDER, ZERO) | dict(zip(REGISTER_ORDER, values, strict=False))
    if 0 < len(values) < REGISTERS:
        message = f"DATA gives {len(values)} of the {REGISTERS} registers (R0-R9, A-E, I, S0-S9). The rest are 0."
        contents.report(Trouble.INCOMPLETE, None, message, Weight.NOTE)
    read_names(program, contents, choices)
    contents.model = file.text.lstrip()[2:4]
    if not contents.steps and not values:
        contents.add_bytes(b"")


def read_names(lines: Sequence[str], contents: Contents, choices: Choices) -> None:
    """Reads steps with one name a line. A file's other lines are given as blank, so that these keep their numbers."""
    # This is imported here, so that other formats do not wait for it.
    from hp67.listings.importing import reader

    reader.read("\n".join(lines), contents, choices._replace(layout="commented", keycodes="67"), among_prose=False)


def _write(card: Card, model: str | None) -> list[bytes]:
    lines = ["HP67"]
    if card.program:
        lines += ["PROGRAM", *_program_lines(card.program), "END"]
    if card.registers is not None:
        lines += ["DATA", *(all_digits(card.registers[number]) for number in REGISTER_ORDER), "END"]
    if status := card.program and card.program.status:
        flags = " ".join(str(int(flag)) for flag in status.flags)
        lines.append(f"MODE {status.angle_mode} {status.display_format} {status.display_digits} {flags}")
    return ["".join(f"{printable(line)}\r\n" for line in lines).encode("ascii", "replace")]


def _cuts(card: Card) -> Iterator[str]:
    if card.program and not "".join([*card.program.comments.values(), *card.program.headings.values()]).isascii():
        yield "signs outside ASCII in the comments"


def _program_lines(program: Program) -> Iterator[str]:
    count = max(len(listed_steps(program)), *program.comments, 1)
    for number, byte in enumerate(program.memory[:count], 1):
        name = _name(INSTRUCTIONS[byte], number)
        yield from _heading(program, number)
        # Panamatik splits a line at spaces only.
        yield f"{name:8} ; {program.comments[number]}" if program.comments.get(number) else name
    yield from _heading(program, count + 1)


def _name(instruction: Instruction, step: int) -> str:
    if instruction.mnemonic in _OWN_NAMES:
        return _OWN_NAMES[instruction.mnemonic]
    if instruction.keyable and instruction.mnemonic != "RCLΣ":
        return plain_name(instruction)
    what = instruction.mnemonic if instruction.keyable else f"the unused byte {instruction.byte:02X}"
    raise InputError(
        f"step {step:03d} is {what}, for which Panamatik has no name. "
        "Change that step, or write a listing or another card format: they hold every step."
    )


def _heading(program: Program, step: int) -> list[str]:
    return [f"; {line}".rstrip() for line in program.headings.get(step, "").splitlines()]


def _with_raw_byte_named(line: str, contents: Contents, number: int) -> str:
    raw = _RAW_BYTE.match(line)
    if raw and int(raw[1]) < len(INSTRUCTIONS):
        return INSTRUCTIONS[int(raw[1])].mnemonic + line[raw.end() :]
    if line.lstrip().startswith("#"):
        raise contents.error(f"{quoted(line)} is no byte. Write one as #0 to #255, and put ; before a comment.", number)
    return line


def _status(words: str, contents: Contents, line: int) -> Status:
    mode = _MODE.fullmatch(words.replace("GRAD", "GRD"))
    if not mode:
        raise contents.error(f"{quoted(words)} is not a status. Write it like 'MODE DEG FIX 2 0 0 0 0'.", line)
    angle_mode, display_format, digits, *flags = mode.groups()
    return Status(tuple(flag == "1" for flag in flags), angle_mode, display_format, int(digits))


FORMAT = FileFormat(
    "panamatik", ".hp67", _recognises, _read, _write, Part.REGISTERS_BESIDE_PROGRAM | Part.COMMENTS, _cuts
)
