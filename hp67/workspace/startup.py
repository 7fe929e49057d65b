"""How a front end begins: with a calculator, any state to resume, the cards to read and the scripts to play."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hp67.calculator import MAX_STEPS, Calculator
from hp67.machine.card import Card
from hp67.scripts.script import Script, read_scripts

if TYPE_CHECKING:
    from hp67.workspace.state_file import StateFile


class Startup(NamedTuple):
    calculator: Calculator
    # All the scripts as one, which is still to be played.
    script: Script
    state_file: "StateFile | None"


def start_up(
    card: Card,
    names: Sequence[str] = (),
    scripts: Sequence[str] = (),
    *,
    state: str | None = None,
    model: str | None = None,
    usual_model: str = "97",
    printer: str | None = None,
    digits: int | None = None,
    max_steps: int = MAX_STEPS,
    confirm: Callable[[str], bool] | None = None,
) -> Startup:
    """Resumes from any state, and then reads the card that the files `names` hold between them.

    The model is the first of these that is known: `model`, a script's, the state's, and `usual_model`. `confirm` is
    asked before the card replaces a program that exists only in the state.
    """
    state_file = None
    if state is not None:
        # Imported here so that `hp67 run` without a state does not wait for the debugger.
        from hp67.workspace.state_file import StateFile

        state_file = StateFile(state)
    script = read_scripts(scripts, model, (state_file and state_file.model) or usual_model)
    if state_file:
        calc = state_file.resume(script.model, printer, digits=digits, max_steps=max_steps)
        state_file.load_card(calc, card, names, confirm)
    else:
        calc = Calculator(script.model, printer or "MAN", digits=digits, max_steps=max_steps)
        calc.load(card)
    return Startup(calc, script, state_file)
