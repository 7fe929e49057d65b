"""A listing with no status runs in degrees. This module finds the signs that it was written for another mode."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hp67.listings.contents import Contents, Finding, Step, Trouble, quoted
from hp67.listings.control_flow import ControlFlow
from hp67.machine.control import MAX_RETURNS
from hp67.machine.instructions import Effect, Instruction

_TRIGONOMETRY = ("SIN", "COS", "TAN")
_USES_THE_MODE = (*_TRIGONOMETRY, "SIN⁻¹", "COS⁻¹", "TAN⁻¹", "→P", "→R")
_MODE_STEPS = ("DEG", "RAD", "GRAD")
_CONVERSIONS = ("D→R", "R→D")
_MODE_WORDS = {
    "RAD": re.compile(r"\bRAD\b|(?i:\bradians?\b|\brad mode\b|\b(?:in|to|set|mode:?|press [fh]?) ?rad\b)"),
    "GRD": re.compile(r"\bGRA?D\b|(?i:\bgrad(?:ian)?s\b|\bin gons?\b|\bgra?d mode\b)"),
}
# In "radians, not degrees" only the first is named.
_DENIED = re.compile(r"\b(?:not|never|rather than|instead of) (?:in )?\w+", re.IGNORECASE)
_DEGREES = re.compile(r"\bDEG\b|(?i:\bdegrees?\b)|°")
# These leave in X something that is no longer a multiple of what was there.
_FUNCTIONS = (
    *("X²", "√X", "LN", "eˣ", "LOG", "10ˣ", "N!", "INT", "FRC", "%CH", "Σ+", "Σ-", "R→D", "→HMS", "HMS→"),
    *_USES_THE_MODE,
)
_ARITHMETIC = ("+", "-", "×", "÷")
_OTHER_BANK = str.maketrans("RS", "SR")
# Programs key these in digits. Each has its power of π.
_CONSTANTS = {math.pi: 1, math.tau: 1, math.pi / 2: 1, math.pi / 4: 1, math.pi / 180: 1, 180 / math.pi: -1}
# Such a number is right to its last place, or to this many, and has at least three good digits.
_MOST_DECIMALS, _WIDEST_ERROR = 6, 0.001
# This bounds the search in a program with many branches. Card I takes fewer than a thousand.
_MOST_VISITS = 20_000

# Each register that has π in it is here, with the power.
_Registers = frozenset[tuple[str, int]]


def angle_findings(whole: Contents) -> Iterator[Finding]:
    """Yields at most one warning, for a card that has no status."""
    steps = whole.steps
    names = [step.instruction.mnemonic if step.instruction else "" for step in steps]
    users = [index for index, name in enumerate(names) if name in _USES_THE_MODE]
    if whole.status or not users:
        return
    for index in _fed_with_pi(ControlFlow(steps)):
        if not _mode_is_set(index, names):
            yield _finding(steps[index], "is given a multiple of π", "RAD")
            return
    if not any(name in _MODE_STEPS for name in names) and (named := _named_mode(whole, names)):
        yield _finding(steps[users[0]], f"depends on the angle mode, and the text says {quoted(named[1])}", named[0])


def _finding(step: Step, sign: str, mode: str) -> Finding:
    name = step.instruction.mnemonic if step.instruction else ""
    message = (
        f"step {step.number:03d}, {name}, {sign}. The listing has no status, so it runs in DEG. "
        f"Add the line 'status: {mode}' at the top, or 'status: DEG' if degrees are meant."
    )
    return Finding(Trouble.NO_STATUS, step.source, step.line, message)


def _mode_is_set(index: int, names: Sequence[str]) -> bool:
    """Returns whether the program may have set the mode by then: earlier in this routine, or in another."""
    start = max((at for at in range(index) if names[at] == "RTN"), default=0)
    stop = next((at for at in range(index, len(names)) if names[at] == "RTN"), len(names))
    elsewhere = (*names[:start], *names[stop:])
    return any(name in _MODE_STEPS for name in names[start:index]) or "RAD" in elsewhere or "GRAD" in elsewhere


def _named_mode(whole: Contents, names: Sequence[str]) -> tuple[str, str] | None:
    """Returns the one mode other than DEG that the prose names, and the words that name it."""
    texts = [whole.title, *whole.captions.values(), *whole.register_names.values(), whole.closing]
    prose = "\n".join([*texts, *(text for step in whole.steps for text in (step.heading, step.comment))])
    prose = _DENIED.sub("", prose)
    named = [(mode, found[0]) for mode, words in _MODE_WORDS.items() if (found := words.search(prose))]
    # A program that converts angles, or whose text names several modes, speaks of them for another reason.
    converts = any(name in _CONVERSIONS for name in names) or _DEGREES.search(prose)
    says_mode = len(named) == 1 and re.search(rf"(?i)(?:set|select|switch to) {named[0][1]}|{named[0][1]} mode", prose)
    return named[0] if len(named) == 1 and (says_mode or not converts) else None


class _PowersOfPi(NamedTuple):
    """This has the power of π in each number, at a point in a program. It is 1 for 2π or x + π, and -1 for 180/π."""

    # These are X, Y, Z and T.
    stack: tuple[int, ...]
    registers: _Registers
    last_x: int = 0
    # The next number lifts the stack, or else replaces X.
    lifts: bool = True
    keying: bool = False


def _typed_powers(steps: Sequence[Instruction]) -> dict[int, int]:
    """Returns the power of π in each number such as 3.1416 that is keyed in digits, by its first step's index."""
    powers = {}
    keyed = "".join(step.mnemonic if step.family == "digit" or step.mnemonic == "." else " " for step in steps)
    for number in re.finditer(r"\d*\.(\d{2,})", keyed):
        # With two decimals, as in 1.57, only π and 2π themselves are known well enough.
        known = _CONSTANTS if len(number[1]) > 2 else {math.pi: 1, math.tau: 1}
        for value, power in known.items():
            if abs(float(number[0]) - value) < min(10 ** -len(number[1][:_MOST_DECIMALS]), value * _WIDEST_ERROR):
                powers[number.start()] = power
    return powers


def _fed_with_pi(flow: ControlFlow) -> list[int]:
    """Follows every way through the program from each label, and returns the steps that take π in an angle."""
    typed = _typed_powers(flow.instructions)
    if not (typed or any(step.mnemonic in ("Pi", "D→R") for step in flow.instructions)):
        return []
    fed: set[int] = set()
    # One key may store 2π for another, so the second pass begins with what the first left in the registers.
    left = _follow(flow, typed, frozenset(), fed)
    if left:
        _follow(flow, typed, left, fed)
    return sorted(fed)


def _follow(flow: ControlFlow, typed: Mapping[int, int], registers: _Registers, fed: set[int]) -> _Registers:
    """Adds to `fed`, and returns the registers that have π in them when the program stops."""
    start = _PowersOfPi((0,) * 4, registers)
    waiting: list[tuple[int, _PowersOfPi, tuple[int, ...]]] = [(index, start, ()) for index in (0, *flow.labels)]
    seen: set[tuple[int, _PowersOfPi, tuple[int, ...]]] = set()
    left: _Registers = frozenset()
    while waiting and len(seen) < _MOST_VISITS:
        visit = index, known, returns = waiting.pop()
        if visit in seen or index >= len(flow.instructions):
            continue
        seen.add(visit)
        step = flow.instructions[index]
        x, y, *_ = known.stack
        if (step.mnemonic in _TRIGONOMETRY and x > 0) or (step.mnemonic == "→R" and y > 0):
            fed.add(index)
        known = _after(step, known, typed.get(index, 0))
        if step.mnemonic == "R/S" or (step.mnemonic == "RTN" and not returns):
            left |= known.registers
        if step.mnemonic == "RTN":
            waiting += [(back, known, returns[1:]) for back in returns[:1]]
        elif step.family == "GSB" and (target := flow.target(index)) is not None:
            waiting.append((target, known, (index + 1, *returns)[:MAX_RETURNS]))
        else:
            waiting += [(following, known, returns) for following in flow.next_steps(index)]
    return left


def _after(step: Instruction, known: _PowersOfPi, typed: int) -> _PowersOfPi:
    """`typed` is the power of π in the number that this step begins to key, if it does."""
    x, name = known.stack[0], step.mnemonic
    keys = step.family == "digit" or name in (".", "EEX")
    if name == "CHS" or (keys and known.keying):
        return known
    held = dict(sorted(known.registers))
    recalled = held.get(_register(step.operand), 0) if step.family == "RCL" else None
    new = typed if keys else {"Pi": 1, "LSTX": known.last_x}.get(name, recalled)
    return _PowersOfPi(
        _stack_after(name, known, new, held.get("I", 0)),
        frozenset((register, power) for register, power in _registers_after(step, x, held).items() if power),
        x if name in (*_FUNCTIONS, "1/X", *_ARITHMETIC, "Yˣ") else known.last_x,
        step.effect is not Effect.DISABLES,
        keys,
    )


def _register(operand: str) -> str:
    return f"R{operand}" if operand.isdecimal() else operand


def _registers_after(step: Instruction, x: int, held: dict[str, int]) -> dict[str, int]:
    register = _register(step.operand)
    if step.family == "STO" or step.mnemonic == "X⇄I":
        return held | {register if step.family == "STO" else "I": x}
    if step.family in ("ST+", "ST-", "ST×", "ST÷"):
        return held | {register: _combined(held.get(register, 0), step.family[-1], x)}
    if step.mnemonic == "P⇄S":
        return {name.translate(_OTHER_BANK): power for name, power in held.items()}
    return {name: power for name, power in held.items() if step.mnemonic != "CLRG" or name.startswith("S")}


def _combined(left: int, sign: str, right: int) -> int:
    power = {"×": left + right, "÷": left - right}.get(sign, max(left, right))
    # A loop must not raise the power for ever.
    return max(-1, min(power, 1))


def _stack_after(name: str, known: _PowersOfPi, new: int | None, in_i: int) -> tuple[int, ...]:
    """`new` is the power in the number that the step puts on the stack, if it puts one there."""
    x, y, z, t = known.stack
    if new is not None:
        return (new, x, y, z) if known.lifts else (new, y, z, t)
    if name in _ARITHMETIC:
        return _combined(y, name, x), z, t, t
    # After a stop, the user has probably keyed a new number.
    if name in (*_FUNCTIONS, "CLX", "R/S"):
        return 0, 0 if name in ("→P", "→R") else y, z, t
    moves = {
        "1/X": (-x, y, z, t),
        "X⇄I": (in_i, y, z, t),
        "Yˣ": (0, z, t, t),
        "D→R": (1, y, z, t),
        "ENT↑": (x, x, y, z),
        "X⇄Y": (y, x, z, t),
        "R↓": (y, z, t, x),
        "R↑": (t, x, y, z),
    }
    return moves.get(name, known.stack)
