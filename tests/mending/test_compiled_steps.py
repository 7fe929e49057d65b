"""The trials' machine must end in the very state in which the ordinary one does."""

import random
from decimal import Decimal

import pytest

from hp67.machine.card import Card
from hp67.machine.instructions import BY_MNEMONIC, INSTRUCTIONS
from hp67.machine.machine import Machine
from hp67.machine.program import Program
from hp67.mending.compiled_steps import EXACT_BLOCKS
from hp67.mending.trials import TrialMachine

ANY = [each for each in INSTRUCTIONS if each.keyable and each.family not in ("GTO", "GSB")]
COMMON = "1 2 9 9 0 . EEX CHS ENT↑ CLX + - × × ÷ X² RCL1 STO1 ST×1 P⇄S LSTX R↓ SIN"
POOL = ANY + [BY_MNEMONIC[name] for name in COMMON.split()] * 25 + [BY_MNEMONIC[n] for n in ("GSBA", "GTOA", "*LBLA")]


def state(m):
    m.arithmetic = None
    return m.snapshot(), m.tape, m.shown


@pytest.mark.parametrize("model", ["67", "97"])
def test_random_keys_and_programs_give_what_the_ordinary_machine_does(model):
    choose, keyed = random.Random(model), 0
    for _ in range(300):
        card = Card(Program(bytes(each.byte for each in choose.choices(POOL, k=choose.choice([30, 224])))))
        trial_machine, plain = TrialMachine(model, card, choose.randrange(40)), Machine(model)
        arithmetics = trial_machine.arithmetic, plain.arithmetic
        trial_machine.load(card)
        plain.load(card)
        trial_machine.ours_is_in = True
        for _ in range(6):
            trial_machine.arithmetic, plain.arithmetic = arithmetics
            keys = tuple(key for each in choose.choices(POOL, k=4) for key in each.keys(model))
            keyed += (taken := trial_machine.key_in(keys))
            for m, rest in (trial_machine, keys[taken:]), (plain, keys):
                for key in rest:
                    m.press(key)
                m.start()
            for _ in range(max(trial_machine.run(60), 1)):
                plain.run(1)
            assert state(trial_machine) == state(plain)
            trial_machine.stop()
            plain.stop()
    assert keyed > 1000


@pytest.mark.parametrize("names", ["5 STO1 0 ÷", "5 STO1 EEX 6 0 X²"])
def test_a_block_that_meets_an_error_or_overflows_changes_nothing(names):
    block, _ = EXACT_BLOCKS.of_steps(bytes(BY_MNEMONIC[name].byte for name in names.split()), "97")
    m = Machine()
    assert not block(m)
    assert m.snapshot() == Machine().snapshot()


def test_a_block_takes_an_underflow_for_zero():
    block, _ = EXACT_BLOCKS.of_steps(bytes(BY_MNEMONIC[name].byte for name in ["EEX", "6", "0", "CHS", "X²"]), "97")
    m = Machine()
    assert block(m)
    assert (m.x, m.last_x) == (0, Decimal("1e-60"))
