"""Panamatik's text files: blocks for the program and the registers, and a line for the status."""

import re
from collections.abc import Iterator
from decimal import Decimal

from hp67.arithmetic.numbers import all_digits
from hp67.cards.file_format import File, FileFormat, Part
from hp67.files import printable
from hp67.listings import reader
from hp67.listings.contents import REGISTERS, Choices, Contents, Trouble, quoted
from hp67.listings.header import register_value
from hp67.listings.spellings import plain_name
from hp67.listings.writer import listed_steps
from hp67.machine.card import Card
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.program import Program, Status

# R0-R9, A-E, I, S0-S9, by the numbers of indirect addressing.
_REGISTER_ORDER = (*range(10), *range(20, 26), *range(10, 20))
_OPENING = re.compile(
    r"\s*HP[69]7[ \t]*(?:;.*)?\n(?:\s*+;.*+)*+\s*+(?:(?:PROGRAM|DATA)[ \t]*(?:;.*)?$|MODE )", re.I | re.M
)
_MODE = re.compile(r"MODE (DEG|RAD|GRD) (FIX|SCI|ENG) ([0-9]) ([01]) ([01]) ([01]) ([01])")
_RAW_BYTE = re.compile(r"^\s*#([0-9]{1,3})(?=\s*(?:;|$))")


def _recognises(file: File) -> bool:
    return bool(_OPENING.match(file.text))


def _read(file: File, contents: Contents, choices: Choices) -> None:
    # The program's lines keep their places, so that the listing reader numbers them as the file does.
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
    if "DATA" in seen:
        if len(values) != REGISTERS:
            raise contents.error(f"DATA has {len(values)} numbers. Give all {REGISTERS}: R0-R9, A-E, I and S0-S9.")
        contents.registers = dict(zip(_REGISTER_ORDER, values, strict=True))
    reader.read("\n".join(program), contents, choices._replace(layout="commented", keycodes="67"), among_prose=False)
    contents.model = file.text.lstrip()[2:4]
    if not contents.steps and not values:
        contents.add_bytes(b"")


def _write(card: Card, model: str | None) -> list[bytes]:
    lines = ["HP67"]
    if card.program:
        lines += ["PROGRAM", *_program_lines(card.program), "END"]
    if card.registers is not None:
        lines += ["DATA", *(all_digits(card.registers[number]) for number in _REGISTER_ORDER), "END"]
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
        instruction = INSTRUCTIONS[byte]
        name = plain_name(instruction) if instruction.keyable else f"#{byte}"
        yield from _heading(program, number)
        yield f"{name:9}; {program.comments[number]}" if program.comments.get(number) else name
    yield from _heading(program, count + 1)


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
