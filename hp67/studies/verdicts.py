"""This module judges a printed number against a computed one."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from hp67.scripts.expectations import rounds_to

# This is the most by which the calculator and numpy may differ and still agree.
TOLERANCE = 1e-4
# This is the share by which a value may stray from the one that its excuse pins. Rounding a pin to six digits takes up
# to half.
PIN_TOLERANCE = 1e-5

# This is what a check rests on, the strongest first:
#   emulator      the keystrokes were played
#   data          recomputed from the printed data or equations
#   mended-data   likewise, but an input had to be repaired or inferred
#   consistency   no fresh evidence: the number repeats or follows from other printed ones, or the check is circular
Basis = Literal["emulator", "data", "mended-data", "consistency"]


@dataclass(frozen=True)
class CheckedNumber:
    """`verdict` is `agrees`, `misprint`, `not-reproducible` or `differs`."""

    source: str
    quantity: str
    printed: str
    emulator: str | None
    reference: float | None
    verdict: str
    explanation: str | None
    basis: Basis


@dataclass(frozen=True)
class Excuse:
    """This is why a number is not as printed. It holds for one computed value, and only while its evidence does.

    `pinned` is that value, written out to six digits or more, and `evidence` whether the rest of what it says is true.
    """

    verdict: str
    pinned: float
    explanation: str
    evidence: bool = True

    def covers(self, value: float) -> bool:
        return self.evidence and math.isclose(value, self.pinned, rel_tol=PIN_TOLERANCE)


def misprint(correct: str, pinned: float, explanation: str, evidence: bool = True) -> Excuse:
    return Excuse("misprint", pinned, f"It should read {correct}. {explanation}", evidence and agrees(pinned, correct))


def agrees(value: float, printed: str) -> bool:
    """Returns whether the value rounds, half up, to the digits printed, or keeps to a bound such as `<0.001`."""
    if not math.isfinite(value):
        return False
    if printed.startswith("<"):
        return value < float(printed[1:])
    if printed.startswith(">"):
        return value > float(printed[1:])
    return rounds_to(Decimal(str(value)), Decimal(printed))


def judge(
    source: str,
    basis: Basis,
    quantity: str,
    printed: str,
    reference: float | None,
    excuse: Excuse | None = None,
    *,
    emulator: str | None = None,
    means: str | None = None,
) -> CheckedNumber:
    """A number that came off the calculator is held to the emulator's, and that to the reference if there is one.

    `means` is the number that a statement in words amounts to.
    """
    values = [float(value) for value in (emulator, reference) if value is not None]
    explanation: str | None
    if len(values) == 2 and not abs(values[0] - values[1]) <= TOLERANCE:
        verdict, explanation = "differs", f"The emulator and numpy are more than {TOLERANCE} apart."
    elif excuse is None:
        as_printed = agrees(values[0], means or printed)
        verdict, explanation = ("agrees", None) if as_printed else ("differs", "No explanation is on record.")
    elif all(map(excuse.covers, values)):
        verdict, explanation = excuse.verdict, excuse.explanation
    else:
        # Even if the value has moved onto the printed one, for then the record is wrong.
        verdict = "differs"
        explanation = f"The explanation on record, for {excuse.pinned}, no longer holds. It was: {excuse.explanation}"
    finite = float(reference) if reference is not None and math.isfinite(reference) else None
    return CheckedNumber(source, quantity, printed, emulator, finite, verdict, explanation, basis)
