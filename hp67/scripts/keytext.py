"""This module turns key text, such as `10 ENTER 5 y^x f a`, into the real key presses of one model."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.numbers import EXACT, all_digits
from hp67.cards.bundled import SCRIPT
from hp67.cards.formats import CARD_SUFFIXES
from hp67.errors import InputError
from hp67.listings.numbers import WrittenNumber, parse_number, written_number
from hp67.listings.shifts import SHIFTS, shifted_function
from hp67.listings.spellings import key_faces, lookup, name_length, nearest
from hp67.machine.entry import MAX_DIGITS
from hp67.machine.instructions import BY_MNEMONIC, Instruction
from hp67.machine.keyboard import COMMAND_KEYS, LABEL_KEYS, MODELS, SHIFT_KEYS, Command, Keys, keyboard
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.program import DISPLAY_FORMATS
from hp67.machine.state import State
from hp67.scripts.actions import POWER, Action, Press, ReadCard, Switch
from hp67.scripts.slips import Slips, format_cure
from hp67.scripts.words import CARD, COMMAND, NUMBER, SWITCH, Word

# Either word reads a card or a listing.
CARD_WORDS = ("card", "load")

_SWITCHES = ("PRGM", "RUN", *PRINTER_MODES, *POWER)
_QUOTED = '["“”][^"“”]+["“”]'
_CARD_FILE = rf"\S+(?:{'|'.join(map(re.escape, CARD_SUFFIXES))})"
_CARD = re.compile(rf"(?:card|load) ({_QUOTED}|\S+)(?: ({_QUOTED}|{_CARD_FILE}))?(?!\S)", re.IGNORECASE)
# Handbooks print a key in a box, which people type as [A] or [STO][1]. Brackets in a file's name are part of it.
_CARD_OR_BRACKETS = re.compile(rf"(?<!\S){_CARD.pattern}|\[(?P<key>[^\[\]]+)\]", re.IGNORECASE)
# This leaves room for two quoted names with many spaces in them.
_MOST_WORDS_OF_A_CARD = 40
# The longest name has five words, as in "GTO . 1 2 3".
_MOST_WORDS = 5
_ENTRY_KEYS = {
    model: {name: BY_MNEMONIC[name].keys(model)[0] for name in (*"0123456789.", "CHS", "EEX")} for model in MODELS
}
# A number from 0.1 to 1e9 needs no EEX however it rounds. A sweep keys thousands, so they skip the general reader.
_EVERYDAY_NUMBER = re.compile(r"(-?)([1-9]\d{0,8}(?:\.\d*)?|0?\.[1-9]\d*)", re.ASCII)
_GO_TO_STEP = re.compile(r"GTO ?\. ?(\d{1,3}|(?<= )\d \d \d)", re.ASCII)
_COMMANDS = {
    **{spelling: command for command in Command for spelling in (command.value, command.value.replace(" ", ""))},
    "PRT PRGM": Command.PRINT_PRGM,
}


class KeyText:
    """Reads key text a piece at a time, so that the lines of a script follow on from each other."""

    def __init__(self, model: str, slips: Slips | None = None, folder: Path | None = None) -> None:
        self.model = model
        self.slips = slips or Slips()
        # A script's cards are in its folder.
        self.folder = folder
        self._off = False
        self._previous_number = ""

    @classmethod
    def typed_at(cls, m: State) -> "KeyText":
        """Returns a reader for text that is to be pressed on this machine as it now stands."""
        return cls(m.model, Slips(m))

    def words(self, text: str) -> list[Word]:
        if not isinstance(text, str):
            raise TypeError(f'Key text is a string, such as "3 ENTER 4 +", and not {text!r}. press takes a keycode.')
        return self.checked(_cut(text, self.model))

    def checked(self, words: Iterable[Word]) -> list[Word]:
        """Refuses words that cannot follow those before them, and marks those that are doubtful."""
        found: list[Word] = []
        for word in words:
            number = word.text if word.meaning == NUMBER else ""
            if number and self._previous_number and len(self._previous_number + number) > 2:
                raise InputError(_two_numbers(found, self._previous_number, number))
            self._previous_number = number
            if self._off or not word.keys:
                self._follow_power(word)
            found.append(word)
        return self.slips.marked(found)

    def parse(self, text: str, place: str = "") -> list[Action]:
        return self.actions_for(self.words(text), place)

    def actions_for(self, words: Iterable[Word], place: str = "") -> list[Action]:
        return [action for word in words for action in self.actions(word, place)]

    def actions(self, word: Word, place: str = "") -> list[Action]:
        text, keys = word.text, word.keys
        if word.meaning == CARD:
            return [ReadCard(text, place, word.files, self.folder)]
        if word.meaning == SWITCH:
            return [Switch(text, place, text.upper())]
        return [Press(text, place, key, n == len(keys), word.doubt if n == 1 else "") for n, key in enumerate(keys, 1)]

    def end_number(self) -> None:
        """Notes that something other than a key has ended digit entry."""
        self._previous_number = ""
        self.slips.lose_track()

    def _follow_power(self, word: Word) -> None:
        if word.text.upper() in POWER:
            self._off = word.text.upper() == "OFF"
        elif self._off and word.meaning != SWITCH:
            raise InputError(f"'{word.text}' comes while the calculator is OFF. Put ON before it.")


def _cut(text: str, model: str) -> Iterator[Word]:
    if "[" in text:
        text = _CARD_OR_BRACKETS.sub(lambda found: f" {found['key'] or found[0]} ", " ".join(text.split()))
    start, pieces = 0, tuple(text.split())
    while start < len(pieces):
        first = pieces[start]
        if not first[0].isalpha() and (number := number_word(first, model)):
            word, length = number, 1
        elif first.lower() in CARD_WORDS:
            word, length = _card(pieces[start : start + _MOST_WORDS_OF_A_CARD])
        else:
            word, length = _named(pieces[start : start + _MOST_WORDS], model)
        yield word
        start += length


def _card(words: tuple[str, ...]) -> tuple[Word, int]:
    """Reads `card`, a name, and any file of a second side. Quotes keep a name with spaces together."""
    found = _CARD.match(" ".join(words))
    if not found:
        raise InputError(f"'{words[0]}' needs a name, as in '{words[0]} tutorial/heron'. 'hp67 programs' lists some.")
    files = tuple(name.strip('"“”') for name in found.groups() if name)
    if files[0].lower().endswith(SCRIPT):
        raise InputError(
            f"'{files[0]}' is a script, and no card. Play it with --script, or at the prompt with 'script'."
        )
    return Word(found[0], (), CARD, files=files), len(found[0].split())


def _two_numbers(before: list[Word], first: str, second: str) -> str:
    if len(before) > 1 and before[-2].meaning in DISPLAY_FORMATS and len(first) == 1:
        return format_cure(before[-2].meaning, first)
    return run_together(first, second)


def run_together(first: str, second: str) -> str:
    return f"'{first}' and '{second}' would run together as one number. Put ENTER between them."


@lru_cache(maxsize=1024)
def number_word(word: str, model: str) -> Word | None:
    """Returns the keys that enter a number, or None if the word is no number."""
    names: Sequence[str]
    if everyday := _EVERYDAY_NUMBER.fullmatch(word):
        sign, names = everyday.groups()
        if not _fits(names, ""):
            names = all_digits(TEN_DIGITS.round(Decimal(names))).removeprefix("0")
        if sign:
            names = [*names, "CHS"]
    elif number := written_number(word):
        names = _as_keyed(number, parse_number(word)).key_names()
    else:
        return None
    return Word(word, tuple(map(_ENTRY_KEYS[model].__getitem__, names)), NUMBER)


def _as_keyed(number: WrittenNumber, exact: Decimal) -> WrittenNumber:
    """Returns a number as it is written if the calculator would take all its digits, or else with ten of them."""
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
    """Returns what the first word begins, and how many words that takes."""
    first, upper = words[0], words[0].upper()
    if upper in _SWITCHES:
        if upper in PRINTER_MODES and model == "67":
            raise InputError(f"the HP-67 has no printer to set to {first}. Use model 97.")
        return Word(first, (), SWITCH), 1
    # The label keys are pressed as themselves, because an empty HP-67 tells A from GSB A.
    if upper in LABEL_KEYS:
        shift = () if first == upper else (SHIFT_KEYS[model]["f"],)
        return Word(first, (*shift, LABEL_KEYS[upper]), f"GSB{first}"), 1
    if first == "f" and words[1:] and words[1].upper() in LABEL_KEYS:
        return Word(
            f"f {words[1]}", (SHIFT_KEYS[model]["f"], LABEL_KEYS[words[1].upper()]), f"GSB{words[1].lower()}"
        ), 2
    if command := _command(words, model):
        keys, length = command
        return Word(" ".join(words[:length]), keys, COMMAND), length
    instruction, length = _instruction(words, model)
    return Word(" ".join(words[:length]), instruction.keys(model), instruction.mnemonic), length


def _command(words: tuple[str, ...], model: str) -> tuple[Keys, int] | None:
    """Reads SST, GTO .123 and the others that cannot be program steps."""
    start = int(words[0] in SHIFTS)
    if start:
        # On the HP-67, h SST is BST, and f SST begins a label.
        faces = key_faces(" ".join(words[1:3]))
        if isinstance(command := shifted_function(words[0], faces[:1], model), Command):
            return COMMAND_KEYS[model][command], 2
        if shifted_function(words[0], faces, model):
            return None
    for end in range(len(words), start, -1):
        text = " ".join(words[start:end]).upper()
        if step := _GO_TO_STEP.fullmatch(text):
            return (*keyboard(model).go_to_dot, *map(int, step[1].replace(" ", "").zfill(3))), end
        if text in _COMMANDS:
            if _COMMANDS[text] not in COMMAND_KEYS[model]:
                raise InputError(f"the HP-{model} has no {text} key. Use model 97.")
            return COMMAND_KEYS[model][_COMMANDS[text]], end
    return None


def _instruction(words: tuple[str, ...], model: str) -> tuple[Instruction, int]:
    length = name_length(words)
    instruction = lookup(" ".join(words[:length]), model)
    if instruction is None:
        raise InputError(_unknown(words[0]))
    if not instruction.keyable:
        raise InputError(f"'{words[0]}' is an unused byte, which has no keys. Load it from a listing or a card.")
    return instruction, length


def _unknown(word: str) -> str:
    if written_number(re.sub("[.,'’_]|[eE][-+]?$", "", word[:40])):
        fault = "has a comma" if "," in word else "is not a number"
        return f"'{word[:40]}' {fault}. Write numbers with a decimal point and nothing between thousands."
    if glued := re.fullmatch(rf"({'|'.join(DISPLAY_FORMATS)})(\d)", word.upper()):
        return format_cure(glued[1], glued[2])
    if word in ("=", "(", ")") or re.fullmatch(r"[-(]*[\d.]+([-+*/^×÷=)][-(]*[\d.]*)+", word[:40]):
        return f"'{word[:40]}' is not a key. Give the numbers first and then the function, as in '3 ENTER 4 +'."
    if word in SHIFTS:
        return f"'{word}' shifts nothing here. Follow it with a function, as in 'f SIN', or leave it out."
    if any(instruction.family == word.upper() for instruction in BY_MNEMONIC.values()):
        return f"'{word}' needs an argument that suits it, as in '{word} 1'."
    if likely := nearest(word[:40]):
        return f"'{word[:40]}' is not a key. Did you mean '{likely}'?"
    return f"'{word[:40]}' is not a key. Write keys by their names, such as ENTER, STO 1, SIN or y^x."
