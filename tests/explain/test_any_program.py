"""What must hold of the explanation of any program. Its programs are drawn from the whole instruction table."""

import math
import random
from dataclasses import fields
from decimal import Decimal
from itertools import islice

import pytest

from hp67 import Calculator, Card, Program
from hp67.arithmetic import Arithmetic
from hp67.explain.explanation import Explanation
from hp67.explain.findings import examine
from hp67.explain.record import HOLDERS
from hp67.explain.recorder import Recorder
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS

LABEL_A, RETURN = BY_MNEMONIC["*LBLA"].byte, BY_MNEMONIC["RTN"].byte
# Those with no operand do the calculating, and are a quarter of the bytes.
SINGLES = [each.byte for each in INSTRUCTIONS if not each.family and each.mnemonic not in ("R/S", "RTN", "WDTA")]
LABELS = [each.byte for each in INSTRUCTIONS if each.family == "LBL"]
# Programs are drawn for each instruction until enough of them can be compared.
ENOUGH, TRIES = 3, 30
MOST_STEPS = 80


def program_around(byte, chance):
    def some(most):
        return [chance.choice(SINGLES if chance.random() < 0.6 else range(256)) for _ in range(chance.randint(0, most))]

    return Program(bytes([LABEL_A, *some(4), byte, *some(6), *LABELS, *some(3), RETURN]))


def inputs(chance):
    numbers = {name: chance.choice([-1, 1, 1]) * chance.uniform(0.05, chance.choice([1, 1, 9])) for name in HOLDERS}
    return numbers | {"I": chance.uniform(0, 10), "S9": chance.uniform(2, 9)}


def nudged(numbers, chance):
    return {name: number * chance.uniform(0.97, 1.03) for name, number in numbers.items()}


def run(program, numbers, digits=None, recording=False):
    """Returns None for a program that does not end."""
    calc = Calculator(digits=digits, auto_run=False)
    if recording:
        calc.machine = Recorder("97", calc.machine.arithmetic)
    calc.load(Card(program))
    for name, number in numbers.items():
        calc[name] = f"{number:.10g}"
    calc.keys("A")
    left = MOST_STEPS
    while calc.running and not calc.wants_card and left:
        left -= calc.run(left)
    return calc if left else None


def cases(byte, digits):
    chance = random.Random(byte)
    for _ in range(TRIES):
        program, numbers = program_around(byte, chance), inputs(chance)
        if calc := run(program, numbers, digits, recording=True):
            record = calc.machine.record
            yield program, numbers, calc, Explanation(examine(record, record.runs[-1], {})), chance


def evaluated(found, calc_inputs):
    """The formulas and whether the conditions hold, or None outside a function's domain."""
    names = vars(math) | {name.lower(): float(f"{number:.10g}") for name, number in calc_inputs.items()}
    try:
        for name, python in found.formulas.items():
            names[name] = eval(python, names)
        return names if all(eval(condition, names) for condition in found.conditions) else None
    except (ArithmeticError, ValueError):
        return None


# Of a family such as STO 0 to STO 9, a quick run tries only the members that take 1 or I.
each_instruction = pytest.mark.parametrize(
    "byte",
    [
        pytest.param(each.byte, marks=[pytest.mark.slow] if each.family and each.operand not in ("1", "i") else [])
        for each in INSTRUCTIONS
    ],
    ids=lambda byte: f"{byte:02X}",
)


@each_instruction
def test_the_formulas_give_what_a_run_on_other_inputs_gives(byte):
    compared = 0
    for program, numbers, calc, found, chance in cases(byte, digits=25):
        # With 25 digits, what is left to differ is the formulas.
        others = nudged(numbers, chance)
        names, other = evaluated(found, others), run(program, others, digits=25)
        if found.warnings or not names or (other and other.error != calc.error):
            continue
        assert other.step == calc.step, str(found)
        for name in ("X", *HOLDERS[5:]):
            expected = names.get(name, names[name.lower()])
            # A float has nine digits fewer, and loses as many as the run did.
            sure = (found.accuracy[name].digits if name in found.accuracy else 25) - 13
            assert float(other[name]) == pytest.approx(expected, rel=10.0**-sure, abs=1e-13), (name, str(found))
            if simplified := found.results.get(name):
                assert eval(simplified, names) == pytest.approx(expected, rel=10.0**-sure, abs=1e-13), simplified
        assert str(found).startswith("Key A")
        if (compared := compared + 1) == ENOUGH:
            break
    assert compared == ENOUGH


@each_instruction
def test_the_shares_add_up_to_the_difference_from_a_run_with_more_digits(byte):
    compared = 0
    for program, numbers, calc, found, _ in cases(byte, digits=None):
        plain = run(program, numbers)
        assert (calc.stack, calc.registers, calc.tape) == (plain.stack, plain.registers, plain.tape)
        assert all(eval(condition, evaluated(found, numbers)) for condition in found.conditions), str(found)
        wide = run(program, numbers, digits=70)
        out_of_range = any(entry.operation == "clamp" for entry in calc.machine.record.entries)
        # A warning only excuses a program if it can point to a step.
        if any(" at step " in warning for warning in found.warnings) or out_of_range or wide.error != calc.error:
            continue
        assert not any("isclose" in condition for condition in found.conditions), str(found)
        for name, row in found.accuracy.items():
            assert abs(sum(share.error for share in row.steps) - row.error) <= abs(row.error) / 10_000, str(found)
            if name in HOLDERS:
                assert row.value == calc[name]
                assert abs(row.exact - wide[name]) <= abs(row.exact) / 10**25 + Decimal("1e-60"), str(found)
        if (compared := compared + 1) == ENOUGH:
            break
    assert compared == ENOUGH


def test_those_programs_use_every_function():
    used = {
        entry.operation
        for byte in SINGLES
        for _, _, calc, _, _ in islice(cases(byte, digits=None), ENOUGH)
        for entry in calc.machine.record.entries
    }
    assert {field.name for field in fields(Arithmetic)} - used <= {"digits", "clamp", "round"}
