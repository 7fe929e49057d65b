"""This module chooses what the Tab key offers."""

import contextlib
import os
from collections.abc import Iterable

from hp67.cards import bundled
from hp67.debugger.trace import FORMATS
from hp67.machine import quantities
from hp67.machine.instructions import BY_MNEMONIC
from hp67.prompt.breakpoint_commands import INFO_TOPICS
from hp67.prompt.reporting import ReportingShell
from hp67.scripts.keytext import CARD_WORDS

_TAKING_A_PLACE = ("break", "tbreak", "until", "clear", "disable", "enable", "ignore", "list")
_KEYS = (*(name.lstrip("*") for name in BY_MNEMONIC), "ENTER", "PRGM", "RUN", *CARD_WORDS)


class TabCompletion(ReportingShell):
    def completions(self, line: str) -> list[str]:
        start, _, text = line.rpartition(" ")
        if not (before := start.lower().split()):
            return [name for name in self.commands() if name.startswith(text)] or _any_case(text, _KEYS)
        command = self.parseline(start)[0]
        if command == "load" or (command in ("", "keys") and before[-1] in CARD_WORDS):
            return _files(text) + _named(text, bundled.LISTING)
        if command == "script":
            return _files(text) + _named(text, bundled.SCRIPT)
        if command in ("save", "write", "trace"):
            words = list(FORMATS) if command == "trace" else []
            if len(before) > 1:
                words.append("overwrite")
            return _any_case(text, words) + _files(text)
        if command in _TAKING_A_PLACE and "if" not in before:
            return self._labels(text, after_lbl=before[-1:] == ["lbl"])
        offered = {"": _KEYS, "keys": _KEYS, "help": self.commands(), "info": INFO_TOPICS}
        if command in ("print", "display"):
            return _any_case(text, (*quantities.NAMES, "stack"))
        return _any_case(text, offered.get(command, quantities.NAMES))

    def _labels(self, text: str, after_lbl: bool) -> list[str]:
        labels = dict.fromkeys(step.label for step in self.workspace.steps() if step.label)
        if after_lbl:
            return [label for label in labels if label.startswith(text)]
        # A bare digit would be a step.
        spelt_out = text[:1] in ("L", "l")
        names = [f"LBL{label}" if spelt_out or label.isdigit() else label for label in labels]
        return [name for name in names if name.startswith(text[:3].upper() + text[3:] if spelt_out else text)]


def _any_case(text: str, words: Iterable[str]) -> list[str]:
    return [word for word in words if word.upper().startswith(text.upper())]


def _named(text: str, suffix: str) -> list[str]:
    return [name for name in bundled.names(suffix) if name.startswith(text)]


def _files(text: str) -> list[str]:
    cut = max(text.rfind("/"), text.rfind(os.sep)) + 1
    folder, start = text[:cut], text[cut:]
    with contextlib.suppress(OSError, ValueError):
        entries = sorted(bundled.with_home(folder).iterdir())
        wanted = (each for each in entries if each.name.startswith(start) and (start or each.name[0] != "."))
        return [f"{folder}{each.name}/" if each.is_dir() else folder + each.name for each in wanted]
    return []
