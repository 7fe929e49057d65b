"""Which columns and rows are taken, and what is said of the rest."""

import numpy as np
import pytest

from seasonal_growth import GrowthError, GrowthWarning, read_frequencies, read_lengths, read_tags

pytestmark = pytest.mark.filterwarnings("error")

BODY = "\n1,10\n2,17\n3,21\n"
FISH = "id,sex,age,length\n1,F,1,10\n2,M,1,11\n3,F,2,17\n4,M,2,16\n5,F,10,30\n"
AGES = np.repeat(np.arange(1, 9), 3)
LENGTHS = np.round(50 * (1 - np.exp(-0.35 * (AGES + 0.4))) + np.tile([-0.9, 0.2, 0.8], 8), 1)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("age,length", None),
        ("Otolith age,Fork length (mm)", None),
        ("agecap,lencap", None),
        ("Alter (Jahre),Gesamtlänge", "years"),
        ("Age in days,Mean length at age", "days"),
        ("age.mon,tl.cm", "months"),
        ("age_qtrs,size", "quarters"),
        ("AgeWk,SL", "weeks"),
        ("Alter/Age [yr],Length / cm", "years"),
        ("age: months,length-at-age", "months"),
        ("Age @ capture,Total length (TL; mm)", None),
    ],
)
def test_clear_headings_and_their_units(header, unit, saved):
    read = read_lengths(saved(header + BODY)).read
    assert ",".join(read.columns.values()) == header
    assert (read.unit, read.unit_assumed, read.rows, read.left_out) == (unit or "years", unit is None, 3, 0)


@pytest.mark.parametrize(
    ("header", "option"),
    [
        ("age,otolith_length", "length="),
        ("age,log_length", "length="),
        ("age,Length (%)", "'%' in it is not understood.*length="),
        ("age,L∞", "length="),
        ("age,∆L", "length="),
        ("age,√length", "length="),
        ("age,length ±", "length="),
        ("age,length/age", "length="),
        ("age,TL:SL", "length="),
        ("age,TL-FL", "length="),
        ("age?,length", "age="),
        ("age_at_maturity,length", "age="),
        ("Age (reader M),length", "age="),
        ("age_hours,length", "age_unit="),
        ("age (m),length", "age_unit="),
    ],
)
def test_what_is_not_understood_is_asked(header, option, saved):
    with pytest.raises(GrowthError, match=option):
        read_lengths(saved(header + BODY))


def test_an_initial_is_no_unit(saved):
    for heading in ("Age (reader M)", "age by D"):
        assert read_lengths(saved(f"{heading},length{BODY}"), age=1).age.tolist() == [1, 2, 3]


def test_the_length_of_something_else_is_no_rival(saved):
    assert read_lengths(saved("age,size,otolith_length\n1,10,3\n2,17,4\n")).length.tolist() == [10, 17]
    with pytest.raises(GrowthError, match="2 columns that could be the length"):
        read_lengths(saved("age,size,wing_length\n1,10,3\n2,17,4\n"))


@pytest.mark.parametrize("header", ["kind,id,age,length,r1,r2,r3", "a,b,c,d,e,f,g"])
@pytest.mark.parametrize("first", ["perch,3,1,130,4,NA,NA", "perch,4,3,130,NA,NA,NA"])
def test_a_row_of_data_is_never_the_header(header, first, saved):
    rows = [header, first, "perch,4,2,183,1,2,NA", *["perch,5,3,248,1,2,3"] * 3]
    assert read_lengths(saved("\n".join(rows)), age=3, length=4).length.tolist() == [130, 183, 248, 248, 248]


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        ("sex!=M", [2, 4, 6]),
        ("sex = 'M'", [3, 5]),
        ("age<2", [2, 3]),
        ("age<=2", [2, 3, 4, 5]),
        ("age>2", [6]),
        (["age>=2", "age<10", "Sex=F"], [4]),
        ("age=2.0", [4, 5]),
        ({"sex": "F", "age": 1}, [2]),
    ],
)
def test_conditions(where, rows, saved):
    data = read_lengths(saved(FISH), where=where)
    assert (data.rows.tolist(), data.read.left_out) == (rows, 5 - len(rows))


@pytest.mark.parametrize(
    "where",
    [
        "sex",
        "sex==M",
        "sex<>M",
        "sex~=M",
        "sex=!M",
        "!sex=M",
        "age=>2",
        "1<age<3",
        "sex>F",
        "sex!=m",
        "sex!=M,F",
        "x=1",
    ],
)
def test_any_other_condition_is_refused(where, saved):
    with pytest.raises(GrowthError, match="where="):
        read_lengths(saved(FISH), where=where)


def test_a_condition_on_dates(saved):
    path = saved("day caught,age,length\n30/06/2008,1.5,10\n01/07/2008,1.6,11\n")
    assert read_lengths(path, where="day caught>2008-06-30").length.tolist() == [11]


def test_a_condition_tells_of_rows_that_it_cannot_judge(saved):
    path = saved(FISH + "6,,3,21\n")
    with pytest.warns(GrowthWarning, match=r"left out 1 row with an empty .*row 7"):
        assert len(read_lengths(path, where="sex=F")) == 3
    with pytest.warns(GrowthWarning, match=r"kept 1 row .*row 7"):
        assert len(read_lengths(path, where="sex!=M")) == 4
    assert len(read_lengths(path, where=["sex!=M", "sex!=NA"])) == 3


@pytest.mark.parametrize(
    ("rows", "count"),
    [("Mean,,3.2,16.8\nSD,,3.8,8\nn,,5,5\n", 3), ("Total:,,16,84\n", 1), (",,Average,16.8\n", 1), (",Mean,3,17\n", 1)],
)
def test_summary_rows_are_left_out(rows, count, saved):
    with pytest.warns(GrowthWarning, match=f"left out {count} summary row"):
        data = read_lengths(saved(FISH + rows), where="age<99")
    assert (len(data), data.read.left_out) == (5, count)


@pytest.mark.parametrize("rows", ["F,4.5,37,mean\nF,2.3,9.4,sd", "Mittelwert,4.5,37,\nStabw,2.3,9.4,"])
def test_a_closing_block_is_a_summary_wherever_its_labels_stand(rows, saved):
    fish = [f"F,{age},{length}," for age, length in zip(AGES, LENGTHS, strict=True)]
    with pytest.warns(GrowthWarning, match="left out 2 summary rows"):
        assert len(read_lengths(saved("\n".join(["sex,age,length,note", *fish, rows])))) == 24


@pytest.mark.parametrize("name", ["{}a", "M"])
def test_the_fish_above_a_summary_stay(name, saved):
    fish = [f"{name.format(at) if at > 110 else 'F'},{AGES[at % 24]},{LENGTHS[at % 24]}" for at in range(120)]
    with pytest.warns(GrowthWarning, match="left out 1 summary row"):
        assert len(read_lengths(saved("\n".join(["fish,age,length", *fish, "Mean,4.5,37"])))) == 120


def test_large_fish_of_age_0_are_named():
    with pytest.warns(GrowthWarning, match="rows 26, 27, 28: the length"):
        read_lengths({"age": [*AGES, 0, 0, 0, 0], "length": [*LENGTHS, 7, 44, 45, 46]})


def test_an_outlier_does_not_accuse_its_neighbours():
    with pytest.warns(GrowthWarning, match=r", row 25: the length 9.4 "):
        read_lengths({"age": [*AGES, 2.3], "length": [*LENGTHS, 9.4]})


def test_lengths_in_two_units_that_no_heading_names():
    with pytest.warns(GrowthWarning, match="one unit"):
        read_tags({"years at liberty": [0.5] * 24, "L1": LENGTHS / 2.54, "L2": LENGTHS + 2})


@pytest.mark.parametrize("label", ["N", "SD", "Max", "total", "Mean Lake"])
def test_a_category_is_no_summary(label, saved):
    rows = [f"{'other' if age < 6 else label},{age},{length}" for age, length in zip(AGES, LENGTHS, strict=True)]
    assert len(read_lengths(saved("\n".join(["site,age,length", *rows])))) == 24


@pytest.mark.parametrize(
    ("column", "row", "value"),
    [
        *[
            ("length", row, value)
            for row, value in [(8, 0), (8, 999), (8, 349), (8, 3.5), (1, 183), (24, 4.7), (14, 17)]
        ],
        *[("age", 5, value) for value in (99, -9, 2019, 55)],
    ],
)
def test_codes_and_outliers_are_named_and_kept(column, row, value):
    columns = {"age": AGES.astype(float), "length": LENGTHS.copy()}
    columns[column][row - 1] = value
    with pytest.warns(GrowthWarning, match=f"row {row}: the {column} {value} "):
        assert len(read_lengths(columns)) == 24


def test_a_mean_with_no_label_is_named():
    with pytest.warns(GrowthWarning, match="row 25: .* may be a mean"):
        read_lengths({"age": [*AGES, 4.5], "length": [*LENGTHS, LENGTHS.mean().round(2)]})


@pytest.mark.parametrize("seed", range(10))
def test_ordinary_scatter_is_no_outlier(seed):
    choose = np.random.default_rng(seed)
    ages = choose.geometric(0.3, 300)
    assert len(read_lengths({"age": ages, "length": 120 * (1 - 0.7**ages) * choose.lognormal(0, 0.12, 300)})) == 300


def test_a_slip_in_a_tags_length_is_named():
    after = LENGTHS + 4
    after[6] *= 2.54
    with pytest.warns(GrowthWarning, match="row 7: the gain"):
        read_tags({"years at liberty": [0.5] * 24, "L1": LENGTHS, "L2": after})


@pytest.mark.parametrize("mark", ['"', '""""', "''", "〃"])
def test_a_ditto_repeats_the_cell_above(mark, saved):
    path = saved(f"site,age,length\nMere,1,10\n{mark},{mark},11\nTarn,2,17\n{mark},3,21\n")
    assert read_lengths(path, where="site=Mere").age.tolist() == [1, 1]
    assert len(read_lengths(path)) == 4


def test_a_stray_quotation_mark_swallows_no_rows(saved):
    with pytest.raises(GrowthError, match="row 2: a quotation mark"):
        read_lengths(saved('age,length,note\n1,10,"thin\n2,17,\n3,21,over 8"\n4,25,\n'))
    assert len(read_lengths(saved('age,length,note\n1,10,"thin,\nand torn\n"\n2,17,","\n'))) == 2


def test_ages_with_a_plus(saved):
    assert read_lengths(saved("age,length\n0+,5\n1+,10\n2+,17\n")).age.tolist() == [0, 1, 2]
    with pytest.warns(GrowthWarning, match=r"plus group '3\+'.*row 5"):
        data = read_lengths(saved(f"age,length{BODY}3+,30\n"))
    assert (data.age.tolist(), data.read.reasons) == ([1, 2, 3], {"plus group": [5]})


def test_the_line_that_says_what_was_read(saved):
    with pytest.warns(GrowthWarning):
        line = str(read_lengths(saved(FISH + "6,F,NA,20\n"), where="sex=F").read)
    assert line.endswith(
        "fish.csv: age = 'age', length = 'length'; time in years (assumed); "
        "3 rows used, 3 left out (where: 2, missing: 1)."
    )


def test_a_mapping_of_columns():
    columns = {
        "Sex": np.array(["F", "F", None, "F", "F"], dtype=object),
        "Age": np.array([8766, 17532, 24, 24, "NaT"], dtype="timedelta64[h]"),
        "TL": np.ma.masked_equal([1.234, 17, 3, 999, 5], 999),
    }
    with pytest.warns(GrowthWarning, match="rows 3, 4, 5"):
        data = read_lengths(columns, where="Sex=F")
    assert (data.age.tolist(), data.length.tolist(), data.read.unit) == ([1, 2], [1.234, 17], "days")


def test_a_dataframe():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"age": pandas.array([1, 1, None, 2], "Int64"), "length": [10, 12, 3, 17.5]})
    with pytest.warns(GrowthWarning, match="row 3"):
        assert read_lengths(frame).age.tolist() == [1, 1, 2]
    assert read_lengths(frame.groupby("age").mean()).length.tolist() == [11, 17.5]


@pytest.mark.parametrize("source", [[1, 2], {}, {"age": 1, "length": 2}, {"age": [1], "length": [2, 3]}])
def test_what_is_no_table_is_refused(source):
    with pytest.raises(GrowthError):
        read_lengths(source)


def test_whole_ages_and_dates_give_ages_to_the_day(saved):
    path = saved("caught,age,length\n2021-07-01,1,10\n2021-06-30,1,17\n2020-01-01,0,6\n")
    data = read_lengths(path, date="caught", birthday="07-01")
    assert data.age == pytest.approx([1, 1 + 364 / 365, 184 / 366])
    assert read_lengths(path, date=1, born="2019-12-02").age == pytest.approx(np.array([577, 576, 30]) / 365.25)
    with pytest.warns(GrowthWarning, match="date='caught' birthday="):
        read_lengths(path)


def test_a_date_in_three_columns(saved):
    path = saved("day,month,year,age,length\n1,2,2021,1,10\n3,4,2021,1,11\n")
    for date in (None, "year,month,day"):
        assert read_lengths(path, date=date, birthday="01-01").age == pytest.approx([1 + 31 / 365, 1 + 92 / 365])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"date": "date"}, "needs birthday="),
        ({"birthday": "13-01"}, "month and day"),
        ({"birthday": "01-01"}, "'1.5' is not a whole age"),
        ({"birthday": "01-01", "age_unit": "months"}, "whole years"),
        ({"birthday": "01-01", "born": "2020-01-01"}, "not both"),
        ({"born": "01/02/2020"}, "year first"),
        ({"born": "2021-07-01"}, "row 2.*before the birth"),
    ],
)
def test_dates_that_give_no_age(settings, message, saved):
    with pytest.raises(GrowthError, match=message):
        read_lengths(saved("date,age,length\n2021-06-30,1.5,10\n"), **settings)


def test_a_spreadsheets_day_numbers(saved):
    # Excel shows 39449 as 2 January 2008.
    with pytest.warns(GrowthWarning, match="spreadsheet"):
        tags = read_tags(saved("tag_date,recapture_date,L1,L2\n39449,39629,10,12\n"))
    assert (tags.released[0], tags.liberty[0]) == pytest.approx((2008 + 1 / 366, 180 / 366), abs=1e-9)


def test_the_day_of_the_month_is_not_the_time_of_release(saved):
    path = saved("tag_yr,tag_month,tag_day,days at large,L1,L2\n2018,2,9,130,24,27\n2018,4,2,345,28,35\n")
    assert read_tags(path).released == pytest.approx([2018 + 39 / 365, 2018 + 91 / 365], abs=1e-9)
    for header in ("release_day,x", "release_day,release_month"):
        with pytest.raises(GrowthError, match="released="):
            read_tags(saved(f"{header},days at liberty,L1,L2\n9,2,130,24,27\n2,4,345,28,35\n"))


def test_the_year_of_release_alone_gives_no_season(saved):
    with pytest.warns(GrowthWarning, match="only the year"):
        assert not read_tags(saved("release_year,days at liberty,L1,L2\n2018,130,24,27\n2019,345,28,35\n")).dated


def test_times_at_liberty_with_no_unit(saved):
    tags = read_tags(saved("lenMark,lenRecap,deltaTime\n24,27,0.36\n28,35,0.95\n"))
    assert (tags.liberty.tolist(), tags.read.unit_assumed) == ([0.36, 0.95], True)
    with pytest.raises(GrowthError, match="time_unit="):
        read_tags(saved("lenMark,lenRecap,deltaTime\n24,27,130\n28,35,345\n"))
    with pytest.raises(GrowthError, match="liberty="):
        read_tags(saved("lenMark,lenRecap,away\n24,27,130\n28,35,345\n"))


@pytest.mark.parametrize("lengths", ["L1 (in),L2 (cm)", "tag_length_mm,recap_length_inches", "L1 (m),L2 in cm"])
def test_lengths_in_two_units_are_refused(lengths, saved):
    with pytest.raises(GrowthError, match="one unit"):
        read_tags(saved(f"T1,T2,{lengths}\n0,1,10,30\n"))


@pytest.mark.parametrize("rows", ["Min,1,18\nMax,8,49", "n,24,24", "All fish,4.5,37", "Ø,4.5,37", "95% CI,1,3.9"])
def test_a_short_label_that_no_fish_shares_closes_the_table(rows, saved):
    fish = [f"F,{age},{length}" for age, length in zip(AGES, LENGTHS, strict=True)]
    with pytest.warns(GrowthWarning, match="summary row"):
        assert len(read_lengths(saved("\n".join(["sex,age,length", *fish, rows])))) == 24


def test_the_young_may_overlap_the_next_year_class():
    lengths = [*np.linspace(12, 29, 12), *np.linspace(20, 32, 12)]
    assert len(read_lengths({"age": [0] * 12 + [1] * 12, "length": lengths})) == 24


def test_a_part_of_the_fish_is_not_its_length():
    assert read_lengths({"age": AGES, "snout to vent length": LENGTHS}).length == pytest.approx(LENGTHS)
    with pytest.raises(GrowthError, match="length="):
        read_lengths({"age": AGES, "size": LENGTHS, "snout_length": LENGTHS / 9})


def test_an_hour_is_no_time_of_release():
    with pytest.raises(GrowthError, match="released="):
        read_tags({"release_time": AGES + 8, "days at liberty": AGES * 70, "L1": LENGTHS, "L2": LENGTHS + 2})


def test_an_empty_column_is_named(saved):
    with pytest.raises(GrowthError, match=r"no values in the column 'length'.*length="):
        read_lengths(saved("age,length,weight\n1,,20\n2,NA,90\n3,,200\n"))


def test_a_heading_with_a_sign_can_be_chosen_and_is_no_rival_to_a_plain_one(saved):
    path = saved("age,L∞,L\n1,50,10\n2,51,17\n")
    assert read_lengths(path).length.tolist() == [10, 17]
    assert read_lengths(path, length="L∞").length.tolist() == [50, 51]


def test_a_column_of_units_that_says_otherwise_is_pointed_out():
    fish = {"age": AGES, "length": LENGTHS, "age_unit": ["Months"] * 24, "sampling unit": ["north", "m 2"] * 12}
    with pytest.warns(GrowthWarning, match="'age_unit' says months, but time was taken in years.*age_unit='months'"):
        assert read_lengths(fish).age[-1] == 8
    assert read_lengths(fish, age_unit="months").age[-1] == pytest.approx(8 / 12)


@pytest.mark.parametrize(
    ("reader", "columns"),
    [
        (read_lengths, {"age": AGES, "length": LENGTHS}),
        (read_frequencies, {"length": range(24), "count": [5] * 24}),
        (read_tags, {"days at liberty": [100] * 24, "L1": LENGTHS, "L2": LENGTHS + 1}),
    ],
)
def test_mixed_units_are_pointed_out_among_the_rows_used(reader, columns):
    fish = columns | {"Units": ["cm", "CM", "in"] * 8}
    with pytest.warns(GrowthWarning, match="'Units' has cm and inches, and nothing was converted"):
        reader(fish)
    assert reader(fish, where="Units!=in").read.rows == 16


@pytest.mark.parametrize("order", ["year,month,day", "day,month,year", "year,day,month", "2,1,3"])
def test_the_parts_of_a_date_go_by_their_headings(order, saved):
    path = saved("day,month,year,age,length\n1,2,21,1,10\n2,3,21,2,17\n")
    assert read_lengths(path, date=order, birthday="01-01").age == pytest.approx([1 + 31 / 365, 2 + 60 / 365])


@pytest.mark.parametrize("code", ["1900-01-01", "1970-01-01", "9999-12-31"])
def test_a_date_that_stands_for_none_is_named(code):
    fish = {"date": ["2021-03-01", code, "2022-07-01", code], "age": [1, 1, 2, 3], "length": [10, 11, 17, 21]}
    with pytest.warns(GrowthWarning, match=f"rows 2, 4: the date {code} may be a code"):
        assert len(read_lengths(fish, birthday="01-01")) == 4


def test_one_cohort_beside_several_ages_is_pointed_out():
    fish = {"date": ["2021-01-01", "2021-07-01", "2022-01-01"], "length": [10, 11, 17]}
    with pytest.warns(GrowthWarning, match="the ages in 'age' show several.*birthday="):
        assert read_lengths(fish | {"age": [1, 3, 2]}, born="2020-01-01").age[0] == 366 / 365.25
    assert len(read_lengths(fish | {"age": [1, None, 2]}, born="2020-01-01")) == 3
    assert len(read_lengths(fish | {"age": [1, 3, 2]}, born="2020-01-01", where="age<3")) == 2


def test_series_that_pandas_would_pair_otherwise_are_pointed_out():
    frame = pytest.importorskip("pandas").DataFrame({"age": [1, 2, 3], "length": [10, 17, 16]})
    assert read_lengths({"age": frame.age, "length": frame.length}).length.tolist() == [10, 17, 16]
    with pytest.warns(GrowthWarning, match="paired by position"):
        assert read_lengths({"age": frame.age, "length": frame.length.sort_values()}).length.tolist() == [10, 16, 17]
