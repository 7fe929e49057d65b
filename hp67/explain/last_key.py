"""Playing keys on a recording calculator, and explaining the last that ran a program."""

from collections.abc import Iterable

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


def number_name(name: str) -> str:
    if (canonical := quantities.canonical(name)) not in HOLDERS:
        raise InputError(f"{canonical} is a flag, and only a number can be explained. Name a register, or X.")
    return canonical


def explain_last_key(card: Program | Card, script: Script, of: Iterable[str], digits: int | None) -> Explanation:
    names = dict.fromkeys(map(number_name, of))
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
    return Explanation(examine(recorder.record, run, {name: after[name] for name in names}), failures)
