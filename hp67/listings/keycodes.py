"""This module finds the instruction for some keycodes, on either model."""

from hp67.machine.instructions import INSTRUCTIONS, Instruction

Codes = tuple[int, ...]

MAX_CODES = 3

# Some unused bytes show the keycodes of a real instruction, which comes later here and so wins.
BY_CODES = {
    model: {each.keycodes(model): each for each in sorted(INSTRUCTIONS, key=lambda each: each.keyable)}
    for model in ("97", "67")
}


def valid(codes: Codes, model: str | None = None) -> bool:
    """Returns whether the keycodes are an instruction's on `model`, or on either model if none is given."""
    return codes in BY_CODES[model] if model else codes in BY_CODES["97"] or codes in BY_CODES["67"]


def belong_to(codes: Codes, instruction: Instruction) -> bool:
    return codes in (instruction.keycodes97, instruction.keycodes67)
