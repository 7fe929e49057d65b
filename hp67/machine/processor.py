"""The processor carries out instructions from the keyboard, by SST, and in a running program."""

from functools import lru_cache
from itertools import accumulate
from operator import length_hint
from typing import NamedTuple

from hp67.arithmetic.domains import CalculatorError
from hp67.machine import printer, shortcuts, timing
from hp67.machine.card import pack_number
from hp67.machine.control import wrapped
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS, Effect, Instruction
from hp67.machine.program import STEPS
from hp67.machine.state import Handler, State, StepEnding

_RUN_STOP, _CHS, _CLX = BY_MNEMONIC["R/S"], BY_MNEMONIC["CHS"], BY_MNEMONIC["CLX"]
_FIGURES = frozenset(BY_MNEMONIC[name].byte for name in (*"0123456789", ".", "EEX"))
_NEVER_ECHOED = frozenset(BY_MNEMONIC[name].byte for name in ("PRTX", "SPC"))
# Looking a member up in its Enum costs as much as a whole RCL.
_ENABLES, _DISABLES, _CONTINUES = Effect.ENABLES, Effect.DISABLES, Effect.CONTINUES
_SKIP, _JUMP, _CALL, _RETURN = StepEnding.SKIP, StepEnding.JUMP, StepEnding.CALL, StepEnding.RETURN
_STOP, _PAUSE, _MERGE, _OVERFLOW = StepEnding.STOP, StepEnding.PAUSE, StepEnding.MERGE, StepEnding.OVERFLOW


class _Stretch(NamedTuple):
    """These handlers can run one after the other. Each comes with the step on which it ends."""

    handlers: tuple[Handler, ...] = ()
    steps: tuple[int, ...] = ()

    def after(self, handler: Handler, step: int) -> "_Stretch":
        return _Stretch((handler, *self.handlers), (step, *self.steps))


_NO_STRETCH = _Stretch()


def key_instruction(m: State, instruction: Instruction) -> None:
    """Carries out an instruction keyed in RUN mode."""
    if instruction.byte in _FIGURES:
        # Most keys are these, which never print, fail or move the pointer.
        _settle(m, instruction, instruction.handler(m), None)
        return
    if m.printer != "MAN" and instruction.byte not in _NEVER_ECHOED and not _edits_entry(m, instruction):
        m.tape.append(printer.echo_line(m, instruction))
        m.unechoed = False
    if m.paused:
        _go_on_from_pause(m, _carry_out(m, instruction, None))
    elif instruction is _RUN_STOP:
        m.end_entry()
        m.merge, m.overflow = False, None
        start(m)
    else:
        _while_stopped(m, instruction)


def start(m: State) -> None:
    """Sets the program running from the pointer."""
    m.running, m.step = True, m.step or 1
    m.clock += timing.START_OF_RUN


def stop(m: State) -> None:
    """Stops a running program as a key does."""
    if m.paused:
        _end_pause(m)
    m.halt()
    m.end_entry()
    m.merge = False


def single_step(m: State) -> None:
    """Carries out SST in RUN mode."""
    if m.paused:
        m.until_return = True
        step_in_pause(m)
        return
    clock = m.clock
    ending = run_step(m)
    if ending is _CALL:
        # The real machine runs the subroutine through, rather than stepping into it.
        start(m)
        m.until_return = True
        return
    m.clock = clock
    if ending is _PAUSE:
        _pause_alone(m)
    elif ending is _STOP:
        _trace_result(m)


def step_in_pause(m: State) -> None:
    """Carries out the step at the pointer without moving on, as SST and BST both do in a PAUSE."""
    _go_on_from_pause(m, _carry_out_step(m))


def jump_from_pause(m: State) -> None:
    """Runs on from the step at which GTO . nnn or PRINT PRGM has left the pointer."""
    m.paused = False
    if not m.step:
        # The real machine looks for step 000 in R0, and runs its sign and first digit as a byte.
        ending = _carry_out_traced(m, INSTRUCTIONS[pack_number(m.registers[0]) >> 48], 0)
        if not m.error:
            _advance(m, ending)


def _while_stopped(m: State, instruction: Instruction) -> None:
    clock = m.clock
    ending = _carry_out(m, instruction, None)
    if ending is None:
        m.clock = clock
    elif ending is _CALL:
        m.returns = ()
        start(m)
    elif ending is _JUMP:
        # A search takes time, but only a program's time counts.
        m.clock = clock
    elif ending is _SKIP:
        m.step = wrapped(m.step + 1)
    elif ending is _RETURN:
        m.step, m.returns = 0, ()
    elif ending is _PAUSE:
        _pause_alone(m)


def _go_on_from_pause(m: State, ending: StepEnding | None) -> None:
    """In a PAUSE a key acts as a program step would, except that the pointer does not move on afterwards."""
    if ending is _JUMP or ending is _CALL:
        m.paused = False
    elif ending is _SKIP:
        m.step = wrapped(m.step + 1)
    elif ending is _RETURN and m.returns and not m.until_return:
        m.step, m.returns = m.returns[-1], m.returns[:-1]
    elif ending in (_RETURN, _STOP, _OVERFLOW):
        if ending is _OVERFLOW:
            # The real machine prints this result a second time.
            _trace_result(m)
        _advance(m, ending)


def _pause_alone(m: State) -> None:
    """A PAUSE outside a running program is over before any key or card can come."""
    m.merge = False
    _trace_result(m)


def _end_pause(m: State) -> None:
    m.paused, m.pending, m.merge, m.lift = False, (), False, True
    m.end_entry()
    m.step = wrapped(m.step + 1)
    _trace_result(m)


def run(m: State, limit: int) -> int:
    """Runs until the program stops, pauses or asks for a card, or for `limit` steps. Returns the steps run."""
    if m.wants_card:
        return 0
    if m.paused:
        _end_pause(m)
    memory = m.program.steps
    stretches = _stretches(memory) if limit > 1 and m.printer != "TRACE" else None
    elapsed = _time_to_run(memory, m.model)
    done = 0
    while m.running and done < limit and not (m.paused or m.to_write):
        first = m.step
        handlers, steps = stretches[first] if stretches else _NO_STRETCH
        if not (steps and steps[-1] - first < limit - done):
            run_step(m)
            done += 1
            continue
        ahead, failure = iter(handlers), None
        try:
            for handler in ahead:
                if (ending := handler(m)) is not None:
                    break
        except CalculatorError as error:
            failure = error
        # Working the step out afterwards is cheaper than counting on the way.
        step = steps[-1 - length_hint(ahead)]
        if failure:
            m.step = step
            _fail(m, failure, step)
        elif ending is not _JUMP and ending is not _CALL:
            m.step = step
            if ending is _OVERFLOW:
                _settle(m, INSTRUCTIONS[memory[step - 1]], ending, step)
            _advance(m, ending)
        m.clock += elapsed[step] - elapsed[first - 1]
        done += step - first + 1
    return done


@lru_cache(maxsize=16)
def _time_to_run(memory: bytes, model: str) -> list[int]:
    """Returns, for each n, the time of the first n steps, so that a whole stretch is timed by one subtraction."""
    return [0, *accumulate(INSTRUCTIONS[byte].cycles(model) * timing.CYCLE for byte in memory)]


@lru_cache(maxsize=16)
def _stretches(memory: bytes) -> list[_Stretch]:
    """Decodes, for each step, the handlers from there to the next that cannot go straight on.

    After an instruction that ends entry and enables lift, another such leaves nothing to settle, and most are such.
    Their handlers run bare, and so does the first digit of a number.
    """
    stretches = [_NO_STRETCH] * (STEPS + 2)
    # These are the same, as they run when there is nothing left to settle before them.
    at_rest = list(stretches)
    for step in range(STEPS, 0, -1):
        instruction = INSTRUCTIONS[memory[step - 1]]
        simple = instruction.effect is _ENABLES
        jumps = instruction.family in ("GTO", "GSB")
        rest = _NO_STRETCH if jumps or instruction is _RUN_STOP else (at_rest if simple else stretches)[step + 1]
        stretches[step] = rest.after(_settling(instruction, step), step)
        following = [INSTRUCTIONS[byte] for byte in memory[step : step + 2]] if instruction.family == "RCL" else []
        if len(following) == 2 and (three := shortcuts.for_three(instruction, *following)):
            at_rest[step] = at_rest[step + 3].after(three, step + 2)
        elif following and (pair := shortcuts.for_pair(instruction, following[0])):
            at_rest[step] = at_rest[step + 2].after(pair, step + 1)
        elif (simple and not jumps) or instruction.byte in _FIGURES:
            at_rest[step] = rest.after(instruction.handler, step)
        else:
            at_rest[step] = stretches[step]
    return stretches


def _settling(instruction: Instruction, step: int) -> Handler:
    own_work = instruction.handler

    def handler(m: State) -> StepEnding | None:
        # GTO and GSB search from the pointer.
        m.step = step
        ending = own_work(m)
        _settle(m, instruction, ending, step)
        return ending

    return handler


def run_step(m: State) -> StepEnding | None:
    """Runs the step at the pointer, as a running program takes it."""
    m.clock += INSTRUCTIONS[m.program.steps[(m.step or 1) - 1]].cycles(m.model) * timing.CYCLE
    ending = _carry_out_step(m)
    if not m.error:
        _advance(m, ending)
    return ending


def _carry_out_step(m: State) -> StepEnding | None:
    step = m.step = m.step or 1
    return _carry_out_traced(m, INSTRUCTIONS[m.program.steps[step - 1]], step)


def _carry_out_traced(m: State, instruction: Instruction, step: int) -> StepEnding | None:
    if m.printer == "TRACE":
        m.tape.append(printer.traced_line(step, instruction))
    return _carry_out(m, instruction, step)


def _carry_out(m: State, instruction: Instruction, step: int | None) -> StepEnding | None:
    traced = m.printer == "TRACE" and instruction.traced and not _edits_entry(m, instruction)
    try:
        ending = m.carry_out(instruction.handler, instruction.byte, step)
    except CalculatorError as error:
        _fail(m, error, step)
        return None
    _settle(m, instruction, ending, step)
    if traced:
        _trace_result(m)
    return ending


def _settle(m: State, instruction: Instruction, ending: StepEnding | None, step: int | None) -> None:
    """Does what every instruction does besides its own work."""
    effect = instruction.effect
    if effect is not _CONTINUES:
        m.unechoed = instruction is _CLX and _edits_entry(m, instruction)
        m.entry = ""
        if effect is _ENABLES:
            m.lift = True
        elif effect is _DISABLES:
            m.lift = False
    if ending is None:
        m.merge, m.overflow = False, None
    else:
        # MERGE lasts until the end of a PAUSE, which is how a program merges a card into itself.
        m.merge = ending is _MERGE or (m.merge and ending is _PAUSE)
        m.overflow = f"overflow in {instruction.mnemonic} {_place(step)}" if ending is _OVERFLOW else None


def _advance(m: State, ending: StepEnding | None) -> None:
    """Moves the pointer on after a program step."""
    if ending is not None:
        if ending is _JUMP or ending is _CALL:
            return
        if ending is _SKIP:
            m.step += 1
        elif ending is _PAUSE and m.running:
            m.paused = True
            return
        elif ending is _RETURN and m.returns:
            m.step, m.returns = m.returns[-1], m.returns[:-1]
            if m.until_return:
                m.halt()
        elif ending in (_RETURN, _STOP, _OVERFLOW):
            m.halt()
    m.step = m.step % STEPS + 1


def show_error(m: State, reason: str) -> None:
    m.error, m.overflow, m.merge = reason, None, False
    m.interrupt_entry()
    m.halt()
    if m.printer != "MAN":
        m.tape.append(printer.ERROR_LINE)


def _fail(m: State, error: CalculatorError, step: int | None) -> None:
    m.end_entry()
    show_error(m, f"{error} {_place(step)}")


def _place(step: int | None) -> str:
    return "from the keyboard" if step is None else f"at step {step:03d}"


def _edits_entry(m: State, instruction: Instruction) -> bool:
    """Returns whether this CHS or CLx only works on the number being keyed, which the printer passes over."""
    if instruction is _CLX:
        return bool(m.entry) or m.unechoed
    return instruction is _CHS and bool(m.entry)


def _trace_result(m: State) -> None:
    if m.printer == "TRACE":
        m.tape.append(printer.result_line(m))
