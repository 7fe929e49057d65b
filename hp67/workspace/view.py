"""A view is the calculator as strings, numbers, booleans and tuples. Front ends draw from nothing else."""

from typing import NamedTuple

from hp67.arithmetic.numbers import all_digits
from hp67.listings.writer import keys_67, step_name
from hp67.machine import quantities
from hp67.machine.display import keycodes_text, step_text
from hp67.machine.instructions import INSTRUCTIONS
from hp67.machine.machine import Machine
from hp67.machine.program import STEPS
from hp67.machine.state import REGISTER_NAMES, State, swap_secondary
from hp67.scripts.values import addressed
from hp67.tables import pad, width

STACK_NAMES = ("X", "Y", "Z", "T", "LASTX")
_LONGEST_KEYS_67 = max(width(keys_67(instruction)) for instruction in INSTRUCTIONS)


class CalculatorView(NamedTuple):
    model: str
    # This has all 15 positions.
    display: str
    # PRGM or RUN. While a program runs, `program_mode` has yet to follow the switch.
    switch: str
    program_mode: bool
    printer: str
    running: bool
    paused: bool
    # What `Crd` asks for: "read" for the other side of a card, "write" for a blank one, or "" if it is not shown.
    card_wanted: str
    # This says why the display reads Error, or is "".
    error: str
    # These are the keycodes of an unfinished sequence, such as a shift key.
    pending_keys: tuple[int, ...]
    # The machine's own pointer, which can be 0; and the step to mark, which in RUN mode is the one that runs next.
    step: int
    pointer: int
    # The steps of the calls that have yet to return, the latest last.
    returns: tuple[int, ...]
    # X, Y, Z, T, LASTX and the 26 registers, with all their digits.
    values: dict[str, str]
    # The listing's names, such as {"R2": "rate"}, are for a program at rest. They move with a running program's P⇄S.
    register_names: dict[str, str]
    # The register that (i) stands for, or "" while I is out of range.
    indirect: str
    flags: tuple[bool, ...]
    angle_mode: str
    display_format: str
    display_digits: int
    lift: bool
    # Whether P⇄S has run an odd number of times.
    swapped: bool
    # This says whether the HP-67's keys A to E still stand for 1/x, √x, yˣ, R↓ and x⇄y.
    default_keys: bool
    title: str
    captions: dict[str, str]
    instructions: str
    # How many lines have been printed, and how many displays flashed.
    tape_length: int
    shown_length: int


class StepView(NamedTuple):
    number: int
    # As the model's owner would write it, and as the HP-97 prints it.
    name: str
    mnemonic: str
    keycodes: str
    # This is the operand of a LBL, or "".
    label: str
    comment: str
    # These are the comment lines above it, joined by newlines.
    heading: str


def calculator_view(m: Machine, swapped_at_rest: bool) -> CalculatorView:
    """Returns the view of a machine. `swapped_at_rest` is what `m.swapped` was before the running program began."""
    card_wanted = "write" if m.to_write else "read" if m.half_read else ""
    return CalculatorView(
        model=m.model,
        display=m.display,
        switch="PRGM" if m.switch_at_prgm else "RUN",
        program_mode=m.program_mode,
        printer=m.printer,
        running=m.running,
        paused=m.paused,
        card_wanted=card_wanted,
        error=m.error or "",
        pending_keys=m.pending,
        step=m.step,
        pointer=m.step if m.program_mode else m.next_step,
        returns=m.returns,
        values=values_in(m),
        register_names=_register_names(m, m.swapped != swapped_at_rest),
        indirect=addressed(m) or "",
        flags=m.flags,
        angle_mode=m.angle_mode,
        display_format=m.display_format,
        display_digits=m.display_digits,
        lift=m.lift,
        swapped=m.swapped,
        default_keys=m.default_keys and m.model == "67",
        title=m.program.title,
        captions=dict(m.program.captions),
        instructions=m.program.instructions,
        tape_length=len(m.tape),
        shown_length=len(m.shown),
    )


def values_in(m: State) -> dict[str, str]:
    return {name: all_digits(quantities.read(m, name)) for name in (*STACK_NAMES, *REGISTER_NAMES)}


def step_views(m: State) -> tuple[StepView, ...]:
    program = m.program
    return tuple(
        StepView(
            number,
            step_name(instruction, m.model),
            instruction.mnemonic,
            keycodes_text(instruction, m.model),
            instruction.operand if instruction.family == "LBL" and instruction.keyable else "",
            program.comments.get(number, ""),
            program.headings.get(number, ""),
        )
        for number, instruction in enumerate((INSTRUCTIONS[byte] for byte in program.steps), 1)
    )


def step_line(step: StepView, view: CalculatorView, mark: str = " ", keycodes: bool = True) -> str:
    """Returns a line such as `*>017     LN        32  # a comment`, which has a `mark` and then > for the pointer."""
    pointer = ">" if step.number == view.pointer else " "
    name = pad(step.name, _LONGEST_KEYS_67) if view.model == "67" else pad(step.name, 5, ">")
    codes = f"{step.keycodes:>10}" if keycodes else ""
    comment = f"  # {step.comment}" if step.comment else ""
    return f"{mark}{pointer}{step.number:03d}  {name}{codes}{comment}"


def step_display(m: State, offset: int = 0) -> str:
    """Returns what the display shows while SST or R/S is held down in RUN mode. BST has an offset of -1."""
    step = ((m.step or 1) + offset - 1) % STEPS + 1
    return step_text(step, keycodes_text(INSTRUCTIONS[m.program.steps[step - 1]], m.model))


def _register_names(m: State, swapped: bool) -> dict[str, str]:
    names = [m.program.register_names.get(register, "") for register in REGISTER_NAMES]
    if swapped:
        swap_secondary(names)
    return {register: name for register, name in zip(REGISTER_NAMES, names, strict=True) if name}
