"""These commands read and write files."""

import os
from pathlib import Path

from hp67.cards import bundled, read_card
from hp67.debugger.edits import as_listing_by_default
from hp67.debugger.trace import FORMATS, trace_text
from hp67.errors import InputError
from hp67.files import write_whole
from hp67.prompt.arguments import target_in
from hp67.prompt.reporting import ReportingShell
from hp67.scripts.actions import OVERWRITE
from hp67.scripts.script import split_words


class FileCommands(ReportingShell):
    group = "Cards and files"

    def do_trace(self, text: str) -> None:
        """trace [table|csv|jsonl] [FILE [overwrite]]: Show or save each step that ran, with the stack after it."""
        words = split_words(text)
        form = words.pop(0) if words and words[0] in FORMATS else None
        path, overwrite = target_in(words) if words else (None, False)
        suffix = path.suffix.lower().lstrip(".") if path else ""
        result = trace_text(self.debugger.trace(), form or (suffix if suffix in FORMATS else "table"))
        if path is None:
            self.say(result.removesuffix("\n"))
        elif os.path.lexists(path) and not overwrite:
            raise InputError(f"{path} exists. Choose another name, or {OVERWRITE}.")
        else:
            write_whole(path, result.encode())
            self.say(f"Wrote {path}.")
        if self.history.forgotten:
            self.complain(f"The first {self.history.forgotten:,} moves are forgotten. Raise --history.")

    def do_load(self, text: str) -> None:
        """load FILE…: Read a listing, a card or a program by name. You can also type card.

        hp67 programs lists the names. Keys may follow, as in: load starter/prime-factors 1001 A
        """
        if not (names := split_words(text)):
            known = list(bundled.names(bundled.LISTING))
            raise InputError(f"Name a listing, a card file or a program, such as {', '.join(known[:20])}.")
        if self._is_card_and_keys(names, text):
            self.default(f"load {text}")
            return
        if len(names) == 1 and bundled.is_script(names[0]):
            self.debugger.script(names[0])
            self.say_waiting()
            return
        card = read_card(*names)
        if self.may_go_ahead(self.workspace.threat_of_card(card)):
            self.debugger.load(card)
            self.say_position()

    def do_save(self, text: str) -> None:
        """save FILE [overwrite]: Keep the program in a file, with its comments.

        It works in either mode. The file has the flags, modes and data that the program came with. The suffix gives
        the format. A name with no suffix becomes a listing, FILE.txt.
        """
        path, overwrite = target_in(split_words(text))
        self._say_written(self.debugger.save(as_listing_by_default(path), overwrite))
        if note := self.workspace.note_on_saving():
            self.say(note)

    def do_write(self, text: str) -> None:
        """write FILE [overwrite]: Feed a blank card, as on the calculator.

        After W/DATA it takes the registers, and after PRGM the program.
        As a real card does, it records the flags and modes as they are now.
        """
        path, overwrite = target_in(split_words(text))
        view = self.workspace.view()
        if not (view.card_wanted == "write" or view.program_mode):
            raise InputError("There is nothing to write. Use save for the program, or first press W/DATA or PRGM.")
        self._say_written(self.debugger.write(path, overwrite))

    def _is_card_and_keys(self, names: list[str], text: str) -> bool:
        if len(names) < 2 or all(os.path.isfile(bundled.with_home(name)) for name in names[1:]):  # noqa: PTH113
            return False
        return self.is_key_text(f"load {text}")

    def _say_written(self, paths: list[Path]) -> None:
        self.say(f"Wrote {' and '.join(map(str, paths))}.")
