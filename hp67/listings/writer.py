"""This module writes listings as the HP-97 prints them or as keys for the HP-67, with or without comments."""

from collections.abc import Iterator

from hp67.files import printable
from hp67.listings.header import header_lines
from hp67.listings.spellings import plain_name
from hp67.machine.card import Card
from hp67.machine.display import keycodes_text
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.keyboard import SHIFT_KEYS
from hp67.machine.printer import listing_line
from hp67.machine.program import Program
from hp67.tables import pad

_SHIFT_NAMES = {key: name for name, key in SHIFT_KEYS["67"].items()}
# This is what the HP-67's keys say, where that is not the HP-97's printed name.
_LEGENDS = {
    "ENT↑": "ENTER↑",
    "PSE": "PAUSE",
    "PRTX": "-x-",
    "PRST": "STK",
    "PREG": "REG",
    "SPC": "SPACE",
    "WDTA": "W/DATA",
    "MRG": "MERGE",
    "CLRG": "CL REG",
    "FRC": "FRAC",
    "GRAD": "GRD",
    "Pi": "π",
    "RCLΣ": "RCL Σ+",
    "→HMS": "→H.MS",
    "HMS→": "H.MS→",
    "HMS+": "H.MS+",
}


def listed_steps(program: Program) -> list[Instruction]:
    """Returns the steps through the last that is not R/S."""
    return [INSTRUCTIONS[byte] for byte in program.steps.rstrip(b"\0")]


def keys_67(instruction: Instruction) -> str:
    """Returns the keys to press on an HP-67, shift key first."""
    if not instruction.keyable:
        return instruction.mnemonic
    name = plain_name(instruction) if instruction.family else _LEGENDS.get(instruction.mnemonic, instruction.mnemonic)
    if instruction.family == "GTO" and instruction.operand in "abcde":
        name = f"GTO f {instruction.operand}"
    name = name.replace("STO *", "STO ×").replace("STO /", "STO ÷")
    return f"{_SHIFT_NAMES.get(instruction.keycodes67[0], '')} {name}".lstrip()


def step_name(instruction: Instruction, model: str) -> str:
    """Returns the name that the HP-97 prints, or the keys to press on an HP-67."""
    return instruction.mnemonic if model == "97" else keys_67(instruction)


def step_line(number: int, instruction: Instruction, model: str) -> str:
    if model == "97":
        return listing_line(number, instruction)
    return f"{number:03d}  {pad(keys_67(instruction), 12)}{keycodes_text(instruction, '67'):>8}"


def annotated(card: Card, model: str = "97") -> Iterator[str]:
    """Yields the lines of a listing with its header and comments, which reads back as the same card."""
    described = card.program or Program(
        title=card.title, captions=card.captions, model=card.model, register_names=card.register_names
    )
    header = [printable(line) for line in header_lines(described, card.registers)]
    yield from header
    if program := card.program:
        # An R/S at the end is kept if it was listed, but not all those that fill the memory.
        length = max(len(listed_steps(program)) + 1, *program.comments, *(step - 1 for step in program.headings), 1)
        steps = program.steps[:length] or b"\0"
        if header:
            yield ""
        for number, byte in enumerate(steps, 1):
            yield from heading_lines(program.headings.get(number, ""), number > 1)
            yield commented(step_line(number, INSTRUCTIONS[byte], model), program.comments.get(number, ""))
        yield from heading_lines(program.headings.get(len(steps) + 1, ""), True)
    else:
        yield from heading_lines(card.instructions, True)


def program_text(program: Program) -> str:
    """Returns the program's listing, in the notation that it came in."""
    return "\n".join(annotated(Card(program.as_listed()), program.notation or program.model or "97"))


Program.write_listing = program_text


def commented(line: str, comment: str) -> str:
    return f"{line}  # {printable(comment)}" if comment else line


def heading_lines(heading: str, after_blank: bool) -> list[str]:
    if not heading:
        return []
    lines = [f"# {printable(line)}".rstrip() for line in heading.split("\n")]
    return ["", *lines] if after_blank else lines
