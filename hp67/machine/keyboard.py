"""This module says what each sequence of keys means on the two keyboards."""

from enum import Enum
from functools import cache
from typing import NamedTuple

from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction

MODELS = ("67", "97")
LABEL_KEYS = dict(zip("ABCDE", range(11, 16), strict=True))
SHIFT_KEYS = {"67": {"f": 31, "g": 32, "h": 35}, "97": {"f": 16}}
# This is what the HP-67's keys A to E stand for while it has no program.
DEFAULT_KEYS = {key: BY_MNEMONIC[name] for key, name in enumerate(("1/X", "√X", "Yˣ", "R↓", "X⇄Y"), 11)}

# This is label E, as the low hex digit of a byte.
_HIGHEST_LABEL = 0xE

Keys = tuple[int, ...]


class Command(Enum):
    """A command can be keyed, but not stored as a step."""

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
    """This is what the keys GTO . nnn mean."""

    step: int


Meaning = Instruction | Command | GoToStep


class Keyboard:
    def __init__(self, model: str) -> None:
        self.model = model
        self.shift = SHIFT_KEYS[model]["f"]
        self.go_to_dot = (BY_MNEMONIC["GTO0"].keys(model)[0], *BY_MNEMONIC["."].keys(model))
        # These are LBL, GTO and GSB on the HP-97, with the byte that each has for label 0.
        self._label_prefixes = {
            i.keys("97")[0]: i.byte for i in map(BY_MNEMONIC.__getitem__, ("*LBL0", "GTO0", "GSB0"))
        }
        self.meanings: dict[Keys, Meaning] = {i.keys(model): i for i in INSTRUCTIONS if i.keyable}
        self.meanings |= {keys: command for command, keys in COMMAND_KEYS[model].items()}
        for letter, key in LABEL_KEYS.items():
            self.meanings[key,] = BY_MNEMONIC["GSB" + letter]
            self.meanings[self.shift, key] = BY_MNEMONIC["GSB" + letter.lower()]
        # (i), and I where it has a key of its own, recall without RCL.
        for name in ("RCLi", "RCLI") if model == "97" else ("RCLi",):
            self.meanings[BY_MNEMONIC[name].keys(model)[-1:]] = BY_MNEMONIC[name]
        # These are the keys that are an instruction by themselves.
        self.single_keys = {
            keys[0]: meaning
            for keys, meaning in self.meanings.items()
            if not keys[1:] and isinstance(meaning, Instruction)
        }
        self.prefixes = {keys[:length] for keys in self.meanings for length in range(1, len(keys))}
        self.prefixes.add(self.go_to_dot)
        self.keys = frozenset(key for keys in self.meanings for key in keys)

    def decode(self, pending: Keys, key: int, default_keys: bool) -> tuple[Keys, Meaning | None]:
        """Returns the keys still pending after this one, and the meaning of the sequence if it is complete."""
        if default_keys and self.model == "67" and not pending and key in DEFAULT_KEYS:
            return (), DEFAULT_KEYS[key]
        keys = (*pending, key) if pending else (key,)
        if (meaning := self.meanings.get(keys)) is not None:
            return (), meaning
        if keys in self.prefixes:
            return keys, None
        if self.asks_for_label(pending) and pending[-1] == self.shift and self.shift in (key, pending[-2]):
            decoded = self._with_doubled_shift(pending, key)
        else:
            decoded = self._in_step_number(pending, key) if pending[:2] == self.go_to_dot else None
        return decoded or self.decode(self._left_in_force(pending, key), key, default_keys)

    def asks_for_label(self, pending: Keys) -> bool:
        """Returns whether these keys begin with the HP-97's LBL, GTO or GSB."""
        return self.model == "97" and bool(pending) and pending[0] in self._label_prefixes

    def _in_step_number(self, pending: Keys, key: int) -> tuple[Keys, Meaning | None] | None:
        """Decodes a key after GTO . and up to two digits, which on the HP-97 may have an f after them."""
        shifted = pending[-1] == self.shift
        digits = pending[2 : len(pending) - shifted]
        if self.model == "97" and key in LABEL_KEYS.values():
            # The real machine takes the letter for a hex digit, and makes a byte of it and the digit before.
            high = _high_digit(digits) - shifted
            return (), INSTRUCTIONS[high % 16 * 16 + 0xA + key - LABEL_KEYS["A"]]
        if key == self.shift and not shifted:
            # The real HP-67 goes on as after GTO f.
            return (*(pending if self.model == "97" else pending[:1]), key), None
        if key == self.go_to_dot[1] and not shifted:
            return self.go_to_dot, None
        if key in range(10) and not shifted:
            return (
                ((*pending, key), None) if len(digits) < 2 else ((), GoToStep(100 * digits[0] + 10 * digits[1] + key))
            )
        return None

    def _with_doubled_shift(self, pending: Keys, key: int) -> tuple[Keys, Meaning | None] | None:
        """After LBL, GTO or GSB and f f, the real HP-97 takes a key whose own byte is 00 to 0E for that label."""
        if key == self.shift:
            # A third f acts like the second.
            return (pending if pending[-2] == self.shift else (*pending, key)), None
        own = self.single_keys.get(key)
        if own is None or own.byte > _HIGHEST_LABEL:
            return None
        if pending[:2] == self.go_to_dot:
            return (), INSTRUCTIONS[_high_digit(pending[2:-2]) * 16 + own.byte]
        return (), INSTRUCTIONS[self._label_prefixes[pending[0]] + own.byte]

    def _left_in_force(self, pending: Keys, key: int) -> Keys:
        """A key that does not suit a sequence cancels it and acts alone, but the real machine has two exceptions."""
        if len(pending) > 1 and pending[-1] == self.shift:
            return (self.shift,)
        if self.model == "67" and len(pending) == 2 and (pending[0], key) == BY_MNEMONIC["ST÷0"].keycodes67[:2]:
            return pending[:1]
        return ()


def _high_digit(digits: Keys) -> int:
    """Returns the first hex digit of the byte that a slip during GTO . nnn makes on the real HP-97."""
    return digits[-1] if digits else 0xF


keyboard = cache(Keyboard)
