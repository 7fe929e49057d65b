import numpy as np
import pytest

from seasonal_growth import GrowthError, GrowthWarning, read_frequencies

pytestmark = pytest.mark.filterwarnings("ignore::seasonal_growth.GrowthWarning")


@pytest.mark.parametrize(
    "content",
    [
        "from,to,n\n10,11,2\n12,13,3\n16,17,1\n",
        "from,to,n\n10.0,11.9,2\n12.0,13.9,3\n16.0,17.9,1\n",
        "from,to,n\n10,12,2\n12,14,3\n16,18,1\n",
        "length class,n\n10-12,2\n12–14,3\n16 to 18,1\n",
        "length,n\n10-11,2\n12-13,3\n16-17,1\n",
        'length,n\n"[10, 12)",2\n"[12, 14)",3\n"[16, 18)",1\n',
        "upper limit,n\n12,2\n14,3\n18,1\n",
        "lower length,n\n10,2\n12,3\n16,1\n",
        "haul,length,count\n1,11,2\n1,13,1\n2,13,2\n2,17,1\n",
        "length,count\n11,2\n13,3\n17,1\nTotal,6\n",
    ],
)
def test_ways_to_write_classes(content, saved):
    data = read_frequencies(saved(content))
    assert (data.midlength, data.width) == (pytest.approx([11, 13, 15, 17]), pytest.approx([2] * 4))
    assert data.count.tolist() == [2, 3, 0, 1]


def test_open_classes(saved):
    for content, upper in (("length,n\n<10,1\n10-12,2\n12+,3\n", None), ("length,n\n10,1\n12,2\nInf,3\n", "length")):
        data = read_frequencies(saved(content), upper=upper)
        assert (data.lower.tolist(), data.upper.tolist()) == ([-np.inf, 10, 12], [10, 12, np.inf])


@pytest.mark.parametrize("header", ['"","length"', ",length", "length", "fish,length", "number,TL", "n,length"])
def test_the_numbers_of_the_fish_are_neither_lengths_nor_counts(header, saved):
    rows = [f"{number},{length}" for number, length in enumerate([12, 13, 12, 14, 12, 13, 14], start=1)]
    assert read_frequencies(saved("\n".join([header, *rows])), class_width=1).count.tolist() == [3, 2, 2]


def test_numbers_that_never_repeat_are_asked_about():
    columns = {"fish": np.arange(20) * 7 % 101, "length": [12, 13] * 10}
    with pytest.raises(GrowthError, match="count='none'"):
        read_frequencies(columns, class_width=1)
    assert read_frequencies(columns, class_width=1, count="none").count.tolist() == [10, 10]


def test_a_comma_after_a_class_in_words_is_no_decimal_mark(saved):
    data = read_frequencies(saved("length,n\n10 to 11,2\n11 to 12,4\n12 to 13,9"))
    assert (data.lower.tolist(), data.count.tolist()) == ([10, 11, 12], [2, 4, 9])


def test_one_column_of_a_dataframe():
    lengths = pytest.importorskip("pandas").Series([12, 13, 12, 14], name="length")
    assert read_frequencies(lengths, class_width=1).count.tolist() == [2, 1, 1]


MEASURED = np.random.default_rng(3).normal(20, 2, 4000)


@pytest.mark.parametrize("width", [1, 2])
def test_coarse_lengths_are_said_to_be_taken_as_rounded_down(width):
    with pytest.warns(GrowthWarning, match="steps of 1, and were taken as rounded down.* take 0.5 from each mean"):
        data = read_frequencies({"length": np.round(MEASURED)}, class_width=width)
    assert np.average(data.midlength, weights=data.count) - 0.5 == pytest.approx(MEASURED.mean(), abs=0.03)


@pytest.mark.parametrize("width", [0.5, 2.5])
def test_classes_that_do_not_fit_the_steps_of_measurement_are_warned_of(width):
    with pytest.warns(GrowthWarning, match="false peaks.*multiple of 1"):
        read_frequencies({"length": np.round(MEASURED)}, class_width=width)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("decimals", "width"), [(1, 0.5), (1, 1), (9, 0.1)])
def test_fine_lengths_need_no_warning(decimals, width):
    assert read_frequencies({"length": np.round(MEASURED, decimals)}, class_width=width).count.sum() == 4000
