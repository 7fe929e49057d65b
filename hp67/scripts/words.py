"""Key text is cut into words."""

from typing import NamedTuple

from hp67.machine.keyboard import Keys

NUMBER, SWITCH, COMMAND, CARD = "number", "switch", "command", "card"


class Word(NamedTuple):
    """A word is a number, an instruction or a command, with its keys. A switch's position or a card has no keys."""

    text: str
    keys: Keys
    # This is an instruction's mnemonic, or one of the kinds above.
    meaning: str
    # This is why its writer surely meant something else, with the cure.
    doubt: str = ""
    # A card has a file for each side.
    files: tuple[str, ...] = ()
