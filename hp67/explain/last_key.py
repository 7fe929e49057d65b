"""This module plays keys on a recording calculator, and explains the last that ran a program."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from hp67.arithmetic.numbers import all_digits
from hp67.calculator import Calculator
from hp67.errors import InputError
from hp67.explain.explanation import Explanation
from hp67.explain.findings import examine
from hp67.explain.record import HOLDERS
from hp67.explain.recorder import Recorder
from hp67.explain.register_names import formula_name
from hp67.machine import quantities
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


def explain_last_key(
    calc: Calculator, script: Script, of: Iterable[str], was_in_use: bool, on_write: Callable[[str], None] | None
) -> Explanation:
    """Plays the script on `calc`, whose machine it replaces. The past of one that `was_in_use` is not known."""
    recorder = Recorder(calc.model, calc.machine.arithmetic)
    recorder.tape, recorder.shown = calc.tape, calc.shown
    held_numbers = recorder.follow(calc.machine.snapshot())
    calc.machine = recorder
    failures = [outcome.complaint for outcome in calc.play(script, on_write=on_write) if outcome.verdict == "differs"]

    run = recorder.record.runs[-1]
    if not run.name:
        raise InputError(f"No key ran a program, so there is nothing to explain. {_advice(calc, was_in_use)}")
    if calc.error and calc.error != run.failure:
        failures.append(f"The keys after it ended in Error: {calc.error}.")
    if calc.limit_reached:
        failures.append(calc.limit_reached)
    elif calc.running:
        failures.append(f"The program is waiting for a card at step {calc.step:03d}, and has not finished.")
    names = dict.fromkeys(_result_name(name, run.end.register_names) for name in of)
    after = dict(zip(HOLDERS, run.end.numbers, strict=True))
    picked = {name: after[name] for name in names if name in after}
    found = examine(recorder.record, run, picked, [name for name in names if name not in after])
    if calc.x != after["X"] and (not names or "X" in names):
        later = f"Later keys left {all_digits(calc.x)} in X. They started no program, and are not explained."
        found = replace(found, later=later)
    if was_in_use and held_numbers:
        found = replace(
            found, warnings=["The numbers that the calculator already held count as exact.", *found.warnings]
        )
    return Explanation(found, failures)


def _advice(calc: Calculator, was_in_use: bool) -> str:
    if calc.error:
        return f"The keys ended in Error: {calc.error}."
    if was_in_use:
        return 'A calculator does not remember its keys, so give the one to explain, as in explain(calc, "A").'
    return "Press one that does, such as A or R/S."


def _result_name(name: str, register_names: Mapping[str, str]) -> str:
    """Returns X, a register or a printed number such as P2. A register may be given by the card's name for it."""
    by_name = {formula_name(given): register for register, given in register_names.items()}
    if name in by_name and name not in HOLDERS:
        return by_name[name]
    return name.upper() if _PRINTED.fullmatch(name) else number_name(name)
