"""This module plays keys on a recording calculator, and explains the last that ran a program."""

import re
from collections.abc import Iterable
from dataclasses import replace

from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.errors import InputError
from hp67.explain.explanation import Explanation
from hp67.explain.findings import examine
from hp67.explain.record import HOLDERS
from hp67.explain.recorder import Recorder
from hp67.machine import quantities
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.scripts.script import Script

_PRINTED = re.compile(r"[Pp][1-9][0-9]*")


def number_name(name: str) -> str:
    try:
        canonical = quantities.canonical(name)
    except InputError:
        raise InputError(f"'{name}' is not a register. Use X, Y, Z, T, LASTX, R0-R9, S0-S9, RA-RE or I.") from None
    if canonical not in HOLDERS:
        raise InputError(f"{canonical} is a flag, and only a number can be explained. Name a register, or X.")
    return canonical


def explain_last_key(card: Program | Card, script: Script, of: Iterable[str], digits: int | None) -> Explanation:
    names = dict.fromkeys(name.upper() if _PRINTED.fullmatch(name) else number_name(name) for name in of)
    calc = Calculator(script.model, digits=digits)
    calc.machine = recorder = Recorder(script.model, calc.machine.arithmetic)
    calc.load(card)
    failures = [outcome.complaint for outcome in calc.play(script) if outcome.verdict == "differs"]

    run = recorder.record.runs[-1]
    if not run.name:
        reason = f"The keys ended in Error: {calc.error}." if calc.error else "Press one that does, such as A or R/S."
        raise InputError(f"No key ran a program, so there is nothing to explain. {reason}")
    after = dict(zip(HOLDERS, run.end.numbers, strict=True))
    if calc.error and calc.error != run.failure:
        failures.append(f"The keys after it ended in Error: {calc.error}.")
    if calc.limit_reached:
        failures.append(calc.limit_reached)
    elif calc.running:
        failures.append(f"The program is waiting for a card at step {calc.step:03d}, and has not finished.")
    picked = {name: after[name] for name in names if name in after}
    found = examine(recorder.record, run, picked, [name for name in names if name not in after])
    if calc.x != after["X"] and (not names or "X" in names):
        later = f"Later keys left {all_digits(calc.x)} in X. They started no program, and are not explained."
        found = replace(found, later=later)
    return Explanation(found, failures)
