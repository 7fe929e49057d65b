"""The programs in programs/starter, by their own scripts and against Python."""

import math
import random
import re

import pytest

from hp67 import Calculator, proofread, read_program

NAMES = ["starter/guess", "starter/loan", "starter/prime-factors", "starter/solver"]


def loaded(name, **settings):
    calc = Calculator(**settings)
    calc.load(read_program(f"starter/{name}"))
    return calc


@pytest.mark.parametrize("name", NAMES)
def test_each_is_sound_and_its_script_agrees(hp67, name):
    assert "no faults, no notes" in hp67("check", name).stdout
    outcomes = Calculator().play(name)
    assert outcomes and {outcome.verdict for outcome in outcomes} == {"agrees"}


@pytest.mark.parametrize("name", [*NAMES, "pauly-gaschuetz-1979/card-1", "pauly-gaschuetz-1979/card-2"])
def test_each_has_instructions_and_names_only_registers_that_it_uses(name):
    (result,) = proofread(name)
    program = result.card.program
    assert not result.imported
    assert re.search("[Pp]ress A", program.instructions)
    assert set() < program.register_names.keys() <= set(result.as_dict()["registers"])


@pytest.mark.parametrize("name", ["loan", "solver"])
def test_the_example_in_the_instructions_holds(name):
    keys, shown = re.search(r"For example, (.+) gives (\S+)\.", read_program(f"starter/{name}").instructions).groups()
    calc = loaded(name)
    calc.keys(keys)
    assert calc.display.strip() == shown


@pytest.mark.parametrize("n", [2, 3, 4, 9, 49, 97, 2**33, 99_991**2, 9_999_999_967, 9_999_999_999])
def test_prime_factors(n):
    calc = loaded("prime-factors")
    calc.keys(f"{n} A")
    factors = [int(float(line.split()[0])) for line in calc.tape]
    assert math.prod(factors) == n and factors == sorted(factors)
    assert all(factor % divisor for factor in factors for divisor in range(2, math.isqrt(factor) + 1))


@pytest.mark.parametrize("keys", ["1", "0", "-6", "7.5", "1e10"])
def test_prime_factors_refuses_other_numbers(keys):
    calc = loaded("prime-factors")
    calc.keys(f"{keys} A")
    assert calc.error and not calc.tape


@pytest.mark.parametrize(
    ("steps", "ends", "root"),
    [
        ("x^2 2 -", "0 ENTER 1e6", math.sqrt(2)),
        ("LN 1 -", "1000 ENTER .001", math.e),
        ("SIN", "3 ENTER 4", math.pi),
        ("SIN", "-1 ENTER 2", 0),
        ("9 y^x 1 -", "0 ENTER 50", 1),
        ("5 -", "5 ENTER 9", 5),
        ("5 -", "9 ENTER 5", 5),
    ],
)
def test_the_solver_finds_a_root_to_nine_digits(steps, ends, root):
    calc = loaded("solver", max_steps=20_000)
    calc.keys(f"GTO E PRGM {steps} RTN RUN {ends} A")
    assert float(calc.x) == pytest.approx(root, rel=1e-9, abs=1e-20) and not calc.error


def test_halving_wins_every_game_in_seven_guesses():
    calc, numbers = loaded("guess", auto_run=False), set()
    calc.keys(f"{random.Random(67).random():.6f} A")
    for _ in range(100):
        while calc.run() and calc.paused:
            low, high = map(int, calc.display.split("."))
            calc.keys(str(guess := (low + high) // 2))
        assert calc.x <= 7 and guess == calc["R1"]
        numbers.add(guess)
        calc.keys("B")
    assert len(numbers) > 50
