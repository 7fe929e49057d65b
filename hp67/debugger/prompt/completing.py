"""What the Tab key offers."""

import contextlib
from pathlib import Path
from typing import Any

from hp67.debugger.prompt.session import Session
from hp67.debugger.trace import FORMATS
from hp67.machine import quantities
from hp67.machine.instructions import BY_MNEMONIC


class Completing(Session):
    def completenames(self, text: str, *ignored: Any) -> list[str]:
        return [name for name in self.commands() if name.startswith(text)]

    def completedefault(self, *arguments: Any) -> list[str]:
        text, line = arguments[:2]
        command = self.parseline(line)[0]
        if command in ("load", "script", "write"):
            folder, slash, start = text.rpartition("/")
            with contextlib.suppress(OSError):
                entries = sorted(Path(folder + slash).iterdir())
                return [folder + slash + e.name + "/" * e.is_dir() for e in entries if e.name.startswith(start)]
        words = {"keys": [name.lstrip("*") for name in BY_MNEMONIC], "trace": FORMATS}.get(str(command))
        return [word for word in words or quantities.NAMES if word.upper().startswith(text.upper())]
