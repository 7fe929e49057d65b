import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt

from seasonal_growth import GrowthError, GrowthWarning, read_lengths, read_tags

pytestmark = pytest.mark.filterwarnings("error")

# The first cell of each pair of rows is merged with the one under it.
ROWS = [["sex", "age", "length"], ["F", 1, 10.5], [None, 2, 17], ["M", 1, 9], [None, 2, 15]]
DATED = [["T1", "T2", "L1", "L2"], *[[datetime.date(2008, 1, 2), datetime.date(2008, 6, 30), 10, 12]] * 2]
LOOKUPS = [[1, 2], [3, 4], [5, 6]]


def written(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(rows, hidden=None):
    book = openpyxl.Workbook()
    book.active.title, book.active.sheet_state = "lookups", "hidden"
    for page, content in ((book.active, LOOKUPS), (book.create_sheet("fish"), rows)):
        for row in content:
            page.append(row)
    for number, row in enumerate(rows):
        if row[0] is None:
            page.merge_cells(f"A{number}:A{number + 1}")
    if hidden:
        page.row_dimensions[hidden].hidden = True
    book.active = 1
    return written(book)


def xls(rows, hidden=None):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YY")
    for name, content in (("lookups", LOOKUPS), ("fish", rows)):
        page = book.add_sheet(name, cell_overwrite_ok=True)
        page.visibility = int(name == "lookups")
        for number, row in enumerate(content):
            for column, value in enumerate(row):
                if value is None:
                    page.merge(number - 1, number, column, column)
                else:
                    page.write(number, column, value, *[dated] * isinstance(value, datetime.date))
    if hidden:
        page.row(hidden - 1).hidden = True
    return written(book)


def ods_cell(value, below):
    if value is None:
        return "<table:covered-table-cell/>"
    kind = {str: "string-value", datetime.date: "date-value"}.get(type(value), "value")
    span = f'table:number-rows-spanned="{1 + (below is None)}"'
    return f'<table:table-cell office:{kind}="{value}" {span}><text:p>{value}</text:p></table:table-cell>'


def ods(rows, repeats=1, hidden=None):
    def table(name, content):
        padding = '<table:table-cell table:number-columns-repeated="16000"/>'
        lines = [
            f'<table:table-row table:number-rows-repeated="{repeats if number else 1}" '
            f'table:visibility="{"filter" if number + 1 == hidden else "visible"}">'
            f"{''.join(map(ods_cell, row, below))}{padding}</table:table-row>"
            for number, (row, below) in enumerate(zip(content, [*content[1:], content[0]], strict=True))
        ]
        rest = f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
        return f'<table:table table:name="{name}" table:style-name="{name}">{"".join(lines)}{rest}</table:table>'

    names = ("office", "style", "table", "text")
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    style = '<style:style style:name="lookups"><style:table-properties table:display="false"/></style:style>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        body = style + table("lookups", LOOKUPS) + table("fish", rows)
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()


each_kind = pytest.mark.parametrize("kind", [xlsx, xls, ods])


@each_kind
def test_the_visible_sheet_is_read_and_merged_cells_fill_their_range(kind, saved):
    data = read_lengths(saved(kind(ROWS)), where="sex=F")
    assert (data.length.tolist(), data.rows.tolist()) == ([10.5, 17], [2, 3])


@each_kind
def test_a_hidden_sheet_can_be_asked_for(kind, saved):
    assert read_lengths(saved(kind(ROWS)), sheet="lookups").length.tolist() == [2, 4, 6]


@each_kind
def test_hidden_rows_are_named_if_they_are_used(kind, saved):
    path = saved(kind(ROWS, hidden=4))
    with pytest.warns(GrowthWarning, match=r"used 1 row that the sheet hides or filters out \(row 4\)"):
        assert read_lengths(path).length.tolist() == [10.5, 17, 9, 15]
    assert read_lengths(path, where="sex=F").length.tolist() == [10.5, 17]


@each_kind
def test_dates(kind, saved):
    tags = read_tags(saved(kind(DATED)))
    assert (tags.released[0], tags.liberty[0]) == pytest.approx((2008 + 1 / 366, 180 / 366), abs=1e-9)


@each_kind
def test_a_damaged_workbook_is_named_for_its_kind(kind, saved):
    with pytest.raises(GrowthError, match=f"not a sound {kind.__name__} workbook"):
        read_lengths(saved(kind(ROWS)[:700]))


def test_repeated_rows_count_and_are_limited(saved):
    assert read_lengths(saved(ods(ROWS[:2], repeats=3))).length.tolist() == [10.5] * 3
    with pytest.raises(GrowthError, match="limit"):
        read_lengths(saved(ods(ROWS[:2], repeats=10**9)))


def with_result(content, value, stale):
    """The workbook with this stored as the result of each formula."""
    source, file = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            xml = source.read(name).decode().replace("<v />", "<v/>").replace("<v></v>", "<v/>")
            xml = xml.replace("<v/>", f"<v>{value}</v>").replace('fullCalcOnLoad="1"', f'fullCalcOnLoad="{stale:d}"')
            archive.writestr(name, xml)
    return file.getvalue()


@pytest.mark.parametrize(("value", "stale"), [("", False), ("", True), (0, True)])
def test_a_formula_that_was_never_calculated_is_refused(value, stale, saved):
    with pytest.raises(GrowthError, match=r"row 6, column 'length'.*never calculated.*save"):
        read_lengths(saved(with_result(xlsx([*ROWS, ["F", 3, "=20+1"]]), value, stale)))


def test_calculated_formulas_and_those_in_other_columns_are_no_trouble(saved):
    assert read_lengths(saved(with_result(xlsx([*ROWS, ["F", 3, "=20+1"]]), 21, True))).length[-1] == 21
    assert read_lengths(saved(with_result(xlsx([*ROWS, ["F", "=1-1", 4]]), 0, False))).age[-1] == 0
    assert len(read_lengths(saved(xlsx([*ROWS, ["=A2", 3, 21]])))) == 5


def test_a_workbook_that_counts_its_days_from_1904(saved):
    book = openpyxl.Workbook()
    book.epoch = openpyxl.utils.datetime.MAC_EPOCH
    old = xlwt.Workbook()
    old.dates_1904, page = True, old.add_sheet("fish")
    for number, row in enumerate(DATED):
        book.active.append(row)
        for column, cell in enumerate(row):
            page.write(number, column, cell, xlwt.easyxf(num_format_str="DD/MM/YY" if column < 2 else "General"))
    for each in (book, old):
        assert read_tags(saved(written(each))).released[0] == pytest.approx(2008 + 1 / 366, abs=1e-9)


@pytest.mark.parametrize(
    ("cell", "group"),
    [
        ('><text:p>a<text:s text:c="2"/><text:span>b<text:line-break/>c</text:span>d</text:p>', "a  b cd"),
        (' office:string-value="held">', "held"),
        (' office:boolean-value="true"><text:p>WAHR</text:p>', "true"),
    ],
)
def test_every_way_in_which_ods_holds_text(cell, group, tmp_path):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    rows = [[f"><text:p>{text}</text:p>" for text in row] for row in (("age", "length", "site"), (1, 10), (2, 17))]
    cells = ["".join(f"<table:table-cell{each}</table:table-cell>" for each in [*row, cell][:3]) for row in rows]
    body = "".join(f"<table:table-row>{each}</table:table-row>" for each in cells)
    with zipfile.ZipFile(tmp_path / "fish.ods", "w") as book:
        book.writestr("content.xml", f"<office:body {spaces}><table:table>{body}</table:table></office:body>")
    assert read_lengths(tmp_path / "fish.ods", by="site").group.tolist() == [group] * 2
