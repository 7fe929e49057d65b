"""This module reads a `.keys` file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from hp67.cards.bundled import SCRIPT, locate, with_home
from hp67.errors import InputError
from hp67.files import MAX_FILE_BYTES, StandardInput, StrPath, decode, read_bytes, within_limit
from hp67.machine.keyboard import MODELS
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.state import State
from hp67.scripts.actions import Action, OnPause, ReadCard, WriteCard, located
from hp67.scripts.card_stores import card_store, with_slashes
from hp67.scripts.each_block import each_actions
from hp67.scripts.expectations import expected_block, read_expectation
from hp67.scripts.keytext import CARD_WORDS, KeyText
from hp67.scripts.script_lines import ScriptLine, script_lines, split_words
from hp67.scripts.slips import Slips

__all__ = ["Script", "parse_script", "read_script", "read_scripts", "split_words"]

_USAGE = {
    "card": "card FILE [FILE…]",
    "load": "load FILE [FILE…]",
    "write": "write FILE [overwrite]",
    "expect": 'expect WHAT VALUE ["label"]',
    "misprint": 'misprint WHAT PRINTED CORRECT ["label"]',
    "source": 'source "Authors year"',
    "model": "model 67|97",
    "printer": "printer MAN|NORM|TRACE",
}


@dataclass(frozen=True)
class Script:
    """This is a keystroke script, read for the model that is to play it."""

    model: str
    actions: tuple[Action, ...]
    # This is the name and the text of each file that it was read from.
    texts: tuple[tuple[str, str], ...] = ()

    def followed_by(self, keys: str, m: State | None = None) -> "Script":
        """Returns this script with key text at its end. `m` is the machine to play it, unless that is at power-on."""
        key_text = KeyText(self.model, Slips(m))
        if self.actions:
            key_text.end_number()
        return Script(self.model, (*self.actions, *key_text.parse(keys)), self.texts)


def read_script(path: StrPath, model: str | None = None) -> Script:
    """Reads a script. `model` overrides the script's own, which is 97 unless it says otherwise."""
    return read_scripts([path], model)


def read_scripts(paths: Sequence[StrPath], model: str | None = None, usual_model: str = "97") -> Script:
    """Reads several scripts as one, to be played one after another."""
    return _script([_file(path) for path in paths], model, usual_model)


def parse_script(text: str, name: str, model: str | None = None, usual_model: str = "97") -> Script:
    """Reads a script from its text. Messages call it `name`, and its cards are looked for beside that name."""
    data = within_limit(text[: MAX_FILE_BYTES + 1].encode(errors="replace"), name)
    return _script([_decoded(data, name, Path(name).parent)], model, usual_model)


class _ScriptFile(NamedTuple):
    name: str
    folder: Path
    text: str
    lines: list[ScriptLine]


def _script(files: Sequence[_ScriptFile], model: str | None, usual_model: str) -> Script:
    stated = [line for file in files for line in file.lines if line.words[0].lower() == "model"]
    for line in stated:
        if line.words[1:] != stated[0].words[1:] or " ".join(line.words[1:]) not in MODELS:
            raise InputError(located(line.place, "a script has one model. Write 'model 67' or 'model 97'."))
    model = model or (str(stated[0].words[1]) if stated else usual_model)
    actions: list[Action] = []
    for name, folder, _, lines in files:
        reader = _ScriptReader(folder, name, KeyText(model, Slips(whole=False), folder))
        actions += (action for line in lines for action in reader.line(line))
    return Script(model, tuple(actions), tuple((file.name, file.text) for file in files))


def _file(path: StrPath) -> _ScriptFile:
    file = path if isinstance(path, StandardInput) else locate(path, SCRIPT)
    return _decoded(read_bytes(file), str(path), Path(file).parent)


def _decoded(data: bytes, name: str, folder: Path) -> _ScriptFile:
    text = decode(data)
    return _ScriptFile(name, folder, text, list(script_lines(text, name)))


@dataclass
class _ScriptReader:
    folder: Path
    source: str
    keys: KeyText

    def line(self, line: ScriptLine) -> list[Action]:
        place, words, block = line
        if words[0].lower() == "each":
            return each_actions(line, _key_text(words[1:]), self.keys, self.source)
        if block:
            return list(expected_block(words[1].upper(), block, self.source))
        try:
            actions = self._directive(place, words)
            return self.keys.parse(_key_text(words), place) if actions is None else actions
        except InputError as error:
            raise InputError(located(place, error)) from None

    def _directive(self, place: str, words: list[str]) -> list[Action] | None:
        """Returns None for a line of key text."""
        text, directive = " ".join(words), words[0].lower()
        match [directive, *words[1:]]:
            case ["card" | "load", _, *more] if self._goes_on_with_keys(more):
                return None
            case ["card" | "load", *names] if names:
                self.keys.end_number()
                return [ReadCard(text, place, tuple(names), self.folder)]
            case ["write", name] | ["write", name, "overwrite"]:
                path = self.folder / with_home(with_slashes(name))
                return [WriteCard(text, place, path, len(words) == 3, self.folder)]
            case ["expect", _, _, *_] | ["misprint", _, _, _, *_]:
                return [read_expectation(words, place, self.source)]
            case ["source", *title] if title:
                self.source = " ".join(title)
                return []
            case ["model", _]:
                return []
            case ["printer", mode] if mode.upper() in PRINTER_MODES:
                return self.keys.parse(mode, place)
            case ["on-pause", *rest]:
                return [OnPause(text, place, tuple(self._during_pause(place, rest)))]
            case ["end"]:
                raise InputError("this 'end' closes nothing. It belongs after the lines of 'each' or 'expect TAPE'.")
        if directive in _USAGE:
            raise InputError(f"this line should read: {_USAGE[directive]}")
        return None

    def _during_pause(self, place: str, words: list[str]) -> list[Action]:
        if words and words[0].lower() in (*CARD_WORDS, "expect") and (actions := self._directive(place, words)):
            return actions
        keys = KeyText(self.keys.model, Slips(whole=False), self.folder)
        keys.slips.lose_track()
        return keys.parse(_key_text(words), place)

    def _goes_on_with_keys(self, words: list[str]) -> bool:
        """Returns whether the words after a card's name are key text, and not the files of more sides."""
        try:
            are_keys = bool(KeyText(self.keys.model).words(_key_text(words)))
        except InputError:
            return False
        return are_keys and not card_store().has(words[0], self.folder)


def _key_text(words: list[str]) -> str:
    """Joins words into key text, with the quotes put back round the name of a card."""
    return " ".join(f'"{word}"' if before.lower() in CARD_WORDS else word for before, word in pairwise(["", *words]))
