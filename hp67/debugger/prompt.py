"""The `hp67 debug` prompt. Each command's docstring is its help."""

import cmd
import contextlib
import difflib
import inspect
import os
import re
import sys
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

from hp67.cards import read_card
from hp67.debugger import views
from hp67.debugger.breakpoints import parse_breakpoint
from hp67.debugger.debugger import DONE, Debugger, Stop, describe_write
from hp67.debugger.history import state_at
from hp67.debugger.trace import FORMATS, trace_text
from hp67.errors import InputError
from hp67.files import printable, write_whole
from hp67.machine import quantities
from hp67.machine.instructions import BY_MNEMONIC
from hp67.machine.program import STEPS
from hp67.scripts.script import split_words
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
# Lines of tape or flashed displays at one stop. The `tape` command has the rest.
_OUTPUT_LINES = 20


class Prompt(cmd.Cmd):
    prompt = "(hp67) "
    identchars = cmd.Cmd.identchars + "-"

    def __init__(
        self,
        debugger: Debugger,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        while_running: Callable[[], contextlib.AbstractContextManager[None]] = contextlib.nullcontext,
    ) -> None:
        super().__init__(stdout=stdout)
        self.while_running = while_running
        self.stderr = stderr or sys.stderr
        self.debugger = debugger
        self.machine = debugger.calculator.machine
        self.history = debugger.history
        self.bad_commands = 0

    def interact(self) -> None:
        with contextlib.suppress(ImportError):
            import readline

            readline.set_completer_delims(" ")
        self.say("Type help for the commands, and keys … to press keys.")
        self.do_where("")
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
        return [name[3:] for name in vars(Prompt) if name.startswith("do_") and name != "do_EOF"]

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

    def do_keys(self, text: str) -> None:
        """keys TEXT: Press keys, stopping at any breakpoint in the program that they start.

        For example: keys 10 ENTER 5 y^x f a. A program that the debugger is holding is stopped first.
        """
        if not text:
            raise InputError("Say which keys, as in: keys 3 ENTER 4 +")
        self._move(lambda: self.debugger.keys(text))

    def do_step(self, text: str) -> None:
        """step [N]: Run N steps, into subroutines and past breakpoints.

        While no program is running, a waiting word of key text or line of a script counts as one step.
        """
        self._move(lambda: self.debugger.step(_count(text)))

    def do_next(self, text: str) -> None:
        """next [N]: Run N steps, taking a whole subroutine as one."""
        count = _count(text)
        stops = (self.debugger.over() for _ in range(count))
        self._move(lambda: next((stop for stop in stops if stop != DONE), DONE))

    def do_out(self, text: str) -> None:
        """out: Run until the present subroutine returns."""
        _nothing(text)
        self._move(self.debugger.out)

    def do_continue(self, text: str) -> None:
        """continue: Run on to a breakpoint, a watch, an Error or the end of the program and any waiting keys."""
        _nothing(text)
        self._move(self.debugger.resume)

    def do_back(self, text: str) -> None:
        """back [N]: Undo N steps, key words or cards, tape included.

        Stepping or continuing then replays them, until you press a key, set a value or load a card.
        """
        self._move(lambda: self.debugger.back(_count(text)))

    def do_reverse(self, text: str) -> None:
        """reverse [WHAT]: Go back to the last breakpoint or watched change, or to the step that last wrote WHAT."""
        self._move(lambda: self.debugger.reverse(text or None))

    def do_last(self, text: str) -> None:
        """last WHAT: Say which step last wrote a register or flag, following it through P⇄S."""
        write = self.debugger.last_write(text)
        if write is None:
            self.say(f"Nothing in the history wrote {quantities.canonical(text)}.")
        else:
            self.say(f"{write.moves_ago} back: {describe_write(write)}")

    def do_script(self, text: str) -> None:
        """script FILE: Line up a keystroke script, for key, step and continue to play."""
        files = split_words(text)
        if len(files) != 1:
            raise InputError("Name one keystroke script, in quotes if its name has spaces.")
        self.debugger.script(files[0])
        self._say_waiting()

    def do_key(self, text: str) -> None:
        """key [N]: Play the next N words or lines of the script, each with the program that it starts."""
        self._move(lambda: self.debugger.key(_count(text)))

    def do_break(self, text: str) -> None:
        """break [STEP|LABEL [if CONDITION]]: Stop before a step runs; alone, list the breakpoints and watches.

        For example: break 120 if X < 0, break A, break LBL 1 if R4 >= R5 and not F2.
        """
        if text:
            where, *condition = re.split(r"\bif\b|,", text, maxsplit=1)
            if condition and not condition[0].strip():
                raise InputError("Give a condition after 'if', as in: break 120 if X < 0")
            self.debugger.add_breakpoint(where, "".join(condition).strip())
        self._say_stops()

    def do_watch(self, text: str) -> None:
        """watch WHAT…: Stop just after a register or flag changes."""
        for name in _names(text):
            self.debugger.watch(name)
        self._say_stops()

    def do_unwatch(self, text: str) -> None:
        """unwatch [WHAT…]: Remove watches; alone, all of them."""
        for name in _names(text) or self.debugger.watches:
            self.debugger.unwatch(name)
        self._say_stops()

    def do_clear(self, text: str) -> None:
        """clear [STEP|LABEL]: Remove the breakpoints at a place; alone, all of them."""
        if text:
            self.debugger.remove_breakpoint(text)
        else:
            self.debugger.clear_breakpoints()
        self._say_stops()

    def do_print(self, text: str) -> None:
        """print WHAT…: Show values with all their digits.

        WHAT is X, Y, Z, T, LASTX, R0-R9, S0-S9, RA-RE, I or a flag F0-F3.
        """
        for name in _names(text) or ["X"]:
            self.say(views.value_line(self.machine, name))

    def do_set(self, text: str) -> None:
        """set WHAT VALUE: Change a register, or a flag to 0 or 1. Back undoes it."""
        match text.replace("=", " ").split():
            case [name, value]:
                self.debugger.set(name, value)
                self.do_print(name)
            case _:
                raise InputError("Give a name and a value, as in: set R4 0.5")

    def do_registers(self, text: str) -> None:
        """registers: Show all 26 registers, the modes, the flags and the pending returns."""
        self.say(f"{views.registers(self.machine)}\n{views.modes(self.machine)}")

    def do_where(self, text: str) -> None:
        """where: Show the listing around the pointer, and the stack."""
        self._say_listing(views.around(self.machine.next_step, 2, 2))
        self.say(views.stack(self.machine))
        self._say_waiting()

    def do_list(self, text: str) -> None:
        """list [FIRST [LAST]]: Show the listing around the pointer, or from a step or label."""
        words = re.sub(r"(?i)LBL ", "LBL", text).replace(",", " ").replace("-", " ").split()
        places = [self._step_of(word) for word in words]
        if len(places) > 2 or places != sorted(places):
            raise InputError("Give a first step and at most a later one, as in: list 11 40")
        if len(places) == 2:
            self._say_listing(range(places[0], places[1] + 1))
        else:
            self._say_listing(views.around(places[0], 0, 15) if places else views.around(self.machine.step, 7, 8))

    def do_tape(self, text: str) -> None:
        """tape [N]: Show the paper tape and the flashed displays, or the last N lines of each."""
        start = -_count(text) if text else 0
        self._say_output(self.machine.tape[start:], self.machine.shown[start:])

    def do_trace(self, text: str) -> None:
        """trace [table|csv|jsonl] [FILE [overwrite]]: Show or save every remembered step with the stack after it."""
        words = split_words(text)
        form = words.pop(0) if words and words[0] in FORMATS else None
        path, overwrite = _target(words) if words else (None, False)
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

    def do_counts(self, text: str) -> None:
        """counts: Show how often each step has run, which never have, and where the time goes.

        A label's time is what the real machine would spend from there to the next label, without the subroutines.
        """
        self.say(views.profile(self.machine, self.debugger.counts()))
        self.say(views.time_by_label(self.debugger.times()))

    def do_load(self, text: str) -> None:
        """load FILE…: Read a listing or a card."""
        if not text:
            raise InputError("Name a listing or a card file.")
        self.debugger.load(read_card(*split_words(text)))
        self.do_where("")

    def do_write(self, text: str) -> None:
        """write FILE [overwrite]: Write a card: the registers after keys W/DATA, or the program after keys PRGM."""
        path, overwrite = _target(split_words(text))
        self.debugger.write(path, overwrite)
        self.say(f"Wrote {path}.")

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

    def _move(self, action: Callable[[], Stop]) -> None:
        m, history = self.machine, self.history
        before, moves = history.now, history.moves
        with self.while_running():
            stop = action()
        self._say_output(
            _latest(m.tape[before.snapshot.tape_length :]), _latest(m.shown[before.snapshot.shown_length :])
        )
        made = list(islice(history.backwards(), max(history.moves - moves, 0)))
        for outcome in (outcome for moment in reversed(made) for outcome in moment.move.outcomes):
            self.say(f"{outcome.verdict}: {outcome.quantity} {outcome.printed} ({outcome.emulator})")
        if stop.message:
            self.say(stop.message)
        self.do_where("")
        if changed := views.changes(state_at(before), m):
            self.say(f"  changed: {', '.join(changed)}")

    def _say_output(self, tape: list[str], shown: list[str]) -> None:
        for line in (*(f"tape  | {line}" for line in tape), *(f"shown | {line}" for line in shown)):
            self.say(line.rstrip())

    def _say_listing(self, steps: range) -> None:
        self.say("\n".join(views.listing(self.machine, steps, self.debugger.breakpoint_steps)))

    def _say_stops(self) -> None:
        breakpoints, watches = ", ".join(self.debugger.breakpoints), ", ".join(self.debugger.watches)
        self.say(f"Breakpoints: {breakpoints or 'none'}. Watches: {watches or 'none'}.")

    def _say_waiting(self) -> None:
        if words := self.debugger.waiting_keys(6):
            self.say(f"  next keys: {' · '.join(words)}")

    def _step_of(self, word: str) -> int:
        point = parse_breakpoint(word)
        for step in range(1, STEPS + 1):
            if point.is_on(self.machine, step):
                return step
        raise InputError(f"The program has no {point.where}.")


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{0,12}", text):
        raise InputError(f"'{text[:40]}' is not a count. Give a whole number, or nothing for 1.")
    return int(text or 1)


def _nothing(text: str) -> None:
    if text:
        raise InputError(f"This command takes no argument. Leave out '{text[:40]}'.")


def _names(text: str) -> list[str]:
    return [quantities.canonical(word) for word in text.replace(",", " ").split()]


def _target(words: list[str]) -> tuple[Path, bool]:
    if not words or words[1:] not in ([], ["overwrite"]):
        raise InputError("Name one file to write, and add 'overwrite' if it may replace another.")
    return Path(words[0]), len(words) == 2


def _latest(lines: list[str]) -> list[str]:
    hidden = len(lines) - _OUTPUT_LINES
    return [f"({hidden:,} earlier lines: see 'tape')", *lines[hidden:]] if hidden > 0 else lines
