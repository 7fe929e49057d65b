"""`Machine` has what a user can touch: the keys, the switches, the card slot and the display."""

from hp67.arithmetic import TEN_DIGITS
from hp67.arithmetic.functions import Arithmetic
from hp67.errors import InputError
from hp67.machine import card_reader, display, editor, processor, timing
from hp67.machine.card import Card, Side
from hp67.machine.control import wrapped
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Instruction
from hp67.machine.keyboard import MODELS, Command, GoToStep, Keys, keyboard
from hp67.machine.printer import PRINTER_MODES
from hp67.machine.state import State

_PAUSE = BY_MNEMONIC["PSE"]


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
        """Returns the step at the pointer."""
        return INSTRUCTIONS[self.program.steps[(self.step or 1) - 1]]

    @property
    def next_step(self) -> int:
        """Returns the step that would run next."""
        return wrapped(self.step + 1) if self.paused else self.step or 1

    @property
    def can_run(self) -> bool:
        """Tells whether a program is running and is not held up at `Crd`."""
        return self.running and not (self.to_write or self.half_read)

    @property
    def would_write(self) -> bool:
        """Tells whether a card that is fed now is written on, and not read."""
        return bool(self.to_write) or (self.program_mode and not self.half_read)

    def run(self, limit: int) -> int:
        """Ends any PAUSE, and runs until a stop, a PAUSE or `Crd`, or for `limit` steps. Returns the steps run."""
        steps = processor.run(self, limit)
        self._follow_switch()
        return steps

    def start(self) -> None:
        """Sets the program running from the pointer, whatever keys are pending, and without an echo."""
        self.error, self.pending = None, ()
        processor.start(self)

    def stop(self) -> None:
        """Stops any running program as a key would, even in a PAUSE."""
        if self.running:
            processor.stop(self)
            self._follow_switch()

    def press(self, key: int) -> None:
        if key not in self.keyboard.keys:
            raise InputError(f"The HP-{self.model} has no key {key!r}. Give a keycode, or 0 to 9 for a digit key.")
        if self.error:
            self.error = None
            self._follow_switch()
        elif self.running:
            self._press_while_running(key)
        elif self.to_write or self.half_read:
            self._cancel_card()
            self._follow_switch()
        elif (
            not (self.pending or self.default_keys or self.program_mode)
            and (instruction := self.keyboard.single_keys.get(key)) is not None
        ):
            # Most presses are whole in themselves, and need no decoding.
            processor.key_instruction(self, instruction)
        else:
            self._take(key)

    def set_program_mode(self, on: bool) -> None:
        # On the real machine only a move away from the present mode clears an Error. So an Error outlasts a move that
        # was made during the run, and the move back.
        if on != self.switch_at_prgm and on != self.program_mode:
            self.error = None
        self.switch_at_prgm = on
        self._follow_switch()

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

    def switch_off_and_on(self) -> None:
        """Forgets everything. The paper and the switches stay as they are."""
        fresh = State(self.model, self.arithmetic, self.printer, self.switch_at_prgm, self.switch_at_prgm)
        fresh.tape, fresh.shown = self.tape, self.shown
        self.restore(fresh.snapshot())

    def advance_paper(self) -> None:
        if self.model == "97":
            self.tape.append("")

    def feed(self, side: Side | None = None) -> Side | None:
        """Passes a side, or a blank one, through the slot. Returns what was written on it, if anything was."""
        if self.error:
            return None
        self.pending = ()
        written = None
        if self.would_write:
            written = card_reader.write(self)
        elif side is not None and (self.paused or not self.running):
            card_reader.read(self, side)
        self._follow_switch()
        return written

    def finish_writing(self) -> None:
        """Goes on as after the last side of a card has been written, for a caller that saves the whole card itself."""
        self.to_write, self.lift = (), True
        self._follow_switch()

    def load(self, card: Card) -> None:
        """Reads a whole card whatever the switch says, first clearing an Error or stopping a program if need be."""
        self.error, self.to_write, self.pending = None, (), ()
        if not self.paused:
            self.stop()
        card_reader.load(self, card)
        self._follow_switch()

    def _follow_switch(self) -> None:
        """The real machine does not look at the switch while it runs a program, shows Error or asks for a card."""
        if self.program_mode == self.switch_at_prgm or self.running or self.error or self.wants_card:
            return
        self.program_mode, self.merge = self.switch_at_prgm, False
        self.interrupt_entry()
        if not self.program_mode:
            self.pending = ()

    def _cancel_card(self) -> None:
        self.to_write, self.half_read, self.merge, self.lift = (), None, False, True

    def _press_while_running(self, key: int) -> None:
        if self.wants_card:
            self._cancel_card()
            # The real HP-67 takes the same key as one that stops the program, and the HP-97 does not.
            if self.model == "67" and not self.paused:
                self.stop()
        elif self.paused:
            self._take(key)
            self._follow_switch()
        else:
            self.stop()
        if self.paused and self.can_run:
            # Each key starts the wait again.
            self.clock += _PAUSE.cycles(self.model) * timing.CYCLE

    def _take(self, key: int) -> None:
        before = self.pending
        self.pending, meaning = self.keyboard.decode(before, key, self.default_keys)
        if not isinstance(meaning, Instruction):
            if meaning is not None:
                self._obey(meaning, before)
        elif self.program_mode:
            editor.insert(self, meaning)
        else:
            processor.key_instruction(self, meaning)

    def _obey(self, meaning: Command | GoToStep, keys_before: Keys) -> None:
        if meaning in (Command.DEL, Command.CL_PRGM):
            if self.program_mode:
                (editor.delete if meaning is Command.DEL else editor.clear)(self)
        elif meaning is Command.SST and not self.program_mode:
            processor.single_step(self)
        elif meaning is Command.BST and self.paused:
            # Here the real machine leaves digit entry, stack lift and MERGE as they are.
            self.step = wrapped(self.step - 1)
            processor.step_in_pause(self)
        else:
            self._move_pointer(meaning, keys_before)
            if self.paused:
                processor.jump_from_pause(self)

    def _move_pointer(self, meaning: Command | GoToStep, keys_before: Keys) -> None:
        self.interrupt_entry()
        self.merge = False
        if isinstance(meaning, GoToStep):
            self.step, self.lift = meaning.step and wrapped(meaning.step), True
        elif meaning is Command.PRINT_PRGM:
            # After a stray LBL, GTO or GSB, the real machine lists as if it had just passed an R/S.
            editor.print_program(self, after_stop=self.keyboard.asks_for_label(keys_before))
        elif meaning is Command.SST:
            self.step = wrapped(self.step + 1)
        else:
            self.step = wrapped((self.step or 1) - 1)
            self.lift = self.lift or not self.program_mode
