"""One set of records, saved in the ways that people save them."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishery_core import InputError
from fishery_core.tables.joining import records_from
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import read_files

YEARS = list(range(1997, 2005))
CATCH = [850.5, 1200.0, 1475.25, 2100.0, 1900.0, 1300.75, 990.0, 1010.0]
INDEX = [3.084, 2.9, 2.512, 2.1, 1.75, 1.8, 2.05, 2.222]
ROWS = list(zip(YEARS, CATCH, INDEX, strict=True))
SWAP = str.maketrans(",.", ".,")


def text(pattern="{y},{c},{i}", header="year,catch,cpue", rows=ROWS, end="\n"):
    return end.join([header, *(pattern.format(y=y, c=c, i=i, next=str(y + 1)[2:]) for y, c, i in rows)]) + end


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def read(*contents, **choices):
    files = [(f"file{i}", one if isinstance(one, bytes) else one.encode()) for i, one in enumerate(contents)]
    return records_from(read_files(files, Choices(**choices)))


HEAD = ["Year", "Catch (t)", "CPUE"]
ORDINARY = {
    "utf-16": text("{y}\t{c}\t{i}", "Year\tCatch\tCPUE", end="\r\n").encode("utf-16"),
    "utf-16, unmarked": text().encode("utf-16-le"),
    "old mac": text(end="\r").encode("utf-8-sig"),
    "european": ("Pêche;;\n;;\n" + text("{y};{c:,};{i}", "Année;Landings [t];CPUE")).translate(SWAP).encode("cp1252"),
    "no-break spaces": text("{y};{c:,};{i}", "yr;ct;bt").replace(",", "\xa0").encode("cp1252"),
    "quoted thousands": text('{y},"{c:,}",{i}'),
    "quoted decimal commas": text('{y}|"{c}"|"{i}"', "year|catch|cpue").translate(str.maketrans(".|", ",,")),
    "separator line": "sep=;\n" + text("{y};{c};{i}", "YEAR;YIELD;SURVEY"),
    "seasons, reversed": text("{y}/{next},{c},{i}", "Season,Catch_t,Catch per day", ROWS[::-1]),
    "spaces": "# Landings by year, 2005\n" + text("{y}  {c:8}  {i}", "Year  Catch (t)  Index") + "Source: report 12\n",
    "spaced names": text("{y}    {c:9}     {i}", "Year    Total catch   Survey index"),
    "commented header": text("{y} {c} {i}", "# year catch cpue"),
    "from R": '"year" "catch" "cpue"\n' + "".join(f'"{n}" {y} {c} {i}\n' for n, (y, c, i) in enumerate(ROWS, 1)),
    "from pandas": text("7,{y}.0,{c},{i}", ",year,catch,cpue"),
    "units, total and note": text(header="Year,Catch,CPUE\n,t,kg/day") + ",,\nTotal,10826.5,\n2004,is provisional,\n",
    "bare total": text() + f",{sum(CATCH)},\n",
    "other columns": text("{y},Kisumu,{c},{i},0.2", "Year,Port,Catch,CPUE,CPUE cv"),
    "unknown name for the year": text(header="Jaar,catch,cpue"),
    "years across": "\n".join(",".join(map(str, [n, *v])) for n, v in zip(HEAD, (YEARS, CATCH, INDEX), strict=True)),
    "beside a quota and a logarithm": text("{y},9,{c},{i},0.5", "Year,Total allowable catch,Catch,CPUE,Log CPUE"),
    "marks of footnotes": text().replace("2004", "2004 prov.").replace("990.0", "990*"),
    "short seasons": "season,catch,cpue\n" + "".join(f"{y % 100:02}/{(y + 1) % 100:02},{c},{i}\n" for y, c, i in ROWS),
    "merged header": text("{y},1,{c},{i}", "Year,Catch,,CPUE\n,Artisanal,Total,"),
    "side by side": "Year,Catch,,Year,CPUE\n"
    + "".join(f"{a[0]},{a[1]},,{b[0]},{b[2]}\n" for a, b in zip(ROWS, ROWS[::-1], strict=True)),
    "effort": "year,catch,days\n" + "".join(f"{y},{c},{c / i!r}\n" for y, c, i in ROWS),
    "workbook": workbook(Notes=[["Read me"]], Data=[["Title"], [], [None, *HEAD], *([None, *row] for row in ROWS)]),
    "dates and text": workbook(Data=[HEAD, *([datetime.date(y, 1, 1), str(c), i] for y, c, i in ROWS)]),
    "two sheets": workbook(
        A=[HEAD[:2], *(row[:2] for row in ROWS)], B=[["Year", "Trawl"], *(row[::2] for row in ROWS)]
    ),
}
LONG = text("Perch,{y},{c},{i}", "Stock,yr,ct,bt") + text("Dagaa,{y},1,{i}", "")


def assert_clean(records):
    assert (records.years.tolist(), records.catch.tolist()) == (YEARS, CATCH)
    assert [values.tolist() for values in records.indices.values()] == [pytest.approx(INDEX, rel=1e-12)]


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_reads_as_the_clean_one(form):
    assert_clean(read(ORDINARY[form]))


def test_choices_and_separate_files():
    assert_clean(read(LONG, stock="perch"))
    assert_clean(read(text("{y},{c}", "year,catch"), text("{y};{i}", "year;JPN_LL", ROWS[::-1])))
    assert_clean(read(text(header="year,samaki,kiwango"), roles={"samaki": "catch", "kiwango": "index"}))
    assert_clean(read(workbook(Old=[HEAD, *ROWS[:6]], New=[HEAD, *ROWS]), sheet="new"))


def test_what_is_left_out_is_reported():
    records = read(
        "Title\n" + text("{y},{c},{i},x,", "year,catch,cpue,port,survey").replace("2.1,", "NA,") + "Total,1\n"
    )
    notes = " ".join(map(str, records.notes))
    assert all(word in notes for word in ("Title", "Total", "port", "in 2000", "'survey' has fewer"))
    assert np.isnan(records.indices["cpue"]).tolist() == [year == 2000 for year in YEARS]


def test_a_gap_in_aligned_text_falls_in_its_own_column():
    aligned = text("{y}  {i:6}  {c:8}", "year    cpue     catch").replace("  2.512", " " * 7)
    assert (read(aligned).catch.tolist(), np.isnan(read(aligned).indices["cpue"][2])) == (CATCH, True)


@pytest.mark.parametrize(
    ("separator", "written", "expected"),
    [(",", '"1,200"', 1200), (";", "1,200", 1.2), ("\t", "1.200", 1.2), ("\t", "1,200", None), (";", "1.200", None)],
)
def test_a_number_with_two_meanings(separator, written, expected):
    table = text(separator.join(["{y}", written, "7"]), separator.join(HEAD))
    if expected is None:
        with pytest.raises(InputError, match="row 2, column 'Catch"):
            read(table)
        assert read(table, decimal="comma").catch[0] == (1.2 if "," in written else 1200)
    else:
        assert read(table).catch[0] == expected
        assert bool(read(table).notes) == ("," in written)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (text().replace("2100.0", "2l00"), "year 2000: '2l00' is not a number"),
        (text().replace("2.1", "-999"), "year 2000: '-999' is negative"),
        (text().replace("2001,", "2000,"), "2000 is given twice"),
        (text(rows=ROWS[:2] + ROWS[6:]), "no catch for 1999, 2000, 2001, 2002. At most three"),
        (text(rows=[*ROWS[:6:2], *ROWS[6:]]), "no catch for 1998, 2000, 2002.*a quarter"),
        (text().replace("2004", "2OO4"), "'2OO4' is not a year"),
        (text().replace("1997", ""), "row 2, column 'year'"),
        (text().replace("2100.0", "2,100.0"), "year 2000.*4 cells"),
        (text("{y} {c} {i}", "year catch cpue").replace(" 2100.0", ""), "Write NA"),
        (text().replace("2100.0", '"2100.0'), "quote"),
        (text("{y},{c},{c},{i}", "year,catch north,catch south,cpue"), "several catch columns"),
        ("year;catch;cpue\n2000;808;4.9\n2001;1.212;4.5\n2002;950;4.1", "'1.212' could hold a decimal mark"),
        (LONG, "'Perch', 'Dagaa'"),
        (workbook(Old=[HEAD, *ROWS], New=[HEAD, *ROWS[:-1], (2004, 9, 1)]), "'Old', 'New'"),
        (text(header=""), "header row"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), "Save it as CSV"),
        (workbook(Data=[HEAD, *ROWS])[:900], "Save it as CSV"),
        (b"1" * 10_000_001, "10 MB"),
        (text() + "1,2,3\n" * 100_000, "100,000 rows"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_refusals_name_the_cause(table, words):
    with pytest.raises(InputError, match=words):
        read(table)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (text().replace("2100.0", "NA"), "2000 has no catch.*'NA'"),
        (text(rows=ROWS[:3] + ROWS[4:]), "no catch for 2000"),
    ],
    ids=["empty", "absent"],
)
def test_a_short_gap_is_filled_or_else_refused(table, words):
    assert (read(table).filled, read(table).catch[3]) == ((2000,), (CATCH[2] + CATCH[4]) / 2)
    with pytest.raises(InputError, match=words):
        records_from(read_files([("file", table.encode())]), fill_gaps=False)


def test_a_small_workbook_that_unpacks_to_a_huge_one_is_refused_unread():
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(30_000_000))
    assert len(packed.getvalue()) < 50_000
    with pytest.raises(InputError, match="unpacks to more than"):
        read(packed.getvalue())


SAMPLES = [one if isinstance(one, bytes) else one.encode() for one in ORDINARY.values()]
SCRAPS = st.binary(max_size=6) | st.text('0123456789,;.\t\n "#/-e', max_size=6).map(str.encode)


@st.composite
def damaged(draw):
    data = bytearray(draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 8))] = draw(SCRAPS)
    return bytes(data)


@settings(derandomize=True, max_examples=600, deadline=None, database=None)
@given(st.binary(max_size=300) | damaged())
def test_any_bytes_give_a_table_or_a_clear_refusal(data):
    try:
        records, refusal = read(data), ""
    except InputError as error:
        records, refusal = None, str(error)
    if records is None:
        assert len(refusal) > 30
    else:
        assert (np.diff(records.years) == 1).all()
        assert (records.catch >= 0).all()
        assert all(np.nanmin(values) > 0 for values in records.indices.values())
