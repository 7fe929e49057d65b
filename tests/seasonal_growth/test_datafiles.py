import contextlib
import datetime
import io
import warnings
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from seasonal_growth import GrowthError, GrowthWarning, read_frequencies, read_lengths, read_tags

pytestmark = pytest.mark.filterwarnings("error")

AGES, LENGTHS = [0.25, 0.5, 1.75], [7.3, 10, 15.5]
CLEAN = "age,length\n0.25,7.3\n0.5,10\n1.75,15.5\n"
TAGS = "tag_date,recapture_date,tag_length,recapture_length\n{},{},10,12\n"


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()


ROWS = [["Pout"], [], ["Age", "Length (cm)"], *zip(AGES, LENGTHS, strict=True)]
FORMS = {
    **{name: f"Größe\n{CLEAN}".encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "title and blank rows": "Norway pout, 1977\n\n" + CLEAN.replace("\n", "\n,\n"),
    "no header": CLEAN.partition("\n")[2],
    "write.csv": '"","age","length"\n"1",0.25,7.3\n"2",0.5,10\n"3",1.75,15.5\n',
    "write.table": '"age" "length"\n"1" 0.25 7.3\n"2" 0.5 10\n"3" 1.75 15.5\n',
    "months and extra columns": "id,Length (cm),sex,age_months\n1,7.3,F,3\n2,10,,6\n3,15.5,M,21\n",
    "xlsx": workbook(fish=ROWS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_files_result(form, saved):
    data = read_lengths(saved(FORMS[form]))
    assert (data.age.tolist(), data.length.tolist()) == (AGES, LENGTHS)


def test_gaps_are_left_out_and_counted(saved):
    with pytest.warns(GrowthWarning, match=r"left out 2 rows .*rows 5, 6"):
        assert len(read_lengths(saved(CLEAN + "2,NA\n,17\n2.5,18\n"))) == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "2,1O.5\n", "row 5, column 'length': '1O.5' is not a number"),
        (CLEAN + "2,-999\n", "row 5: the length -999 is negative"),
        (CLEAN + "2,17,5\n", "row 5: '2,17,5' has 3 cells"),
        ("age,fl,tl\n1,2,3\n2,3,4\n", "2 columns that could be the length .* length="),
        ("1,2,3\n2,3,4\n", "no header.* age="),
        ("age;length\n1;1,234\n2;1,456\n", "row 2.*'1,234'.* decimal="),
        ("?,10.5,10\nx,L1,2\ny,30,1,2\n", "Choose with age="),
        ("", "no rows of numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "neither text nor"),
        (workbook(north=ROWS, south=ROWS), "'north', 'south'. Choose with sheet="),
        ("age,length\n" + "1,2\n" * 1_000_001, "limit of 1,000,000 rows"),
        ("1," * 60_000, "limit of 100,000 characters"),
    ],
    ids=range(12),
)
def test_refusals_name_the_place_and_the_cure(content, message, saved):
    with pytest.raises(GrowthError, match=f"fish.csv.*{message}"):
        read_lengths(saved(content))


def test_options_settle_what_is_ambiguous(saved):
    path = saved("sex;t;fl;tl\nF;6;1,234;3\nM;9;2,000;3\nF;12;1,456;4\n")
    data = read_lengths(path, age=2, length="FL", age_unit="months", decimal="comma", where={"sex": "F"})
    assert (data.age.tolist(), data.length.tolist(), data.rows.tolist()) == ([0.5, 1], [1.234, 1.456], [2, 4])


@pytest.mark.parametrize(
    ("extra", "message"), [(b'<!DOCTYPE a [<!ENTITY b "c">]><a/>', "entities"), (None, "once unpacked")]
)
def test_workbooks_are_measured_before_they_are_parsed(extra, message, saved):
    file = io.BytesIO(workbook(fish=ROWS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/extra.xml", extra or bytes(100_000_001))
    with pytest.raises(GrowthError, match=message):
        read_lengths(saved(file.getvalue()))


@pytest.mark.parametrize(
    "dates",
    [
        ("02/01/2008", "30/06/2008"),
        ("1/2/08", "6/30/08"),
        ("2.1.2008", "30.6.2008"),
        ("2 Jan 2008", "30-Jun-08"),
        ('"January 2, 2008"', '"June 30th, 2008"'),
        ("20080102", "2008-06-30T09:15:00"),
    ],
)
def test_dates_in_the_usual_spellings(dates, saved):
    tags = read_tags(saved(TAGS.format(*dates)))
    assert (tags.released[0], tags.liberty[0]) == pytest.approx((2008 + 1 / 366, 180 / 366), abs=1e-9)


def test_dates_in_a_workbook(saved):
    rows = [["T1", "T2", "L1", "L2"], [datetime.date(2008, 1, 2), datetime.date(2008, 6, 30), 10, 12]]
    assert read_tags(saved(workbook(tags=[*rows, rows[1]]))).liberty == pytest.approx([180 / 366] * 2)


def test_day_or_month_first_is_never_guessed(saved):
    path = saved(TAGS.format("02/01/2008", "03/06/2008"))
    with pytest.raises(GrowthError, match=r"row 2.*'02/01/2008'.*date_order="):
        read_tags(path)
    assert read_tags(path, date_order="mdy").liberty[0] == pytest.approx(34 / 366)


@pytest.mark.parametrize(
    ("content", "width"),
    [
        ("midlength,count\n11,2\n15,1\n", 2),
        ("lower,upper,count\n10,12,2\n12,14,0\n14,16,1\n", None),
        ("length\n10\n11.9\n14\n", 2),
    ],
)
def test_three_shapes_of_length_distribution(content, width, saved):
    data = read_frequencies(saved(content), class_width=width)
    assert (data.midlength.tolist(), data.count.tolist()) == ([11, 13, 15], [2, 0, 1])


@st.composite
def mutated(draw):
    sample = draw(st.sampled_from([*FORMS.values(), TAGS.format("2 Jan 2008", "30/06/2008")]))
    data = bytearray(sample.encode() if isinstance(sample, str) else sample)
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 4))] = draw(st.binary(max_size=3) | st.sampled_from([b",", b"\n", b'"']))
    return bytes(data)


@pytest.mark.slow
@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(content=st.binary(max_size=200) | mutated())
def test_any_bytes_give_data_or_our_own_error(content, saved):
    path = saved(content)
    for read in (read_lengths, read_tags, read_frequencies):
        with contextlib.suppress(GrowthError), warnings.catch_warnings(action="ignore", category=GrowthWarning):
            assert len(read(path)) > 0


def test_a_bare_comment_mark_below_the_header(saved):
    assert read_lengths(saved("age length\n#\n0.25 7.3\n0.5 10\n1.75 15.5\n")).age.tolist() == AGES
