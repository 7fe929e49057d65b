"""The two keyboards: which sequences of keys mean what."""

from enum import Enum
from functools import cache
from typing import NamedTuple

from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction

MODELS = ("67", "97")
LABEL_KEYS = dict(zip("ABCDE", range(11, 16), strict=True))
SHIFT_KEYS = {"67": 31, "97": 16}
# What the HP-67's keys A to E stand for while it has no program.
DEFAULT_KEYS = {key: BY_MNEMONIC[name] for key, name in enumerate(("1/X", "√X", "Yˣ", "R↓", "X⇄Y"), 11)}

Keys = tuple[int, ...]


class Command(Enum):
    """What can be keyed but not stored as a step."""

    SST = "SST"
    BST = "BST"
    DEL = "DEL"
    CL_PRGM = "CL PRGM"
    PRINT_PRGM = "PRINT PRGM"


COMMAND_KEYS: dict[str, dict[Command, Keys]] = {
    "67": {Command.SST: (25,), Command.BST: (35, 25), Command.DEL: (35, 44), Command.CL_PRGM: (31, 44)},
    "97": {
        Command.SST: (26,),
        Command.BST: (25,),
        Command.DEL: (16, 1),
        Command.CL_PRGM: (16, 3),
        Command.PRINT_PRGM: (16, -12),
    },
}


class GoToStep(NamedTuple):
    """GTO . nnn"""

    step: int


Meaning = Instruction | Command | GoToStep


class Keyboard:
    def __init__(self, model: str) -> None:
        self.model = model
        self.shift = SHIFT_KEYS[model]
        self.go_to_dot = (BY_MNEMONIC["GTO0"].keys(model)[0], *BY_MNEMONIC["."].keys(model))
        self.meanings: dict[Keys, Meaning] = {i.keys(model): i for i in INSTRUCTIONS if i.keyable}
        self.meanings |= {keys: command for command, keys in COMMAND_KEYS[model].items()}
        for letter, key in LABEL_KEYS.items():
            self.meanings[key,] = BY_MNEMONIC["GSB" + letter]
            self.meanings[self.shift, key] = BY_MNEMONIC["GSB" + letter.lower()]
        # (i), and I where it has a key of its own, recall without RCL.
        for name in ("RCLi", "RCLI") if model == "97" else ("RCLi",):
            self.meanings[BY_MNEMONIC[name].keys(model)[-1:]] = BY_MNEMONIC[name]
        # Most presses are whole in themselves, and need no decoding.
        self.single_keys = {keys[0]: meaning for keys, meaning in self.meanings.items() if len(keys) == 1}
        self.prefixes = {keys[:length] for keys in self.meanings for length in range(1, len(keys))}
        self.prefixes.add(self.go_to_dot)
        self.keys = frozenset(key for keys in self.meanings for key in keys)

    def decode(self, pending: Keys, key: int, default_keys: bool) -> tuple[Keys, Meaning | None]:
        """The keys still pending after this one, and the meaning of the sequence if it is complete."""
        if default_keys and self.model == "67" and not pending and key in DEFAULT_KEYS:
            return (), DEFAULT_KEYS[key]
        keys = (*pending, key) if pending else (key,)
        if (meaning := self.meanings.get(keys)) is not None:
            return (), meaning
        if keys in self.prefixes:
            return keys, None
        if pending[:2] == self.go_to_dot:
            if key in range(10):
                return (keys, None) if len(keys) < 5 else ((), GoToStep(100 * keys[2] + 10 * keys[3] + key))
            if self.model == "67" and key == self.go_to_dot[1]:
                return self.go_to_dot, None
        return self.decode(self._left_in_force(pending, key), key, default_keys)

    def _left_in_force(self, pending: Keys, key: int) -> Keys:
        """A key that does not suit a sequence cancels it and acts alone, but the real machine has two exceptions."""
        if len(pending) == 2:
            if pending[1] == self.shift:
                return (self.shift,)
            if self.model == "67" and (pending[0], key) == BY_MNEMONIC["ST÷0"].keycodes67[:2]:
                return pending[:1]
        return ()


keyboard = cache(Keyboard)
