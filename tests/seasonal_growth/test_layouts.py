"""Captures in rows, samples in columns, lengths with units, dates with no day, and the questions about a file."""

import numpy as np
import pytest

from seasonal_growth import (
    GrowthError,
    GrowthWarning,
    fit,
    fit_mixture,
    fit_mixtures,
    read_frequencies,
    read_lengths,
    read_tags,
)

pytestmark = pytest.mark.filterwarnings("error")

CAPTURES = "b,2021-03-01,20\na,2022-01-01,18\nc,2021-05-05,11\na,2021-01-01,10\nb,2021-09-01,23\na,2023-01-01,24\n"
COUNTS = {"2022-01-15": [2, 9, 20, 8, 1, 0, 0], "2022-03-15": [0, 0, 3, 11, 18, 7, 1]}


def pairs(tags):
    return sorted(
        zip(tags.release_length.tolist(), tags.recapture_length.tolist(), tags.liberty.round(2).tolist(), strict=True)
    )


def test_successive_captures_are_paired(saved):
    tags = read_tags(saved("tag,date,length\n" + CAPTURES), fish="tag")
    assert pairs(tags) == [(10, 18, 1), (18, 24, 1), (20, 23, 0.5)]
    assert (tags.read.rows, tags.read.reasons, tags.year_start) == (5, {"caught once": [4]}, 0)
    assert pairs(read_tags(saved("who,when,big\n" + CAPTURES), fish=1, date=2, length=3)) == pairs(tags)


@pytest.mark.parametrize("heading", ["year", "age", "time"])
def test_captures_at_times_that_are_numbers(heading):
    captures = {"id": [1, 1, 2, 2], heading: [3, 5, 4, 3], "FL": [10, 18, 15, 11]}
    assert pairs(read_tags(captures, fish="id")) == [(10, 18, 2), (11, 15, 1)]


def test_a_capture_that_is_given_twice_is_used_once(saved):
    with pytest.warns(GrowthWarning, match=r"left out 1 row with an animal and a time .*row 8"):
        assert len(read_tags(saved(f"tag,date,length\n{CAPTURES}a,2022-01-01,18\n"), fish="tag")) == 3


def test_recaptures_that_all_count_from_one_release_are_paired_anew():
    rows = {"tag": [1, 1, 2], "T1": [0, 0, 0.5], "T2": [1, 2, 1], "L1": [10, 10, 20], "L2": [18, 24, 23]}
    assert pairs(read_tags(rows, fish="tag")) == [(10, 18, 1), (18, 24, 1), (20, 23, 0.5)]


@pytest.mark.parametrize("heading", ["recapture", "days at liberty"])
def test_captures_are_known_beside_a_column_that_speaks_of_recaptures(heading):
    rows = {"tag": [7, 7, 9, 9], "year": [2020, 2021, 2020, 2022], "length": [10, 18, 11, 24], heading: [0, 1, 0, 1]}
    with pytest.raises(GrowthError, match=r"(?s)a row for each capture.*Check them first: fish='tag'"):
        read_tags(rows)


def test_captures_under_strange_headings_are_pointed_to_the_option(saved):
    with pytest.raises(GrowthError, match="a row for each capture, name the column of tags with fish="):
        read_tags(saved("turtle,date,SCL\n" + CAPTURES))


def test_a_pair_whose_captures_are_in_two_groups_is_named():
    rows = {"tag": [1] * 4, "year": [2020, 2021, 2022, 2023], "length": [10, 18, 23, 26], "lake": list("AABB")}
    with pytest.warns(GrowthWarning, match="row 3: the animal was in another group"):
        assert list(read_tags(rows, fish="tag", by="lake").group) == list("ABB")


def test_a_fit_knows_captures_by_their_lack_of_ages(saved):
    assert fit(saved("tag,date,length\n" + CAPTURES), fish="tag").curve.name == "fabens"


def test_an_animal_is_used_once_at_each_age():
    rows = {"id": ["a", "a", "", "", "b"], "age": [1, 1, 2, 2, 3], "length": [10, 11, 17, 17, 21]}
    with (
        pytest.warns(GrowthWarning, match="row 2: an animal has several lengths at one age, and the mean was used"),
        pytest.warns(GrowthWarning, match="rows 3, 4: 'id' is empty, so each row was taken as another animal"),
    ):
        assert read_lengths(rows, fish="id").length.tolist() == [10.5, 17, 17, 21]


def test_the_names_of_animals_may_start_again_in_each_group():
    rows = {"id": [1, 1, 1], "lake": ["A", "A", "B"], "age": [2, 2, 2], "length": [17, 17, 19]}
    assert read_lengths(rows, fish="id", by="lake").length.tolist() == [17, 19]


def test_a_count_of_0_leaves_its_row_out():
    data = read_lengths({"age": [1, 2, 3], "length": [10, 17, 21], "n": [4, 0, 2]}, count="n")
    assert (data.n, data.count.tolist(), data.read.reasons) == (6, [4, 2], {"no fish": [2]})


@pytest.mark.parametrize(
    "header",
    [
        "length,2022-01-15,2022-03-15",
        ",15/01/2022,15/03/2022",
        "ML (cm),Jan-22,Mar-22",
        "length,January,March",
        "length,2021,2022",
        "length,X2022.01.15,X2022.03.15",
        "length\\date,2022-01,2022-03",
    ],
)
@pytest.mark.parametrize("zero", ["0", "", "-"])
def test_a_column_for_each_date(header, zero, saved):
    rows = [
        f"{10.5 + at},{first or zero},{second or zero}"
        for at, (first, second) in enumerate(zip(*COUNTS.values(), strict=True))
    ]
    found = fit_mixtures(saved("\n".join([header, *rows])), 1, objective="likelihood", means=[13])
    assert list(found.samples) == header.split(",")[1:]
    for each, counts in zip(found.samples.values(), COUNTS.values(), strict=True):
        assert each.data.count.tolist() == counts
        assert each.mixture.means[0] == pytest.approx(np.average(10.5 + np.arange(7), weights=counts), abs=0.01)


def test_the_totals_of_a_table_are_no_sample(saved):
    rows = [f"{10 + at}-{11 + at},{a},{b},{a + b}" for at, (a, b) in enumerate(zip(*COUNTS.values(), strict=True))]
    path = saved("\n".join(["length,2022-01-15,2022-03-15,Total", *rows, "Total,40,40,80"]))
    with pytest.warns(GrowthWarning, match="1 summary row"):
        assert [each.data.count.sum() for each in fit_mixtures(path, 1).samples.values()] == [40, 40]
    with pytest.warns(GrowthWarning), pytest.raises(GrowthError, match="count=, or call fit_mixtures"):
        read_frequencies(path)


def test_single_fish_of_several_dates_are_pointed_to_by():
    fish = {"day": np.repeat(list(COUNTS), 40), "length": np.random.default_rng(0).normal(np.repeat([12, 16], 40))}
    with pytest.warns(GrowthWarning, match="2 dates were taken as one sample.*by='day'"):
        read_frequencies(fish, class_width=1)
    means = [each.mixture.means[0] for each in fit_mixtures(fish, 1, class_width=0.5, by="day").samples.values()]
    assert means == pytest.approx(fish["length"].reshape(2, 40).mean(axis=1), abs=0.15)


def test_a_note_under_a_table_of_samples(saved):
    rows = [f"{10 + at},{a},{b}" for at, (a, b) in enumerate(zip(*COUNTS.values(), strict=True))]
    with pytest.warns(GrowthWarning, match="left out the text in row 9"):
        assert len(fit_mixtures(saved("\n".join(["length,Jan,Mar", *rows, "Source: our survey"])), 1).samples) == 2


def test_a_year_and_a_month_as_pandas_writes_them(saved):
    with pytest.warns(GrowthWarning, match="2021-05-15"):
        read_lengths(saved("year,month,age,length\n2021.0,5.0,1,9\n2021.0,6.0,1,10\n"), birthday="01-01")


def test_samples_by_a_column_are_those_of_where():
    long = {"date": np.repeat([*COUNTS, "2022-05-15"], 7)[:15], "length": [*range(10, 17)] * 2 + [12]}
    long["count"] = [*np.concatenate(list(COUNTS.values())), 5]
    found = fit_mixtures(long, 1, by="date")
    assert found.samples["2022-03-15"].mixture == fit_mixture(long, 1, where="date=2022-03-15").mixture
    assert (list(found.failures), "Not split" in found.notes[0]) == (["2022-05-15"], True)


@pytest.mark.parametrize(
    "text",
    ["age,length\n1,10.1 cm\n2,17.3cm\n", "age;length\n1;10,1 cm\n2;17,3 cm\n", "age length\n1 10.1 cm\n2 17.3 cm\n"],
)
def test_lengths_with_their_unit(text, saved):
    data = read_lengths(saved(text))
    assert (data.length.tolist(), data.length_unit) == ([10.1, 17.3], "cm")
    assert len(read_lengths(saved(text), where="length>12")) == 1


def test_lengths_in_several_units_are_converted_or_refused(saved):
    with pytest.warns(GrowthWarning, match="in mm were converted to cm"):
        assert read_lengths(saved("age,length\n1,10 cm\n2,173 mm\n3,21 cm\n")).length == pytest.approx([10, 17.3, 21])
    with pytest.raises(GrowthError, match="'21' has no unit"):
        read_lengths(saved("age,length\n1,10 cm\n2,173 mm\n3,21\n"))
    with pytest.raises(GrowthError, match="'10 kg' is not a number"):
        read_lengths(saved("age,length\n1,10 kg\n2,17 kg\n"))


@pytest.mark.parametrize("date", ["2021-05", "2021/5", "05/2021", "05.2021", "202105", "May 2021", "May-21"])
def test_a_date_with_no_day_is_the_15th(date):
    with pytest.warns(GrowthWarning, match="taken as the 15th.* is 2021-05-15"):
        assert read_lengths({"date": [date], "age": [1], "length": [9]}, birthday="01-01").age == 1 + 134 / 365


def test_tags_with_months_for_dates():
    with pytest.warns(GrowthWarning, match="15th"):
        assert read_tags({"T1": ["2021-05"], "T2": ["2021-06"], "L1": [9], "L2": [10]}).liberty == pytest.approx(
            31 / 365
        )
    assert read_tags({"T1": [10.2021], "T2": [11.2021], "L1": [9], "L2": [10]}).liberty == pytest.approx(1)


@pytest.mark.parametrize("other", ["TL_class", "length quality", "age_reliability", "Age group", "Length code"])
def test_a_column_that_qualifies_another_is_no_rival(other):
    read = read_lengths({other: [1, 2], "Age": [1, 2], "TL": [10, 17]}).read
    assert read.columns == {"age": "Age", "length": "TL"}


@pytest.mark.parametrize("heading", ["Age in the month of sampling", "age at capture month", "Age on day of capture"])
def test_a_month_that_says_when_is_no_unit(heading):
    with pytest.raises(GrowthError, match=r"age_unit='years'$"):
        read_lengths({heading: [1, 2], "length": [10, 17]})


@pytest.mark.parametrize(
    "heading", ["Age at capture (month)", "Age in months at capture", "months of age", "age_month"]
)
def test_a_month_that_says_how_long_is_a_unit(heading):
    assert read_lengths({heading: [6, 12], "length": [10, 17]}).age.tolist() == [0.5, 1]


def test_all_questions_come_in_one_message(saved):
    path = saved("Age (m);Age2;FL;TL;date\n1;1;1,234;1;01/02/2020\n2;2;1,500;2;03/04/2020\n")
    with pytest.raises(GrowthError) as caught:
        read_lengths(path, birthday="01-01", age=2)
    *questions, ending = str(caught.value).splitlines()
    assert (len(questions), ending.endswith("length='FL', decimal='comma', date_order='dmy'")) == (3, True)
    assert read_lengths(path, birthday="01-01", age=2, **caught.value.guesses).length.tolist() == [1.234, 1.5]
