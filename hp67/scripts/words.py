"""What key text is cut into."""

from typing import NamedTuple

from hp67.machine.keyboard import Keys

NUMBER, SWITCH, COMMAND, CARD = "number", "switch", "command", "card"


class Word(NamedTuple):
    """A number, an instruction or a command with its keys; or, with none, a switch's position or a card."""

    text: str
    keys: Keys
    # An instruction's mnemonic, or one of the kinds above.
    meaning: str
    # Why its writer surely meant something else, with the cure.
    doubt: str = ""
    # A card's, one for each side.
    files: tuple[str, ...] = ()
