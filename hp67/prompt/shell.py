"""Reading lines, from a terminal or a pipe, and finding their commands. Each command's docstring is its help."""

import cmd
import difflib
import inspect
import re
import sys
import warnings
from collections.abc import Iterable
from itertools import takewhile
from typing import TextIO

from hp67.errors import FileExistsAlready, InputError, InputWarning
from hp67.files import printable
from hp67.prompt.terminal import ask, line_editing
from hp67.scripts.actions import OVERWRITE
from hp67.tables import table

ALIASES = {
    "b": "break",
    "c": "continue",
    "cont": "continue",
    "h": "help",
    "k": "key",
    "l": "list",
    "n": "next",
    "over": "next",
    "r": "out",
    "return": "out",
    "finish": "out",
    "p": "print",
    "q": "quit",
    "exit": "quit",
    "rc": "reverse",
    "reverse-continue": "reverse",
    "regs": "registers",
    "s": "step",
    "w": "where",
    "delete": "clear",
    "cl": "clear",
    "bt": "where",
    "backtrace": "where",
    "i": "info",
    "tb": "tbreak",
    "u": "until",
    "unt": "until",
    "advance": "until",
}
# After these an empty line does nothing. Twice the same keys would enter a point twice.
_NOT_REPEATED = ("", "keys", "load", "save", "write", "script", "restart", "tbreak", "clear", "quit", "EOF")


class Shell(cmd.Cmd):
    prompt = "(hp67) "

    def __init__(self, stdout: TextIO | None, stderr: TextIO | None) -> None:
        super().__init__(stdout=stdout)
        self.stderr = stderr or sys.stderr
        self.bad_commands = 0
        self._on_terminal = False

    def interact(self) -> None:
        self._on_terminal = True
        with line_editing():
            while True:
                try:
                    return self.cmdloop()
                except KeyboardInterrupt:
                    self.say("")

    def agrees(self, question: str, at_end_of_input: bool = False) -> bool:
        """Asks on a terminal. Commands from a pipe have nobody to ask, and go ahead."""
        if not self._on_terminal:
            return True
        try:
            return ask(f"{question} (y/n) ").strip().lower() in ("y", "yes")
        except EOFError:
            self.say("")
            return at_end_of_input

    def may_quit(self) -> bool:
        return True

    def play(self, lines: Iterable[str]) -> None:
        """Commands from a file or a pipe. They are echoed, so that the output reads as a transcript."""
        for line in lines:
            self.say(f"{self.prompt}{line}".rstrip())
            if self.onecmd(line):
                return

    def say(self, text: str) -> None:
        print(*map(printable, text.split("\n")), sep="\n", file=self.stdout, flush=True)

    def complain(self, text: str) -> None:
        print(printable(text), file=self.stderr, flush=True)

    def onecmd(self, line: str) -> bool:
        command, argument, line = self.parseline(line.strip() or self.lastcmd)
        if not line or line.startswith("#"):
            return False
        self.lastcmd = "" if command in _NOT_REPEATED else line
        with warnings.catch_warnings(action="always", category=InputWarning):
            warnings.showwarning = lambda message, *_, **__: self.complain(f"Warning: {message}")
            try:
                if command:
                    return bool(getattr(self, f"do_{command}")(argument))
                self.default(line)
            except InputError as error:
                self.bad_commands += 1
                self.complain(f"*** {error.advising(OVERWRITE) if isinstance(error, FileExistsAlready) else error}")
        return False

    def parseline(self, line: str) -> tuple[str, str, str]:
        """The command is "" if the first word is none. The whole word counts, so `r/s` and `p<>s` are keys."""
        line = line.strip()
        word, *argument = re.split(r"\s+|(?<=^p)(?=\()", f"help {line[1:]}" if line[:1] == "?" else line, maxsplit=1)
        command = ALIASES.get(word, word)
        return command if hasattr(self, f"do_{command}") else "", "".join(argument), line

    def nearest_command(self, word: str) -> str | None:
        close = difflib.get_close_matches(word[:40].lower(), self.commands(), 3, 0.7)
        # A slip is seldom in the first letter.
        return min(close, key=lambda command: command[0] != word[0].lower(), default=None)

    def commands(self) -> list[str]:
        groups = takewhile(lambda group: group is not cmd.Cmd, type(self).__mro__)
        return [name[3:] for group in groups for name in vars(group) if name.startswith("do_") and name != "do_EOF"]

    def do_help(self, arg: str) -> None:
        """help [COMMAND]: List the commands, or explain one. An empty line repeats a command, but never keys."""
        if not arg:
            self.say(table((self.summary(name) for name in self.commands()), "<<"))
        elif (name := ALIASES.get(arg, arg)) in self.commands():
            others = [alias for alias, command in ALIASES.items() if command == name]
            self.say(self._documentation(name) + f"\nAlso: {', '.join(others)}" * bool(others))
        else:
            close = self.nearest_command(arg)
            hint = f"Did you mean '{close}'?" if close else f"For the shift key h, write: keys h {arg[:40]}"
            raise InputError(f"'{arg[:40]}' is not a command. {hint}")

    def do_quit(self, text: str) -> bool:
        """quit: Leave the debugger."""
        return self.may_quit()

    def do_EOF(self, text: str) -> bool:
        self.say("")
        return self.may_quit()

    def summary(self, name: str) -> list[str]:
        """A command's usage and its first sentence."""
        return self._documentation(name).split("\n")[0].split(": ", 1)

    def _documentation(self, name: str) -> str:
        return inspect.getdoc(getattr(self, f"do_{name}")) or ""
