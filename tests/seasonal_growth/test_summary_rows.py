"""A summary row is known by its place and shape, and never by its label alone."""

import numpy as np
import pytest

from seasonal_growth import GrowthWarning, read_lengths

pytestmark = pytest.mark.filterwarnings("error")

AGES = np.tile(np.arange(1, 9), 5)
LENGTHS = np.round(50 * (1 - np.exp(-0.35 * (AGES + 0.4))) + np.random.default_rng(0).normal(0, 1, 40), 1)
PLACES = {"scattered": [3, 9, 10, 22, 31], "last": [39], "first": [0], "last two": [38, 39], "run": range(28, 40)}


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize("code", ["n", "N", "SE", "SD", "CV", "all"])
@pytest.mark.parametrize("places", PLACES)
@pytest.mark.parametrize("others", ["-9", "NW", ""])
def test_a_code_on_ordinary_fish_is_no_summary(code, places, others, saved):
    codes = [code if at in PLACES[places] else others for at in range(40)]
    assert len(read_lengths(saved(table("age,length,code", zip(AGES, LENGTHS, codes, strict=True))))) == 40
    assert len(read_lengths(saved(table("code,age,length", zip(codes, AGES, LENGTHS, strict=True))))) == 40


def test_a_way_of_measuring_is_no_total(saved):
    ways = ["total" if at in PLACES["scattered"] else "fork" for at in range(40)]
    assert len(read_lengths(saved(table("age,length,way", zip(AGES, LENGTHS, ways, strict=True))))) == 40


def test_fish_coded_n_stay_beside_a_true_row_of_n(saved):
    fish = [("n" if at % 7 == 4 else "f", AGES[at], LENGTHS[at]) for at in range(40)]
    summaries = [("Mean", 4.5, LENGTHS.mean().round(2)), ("n", 40, 40)]
    with pytest.warns(GrowthWarning, match=r"2 summary rows.*rows 42, 43"):
        assert len(read_lengths(saved(table("sex,age,length", fish + summaries)))) == 40


@pytest.mark.parametrize("labels", [("Mean", "SD"), ("n",)])
def test_summaries_under_each_block(labels, saved):
    rows, statistics = [], {"Mean": np.mean, "SD": lambda values: np.std(values, ddof=1), "n": len}
    for ages, lengths in zip(AGES.reshape(2, 20), LENGTHS.reshape(2, 20), strict=True):
        rows += [("F", *each) for each in zip(ages, lengths, strict=True)]
        rows += [(name, round(statistics[name](ages)), round(statistics[name](lengths), 1)) for name in labels]
    with pytest.warns(GrowthWarning, match=f"{2 * len(labels)} summary rows"):
        assert len(read_lengths(saved(table("sex,age,length", rows)))) == 40


def test_a_mean_that_looks_like_a_fish_is_used_and_named(saved):
    names = ["Mean" if at == 10 else "F" for at in range(40)]
    with pytest.warns(GrowthWarning, match="row 12: the label is that of a summary"):
        assert len(read_lengths(saved(table("sex,age,length", zip(names, AGES, LENGTHS, strict=True))))) == 40


def test_an_option_keeps_them(saved):
    path = saved(
        table("sex,age,length", [*(("F", *each) for each in zip(AGES, LENGTHS, strict=True)), ("Mean", 4, 39)])
    )
    with pytest.warns(GrowthWarning, match="keep_summary_rows=True"):
        assert len(read_lengths(path)) == 40
    assert len(read_lengths(path, keep_summary_rows=True)) == 41
