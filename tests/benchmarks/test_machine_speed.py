"""The cost of a program step, in ten-digit `decimal` multiplications."""

import decimal
import tracemalloc

import pytest

from hp67 import Calculator, Program, read_program
from hp67.debugger import Debugger
from hp67.scripts import keytext

pytestmark = pytest.mark.benchmark(group="machine", min_rounds=200)

START = "10 ENTER 5 y^x f a"
POINTS = [f"{0.25 + n / 12:.3f} ENTER {7.3 + 0.43 * n:.1f} ENTER 20 A" for n in range(19)]


@pytest.fixture
def card_1():
    calc = Calculator()
    calc.load(read_program("pauly-gaschuetz-1979/card-1"))
    return calc


@pytest.fixture
def per_step(benchmark, card_1):
    debugger = Debugger(card_1)
    debugger.keys(" ".join([START, *POINTS]))
    benchmark.extra_info["units"] = sum(debugger.counts().values())
    return benchmark


def test_baseline_multiply(benchmark):
    def turns(n, multiply, a, b):
        for _ in range(n):
            multiply(a, b)

    benchmark.extra_info["units"] = 15_000
    benchmark(turns, 15_000, decimal.Context(prec=10).multiply, *map(decimal.Decimal, ("1.234567891", "9.876543219")))


def test_card_1_key_a(per_step, card_1):
    """With the data put straight on the stack."""
    m = card_1._machine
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
        keytext._number.cache_clear()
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


def test_dsz_loop(benchmark):
    calc = Calculator()
    calc.load(Program(bytes.fromhex("FA5EDA0E")))
    benchmark.extra_info["units"] = 3000
    benchmark(calc.keys, "1000 STO I A")
    assert (calc.registers[25], calc.step) == (0, 5)


def test_parsing_a_listing(benchmark):
    """For each of its 224 steps, comments and all."""
    benchmark.extra_info["units"] = 224
    assert len(benchmark(read_program, "pauly-gaschuetz-1979/card-1").steps) == 224
