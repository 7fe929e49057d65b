"""`Instruction` describes one program byte. The display and the printer need this class, and not the table."""

from dataclasses import dataclass
from enum import Enum

from hp67.machine.state import Handler

# The digit keys 0 to 9 are shown by their positions when they follow a shift key.
DIGIT_POSITIONS = {
    "67": (82, 72, 73, 74, 62, 63, 64, 52, 53, 54),
    "97": (-61, -52, -53, -54, -42, -43, -44, -32, -33, -34),
}


class Effect(Enum):
    """This is what an instruction leaves of stack lift and digit entry."""

    ENABLES = "enables lift"
    DISABLES = "disables lift"
    KEEPS = "leaves lift"
    CONTINUES = "entry goes on"


# This is not a NamedTuple, whose fields are slower to read and to hash.
@dataclass(frozen=True, slots=True, eq=False)
class Instruction:
    byte: int
    # The mnemonic is as the HP-97 prints it.
    mnemonic: str
    keycodes67: tuple[int, ...]
    keycodes97: tuple[int, ...]
    # This is what it takes the real processor as a program step, on average, with any wait but without a label search.
    cycles67: int
    cycles97: int
    handler: Handler
    summary: str
    effect: Effect
    # This says whether TRACE prints X after it.
    traced: bool
    family: str = ""
    operand: str = ""
    skips: bool = False
    keyable: bool = True

    def keycodes(self, model: str) -> tuple[int, ...]:
        return self.keycodes67 if model == "67" else self.keycodes97

    def cycles(self, model: str) -> int:
        return self.cycles67 if model == "67" else self.cycles97

    def keys(self, model: str) -> tuple[int, ...]:
        """Returns the keys to press, with the digit keys as 0 to 9. An unused byte has none."""
        digits = DIGIT_POSITIONS[model]
        return tuple(digits.index(code) if code in digits else code for code in self.keycodes(model) if self.keyable)
