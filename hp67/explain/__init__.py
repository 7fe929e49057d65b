"""This package records where each number came from. Formulas and accuracy are two views of that one record."""

from collections.abc import Iterable

from hp67.calculator import Calculator
from hp67.cards import read_card
from hp67.explain.explanation import Explanation
from hp67.explain.last_key import explain_last_key
from hp67.files import StrPath
from hp67.machine.card import Card
from hp67.machine.program import Program
from hp67.scripts.script import Script, read_script

__all__ = ["Explanation", "explain"]


def explain(
    program: Program | Card | StrPath | None = None,
    keys: str = "",
    *,
    script: StrPath | None = None,
    of: str | Iterable[str] = (),
    model: str | None = None,
    digits: int | None = None,
) -> Explanation:
    """Switches on, reads the program, plays the script and then the keys, and explains the last key that ran a program.

    The results are X, each printed number and each changed register, or else those that `of` names, such as "R4".
    """
    model = None if model is None else Calculator(model).model
    scripted = read_script(script, model) if script else Script(model or "97", ())
    played = scripted.followed_by(keys)
    if not isinstance(program, Program | Card):
        program = Card() if program is None else read_card(program)
    names = " ".join([of] if isinstance(of, str) else of).replace(",", " ").split()
    return explain_last_key(program, played, names, digits)
