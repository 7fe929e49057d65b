"""x11-calc's memory dumps: a line of 14 hex digits for each of the calculator's 64 internal registers."""

import re

from hp67.cards.file_format import File, FileFormat
from hp67.errors import InputError
from hp67.listings.contents import Choices, Contents, Trouble, quoted
from hp67.machine.card import WORDS, Side, unpack_number

_LINE = re.compile(r'(?:0[0-9A-Fa-f][\s,;"]*){14}')
_LINES = 64
_PROGRAM_LINES = range(47, 15, -1)
# In the order in which indirect addressing numbers the registers.
_REGISTER_LINES = (*range(10), *range(48, 58), *range(10, 16))
_STATUS_LINE = 62


def _recognises(file: File) -> bool:
    text = file.text
    return any("," in line and _LINE.fullmatch(line.strip()) for line in text[:2000].split()[:3]) or bool(
        re.match(r"\s*(?:0[0-9A-Fa-f], *){13}", text)
    )


def _read(file: File, contents: Contents, choices: Choices) -> None:
    lines = [(number, line.strip()) for number, line in enumerate(file.text.split("\n"), 1) if line.strip()][:_LINES]
    for number, line in lines:
        if not _LINE.fullmatch(line):
            raise contents.error(f"{quoted(line)} is not the 14 digits of a register, written like '0f,'.", number)
    if len(lines) < _LINES:
        raise contents.error(f"has {len(lines)} lines where a memory dump has {_LINES}. Use a whole copy of the file.")
    memory = ["".join(re.findall("0(.)", line)) for _, line in lines]
    steps = b"".join(bytes.fromhex(memory[index])[::-1] for index in _PROGRAM_LINES)
    try:
        registers = [unpack_number(int(memory[index], 16)) for index in _REGISTER_LINES]
    except InputError as error:
        contents.report(Trouble.INCOMPLETE, None, f"{error}. The registers were left out.")
        registers = []
    if any(registers):
        contents.registers = dict(enumerate(registers))
    if any(steps) or not any(registers):
        contents.add_bytes(steps)
        _read_status(memory[_STATUS_LINE], lines[_STATUS_LINE][0], contents)


def _read_status(digits: str, line: int, contents: Contents) -> None:
    """The display's three digits are those of a card's header. The angle mode is not in the file."""
    flags = sum(8 >> flag for flag, digit in enumerate(digits[-4:]) if digit != "0")
    header = int(f"31{flags:x}0{digits[-7:-4]}", 16)
    try:
        contents.status = Side((header, *[0] * (WORDS - 1))).status
    except InputError:
        contents.report(Trouble.INCOMPLETE, line, "holds no display format that the calculator has, and was left out.")


FORMAT = FileFormat("dat", ".dat", _recognises, _read)
