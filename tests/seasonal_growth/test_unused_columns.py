"""A fit warns of an unused column that matters, whatever it is called, and of no other."""

import runpy
from pathlib import Path

import numpy as np
import pytest

from seasonal_growth import Fabens, GrowthWarning, VonBertalanffy, compare, fit, fit_groups

pytestmark = pytest.mark.filterwarnings("error")

CURVE = VonBertalanffy(60, 0.3, -0.5)
AGES = np.tile(np.arange(1, 11), 6)
NOISE = np.random.default_rng(0).normal(size=60)
HALVES = np.repeat([0, 1], 30)


@pytest.mark.parametrize(
    "other",
    [VonBertalanffy(54, 0.3, -0.5), VonBertalanffy(50, 0.5, -0.5), VonBertalanffy(15, 0.3, -0.5)],
    ids=["smaller", "crossing", "no overlap"],
)
@pytest.mark.parametrize("names", [("a", "b"), (1, 2)])
def test_groups_that_grow_differently(other, names):
    lengths = np.where(HALVES, other.length(AGES), CURVE.length(AGES)) + NOISE
    fish = {"age": AGES, "length": lengths, "zq": np.array(names)[HALVES]}
    with pytest.warns(GrowthWarning, match=r"values of 'zq'.*fit_groups with by='zq'"):
        fit(fish)
    fit(fish, where=f"zq={names[0]}")


@pytest.mark.parametrize("names", [("sprat", "cod"), (1, 2, 3)])
def test_species_that_differ_in_age_too_are_not_taken_for_classes_of_length(names):
    species = np.arange(60) * len(names) // 60
    ages = 1 + 2 * species + np.arange(60) % 5
    lengths = CURVE.length(ages) * 3.0**species + NOISE
    with pytest.warns(GrowthWarning) as caught:
        fit({"age": ages, "length": lengths, "zq": np.array(names)[species]})
    assert any("values of 'zq'" in str(each.message) for each in caught)


def test_classes_of_length_say_nothing_although_old_fish_hardly_grow():
    lengths = CURVE.length(AGES + 5) + 5 * NOISE
    fit({"age": AGES + 5, "length": lengths, "grade": np.where(lengths > 58, "large", "small")})


def test_a_comparison_warns_too_and_a_fit_by_the_column_does_not():
    fish = {"age": AGES, "length": CURVE.length(AGES) * np.where(HALVES, 1, 0.8) + NOISE, "zq": HALVES}
    with pytest.warns(GrowthWarning, match="values of 'zq'"):
        compare(fish)
    fit_groups(fish, by="zq")


def test_a_second_column_that_matters_within_the_groups():
    lengths = CURVE.length(AGES) * np.where(HALVES, 1, 0.7) * np.where(np.arange(60) % 30 < 10, 1.1, 1) + NOISE
    with pytest.warns(GrowthWarning, match="values of 'lake'"):
        fit_groups({"age": AGES, "length": lengths, "sex": HALVES, "lake": np.arange(60) % 30 < 10}, by="sex")


def test_tagged_groups_that_grow_differently():
    before, years = 20 + np.arange(60) % 17, 0.5 + np.arange(60) % 7 / 5
    gains = Fabens(60, 0.3).increment(before, 0, years) * np.where(HALVES, 1, 0.6) + NOISE / 2
    with pytest.warns(GrowthWarning, match="values of 'zq'"):
        fit({"years at liberty": years, "L1": before, "L2": before + gains, "zq": HALVES})


@pytest.mark.parametrize("heading", ["zq", "Fish ID"])
def test_a_row_for_each_ring(heading):
    rows = np.arange(20).repeat(AGES[:20])
    fish = {"age": AGES[rows], "length": (CURVE.length(AGES) + 2 * NOISE).round()[rows], heading: rows + 1}
    with pytest.warns(GrowthWarning, match=f"same animal.*110 rows have only 20 values.*fish='{heading}'"):
        fit(fish)
    assert fit(fish, fish=heading).parameters == pytest.approx(
        fit({"age": AGES[:20], "length": fish["length"][np.unique(rows, return_index=True)[1]]}).parameters
    )


def test_animals_that_were_measured_every_year():
    animals = np.arange(6).repeat(10)
    lengths = CURVE.length(AGES) * (1 + 0.1 * NOISE[animals]) + 0.3 * NOISE
    fish = {"age": AGES, "length": lengths, "zq": [f"x{each}" for each in animals]}
    with pytest.warns(GrowthWarning, match="same animal.*fish='zq'"):
        fit(fish)
    with pytest.warns(GrowthWarning, match="6 animals had several ages.*too small"):
        assert fit(fish, fish="zq").n == 60


def test_the_counts_of_a_key_under_any_heading():
    ages, steps = np.arange(1, 7).repeat(5), np.tile(np.arange(-2, 3), 6)
    key = {"age": ages, "length": CURVE.length(ages).round() + 2 * steps, "zq": (40 // ages) // (1 + steps**2) + 1}
    with pytest.warns(GrowthWarning, match="'zq' looks like numbers of fish.*count='zq'.*weights='zq'"):
        fit(key)
    assert (fit(key, count="zq").n, fit(key, count="none").n) == (key["zq"].sum(), 30)


def test_counts_that_are_mostly_1():
    random = np.random.default_rng(1)
    ages = random.integers(1, 10, 150)
    lengths = 5 * (2 * CURVE.length(ages) + random.normal(0, 5, 150)).round()
    rows, counts = np.unique([ages, lengths], axis=1, return_counts=True)
    with pytest.warns(GrowthWarning, match="'zq' looks like numbers of fish"):
        fit({"age": rows[0], "length": rows[1], "zq": counts})
    fit({"age": ages, "length": lengths, "zq": random.geometric(0.7, 150)})


@pytest.mark.parametrize("heading", ["No. fish", "Qty", "nb_ind", "individuals", "Fish aged", "# of fish"])
def test_a_heading_can_tell_of_counts_where_the_numbers_do_not(heading):
    with pytest.warns(GrowthWarning, match="looks like numbers of fish"):
        fit({"age": AGES, "length": CURVE.length(AGES) + NOISE, heading: np.resize([1, 1, 3, 1, 2, 1, 5], 60)})


@pytest.mark.parametrize("heading", ["n", "Number aged", "fish", "sample size", "ejemplares"])
def test_a_table_of_means_is_pointed_to_weights_first(heading):
    means = {"age": AGES[:6], "length": CURVE.length(AGES[:6]) + NOISE[:6], heading: [120, 95, 40, 22, 9, 3]}
    with pytest.warns(GrowthWarning, match=f"weights='{heading}'.*count='{heading}'"):
        fit(means)


def test_columns_that_follow_from_the_fish_say_nothing():
    lengths = CURVE.length(AGES) + 3 * NOISE
    idle = {"fish": np.arange(60) + 1, "weight": (lengths**3 / 100).round(), "legal": lengths > 45, "old": AGES > 4}
    fit({"age": AGES, "length": lengths, "bin": [f"{5 * (each // 5):g}-" for each in lengths]} | idle)


@pytest.mark.parametrize("files", [60, pytest.param(1000, marks=pytest.mark.slow)])
def test_false_alarms_are_rare(files):
    simulation = runpy.run_path(str(Path(__file__).with_name("simulate_false_alarms.py")))
    assert sum(bool(simulation["alarms"](simulation["simulated_file"](seed))) for seed in range(files)) <= 0.05 * files
