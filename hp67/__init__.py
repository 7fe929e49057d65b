"""An HP-67/97 that is exact to the last digit. What `__all__` names is public; the modules behind it are not."""

from hp67.calculator import Calculator
from hp67.cards import Proofreading, parse_program, proofread, proofread_text, read_card, read_program, write_card
from hp67.errors import InputError, InputWarning, ProgramError, StepLimitWarning
from hp67.machine.card import Card, Side
from hp67.machine.program import Program, Status

__version__ = "0.1.0"

__all__ = [
    "Calculator",
    "Card",
    "InputError",
    "InputWarning",
    "Program",
    "ProgramError",
    "Proofreading",
    "Side",
    "Status",
    "StepLimitWarning",
    "__version__",
    "parse_program",
    "proofread",
    "proofread_text",
    "read_card",
    "read_program",
    "write_card",
]
