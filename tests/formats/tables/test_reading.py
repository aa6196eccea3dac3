import csv
import datetime
import io
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wheelover.errors import InputError
from wheelover.formats.tables import workbook
from wheelover.formats.tables.positions import parse_coordinate, parse_position
from wheelover.formats.tables.reading import read_table, split_header

ROWS = [[0, 1.5, -2], [1, 1234.25, 3], [2, 0.125, 4]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.txt"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read


def numbers(table):
    return np.transpose([column.numbers() for column in table.columns]).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\n0,1.5,-2\n1,1234.25,3\n2,0.125,4",
        "a;b;c\r\n0;1,5;−2\r\n1;1 234,25;3\r\n2;0,125;4\r\n",
        "a;b;c\n0;1,5;-2\n1;1.234,25;3\n2;0,125;4\n",
        'a,b,c,\n0,1.5,-2,\n1,"1,234.25",3,\n2,.125,4,\n',
        "sep=|\na|b|c\n0|1.5|-2\n1|1234.25|3\n2|0.125|4\n",
        "Sea trial, day 2\nDraught,9.4\n\na,b,c\n0,1.5,-2\n,,\n1,1234.25,3\na,b,c\n2,0.125,4\nMean,412,1.7\nEnd\n",
        "Run three now\n  a   b   c\n  0  1,5  -2\n# a remark\n  1 1234,25 3\n 2 1,25D-1 4\nEnd of the run here\n",
        "# made by a logger\n# a b c\n0 1.5 -2\n1 1234.25 3\n2 0.125 4\n",
        "Zigzag 20 / 20\n\ta\t\tb\tc\n\t0\t\t1.5\t-2\n\t1\t\t1234.25\t3\n\t2\t\t0.125\t4\n",
        "a,b,c\n0,1.5,-2\n1,1234.25,3\n2,0.125,4\n3,0.",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_reads_the_same_however_it_was_saved(read, text, encoding):
    table = read(text.encode(encoding), record=True)
    assert (table.headers, numbers(table)) == (["a", "b", "c"], ROWS)


def test_units_below_the_names_gaps_and_line_numbers(read):
    table = read("Title\nTime,Rudder angle\ns,[deg]\n\n0,n/a\n1,\n2,5\n")
    assert [split_header(header) for header in table.headers] == [("Time", "s"), ("Rudder angle", "deg")]
    assert table.lines.tolist() == [5, 6, 7]
    np.testing.assert_array_equal(table.columns[1].numbers(), [np.nan, np.nan, 5])


def test_figures_in_a_title_do_not_hide_the_tabs(read):
    table = read("Zigzag 20 / 20\nTime\tRudder angle\tRPM\n0\t\t90\n1\t5\t\n")
    np.testing.assert_array_equal(numbers(table), [[0, np.nan, 90], [1, 5, np.nan]])


def test_tables_of_words_and_tables_with_no_header(read):
    route = read("Name;Lat;Lon\nPilot;59°12.5'N;010°30'E\nBuoy 4;59°14'N;010°31'E\n")
    assert route.columns[0].sample() == ["Pilot", "Buoy 4"]
    cases = read("ship,condition\noxford,loaded\noxford,ballast\n")
    assert (cases.headers, cases.columns[1].sample()) == (["ship", "condition"], ["loaded", "ballast"])
    bare = read("Zigzag 20 / -20\n0 1.5 -2\n1 1234.25 3\n2 0.125 4\n")
    assert (bare.headers, numbers(bare)) == (None, ROWS)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("a,b\n", "no rows"),
        ("a,b\n0,1\n1,x2\n2,3\n", "line 3, column 'b': 'x2' is not a number"),
        ("a,b\n0,1\n1,inf\n", "line 3, column 'b'"),
        ("a,b\n0,1\n1,2\noops,2\n3,3\n", "line 4, column 'a'"),
        ('a,b\n0,"1,234"\n1,5\n', "could mean 1234 or 1.234"),
        ("a,b\n0,1\n1,2,5\n2,3\n", "line 3 has 3 cells"),
        ("a b c\n0 1 2\n1 2\n2 3 4\n", "line 3 has 2 cells"),
        ('a,b\n0,1\n1,"2\n2,3\n', "line 3: a quotation mark"),
        ("a,b\n" + "1" * 200_000, "longer than the limit"),
        (b"PK\x03\x04 broken", "cannot be read as a spreadsheet"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_bad_table_is_refused_with_its_line(read, text, words):
    with pytest.raises(InputError, match=words):
        numbers(read(text))


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def xlsx(rows):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Run")
    for (row, column), value in rows.items():
        sheet.cell(row + 1, column + 1, value)
    return saved(book)


def xls(rows):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Run")
    for place, value in rows.items():
        sheet.write(*place, value)
    return saved(book)


def ods(rows):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow

    book, sheet = OpenDocumentSpreadsheet(), Table(name="Run")
    for row in range(6):
        sheet.addElement(line := TableRow())
        for value in (rows.get((row, column)) for column in range(4)):
            kind = {"valuetype": "float", "value": value}
            kind = {"valuetype": "string", "stringvalue": value} if isinstance(value, str) else kind
            line.addElement(TableCell(**({} if value is None else kind)))
    book.spreadsheet.addElement(sheet)
    return saved(book)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_spreadsheets_are_known_by_content(read, write):
    cells = {(2 + n, 1 + m): value for n, row in enumerate(["abc", *ROWS]) for m, value in enumerate(row)}
    table = read(write(cells))
    assert (table.headers, numbers(table), table.lines.tolist()) == (["a", "b", "c"], ROWS, [4, 5, 6])
    assert numbers(read(write(cells), sheet="run")) == ROWS
    with pytest.raises(InputError, match=r"'Runs' is not known.*Run"):
        read(write(cells), sheet="Runs")


def test_spreadsheet_times_are_text_and_numbers_keep_their_point(read):
    rows = [["t", "x"], [datetime.time(1, 2, 3), 1.234], [datetime.timedelta(hours=25, seconds=1), "2,5"]]
    table = read(xlsx({(n, m): value for n, row in enumerate(rows) for m, value in enumerate(row)}))
    assert table.columns[0].sample() == ["01:02:03", "25:00:01.000000"]
    assert table.columns[1].numbers().tolist() == [1.234, 2.5]


def test_spreadsheets_that_would_fill_the_memory_are_refused(read, monkeypatch):
    with pytest.raises(InputError, match="spans more than"):
        read(xlsx({(0, 0): 1, (30_000, 1000): 2}))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        row = '<table:table-row table:number-rows-repeated="30000">'
        archive.writestr(
            "content.xml", row + '<table:table-cell table:number-columns-repeated="999" office:value="1"/>'
        )
    with pytest.raises(InputError, match="spans more than"):
        read(content.getvalue())
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more"):
        read(xlsx({(0, 0): 1}))


@given(
    st.lists(st.lists(st.floats(-1e9, 1e9), min_size=3, max_size=3), min_size=1, max_size=6),
    st.sampled_from(",;\t| "),
    st.sampled_from(".,"),
)
def test_what_the_csv_module_writes_reads_back(read, rows, separator, mark):
    text = io.StringIO()
    cells = [[f"{value:.17e}".replace(".", mark) for value in row] for row in rows]
    csv.writer(text, delimiter=separator).writerows(["abc", *cells])
    assert numbers(read(text.getvalue())) == rows


@given(st.text('ab1.,;\t "#\n-:', max_size=40))
def test_any_text_gives_even_columns_or_an_input_error(read, text):
    try:
        table = read(text)
        assert all(len(column.numbers()) == len(table.lines) for column in table.columns)
    except InputError as error:
        assert "table.txt" in str(error)


@pytest.mark.parametrize(
    "text",
    ["59°12.5'N", "N 59 12,5", "59-12.5N", "59°12′30″ N", "5912.500N", "59.208333", "59°12,5' с.ш.", "59°12'.5N"],
)
def test_a_latitude_in_its_many_forms(text):
    assert parse_coordinate(text, "latitude") == pytest.approx(59 + 12.5 / 60, abs=1e-6)


@pytest.mark.parametrize("text", ["59°60'N", "91", "59°12'E", "-59 N", "59.5°12'", "north", ""])
def test_a_bad_latitude(text):
    with pytest.raises(ValueError, match="not a latitude"):
        parse_coordinate(text, "latitude")


@given(st.integers(0, 89), st.integers(0, 179), st.integers(0, 5999))
def test_a_position_in_the_south_and_west(lat, lon, hundredths):
    minutes = hundredths / 100
    found = parse_position(f"{lat:02}°{minutes:05.2f}'S {lon:03}°{minutes:05.2f}'W")
    assert found == pytest.approx((-lat - minutes / 60, -lon - minutes / 60))
