"""The calculator as a hand meets it: keys, switches, the card slot and the display."""

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.functions import Arithmetic
from hp67.errors import InputError
from hp67.machine import card_reader, display, editor, processor
from hp67.machine.card import Card, Side
from hp67.machine.control import wrapped
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.keyboard import MODELS, Command, GoToStep, keyboard
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.state import State


class Machine(State):
    """No method runs a program but `run`: a key only sets `running`, and whoever drives the machine does the rest."""

    __slots__ = ("keyboard",)

    def __init__(self, model: str = "97", printer: str = "MAN", arithmetic: Arithmetic = TEN_DIGITS) -> None:
        if model not in MODELS:
            raise InputError(f'There is no model {model!r}. Choose "67" or "97".')
        super().__init__(model, arithmetic)
        self.keyboard = keyboard(model)
        self.set_printer(printer)

    @property
    def display(self) -> str:
        if self.error:
            return " Error".ljust(display.POSITIONS)
        if self.wants_card:
            return " Crd".ljust(display.POSITIONS)
        if self.program_mode:
            return display.step_text(
                self.step, display.keycodes_text(self.instruction, self.model) if self.step else ""
            )
        return display.x_text(self)

    @property
    def instruction(self) -> Instruction:
        """The step that would run next."""
        return INSTRUCTIONS[self.program.steps[(self.step or 1) - 1]]

    @property
    def can_run(self) -> bool:
        """Whether a program is running and is not held up by W/DATA."""
        return self.running and not self.to_write

    def run(self, limit: int) -> int:
        """Ends any PAUSE, and runs until a stop, a PAUSE or `Crd`, or for `limit` steps. Returns the steps run."""
        return processor.run(self, limit)

    def press(self, key: int) -> None:
        keyboard = self.keyboard
        if key not in keyboard.keys:
            raise InputError(f"The HP-{self.model} has no key {key!r}. Give a keycode, or 0 to 9 for a digit key.")
        if self.error:
            self.error = None
        elif self.to_write or self.half_read:
            self._cancel_card()
        elif self.running and not self.paused:
            self.halt()
        else:
            meaning = None if self.pending or self.default_keys else keyboard.single_keys.get(key)
            if meaning is None:
                self.pending, meaning = keyboard.decode(self.pending, key, self.default_keys)
            if not isinstance(meaning, Instruction):
                if meaning is not None:
                    self._obey(meaning)
            elif self.program_mode:
                editor.insert(self, meaning)
            else:
                processor.key_instruction(self, meaning)

    def set_program_mode(self, on: bool) -> None:
        if on == self.program_mode:
            return
        self.program_mode, self.error = on, None
        self.end_entry()
        self.halt()
        self._cancel_card()
        if not on:
            self.pending = ()

    def set_printer(self, mode: str) -> None:
        if mode not in PRINTER_MODES:
            raise InputError(f"The printer has no mode {mode!r}. Choose MAN, NORM or TRACE.")
        if self.model == "67" and mode != "MAN":
            raise InputError(f"The HP-67 has no printer to set to {mode}. Use model 97.")
        self.printer = mode

    def slide(self, position: str) -> None:
        """Moves whichever switch has this position."""
        if position in ("PRGM", "RUN"):
            self.set_program_mode(position == "PRGM")
        else:
            self.set_printer(position)

    def advance_paper(self) -> None:
        if self.model == "97":
            self.tape.append("")

    def feed(self, side: Side | None = None) -> Side | None:
        """Passes a side, or a blank one, through the slot. Returns what was written on it, if anything was."""
        if self.error:
            return None
        if self.to_write or self.program_mode:
            return card_reader.write(self)
        if side is not None and (self.paused or not self.running):
            card_reader.read(self, side)
        return None

    def load(self, card: Card) -> None:
        """Reads a whole card whatever the switch says, first clearing an Error or stopping a program if need be."""
        self.error, self.to_write, self.pending = None, (), ()
        if not self.paused:
            self.halt()
        card_reader.load(self, card)

    def _cancel_card(self) -> None:
        self.to_write, self.half_read, self.merge = (), None, False

    def _obey(self, meaning: Command | GoToStep) -> None:
        if meaning in (Command.DEL, Command.CL_PRGM):
            if self.program_mode:
                (editor.delete if meaning is Command.DEL else editor.clear)(self)
        elif meaning is Command.SST and not self.program_mode:
            processor.single_step(self)
        else:
            self._move_pointer(meaning)

    def _move_pointer(self, meaning: Command | GoToStep) -> None:
        self.end_entry()
        self.merge = False
        if meaning is Command.PRINT_PRGM:
            editor.print_program(self)
        elif meaning is Command.SST:
            self.step = wrapped(self.step + 1)
        else:
            self.lift = True
            if isinstance(meaning, GoToStep):
                self.step = meaning.step and wrapped(meaning.step)
            else:
                self.step = wrapped((self.step or 1) - 1)
