"""The cost of a program step, in ten-digit `decimal` multiplications.

A processor's speed drifts from second to second, so the baseline is timed just before each round.
"""

import decimal
import time
import tracemalloc
from functools import partial

import pytest

from hp67 import Calculator, Program, read_program
from hp67.debugger import Debugger
from hp67.scripts import keytext

pytestmark = pytest.mark.benchmark(group="machine")

START = "10 ENTER 5 y^x f a"
POINTS = [f"{0.25 + n / 12:.3f} ENTER {7.3 + 0.43 * n:.1f} ENTER 20 A" for n in range(19)]


@pytest.fixture
def card_1():
    calc = Calculator()
    calc.load(read_program("pauly-gaschuetz-1979/card-1"))
    return calc


def one_multiplication(n=10_000):
    multiply = decimal.Context(prec=10).multiply
    a, b = decimal.Decimal("1.234567891"), decimal.Decimal("9.876543219")
    start = time.perf_counter()
    for _ in range(n):
        multiply(a, b)
    return (time.perf_counter() - start) / n


@pytest.fixture
def paired(benchmark):
    def measure(units, function, *arguments):
        baselines = []
        benchmark.extra_info.update(units=units, baselines=baselines)
        return benchmark.pedantic(
            partial(function, *arguments), setup=lambda: baselines.append(one_multiplication()), rounds=500
        )

    return measure


@pytest.fixture
def per_step(paired, card_1):
    debugger = Debugger(card_1)
    debugger.keys(" ".join([START, *POINTS]))
    return partial(paired, sum(debugger.counts().values()))


def test_card_1_key_a(per_step, card_1):
    """With the data put straight on the stack."""
    m = card_1.machine
    points = [[decimal.Decimal(word) for word in point.split()[::2]] for point in POINTS]

    def run():
        card_1.keys(START)
        for m.z, m.y, m.x in points:
            card_1.press(11)

    per_step(run)
    assert card_1.x == len(POINTS)


def test_card_1_with_every_key_pressed(per_step, card_1):
    keys = [key for word in keytext.KeyText("97").words(" ".join([START, *POINTS])) for key in word.keys]

    def run():
        for key in keys:
            card_1.press(key)

    per_step(run)
    assert card_1.x == len(POINTS)


def test_card_1_from_key_text(per_step, card_1):
    def run():
        # New data would not be in the cache.
        keytext.number_word.cache_clear()
        card_1.keys(" ".join([START, *POINTS]))

    per_step(run)
    assert card_1.x == len(POINTS)


def test_card_1_under_the_debugger(per_step, card_1):
    per_step(Debugger(card_1).keys, " ".join([START, *POINTS]))
    assert card_1.x == len(POINTS)


def test_history_takes_under_1_kb_a_move(card_1):
    debugger = Debugger(card_1)
    tracemalloc.start()
    debugger.keys(" ".join([START, *POINTS]))
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 1000 * sum(debugger.counts().values())


def test_dsz_loop(paired):
    calc = Calculator()
    calc.load(Program(bytes.fromhex("FA5EDA0E")))
    paired(3000, calc.keys, "1000 STO I A")
    assert (calc.registers[25], calc.step) == (0, 5)


def test_parsing_a_listing(paired):
    """For each of its 224 steps, comments and all."""
    assert len(paired(224, read_program, "pauly-gaschuetz-1979/card-1").steps) == 224
