"""x11-calc dumps its memory as a line of 14 hex digits for each of the calculator's 64 internal registers."""

import re
from collections.abc import Sequence

from hp67.cards.file_format import File, FileFormat
from hp67.errors import InputError
from hp67.listings.contents import Choices, Contents, Trouble, quoted
from hp67.machine.card import WORDS, Side, unpack_number

_LINE = re.compile(r'"?(?:0[0-9A-Fa-f][\s,;"]*){14}')
_ANY_MODEL_S_LINE = re.compile(r"(?:[0-9A-Fa-f]{2}, *)+")
_LINES = 64
# Older files have eight lines more, which are not used.
_LENGTHS = (_LINES, 72)
# x11-calc writes such a file for every model that it simulates, and nothing in it names the model.
_OTHER_LENGTHS = {16: "HP-25C", **dict.fromkeys(range(21, 40), "HP-33C"), 48: "HP-29C", 78: "HP-34C"}
_PROGRAM_LINES = range(47, 15, -1)
# These are in the order in which indirect addressing numbers the registers.
_REGISTER_LINES = (*range(10), *range(48, 58), *range(10, 16))
_STATUS_LINE = 62
# That line has a 1 that the calculator always keeps there, the display's digits and format, and four flags.
_STATUS = re.compile(r".{6}1\d(?:22|00|40)[01]{4}")
# A dump is recognised by its first characters, which make some 45 lines. The numbers below are loose bounds, chosen
# to lie between what a dump has there and what a listing of keycodes could.
_TOP_OF_FILE = 2000
_FEWEST_LINES = 5
_FEWEST_DIGITS = 60
_SHARE_OF_DIGITS = 0.9
_MOST_KEYCODES_A_LINE = 6
_CURE = "Give a dump of the HP-67."


def _recognises(file: File) -> bool:
    top = file.text[:_TOP_OF_FILE]
    if re.match(r"\s*(?:0[0-9A-Fa-f], *){13}", top):
        return True
    # A spreadsheet may have changed the commas, or put a heading above.
    if sum(bool(_LINE.fullmatch(line.strip())) for line in top.split("\n")) > _FEWEST_LINES:
        return True
    # Some models' dumps open with lines of other lengths.
    lines = top.split()
    return any("," in line and _LINE.fullmatch(line) for line in lines[:3]) or _all_fields(lines[:-1])


def _all_fields(lines: Sequence[str]) -> bool:
    """Returns whether the lines are fields like those of a dump, and too many to be a listing's keycodes."""
    fields = "".join(lines).split(",")
    digits = sum(field.startswith("0") for field in fields)
    return all(map(_ANY_MODEL_S_LINE.fullmatch, lines)) and digits > max(
        _SHARE_OF_DIGITS * len(fields), _MOST_KEYCODES_A_LINE * len(lines), _FEWEST_DIGITS
    )


def _read(file: File, contents: Contents, choices: Choices) -> None:
    lines = [(number, line.strip()) for number, line in enumerate(file.text.split("\n"), 1) if line.strip()]
    memory = _memory(lines, contents)
    _check_model(memory, lines, contents)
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


def _memory(lines: Sequence[tuple[int, str]], contents: Contents) -> list[str]:
    """Returns the 14 digits of each line that is used."""
    odd = [(number, line) for number, line in lines[:_LINES] if not _LINE.fullmatch(line)]
    if odd:
        number, line = odd[0]
        sound = all(_ANY_MODEL_S_LINE.fullmatch(text) for _, text in odd)
        # One bad line at the end, or in a file of the right length, is only damage.
        if sound and (len(odd) > 1 or (odd[0] != lines[-1] and len(lines) not in _LENGTHS)):
            shape = f"{line.count(',')} fields where an HP-67's has 14 digits"
            message = f"is the memory dump of another calculator, such as an HP-10C, 11C or 15C: this line has {shape}."
            raise contents.error(f"{message} {_CURE}", number)
        raise contents.error(f"{quoted(line)} is not the 14 digits of a register, written like '0f,'.", number)
    return ["".join(re.findall("0(.)", line)) for _, line in lines[:_LINES]]


def _check_model(memory: Sequence[str], lines: Sequence[tuple[int, str]], contents: Contents) -> None:
    length = f"it has {len(lines)} {'line' if len(lines) == 1 else 'lines'} where an HP-67's has {_LINES}"
    if model := _OTHER_LENGTHS.get(len(lines)):
        raise contents.error(f"is the memory dump of another calculator, by its length an {model}: {length}. {_CURE}")
    if len(lines) < _LINES:
        raise contents.error(f"is a memory dump that is cut short, or another calculator's: {length}. {_CURE}")
    status = memory[_STATUS_LINE]
    if not _STATUS.fullmatch(status) and (status[6] != "1" or len(lines) not in _LENGTHS):
        message = "is the memory dump of another calculator: an HP-67 keeps its display format and flags on this line."
        raise contents.error(f"{message} {_CURE}", lines[_STATUS_LINE][0])
    # Later versions of x11-calc can enlarge the memory.
    if number := next((number for number, line in lines[max(_LENGTHS) :] if re.search("[1-9A-Fa-f]", line)), None):
        contents.report(
            Trouble.PASSED_OVER, number, "is beyond the HP-67's memory, and was left out with all below it."
        )


def _read_status(digits: str, line: int, contents: Contents) -> None:
    """The display's three digits are those of a card's header. The angle mode is not in the file."""
    flags = sum(8 >> flag for flag, digit in enumerate(digits[-4:]) if digit != "0")
    header = int(f"31{flags:x}0{digits[-7:-4]}", 16)
    try:
        contents.status = Side((header, *[0] * (WORDS - 1))).status
    except InputError:
        contents.report(Trouble.INCOMPLETE, line, "holds no display format that the calculator has, and was left out.")


FORMAT = FileFormat("dat", ".dat", _recognises, _read)
