"""This module plays a keystroke script as a check, and says if anything kept it from checking."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

from hp67.calculator import MAX_STEPS, Calculator
from hp67.errors import StepLimitWarning
from hp67.scripts.actions import OnPause
from hp67.scripts.expectations import Expectation, Outcome
from hp67.scripts.script import Script, read_script


@dataclass(frozen=True)
class PlayedScript:
    script: Script
    outcomes: list[Outcome]
    # This is why the script fails whatever its outcomes are.
    failure: str | None


def replay(
    path: str, model: str | None = None, max_steps: int = MAX_STEPS, on_write: Callable[[str], None] | None = None
) -> PlayedScript:
    script = read_script(path, model)
    calculator = Calculator(script.model, max_steps=max_steps)
    with warnings.catch_warnings():
        # Here it is a failure, not a warning.
        warnings.simplefilter("ignore", StepLimitWarning)
        outcomes = calculator.play(script, on_write=on_write)
    failure = _failure(script, calculator, len(outcomes))
    return PlayedScript(script, outcomes, failure and f"{path}: {failure}")


def _failure(script: Script, calculator: Calculator, checked: int) -> str | None:
    if calculator.limit_reached:
        return f"{calculator.limit_reached} The rest of the script was not played. If it needs more, raise --max-steps."
    if calculator.error and not _ends_by_expecting_a_display(script):
        return f"the calculator ends in Error: {calculator.error}. If it should, end with 'expect DISPLAY Error'."
    if unchecked := _expectations(script) - checked:
        return f"no PAUSE came for {unchecked} of its expectations. Check the 'on-pause' lines."
    if not checked:
        return "the script expects nothing, so nothing was verified. Add a line such as 'expect X 1.25'."
    return None


def _ends_by_expecting_a_display(script: Script) -> bool:
    closing = takewhile(lambda action: isinstance(action, Expectation), reversed(script.actions))
    return any(isinstance(action, Expectation) and action.what == "DISPLAY" for action in closing)


def _expectations(script: Script) -> int:
    nested = (inner for action in script.actions if isinstance(action, OnPause) for inner in action.actions)
    return sum(isinstance(action, Expectation) for action in (*script.actions, *nested))
