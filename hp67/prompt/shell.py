"""The shell reads lines from a terminal or a pipe, and finds their commands. Each command's docstring is its help."""

import difflib
import inspect
import re
import sys
import textwrap
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar, TextIO

from hp67.errors import FileExistsAlready, InputError, InputWarning
from hp67.files import printable
from hp67.scripts.actions import OVERWRITE
from hp67.scripts.keytext import CARD_WORDS
from hp67.workspace.signals import Terminated

if TYPE_CHECKING:
    from hp67.prompt.terminal import Terminal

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
_NOT_REPEATED = ("", "keys", "load", "save", "write", "script", "restart", "tbreak", "clear", "quit")
_CHANGING_A_STEP = """\
WHAT is X, Y, Z, T, LASTX, a register such as R4, or a flag such as F2.

To change a step, do as on the calculator. This puts COS in place of step 023:
  GTO .023 PRGM DEL COS RUN
Without DEL, the new step goes in after 023. Type save FILE to keep the program."""
# A slip is taken for a command that is at least this alike, on difflib's scale. It lets two letters of four be swapped.
_LIKENESS = 0.7
# Help fits a terminal of 80 columns, and most usages fit before the second column.
_HELP_WIDTH, _HELP_COLUMN = 79, 24


class Shell:
    prompt = "(hp67) "
    # Each class of commands has this title in `help`.
    group: ClassVar[str] = "Help, and leaving"

    def __init__(self, stdout: TextIO | None, stderr: TextIO | None) -> None:
        self.stdout, self.stderr = stdout or sys.stdout, stderr or sys.stderr
        self.bad_commands = 0
        self._repeated = ""
        self._terminal: Terminal | None = None

    def interact(self) -> None:
        # Imported here because prompt_toolkit is slow to load, and a pipe does not need it.
        from hp67.prompt.terminal import Terminal

        self._terminal = Terminal(self.completions)
        while True:
            try:
                try:
                    lines = self._terminal.read_command(self.prompt).splitlines() or [""]
                except EOFError:
                    lines = ["quit"]
                # A paste can bring several lines at once.
                if any(map(self.onecmd, lines)):
                    return
            except Terminated:
                raise
            except KeyboardInterrupt:
                continue

    def ask(self, question: str) -> bool | None:
        """Returns None if the terminal gives no answer. Commands from a pipe have nobody to ask, and go ahead."""
        if not self._terminal:
            return True
        try:
            return self._terminal.read_answer(f"{printable(question)} (y/n) ").strip().lower() in ("y", "yes")
        except EOFError:
            return None

    def completions(self, line: str) -> list[str]:
        """Returns what the last word of an unfinished line could be."""
        return []

    def default(self, line: str) -> None:
        """Takes a line that begins with no command."""
        raise NotImplementedError

    def after_command(self) -> None:
        """The shell calls this after each command, whether that worked or not."""

    def may_quit(self) -> bool:
        return True

    def play(self, lines: Iterable[str]) -> None:
        """Carries out commands from a file or a pipe. They are echoed, so that the output reads as a transcript."""
        for line in lines:
            self.say(f"{self.prompt}{line}".rstrip())
            if self.onecmd(line):
                return

    def say(self, text: str) -> None:
        print(*map(printable, text.split("\n")), sep="\n", file=self.stdout, flush=True)

    def complain(self, text: str) -> None:
        print(printable(text), file=self.stderr, flush=True)

    def onecmd(self, line: str) -> bool:
        command, argument, line = self.parseline(line.strip() or self._repeated)
        is_blank = not line or line.startswith("#")
        if not is_blank:
            self._repeated = "" if command in _NOT_REPEATED else line
        with warnings.catch_warnings(action="always", category=InputWarning):
            warnings.showwarning = lambda message, *_, **__: self.complain(f"Warning: {message}")
            try:
                if command:
                    return bool(getattr(self, f"do_{command}")(argument))
                if not is_blank:
                    self.default(line)
            except InputError as error:
                self.bad_commands += 1
                self.complain(f"*** {error.advising(OVERWRITE) if isinstance(error, FileExistsAlready) else error}")
            finally:
                self.after_command()
        return False

    def parseline(self, line: str) -> tuple[str, str, str]:
        """Splits off a line's command, which is "" if it has none. The whole word counts, so `r/s` is a key."""
        line = line.strip()
        word, *argument = re.split(r"\s+|(?<=^p)(?=\()", f"help {line[1:]}" if line[:1] == "?" else line, maxsplit=1)
        command = ALIASES.get(word, word)
        return command if hasattr(self, f"do_{command}") else "", "".join(argument), line

    def nearest_command(self, word: str) -> str | None:
        close = difflib.get_close_matches(word[:40].lower(), self.commands(), 3, _LIKENESS)
        # A slip is seldom in the first letter.
        return min(close, key=lambda command: command[0] != word[0].lower(), default=None)

    def commands(self) -> list[str]:
        return [name for names in self._groups().values() for name in names]

    def do_help(self, arg: str) -> None:
        """help [COMMAND]: List the commands, or explain one. An empty line repeats a command, but never keys."""
        if not arg:
            for group, names in self._groups().items():
                self.say("\n".join([f"{group}:", *map(self._summary, names), ""]))
            self.say(_CHANGING_A_STEP)
        elif (name := "load" if arg in CARD_WORDS else ALIASES.get(arg, arg)) in self.commands():
            others = [alias for alias, command in ALIASES.items() if command == name]
            paragraphs = self._documentation(name).split("\n\n")
            self.say("\n\n".join(textwrap.fill(paragraph, _HELP_WIDTH) for paragraph in paragraphs))
            if others:
                self.say(f"Also: {', '.join(others)}")
        else:
            close = self.nearest_command(arg)
            hint = f"Did you mean '{close}'?" if close else f"For the shift key h, write: keys h {arg[:40]}"
            raise InputError(f"'{arg[:40]}' is not a command. {hint}")

    def do_quit(self, text: str) -> bool:
        """quit: Leave the debugger."""
        return self.may_quit()

    def _summary(self, name: str) -> str:
        """Returns a command's usage and its first line of help, in two columns."""
        usage, summary = self._documentation(name).split("\n")[0].split(": ", 1)
        indent = " " * _HELP_COLUMN
        text = textwrap.fill(summary, _HELP_WIDTH, initial_indent=indent, subsequent_indent=indent)
        usage = f"  {usage}  "
        return f"{usage.rstrip()}\n{text}" if len(usage) > _HELP_COLUMN else usage + text[len(usage) :]

    def _groups(self) -> dict[str, list[str]]:
        classes = (vars(each) for each in type(self).__mro__ if "group" in vars(each))
        return {each["group"]: [name[3:] for name in each if name.startswith("do_")] for each in classes}

    def _documentation(self, name: str) -> str:
        return inspect.getdoc(getattr(self, f"do_{name}")) or ""
