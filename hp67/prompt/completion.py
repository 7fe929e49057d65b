"""What the Tab key offers."""

import contextlib
from collections.abc import Iterable
from typing import Any

from hp67.cards import bundled
from hp67.debugger.trace import FORMATS
from hp67.machine import quantities
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.prompt.breakpoint_commands import INFO_TOPICS
from hp67.prompt.reporting import ReportingShell

_TAKING_A_PLACE = ("break", "tbreak", "until", "clear", "disable", "enable", "ignore", "list")
_KEYS = (*(name.lstrip("*") for name in BY_MNEMONIC), "ENTER", "PRGM", "RUN", "card")


class Completion(ReportingShell):
    def completenames(self, text: str, *ignored: Any) -> list[str]:
        return [name for name in self.commands() if name.startswith(text)] or _any_case(text, _KEYS)

    def completedefault(self, *arguments: Any) -> list[str]:
        text, line, start = arguments[:3]
        command, before = self.parseline(line)[0], line[:start].lower().split()
        if command == "load" or (command in ("", "keys") and before[-1:] == ["card"]):
            return _files(text) + _named(text, bundled.LISTING)
        if command == "script":
            return _files(text) + _named(text, bundled.SCRIPT)
        if command in ("save", "write", "trace"):
            words = ("overwrite",) * (len(before) > 1) + FORMATS * (command == "trace")
            return _any_case(text, words) + _files(text)
        if command in _TAKING_A_PLACE and "if" not in before:
            return self._labels(text, after_lbl=before[-1:] == ["lbl"])
        offered = {"": _KEYS, "keys": _KEYS, "help": self.commands(), "info": INFO_TOPICS}
        return _any_case(
            text, offered.get(command, (*quantities.NAMES, *["stack"] * (command in ("print", "display"))))
        )

    def _labels(self, text: str, after_lbl: bool) -> list[str]:
        steps = map(INSTRUCTIONS.__getitem__, self.machine.program.steps)
        labels = dict.fromkeys(step.operand for step in steps if step.family == "LBL" and step.keyable)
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
    folder, slash, start = text.rpartition("/")
    with contextlib.suppress(OSError):
        entries = sorted(bundled.with_home(folder + slash).iterdir())
        wanted = (each for each in entries if each.name.startswith(start) and (start or each.name[0] != "."))
        return [folder + slash + each.name + "/" * each.is_dir() for each in wanted]
    return []
