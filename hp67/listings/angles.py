"""A listing with no status runs in degrees. This module finds the signs that it was written for another mode."""

import re
from collections.abc import Iterator, Sequence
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
    "GRD": re.compile(r"\bGRA?D\b|(?i:\bgrad(?:ian)?s\b|\bgra?d mode\b)"),
}
_DEGREES = re.compile(r"\bDEG\b|(?i:\bdegrees?\b)|°")
# These leave in X something that is no longer a multiple of what was there.
_FUNCTIONS = (
    *("1/X", "X²", "√X", "LN", "eˣ", "LOG", "10ˣ", "N!", "INT", "FRC", "%CH", "Σ+", "Σ-", "R→D", "→HMS", "HMS→"),
    *_USES_THE_MODE,
)
# This bounds the search in a program with many branches. Card I takes fewer than a thousand.
_MOST_VISITS = 20_000


def angle_findings(whole: Contents) -> Iterator[Finding]:
    """Yields at most one warning, for a card that has no status."""
    steps = whole.steps
    names = [step.instruction.mnemonic if step.instruction else "" for step in steps]
    users = [index for index, name in enumerate(names) if name in _USES_THE_MODE]
    if whole.status or not users:
        return
    flow = ControlFlow(steps)
    fed = _fed_with_pi(flow) if "Pi" in names or "D→R" in names else []
    for index in fed:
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
    named = [(mode, found[0]) for mode, words in _MODE_WORDS.items() if (found := words.search(prose))]
    # A program that converts angles, or whose text names several modes, speaks of them for another reason.
    converts = any(name in _CONVERSIONS for name in names) or _DEGREES.search(prose)
    says_mode = len(named) == 1 and re.search(rf"(?i)(?:set|select|switch to) {named[0][1]}|{named[0][1]} mode", prose)
    return named[0] if len(named) == 1 and (says_mode or not converts) else None


class _Multiples(NamedTuple):
    """This says which numbers are multiples of π, or sums with one, at a point in a program."""

    # These are X, Y, Z and T.
    stack: tuple[bool, ...]
    registers: frozenset[str]
    last_x: bool = False
    # The next number lifts the stack, or else replaces X.
    lifts: bool = True
    keying: bool = False


def _fed_with_pi(flow: ControlFlow) -> list[int]:
    """Follows every way through the program from each label, and returns the steps that take π in an angle."""
    fed: set[int] = set()
    # One key may store 2π for another, so the second pass begins with what the first left in the registers.
    left = _follow(flow, frozenset(), fed)
    if left:
        _follow(flow, left, fed)
    return sorted(fed)


def _follow(flow: ControlFlow, registers: frozenset[str], fed: set[int]) -> frozenset[str]:
    """Adds to `fed`, and returns the registers that hold a multiple of π when the program stops."""
    start = _Multiples((False,) * 4, registers)
    waiting: list[tuple[int, _Multiples, tuple[int, ...]]] = [(index, start, ()) for index in (0, *flow.labels)]
    seen: set[tuple[int, _Multiples, tuple[int, ...]]] = set()
    left = frozenset[str]()
    while waiting and len(seen) < _MOST_VISITS:
        visit = index, known, returns = waiting.pop()
        if visit in seen or index >= len(flow.instructions):
            continue
        seen.add(visit)
        step = flow.instructions[index]
        if (step.mnemonic in _TRIGONOMETRY and known.stack[0]) or (step.mnemonic == "→R" and known.stack[1]):
            fed.add(index)
        known = _after(step, known)
        if step.mnemonic == "R/S" or (step.mnemonic == "RTN" and not returns):
            left |= known.registers
        if step.mnemonic == "RTN":
            waiting += [(back, known, returns[1:]) for back in returns[:1]]
        elif step.family == "GSB" and (target := flow.target(index)) is not None:
            waiting.append((target, known, (index + 1, *returns)[:MAX_RETURNS]))
        else:
            waiting += [(following, known, returns) for following in flow.next_steps(index)]
    return left


def _after(step: Instruction, known: _Multiples) -> _Multiples:
    x, name, registers = known.stack[0], step.mnemonic, known.registers
    keys = step.family == "digit" or name in (".", "EEX")
    if name == "CHS" or (keys and known.keying):
        return known
    known = known._replace(keying=keys, lifts=step.effect is not Effect.DISABLES, stack=_stack_after(step, known, keys))
    if step.family == "STO":
        return known._replace(registers=registers | {step.operand} if x else registers - {step.operand})
    if step.family in ("ST+", "ST-", "ST×") and x:
        return known._replace(registers=registers | {step.operand})
    if name in ("CLRG", "P⇄S"):
        return known._replace(registers=frozenset())
    return known._replace(last_x=x) if name in (*_FUNCTIONS, "+", "-", "×", "÷", "Yˣ") else known


def _stack_after(step: Instruction, known: _Multiples, keys: bool) -> tuple[bool, ...]:
    x, y, z, t = known.stack
    name = step.mnemonic
    if keys or step.family == "RCL" or name in ("Pi", "LSTX"):
        recalled = step.family == "RCL" and step.operand != "i" and step.operand in known.registers
        new = name == "Pi" or recalled or (name == "LSTX" and known.last_x)
        return (new, x, y, z) if known.lifts else (new, y, z, t)
    # After a stop, the user has probably keyed a new number.
    if name in (*_FUNCTIONS, "CLX", "R/S", "X⇄I"):
        return False, y and name not in ("→P", "→R"), z, t
    moves = {
        **dict.fromkeys(("+", "-", "×"), (x or y, z, t, t)),
        "÷": (y and not x, z, t, t),
        "Yˣ": (False, z, t, t),
        "D→R": (True, y, z, t),
        "ENT↑": (x, x, y, z),
        "X⇄Y": (y, x, z, t),
        "R↓": (y, z, t, x),
        "R↑": (t, x, y, z),
    }
    return moves.get(name, known.stack)
