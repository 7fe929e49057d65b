"""Reading lines, from a terminal or a pipe, and finding their commands. Each command's docstring is its help."""

import cmd
import contextlib
import difflib
import inspect
import sys
from collections.abc import Iterable
from itertools import takewhile
from typing import TextIO

from hp67.errors import InputError
from hp67.files import printable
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
}


class Shell(cmd.Cmd):
    prompt = "(hp67) "
    identchars = cmd.Cmd.identchars + "-"

    def __init__(self, stdout: TextIO | None, stderr: TextIO | None) -> None:
        super().__init__(stdout=stdout)
        self.stderr = stderr or sys.stderr
        self.bad_commands = 0

    def interact(self) -> None:
        with contextlib.suppress(ImportError):
            import readline

            readline.set_completer_delims(" ")
        while True:
            try:
                return self.cmdloop()
            except KeyboardInterrupt:
                self.say("")

    def play(self, lines: Iterable[str]) -> None:
        """Commands from a file or a pipe. They are echoed, so that the output reads as a transcript."""
        for line in lines:
            self.say(f"{self.prompt}{line}".rstrip())
            if self.onecmd(line):
                return

    def say(self, text: str) -> None:
        print(*map(printable, text.split("\n")), sep="\n", file=self.stdout, flush=True)

    def onecmd(self, line: str) -> bool:
        if line.lstrip().startswith("#"):
            return False
        try:
            return bool(super().onecmd(line))
        except InputError as error:
            self.bad_commands += 1
            print(f"*** {printable(str(error))}", file=self.stderr, flush=True)
            return False

    def parseline(self, line: str) -> tuple[str | None, str | None, str]:
        command, argument, line = super().parseline(line)
        return command and ALIASES.get(command, command), argument, line

    def default(self, line: str) -> None:
        if line == "EOF":
            return
        close = difflib.get_close_matches(line.split()[0][:40], self.commands(), 1)
        hint = f"Did you mean '{close[0]}'?" if close else "Type help for the commands."
        raise InputError(f"'{line[:40]}' is not a command. {hint} To press keys, put 'keys' before them.")

    def commands(self) -> list[str]:
        groups = takewhile(lambda group: group is not cmd.Cmd, type(self).__mro__)
        return [name[3:] for group in groups for name in vars(group) if name.startswith("do_") and name != "do_EOF"]

    def do_help(self, arg: str) -> None:
        """help [COMMAND]: List the commands, or explain one. An empty line repeats the last command."""
        if not arg:
            self.say(table((self.summary(name) for name in self.commands()), "<<"))
        elif (name := ALIASES.get(arg, arg)) in self.commands():
            others = [alias for alias, command in ALIASES.items() if command == name]
            self.say(self._documentation(name) + f"\nAlso: {', '.join(others)}" * bool(others))
        else:
            self.default(arg)

    def do_quit(self, text: str) -> bool:
        """quit: Leave the debugger."""
        return True

    def do_EOF(self, text: str) -> bool:
        self.say("")
        return True

    def summary(self, name: str) -> list[str]:
        """A command's usage and its first sentence."""
        return self._documentation(name).split("\n")[0].split(": ", 1)

    def _documentation(self, name: str) -> str:
        return inspect.getdoc(getattr(self, f"do_{name}")) or ""
