"""The commands that read and write files."""

import os

from hp67.cards import read_card
from hp67.debugger.prompt.arguments import target_in
from hp67.debugger.prompt.session import Session
from hp67.debugger.trace import FORMATS, trace_text
from hp67.errors import InputError
from hp67.files import write_whole
from hp67.scripts.script import split_words


class Filing(Session):
    def do_trace(self, text: str) -> None:
        """trace [table|csv|jsonl] [FILE [overwrite]]: Show or save every remembered step with the stack after it."""
        words = split_words(text)
        form = words.pop(0) if words and words[0] in FORMATS else None
        path, overwrite = target_in(words) if words else (None, False)
        suffix = path.suffix.lower().lstrip(".") if path else ""
        result = trace_text(self.debugger.trace(), form or (suffix if suffix in FORMATS else "table"))
        if path is None:
            self.say(result.removesuffix("\n"))
        elif os.path.lexists(path) and not overwrite:
            raise InputError(f"{path} exists. Choose another name, or add the word 'overwrite'.")
        else:
            write_whole(path, result.encode())
            self.say(f"Wrote {path}.")
        if self.history.forgotten:
            print(f"The first {self.history.forgotten:,} moves are forgotten. Raise --history.", file=self.stderr)

    def do_load(self, text: str) -> None:
        """load FILE…: Read a listing or a card."""
        if not text:
            raise InputError("Name a listing or a card file.")
        self.debugger.load(read_card(*split_words(text)))
        self.say_position()

    def do_write(self, text: str) -> None:
        """write FILE [overwrite]: Write a card: the registers after keys W/DATA, or the program after keys PRGM."""
        path, overwrite = target_in(split_words(text))
        self.debugger.write(path, overwrite)
        self.say(f"Wrote {path}.")
