"""A front end begins here, with a calculator, any state to resume, the cards to read and the scripts to play."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hp67.calculator import MAX_STEPS, Calculator
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.scripts.script import Script, read_scripts

if TYPE_CHECKING:
    from hp67.workspace.state_file import StateFile


class Startup(NamedTuple):
    calculator: Calculator
    # This is all the scripts as one, which is still to be played.
    script: Script
    state_file: "StateFile | None"


def start_up(
    card: Card,
    names: Sequence[str] = (),
    scripts: Sequence[str] = (),
    *,
    state: str | None = None,
    model: str | None = None,
    follows_notation: bool = False,
    printer: str | None = None,
    digits: int | None = None,
    max_steps: int = MAX_STEPS,
    confirm: Callable[[str], bool] | None = None,
) -> Startup:
    """Resumes from any state, and then reads the card that the files `names` hold between them.

    The model is the first of these that is known: `model`, a script's, the state's, the listing's `model:` line, with
    `follows_notation` the one whose keys the listing is written in, and the HP-97. `confirm` is asked before the card
    replaces a program that exists only in the state.
    """
    state_file = None
    if state is not None:
        # Imported here so that `hp67 run` without a state does not wait for the debugger.
        from hp67.workspace.state_file import StateFile

        state_file = StateFile(state)
    program = card.program or Program()
    cards_model = program.model or (program.notation if follows_notation else None)
    if printer not in (None, "MAN"):
        # Only the HP-97 has a printer to set.
        cards_model = None
    script = read_scripts(scripts, model, (state_file and state_file.model) or cards_model or "97")
    if state_file:
        calc = state_file.resume(script.model, printer, digits=digits, max_steps=max_steps)
        state_file.load_card(calc, card, names, confirm)
    else:
        calc = Calculator(script.model, printer or "MAN", digits=digits, max_steps=max_steps)
        calc.load(card)
    return Startup(calc, script, state_file)


def with_keys(script: Script, keys: str, calc: Calculator) -> Script:
    """Returns the script with key text at its end, read for the calculator that is to play it."""
    return script.followed_by(keys, calc.machine)
