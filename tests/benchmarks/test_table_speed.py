"""A sweep of 10,000 values through `Calculator.function`, against pressing the same keys by their keycodes."""

import time

import numpy as np
import pytest

from hp67 import Calculator, parse_program
from hp67.scripts.keytext import KeyText

CARD_2 = "card pauly-gaschuetz-1979/card-2  20 STO A  .7 STO 4  .38 CHS STO 5  .18 STO 6  .9 STO 7"


def card_2():
    calc = Calculator()
    calc.keys(CARD_2)
    return calc


def three_steps():
    calc = Calculator()
    calc.load(parse_program("LBL C\nX²\nRTN"))
    return calc


@pytest.mark.parametrize("make", [card_2, three_steps])
def test_sweep(benchmark, make):
    values = np.linspace(0, 2, 50 if benchmark.disabled else 10_000)
    calc = make()
    function = calc.function("{t} C")
    presses = [[key for word in KeyText("97").words(f"{t} C") for key in word.keys] for t in values]
    pressed, baselines = [], []

    def press_the_keys():
        start = time.perf_counter()
        pressed.clear()
        for keys in presses:
            for key in keys:
                calc.press(key)
            pressed.append(float(calc.x))
        baselines.append(time.perf_counter() - start)

    benchmark.extra_info.update(units=1, baselines=baselines)
    swept = benchmark.pedantic(lambda: function(values), setup=press_the_keys, rounds=7)
    assert swept.tolist() == pressed
