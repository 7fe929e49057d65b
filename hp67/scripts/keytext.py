"""Key text, such as `10 ENTER 5 y^x f a`, turned into the real key presses of one model."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT, all_digits
from hp67.errors import InputError
from hp67.listings.numbers import WrittenNumber, parse_number, written_number
from hp67.listings.shifts import SHIFTS, shifted_function
from hp67.listings.spellings import key_faces, lookup, name_length, nearest
from hp67.machine.entry import MAX_DIGITS
from hp67.machine.instructions import BY_MNEMONIC
from hp67.machine.keyboard import COMMAND_KEYS, LABEL_KEYS, MODELS, SHIFT_KEYS, Command, Keys, keyboard
from hp67.machine.printer import PRINTER_MODES
from hp67.scripts.actions import Action, Press, Switch

_SWITCHES = ("PRGM", "RUN", *PRINTER_MODES)
# As in "f STO + (i)".
_MOST_WORDS = 4
_ENTRY_KEYS = {
    model: {name: BY_MNEMONIC[name].keys(model)[0] for name in (*"0123456789.", "CHS", "EEX")} for model in MODELS
}
_GO_TO_STEP = re.compile(r"GTO ?\. ?(\d{1,3})", re.ASCII)
_COMMANDS = {
    **{spelling: command for command in Command for spelling in (command.value, command.value.replace(" ", ""))},
    "PRT PRGM": Command.PRINT_PRGM,
}


class Word(NamedTuple):
    """A number, an instruction or a command with its keys, or the position of a switch with none."""

    text: str
    keys: Keys


class KeyText:
    """Reads key text a piece at a time, so that the lines of a script follow on from each other."""

    def __init__(self, model: str) -> None:
        self.model = model
        self._previous_number = ""

    def words(self, text: str) -> list[Word]:
        found, rest = [], tuple(text.split())
        start = 0
        while start < len(rest):
            first = rest[start]
            if not first[0].isalpha() and (number := _number(first, self.model)):
                if self._previous_number and len(self._previous_number + first) > 2:
                    raise InputError(
                        f"'{self._previous_number}' and '{first}' would run together as one number. "
                        "Put ENTER between them."
                    )
                word, length, self._previous_number = number, 1, first
            else:
                word, length = _named(rest[start : start + _MOST_WORDS], self.model)
                self._previous_number = ""
            found.append(word)
            start += length
        return found

    def parse(self, text: str, place: str = "") -> list[Action]:
        actions: list[Action] = []
        for written, keys in self.words(text):
            presses = [Press(written, place, key, count == len(keys)) for count, key in enumerate(keys, 1)]
            actions += presses or [Switch(written, place, written.upper())]
        return actions

    def end_number(self) -> None:
        """Something other than a key has ended digit entry."""
        self._previous_number = ""


@lru_cache(maxsize=1024)
def _number(word: str, model: str) -> Word | None:
    number = written_number(word)
    if not number:
        return None
    plain = number.mantissa == word and len(word) <= MAX_DIGITS
    names = word if plain else _as_keyed(number, parse_number(word)).key_names()
    return Word(word, tuple(map(_ENTRY_KEYS[model].__getitem__, names)))


def _as_keyed(number: WrittenNumber, exact: Decimal) -> WrittenNumber:
    """As it is written if the calculator would take all its digits, and else in a form that keeps ten."""
    value = TEN_DIGITS.round(exact).copy_abs()
    if not value:
        # EEX after a zero would start again with 1.
        return number._replace(exponent="")
    if _fits(number.mantissa, number.exponent):
        return number
    mantissa = all_digits(value).removeprefix("0")
    if "e" not in mantissa and _fits(mantissa, ""):
        return WrittenNumber(number.negative, mantissa, False, "")
    mantissa = all_digits(EXACT.scaleb(value, -value.adjusted()))
    return WrittenNumber(number.negative, mantissa, value < 1, str(abs(value.adjusted())))


def _fits(mantissa: str, exponent: str) -> bool:
    return len(mantissa.replace(".", "")) <= MAX_DIGITS and len(exponent) <= 2


@lru_cache(maxsize=1024)
def _named(words: tuple[str, ...], model: str) -> tuple[Word, int]:
    """What the first word begins, and how many words that takes."""
    first, upper = words[0], words[0].upper()
    if upper in _SWITCHES:
        if upper in PRINTER_MODES and model == "67":
            raise InputError(f"the HP-67 has no printer to set to {first}. Use model 97.")
        return Word(first, ()), 1
    # The label keys are pressed as themselves, because an empty HP-67 tells A from GSB A.
    if upper in LABEL_KEYS:
        return Word(first, (LABEL_KEYS[upper],) if first == upper else (SHIFT_KEYS[model], LABEL_KEYS[upper])), 1
    if first == "f" and words[1:] and words[1].upper() in LABEL_KEYS:
        return Word(f"f {words[1]}", (SHIFT_KEYS[model], LABEL_KEYS[words[1].upper()])), 2
    keys, length = _command(words, model) or _instruction(words, model)
    return Word(" ".join(words[:length]), keys), length


def _command(words: tuple[str, ...], model: str) -> tuple[Keys, int] | None:
    """SST, GTO .123 and the others that cannot be program steps."""
    start = int(words[0] in SHIFTS)
    if start:
        # On the HP-67, h SST is BST, and f SST begins a label.
        faces = key_faces(" ".join(words[1:3]))
        if isinstance(command := shifted_function(words[0], faces[:1], model), Command):
            return COMMAND_KEYS[model][command], 2
        if shifted_function(words[0], faces, model):
            return None
    for end in range(start + 1, len(words) + 1):
        text = " ".join(words[start:end]).upper()
        if step := _GO_TO_STEP.fullmatch(text):
            return (*keyboard(model).go_to_dot, *map(int, step[1].zfill(3))), end
        if text in _COMMANDS:
            if _COMMANDS[text] not in COMMAND_KEYS[model]:
                raise InputError(f"the HP-{model} has no {text} key. Use model 97.")
            return COMMAND_KEYS[model][_COMMANDS[text]], end
    return None


def _instruction(words: tuple[str, ...], model: str) -> tuple[Keys, int]:
    length = name_length(words)
    instruction = lookup(" ".join(words[:length]), model)
    if instruction is None:
        raise InputError(_unknown(words[0]))
    if not instruction.keyable:
        raise InputError(f"'{words[0]}' is an unused byte, which has no keys. Load it from a listing or a card.")
    return instruction.keys(model), length


def _unknown(word: str) -> str:
    if re.fullmatch(r"[-+]?\d+,\d+", word):
        return f"'{word}' has a comma. Write numbers with a decimal point and nothing between thousands."
    if word in SHIFTS:
        return f"'{word}' shifts nothing here. Follow it with a function, as in 'f SIN', or leave it out."
    if any(instruction.family == word.upper() for instruction in BY_MNEMONIC.values()):
        return f"'{word}' needs an argument that suits it, as in '{word} 1'."
    return f"'{word[:40]}' is not a key. Did you mean '{nearest(word[:40])}'?"
