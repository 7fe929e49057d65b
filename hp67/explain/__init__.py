"""This package records where each number came from. Formulas and accuracy are two views of that one record."""

from collections.abc import Callable, Iterable
from copy import copy

from hp67.calculator import Calculator
from hp67.cards import read_card
from hp67.errors import InputError
from hp67.explain.explanation import Explanation
from hp67.explain.last_key import explain_last_key
from hp67.files import StrPath
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.scripts.script import read_scripts

__all__ = ["Explanation", "explain"]


def explain(
    program: Program | Card | Calculator | StrPath | None = None,
    keys: str = "",
    *,
    script: StrPath | None = None,
    of: str | Iterable[str] = (),
    model: str | None = None,
    digits: int | None = None,
    on_write: Callable[[str], None] | None = None,
) -> Explanation:
    """Switches on, reads the program, plays the script and then the keys, and explains the last key that ran a program.

    Given a `Calculator`, it presses the keys on a copy of it. The results are X, each printed number and each changed
    register, or else those that `of` names, such as "R4". `on_write` is told of each file that the script writes.
    """
    scripts = [script] if script else []
    if isinstance(program, Calculator):
        if model is not None or digits is not None:
            raise InputError("A Calculator has its own model and digits. Leave out model= and digits=.")
        played = read_scripts(scripts, program.model)
        calc = copy(program)
    else:
        model = None if model is None else Calculator(model).model
        card = Card() if program is None else program if isinstance(program, Program | Card) else read_card(program)
        listed = card if isinstance(card, Program) else card.program or Program()
        played = read_scripts(scripts, model, listed.model or "97")
        calc = Calculator(played.model, digits=digits)
        calc.load(card)
    names = " ".join([of] if isinstance(of, str) else of).replace(",", " ").split()
    was_in_use = isinstance(program, Calculator)
    return explain_last_key(calc, played.followed_by(keys, calc.machine), names, was_in_use, on_write)
