"""The recorder is a machine that runs the instruction table's own handlers on an arithmetic that takes notes."""

from collections import Counter
from collections.abc import Callable
from dataclasses import fields, replace
from decimal import Decimal
from itertools import compress, count
from operator import is_not
from typing import Any

from hp67.arithmetic import Arithmetic
from hp67.arithmetic.functions import Relation
from hp67.arithmetic.numbers import ZERO
from hp67.errors import InputError
from hp67.explain.record import (
    ADDRESS,
    FLAG,
    HOLDERS,
    KEYBOARD,
    OUTPUT,
    TEST,
    ProgramRun,
    Record,
    RecordPosition,
    StepPlace,
    holder,
    origin,
    traced,
)
from hp67.machine.card import Card
from hp67.machine.instructions import INSTRUCTIONS, Instruction
from hp67.machine.machine import Machine
from hp67.machine.state import REGISTER_NAMES, Handler, Snapshot, StepEnding, swap_secondary

# This counts program steps and keyed instructions since power-on. It is enough for 1,000 points on card I.
MAX_RECORDED_STEPS = 250_000


class Recorder(Machine):
    def __init__(self, model: str, arithmetic: Arithmetic) -> None:
        self.record = Record(arithmetic.digits)
        super().__init__(model, "MAN", _taking_notes(arithmetic, self.record))
        self._swapped_at_rest = False
        self.record.runs.append(ProgramRun("", self.mark(), self.mark()))
        # This is the label that the key being pressed calls, if it calls one.
        self._label = ""
        # The run has set, cleared or tested these flags, so another test of one tells nothing new.
        self._settled_flags: set[str] = set()
        self._cards: dict[tuple[str, bytes], str] = {}
        self._titles: Counter[str] = Counter()
        self._written: dict[tuple[Decimal, ...], tuple[Decimal, ...]] = {}

    @property
    def numbers(self) -> tuple[Decimal, ...]:
        """They are in the order of HOLDERS."""
        return (self.x, self.y, self.z, self.t, self.last_x, *self.registers)

    @numbers.setter
    def numbers(self, numbers: tuple[Decimal, ...]) -> None:
        self.x, self.y, self.z, self.t, self.last_x, *self.registers = numbers

    def mark(self) -> RecordPosition:
        return RecordPosition(len(self.record.entries), len(self.record.path), self.numbers, self._names_now())

    def press(self, key: int) -> None:
        was_running, self._label = self.running, ""
        super().press(key)
        if was_running:
            self._extend_run()
        elif self.running:
            self._begin_run(self.step, self._label)

    def start(self) -> None:
        super().start()
        self._begin_run(self.step)

    def run(self, limit: int) -> int:
        """Runs a step at a time, because only single steps pass through `carry_out`."""
        if not self.running:
            return 0
        done = super().run(min(limit, 1))
        while done < limit and self.can_run and not self.paused:
            done += super().run(1)
        self._extend_run()
        return done

    def load(self, card: Card) -> None:
        super().load(card)
        if card.registers is not None:
            self.recognise_data()
        if self.running:
            self._extend_run()

    def recognise_data(self) -> None:
        """Registers that come back from a data card keep the past that they had when it was written."""
        if written := self._written.get(tuple(self.registers)):
            self.registers = [traced(number, origin(number)) for number in written]

    def follow(self, snapshot: Snapshot) -> bool:
        """Takes on another machine's state. Returns whether any number differed; the others keep their past."""
        arithmetic, mine, was_running = self.arithmetic, self.numbers, self.running
        self.restore(snapshot)
        self.arithmetic, theirs = arithmetic, self.numbers
        self.numbers = mine
        if differed := mine != theirs:
            self.numbers = tuple(old if old == new else new for old, new in zip(mine, theirs, strict=True))
        if self.running and not was_running:
            self._begin_run(self.next_step)
        return differed

    def carry_out(self, handler: Handler, byte: int, step: int | None) -> StepEnding | None:
        record, instruction = self.record, INSTRUCTIONS[byte]
        if len(record.path) >= MAX_RECORDED_STEPS:
            raise InputError(
                f"This takes more than {MAX_RECORDED_STEPS:,} steps since power-on, which is too many to explain. "
                "Use fewer data or fewer turns of the loop, or start from a data card."
            )
        if step:
            record.place = StepPlace(self._card(), step, instruction.mnemonic, self.program.comments.get(step, ""))
        elif instruction.family == "GSB":
            self._label = instruction.operand
        record.path.append(record.place)
        registers = self.registers.copy()
        try:
            ending = handler(self)
            self._note_stores(registers)
            self._note_flags(instruction, ending)
            if ending is StepEnding.CARD:
                self._written[tuple(registers)] = tuple(registers)
            return ending
        finally:
            record.place = KEYBOARD

    def note_output(self, *numbers: Decimal) -> None:
        for number in numbers:
            self.record.add(OUTPUT, (number,), (), ZERO)

    def _names_now(self) -> dict[str, str]:
        """A card names its registers as they stand while it is at rest. Within a run, the names follow P⇄S."""
        names = [self.program.register_names.get(register, "") for register in REGISTER_NAMES]
        if self.swapped != self._swapped_at_rest and (self.running or self.error):
            swap_secondary(names)
        return {register: name for register, name in zip(REGISTER_NAMES, names, strict=True) if name}

    def _note_flags(self, instruction: Instruction, ending: StepEnding | None) -> None:
        flag = instruction.operand
        if instruction.family == "F?":
            self.record.add(FLAG, (), (flag, flag in self._settled_flags), Decimal(ending is not StepEnding.SKIP))
        if instruction.family in ("F?", "SF", "CF"):
            self._settled_flags.add(flag)
        elif ending is StepEnding.PAUSE:
            # A key or a card may change any flag during a PAUSE.
            self._settled_flags.clear()

    def _note_stores(self, before: list[Decimal]) -> None:
        for register in compress(count(), map(is_not, before, self.registers)):
            number = self.registers[register]
            if (entry := origin(number)) and not entry.stored and not holder(number):
                entry.stored = REGISTER_NAMES[register], self.record.place

    def _begin_run(self, step: int, label: str = "") -> None:
        name = f"the run from step {step:03d}"
        if label:
            name = f"GSB {label}" if label.isdigit() or label == "i" else f"key {label}"
        self._settled_flags.clear()
        self._swapped_at_rest = self.swapped
        # Each holder gets a copy, because X and R0 may hold one number now and different ones another time.
        self.numbers = tuple(map(traced, self.numbers, map(origin, self.numbers), HOLDERS))
        self.record.runs.append(ProgramRun(name, start := self.mark(), start, label, self.program.captions))

    def _extend_run(self) -> None:
        run = self.record.runs[-1]
        run.end, run.failure = self.mark(), self.error or self.overflow

    def _card(self) -> str:
        """Returns the program's title, made distinct from those of the other programs that have run."""
        title = self.program.title
        if (key := (title, self.program.steps)) not in self._cards:
            self._titles[title] += 1
            copies = self._titles[title]
            distinct = f"{title} ({copies})" if copies > 1 else title
            self._cards[key] = distinct if title else f"card {len(self._cards) + 1}"
        return self._cards[key]


def _taking_notes(arithmetic: Arithmetic, record: Record) -> Arithmetic:
    """Returns an arithmetic with the same results, each as a `TracedNumber` with its entry in the record."""

    def noting(name: str) -> Callable[..., Any]:
        function = getattr(arithmetic, name)

        def noted(*arguments: Any) -> Any:
            result = function(*arguments)
            if name in ("round", "clamp") and result == arguments[0]:
                return arguments[0]
            operands = tuple(argument for argument in arguments if isinstance(argument, Decimal))
            settings = arguments[len(operands) :]
            if isinstance(result, tuple):
                return tuple(traced(x, record.add(name, operands, settings, x, part)) for part, x in enumerate(result))
            entry = record.add(name, operands, settings, Decimal(result))
            return result if name == ADDRESS else traced(result, entry)

        return noted

    def holds(relation: Relation, left: Decimal, right: Decimal) -> bool:
        outcome = arithmetic.holds(relation, left, right)
        record.add(TEST, (left, right), (relation,), Decimal(outcome))
        return outcome

    functions: dict[str, Any] = {
        field.name: noting(field.name) for field in fields(arithmetic) if callable(getattr(arithmetic, field.name))
    }
    functions[TEST] = holds
    return replace(arithmetic, **functions)
