"""Reading a `.keys` file."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from hp67.cards.bundled import locate
from hp67.errors import InputError
from hp67.files import StrPath, decode, read_bytes
from hp67.machine.keyboard import MODELS
from hp67.machine.printer import PRINTER_MODES
from hp67.scripts.actions import Action, OnPause, ReadCard, WriteCard, located
from hp67.scripts.expectations import Expectation, checked_subject
from hp67.scripts.keytext import KeyText
from hp67.scripts.slips import Slips

# A comment, quoted text (word processors curl the quotes), or a word.
_TOKEN = re.compile(r'#.*|["“”](?P<quoted>[^"“”]*)["“”]|(?P<word>[^\s#]+)')
_USAGE = {
    "card": "card FILE [FILE…]",
    "write": "write FILE [overwrite]",
    "expect": 'expect WHAT VALUE ["label"]',
    "misprint": 'misprint WHAT PRINTED CORRECT ["label"]',
    "source": 'source "Authors year"',
    "model": "model 67|97",
    "printer": "printer MAN|NORM|TRACE",
}


@dataclass(frozen=True)
class Script:
    """A keystroke script, read for the model that is to play it."""

    model: str
    actions: tuple[Action, ...]


def read_script(path: StrPath, model: str | None = None) -> Script:
    """`model` overrides the script's own, which is 97 unless it says otherwise."""
    file = locate(path, ".keys")
    lines = [
        (f"{path}, line {number}", words)
        for number, line in enumerate(decode(read_bytes(file)).split("\n"), 1)
        if (words := split_words(line))
    ]
    stated = [(place, words[1:]) for place, words in lines if words[0].lower() == "model"]
    for place, arguments in stated:
        if arguments != stated[0][1] or " ".join(arguments) not in MODELS:
            raise InputError(located(place, "a script has one model. Write 'model 67' or 'model 97'."))
    model = model or (stated[0][1][0] if stated else "97")
    reader = _Reader(file.parent, str(path), KeyText(model, Slips(whole=False)))
    return Script(model, tuple(action for place, words in lines for action in reader.line(place, words)))


def split_words(line: str) -> list[str]:
    """Up to any comment. Quotes keep words together, and a backslash is only a backslash."""
    return [token[token.lastgroup] for token in _TOKEN.finditer(line) if token.lastgroup]


@dataclass
class _Reader:
    folder: Path
    source: str
    keys: KeyText

    def line(self, place: str, words: list[str]) -> list[Action]:
        try:
            actions = self._directive(place, words)
            return self.keys.parse(" ".join(words), place) if actions is None else actions
        except InputError as error:
            raise InputError(located(place, error)) from None

    def _directive(self, place: str, words: list[str]) -> list[Action] | None:
        """None for a line of key text."""
        text, directive = " ".join(words), words[0].lower()
        match [directive, *words[1:]]:
            case ["card", *names] if names:
                self.keys.end_number()
                return [ReadCard(text, place, tuple(map(self._card_path, names)))]
            case ["write", name] | ["write", name, "overwrite"]:
                return [WriteCard(text, place, self.folder / name, len(words) == 3)]
            case ["expect", what, printed, *label]:
                subject = checked_subject(what, [printed])
                return [Expectation(text, place, subject, printed, None, _label(label), self.source)]
            case ["misprint", what, printed, correct, *label]:
                subject = checked_subject(what, [printed, correct])
                return [Expectation(text, place, subject, printed, correct, _label(label), self.source)]
            case ["source", *title] if title:
                self.source = " ".join(title)
                return []
            case ["model", _]:
                return []
            case ["printer", mode] if mode.upper() in PRINTER_MODES:
                return self.keys.parse(mode, place)
            case ["on-pause", *rest]:
                return [OnPause(text, place, tuple(self._during_pause(place, rest)))]
        if directive in _USAGE:
            raise InputError(f"this line should read: {_USAGE[directive]}")
        return None

    def _during_pause(self, place: str, words: list[str]) -> list[Action]:
        if words and words[0].lower() in ("card", "expect"):
            return self._directive(place, words) or []
        keys = KeyText(self.keys.model, Slips(whole=False))
        keys.slips.lose_track()
        return keys.parse(" ".join(words), place)

    def _card_path(self, name: str) -> Path:
        beside = self.folder / name
        if os.path.lexists(beside):
            return beside
        bundled = locate(name, ".txt")
        # `locate` also finds files in the working folder, which a script must not depend on.
        return bundled if bundled != Path(name) else beside


def _label(words: list[str]) -> str:
    if len(words) > 1:
        raise InputError(f'there are several words after the value. Put a label in quotes: "{" ".join(words)}"')
    return "".join(words)
