import csv
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from hp67.studies.cards import results, run_cards
from hp67.studies.cross_check import compare_cards, find_causes, regress
from seasonal_growth import GrowthError, LengthAtAge, read_lengths

with (Path(__file__).parents[1] / "vectors" / "card-results.tsv").open(encoding="utf-8") as file:
    RESULTS = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("model", ["67", "97"])
@pytest.mark.parametrize("row", RESULTS, ids=lambda row: f"{row['data']}-{row['linf']}")
def test_every_digit_of_the_real_machine(row, model):
    calc = run_cards(read_lengths(row["data"]), float(row["linf"]), model)
    found = results(calc)
    calc.keys(f"{row['linf']} STO A 1.2 C")
    assert [*found.values(), calc.x] == [Decimal(row[name]) for name in (*found, "length_at_1.2")]


@pytest.mark.parametrize(("name", "linf"), [("pout", 20), ("halfbeak", 32.5), ("shiner", 11.2), ("snipefish", 20)])
def test_with_many_digits_the_cards_are_a_ridge_regression(name, linf):
    data = read_lengths(name)
    cards, plain = results(run_cards(data, linf)), regress(data, linf)
    for quantity, split in find_causes(cards, data, linf).items():
        assert abs(split.ridge_gap) < 1e-9
        assert split.starting_matrix + split.rounding == pytest.approx(float(cards[quantity]) - plain[quantity])


def test_the_verdict_against_numpy():
    verdict = compare_cards("halfbeak", 32.5)
    assert (verdict.agree, verdict.apart, str(verdict.converted["c"])) == (True, [], "0.6862242758")
    assert verdict.converted["ts"] - verdict.emulator["ts"] == 0.5
    moved = replace(verdict, reference=verdict.reference | {"k": verdict.reference["k"] + 2e-4})
    assert (moved.agree, moved.apart) == (False, ["k"])
    assert str(verdict) == "The cards and numpy agree to within 0.0001."
    assert str(moved) == "The cards and numpy do not agree: they differ by more than 0.0001 in K."


def test_a_count_is_keyed_so_many_times():
    pout = read_lengths("pout")
    counts = [1, 2] * 9 + [3]
    counted = compare_cards(LengthAtAge(pout.age, pout.length, count=counts), 20)
    assert (
        counted.emulator == compare_cards(LengthAtAge(pout.age.repeat(counts), pout.length.repeat(counts)), 20).emulator
    )
    assert counted.agree
    with pytest.raises(GrowthError, match="no weights="):
        compare_cards(LengthAtAge(pout.age, pout.length, weights=counts), 20)
