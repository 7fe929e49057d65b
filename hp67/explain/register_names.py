"""This module chooses how a formula calls the values in the registers that a card has named."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from decimal import Decimal

from hp67.explain.record import ProgramRun
from hp67.explain.terms import Term

# A name ends where a remark on it begins, as in "rate, in per cent" or "length (cm)".
_REMARK = re.compile(r"[,;:]|\s[(\[]")
# In a formula, these would read as signs or as the end of the name.
_NOT_IN_A_NAME = re.compile(r"[\s\-−+*·×/÷^=<>≤≥≠()\[\]]+")
_WORD = re.compile(r"[\w∞]+")


class RegisterNames:
    """`after` has the name of each named register after the run. `terms` has the name of each value in one.

    The value that a register had before the run is `old_rate` if the run has left a new `rate`.
    """

    def __init__(self, run: ProgramRun, results: Mapping[str, Term], taken: Collection[str]) -> None:
        """No name is used that could be mistaken for another, or for one of those that are `taken`."""
        elsewhere = _words_of_other_keys(run)
        self.after = {
            register: name
            for register, name in _usable(run.end.register_names, taken).items()
            if name not in elsewhere or register not in results
        }
        before = {register.lower(): name for register, name in _usable(run.start.register_names, taken).items()}
        left = {name: results.get(register, register.lower()) for register, name in self.after.items()}
        self.inputs: dict[Term, str] = {
            holder: name if left.get(name, holder) == holder else f"old_{name}" for holder, name in before.items()
        }
        self.terms = dict(self.inputs)
        for register, name in self.after.items():
            # A constant reads best as itself, and a register that the run left alone has no formula.
            if not isinstance(left[name], Decimal) and left[name] != register.lower():
                self.terms.setdefault(left[name], name)


def formula_name(name: str) -> str:
    """Returns a register's name as one word."""
    return _NOT_IN_A_NAME.sub("_", _REMARK.split(name)[0]).strip("_")


def _words_of_other_keys(run: ProgramRun) -> set[str]:
    """Returns the words that only the captions of other keys have, as their inputs or their results.

    If key E is captioned "→ K" and key A "→ R²", then whatever key A leaves in the register named K may not be K.
    """
    if run.label not in run.captions:
        return set()
    return set(_WORD.findall(" ".join(run.captions.values()))) - set(_WORD.findall(run.captions[run.label]))


def _usable(names: Mapping[str, str], taken: Collection[str]) -> dict[str, str]:
    words = {register: formula_name(name) for register, name in names.items()}
    counts = Counter(words.values())
    return {
        register: word
        for register, word in words.items()
        if word[:1].isalpha() and counts[word] == 1 and word not in taken and word not in ("pi", "π")
    }
