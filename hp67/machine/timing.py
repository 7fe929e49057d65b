"""This module has the times that the real machine takes, beyond the cycles of each step in the instruction table.

A cycle is one word time of the processor. `State.clock` counts hundredths of one, so that every cost is whole.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from hp67.machine.program import STEPS

CYCLE = 100
START_OF_RUN = 550 * CYCLE

# A cycle is 56 periods of a clock that is nominally 185 kHz.
_CYCLE_SECONDS = Fraction(56, 185_000)
# A search reads memory in rows of seven steps, hurries over an empty row, and looks closely at bytes from F0 up.
_ROW = 7
_FIRST_LABEL_BYTE = 0xF0
_PASS_STEP, _PASS_EMPTY_STEP, _LOOK_AT_LABEL = 450, 160, 2200
_COUNT_STEP = 65


def seconds(clock: int) -> Fraction:
    return clock * _CYCLE_SECONDS / CYCLE


def search(memory: bytes, start: int, found: int) -> int:
    """Returns the time from a GTO or GSB to its label. If `found` is 0, the search goes the whole way round."""
    passed = _time_to_pass(memory)
    if not found:
        return passed[STEPS]
    return passed[found - 1] - passed[start - 1] + (passed[STEPS] if found < start else 0)


def jump_back(destination: int) -> int:
    """Returns the time of a jump by a negative I, which needs no search."""
    return _COUNT_STEP * (STEPS - destination)


@lru_cache(maxsize=16)
def _time_to_pass(memory: bytes) -> list[int]:
    """Returns, for each n, what a search spends on the first n steps."""
    rows = [memory[start : start + _ROW] for start in range(0, STEPS, _ROW)]
    return [0, *accumulate(_time_at(byte, row) for row in rows for byte in row)]


def _time_at(byte: int, row: bytes) -> int:
    if not any(row):
        return _PASS_EMPTY_STEP
    return _PASS_STEP + _LOOK_AT_LABEL if byte >= _FIRST_LABEL_BYTE else _PASS_STEP
