"""Files that differ in every detail from the plain kinds: what is used, what is added up, and what is refused."""

import io
import zipfile

import numpy as np
import pytest
import xlsxwriter

from fishery_core import InputError
from fishery_core.tables.files.cells import months_of, year_of
from fishery_core.tables.joining import records_from
from fishery_core.tables.layout.names import kind_of
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import read_files

YEARS = list(range(1990, 1998))
CATCH = [840.0, 1200.0, 1476.0, 2100.0, 1908.0, 1296.0, 996.0, 1008.0]
INDEX = [3.08, 2.9, 2.52, 2.1, 1.75, 1.8, 2.05, 2.22]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def rows(head, make):
    """`make` gives a year's row, or a list of rows, from its year, catch and index."""
    made = [make(*one) for one in zip(YEARS, CATCH, INDEX, strict=True)]
    body = [row for one in made for row in (one if isinstance(one, list) else [one])]
    return [*(line.split(",") for line in head.splitlines()), *map(list, body)]


def csv(table):
    return "".join(",".join(map(str, row)) + "\n" for row in table).encode()


def xlsx(hidden=(), **sheets):
    """A pair is a formula and its saved result."""
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"in_memory": True}) as book:
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(table):
                for c, cell in enumerate(row):
                    sheet.write_formula(r, c, cell[0], None, cell[1]) if isinstance(cell, tuple) else sheet.write(
                        r, c, cell
                    )
            if name in hidden:
                sheet.hide()
    return saved.getvalue()


def ods(table):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        formula, value = (f'table:formula="of:{value[0]}"', value[1]) if isinstance(value, tuple) else ("", value)
        return f'<table:table-cell {formula} office:value-type="float" office:value="{value}"/>'

    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table)
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Data">{body}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


def reading(files, **choices):
    named = files if isinstance(files, dict) else {"file": files}
    return read_files(
        [(n, one if isinstance(one, bytes) else csv(one)) for n, one in named.items()], Choices(**choices)
    )


def read(files, **choices):
    return records_from(reading(files, **choices))


def said(records):
    return " ".join(map(str, (*records.notes, *(guess.reason for guess in records.guesses))))


PLAIN = rows("Year,Catch,CPUE", lambda y, c, i: (y, c, i))
LANDED = rows("Year,Landings (t)", lambda y, c, i: (y, c))
RATES = rows("Year,CPUE", lambda y, c, i: (y, i))
MONTHLY = rows("Year,Month,Catch,Effort", lambda y, c, i: [(y, m, c / 12, c / 12 / i) for m in range(1, 13)])
ICES = (
    "AssessmentKey,AssessmentYear,Purpose,FishStock,StockDescription,StockKey,SpeciesName,Year,Recruitment,TBiomass,"
    "Low_StockSize,StockSize,High_StockSize,StockSizeUnits,CatchesLadingsUnits,Landings,OfficialLandings,Catches,"
    "Discards,Unallocated_Removals,FishingPressure,F_Landings,Blim,MSYBtrigger,YieldSSB"
)


def ices(y, c, i, made=1998):
    late = y > 1992
    known = (made - 900, made, "Advice", "cod.27", "Cod in 27", 77, "Gadus morhua", y, y % 7, 9 * i + y % 3)
    return (
        *known,
        i / 2,
        i,
        2 * i,
        "tonnes",
        "tonnes",
        c - 9 * late,
        5,
        c if late else "",
        9,
        1,
        0.3,
        0.2,
        1,
        2,
        c / i,
    )


def flagged(values, flag=""):
    return [cell for value in values for cell in (value, flag)]


FAO = [
    [
        "Country (Name)",
        "ASFIS species (Name)",
        "ASFIS species (Code)",
        "Unit (Name)",
        "Unit",
        *flagged((f"[{y}]" for y in YEARS), "S"),
    ],
    ["Kenya", "Perch", "NIP", "Tonnes - live weight", "TLW", "...", "", "-", "", *flagged([10] * 6, "E")],
    [
        "Uganda",
        "Perch",
        "NIP",
        "Tonnes - live weight",
        "TLW",
        *flagged([*CATCH[:2], *(f"{c - 10} F" for c in CATCH[2:])]),
    ],
    ["Uganda", "Perch", "NIP", "Number", "NO", *flagged([70] * 8)],
    ["Uganda", "Dagaa", "ENA", "Tonnes - live weight", "TLW", *flagged([7] * 8)],
    ["Totals - Tonnes - live weight", "", "", "", "", *flagged([9999] * 8)],
]
SAME = {
    "ods": ods(PLAIN),
    "months by name": rows("Month,Catch,Days", lambda y, c, i: [(f"{m} {y}", c / 12, c / 12 / i) for m in MONTHS]),
    "one month a year": xlsx(A=LANDED, B=rows("Survey,Biomass", lambda y, c, i: (f"Aug {y}", i))),
    "months, and an unfinished year": [*MONTHLY, [1998, 1, 5, 5], [1998, 2, 5, 5]],
    "a merged year over months": rows(
        "Year,Month,Catch,CPUE", lambda y, c, i: [("" if n else y, m, c / 12, i) for n, m in enumerate(MONTHS)]
    ),
    "a column for each month": {
        "landings": [
            *rows(f"Year,{','.join(MONTHS)},Total", lambda y, c, i: (y, *[c / 12] * 12, c)),
            [1998, 4, *[""] * 11, 4],
        ],
        "b": RATES,
    },
    "gears, weighted by effort": rows(
        "Year,Gear,Catch,Effort,CPUE", lambda y, c, i: [(y, "Net", 40, 1, i + 0.6), (y, "Line", c - 40, 3, i - 0.2)]
    ),
    "gears with their total": rows(
        "Year,Gear,Catch,CPUE", lambda y, c, i: [(y, "Net", 40, i), (y, "Line", c - 40, i), (y, "TOTAL", c, i)]
    ),
    "areas by number": rows("Year,Rect,Catch,CPUE", lambda y, c, i: [(y, 31, 40, i), (y, 32, c - 40, i)]),
    "a month with no effort": rows(
        "Year,Quarter,Catch,Effort", lambda y, c, i: [(y, 1, 40, ""), (y, 2, c - 40, (c - 40) / i)]
    ),
    "a logbook": rows("Date,Kg,Hours", lambda y, c, i: [(f"{d}/03/{y}", c / 3, c / 3 / i) for d in (13, 13, 14)]),
    "a row for each quantity": rows(
        "Year,Variable,Value,Unit", lambda y, c, i: [(y, "Catch", c, "t"), (y, "CPUE", i, "kg/h")]
    ),
    "fleets with an unnamed total": {"catch": rows("Yr,A,B,Lake", lambda y, c, i: (y, 40, c - 40, c)), "b": RATES},
    "fleets under a merged header": rows(
        ",Landings (t),,,CPUE\nYear,Net,Line,Total,", lambda y, c, i: (y, 40, c - 40, c, i)
    ),
    "fleets named in a title": xlsx(
        A=rows("Landings by district\nYear,Busia,Siaya", lambda y, c, i: (y, 40, c - 40)), B=RATES
    ),
    "districts across": {
        "landings": [
            ["District", *YEARS],
            ["Busia", *[40] * 8],
            ["Siaya", *(c - 40 for c in CATCH)],
            ["Total", *CATCH],
        ],
        "b": RATES,
    },
    "a sampled catch beside effort": xlsx(
        Logs=rows("Year,Catch (kg),Days", lambda y, c, i: (y, 50 * i, 50)), All=LANDED
    ),
    "a sheet for each period": xlsx(Early=PLAIN[:4], Late=[PLAIN[0], *PLAIN[4:]]),
    "one table under another": [*LANDED, [], ["Catch rates"], *RATES],
    "statistics of one index": xlsx(
        All=LANDED,
        Logs=rows(
            ",No. of,Median,Mean,Lower,,\nYear,records,CPUE,CPUE,quartile,Catch/effort,SST",
            lambda y, c, i: (y, y % 9, i + 1, i, 1, i + 2, c),
        ),
    ),
    "errors in brackets": rows("Year,Catch,CPUE,CPUE\n,t,mean,s.e.", lambda y, c, i: (y, c, i, 0.1 + y % 3)),
    "errors on a sheet": xlsx(
        catch=LANDED, cpue=rows("Yr,LL", lambda y, c, i: (y, i)), CV=rows("Yr,LL", lambda y, c, i: (y, c))
    ),
    "errors named as JABBA's": {
        "catchbet": LANDED,
        "cpuebet": RATES,
        "sebet": rows("Year,CPUE", lambda y, c, i: (y, 0.2)),
    },
    "SE as a region": {"landings_SE.csv": PLAIN},
    "weather beside an unknown index": {
        "a": LANDED,
        "b": rows("No,Year,Trawl,Rainfall,NAO index,n_obs", lambda y, c, i: (y - 1989, y, i, c, -1, c)),
    },
    "a hidden sheet": xlsx(hidden=["Old"], New=PLAIN, Old=rows("Year,Catch,Survey", lambda y, c, i: (y, 1, c))),
    "an untidy sheet of prices": xlsx(A=PLAIN, B=[["Year", "Price"], [1990, 1], ["199l", 2], [1992, 3]]),
    "ICES": rows(ICES, ices),
    "ICES, two assessments": rows(ICES, lambda y, c, i: [ices(y, c + 5, i + 1, 1997), ices(y, c, i)]),
    "SPiCT": [
        ["obsC", "timeC", "obsI", "timeI"],
        *([c, y, i, t + 0.75] for c, y, i, t in zip(CATCH, YEARS, INDEX[::-1], YEARS[::-1], strict=True)),
        ["NA", "NA", 4, 1998.75],
    ],
    "DLMtool": [
        ["Name", "Data"],
        *([f"Setting {n}", n, "NA"] for n in range(25)),
        ["LHYear", 1997, "NA", "NA"],
        ["Year", *YEARS],
        ["Catch", *CATCH],
        ["CV Catch", *[0.2] * 8],
        ["Abundance index", *INDEX],
        ["Recruitment index", *CATCH],
        ["Mean length", *CATCH],
        ["Current stock abundance", 9, *["NA"] * 7],
        ["CAA 1997", *range(12)],
    ],
    "settings above the header": [["M", 0.2], ["r", 0.4], ["K", 900], ["q", 0.1], *PLAIN],
    "names to the right of the years": [[*YEARS, "Year"], [*CATCH, "Catch"], [*INDEX, "CPUE"]],
    "dates as counts of days": rows("Date,Catch,CPUE", lambda y, c, i: (33100 + 365 * (y - 1990), c, i)),
    "numbered trips": rows("Trip,Year,Catch,Days", lambda y, c, i: [(2 * y + n, y, c / 2, c / 2 / i) for n in (0, 1)]),
    "one stock's catch, and a survey of several": {
        "a": rows("Species,Year,Catch", lambda y, c, i: ("Perch", y, c)),
        "b": rows("Species,Year,Biomass", lambda y, c, i: [("Dagaa", y, c), ("Perch", y, i)]),
    },
    "ICES, with a replaced assessment": rows(
        f"{ICES},Report", lambda y, c, i: [(1, 1998, "Replaced", *ices(y, c + 5, i)[3:], "a"), (*ices(y, c, i), "b")]
    ),
    "bounds in rows of their own": {
        "a": LANDED,
        "b": rows("Year,Statistic,CPUE", lambda y, c, i: [(y, "mean", i), (y, "upper", 3 * i)]),
    },
    "French": rows("Année,Débarquements (t),Jours de mer", lambda y, c, i: (y, c, c / i)),
    "Spanish": rows("Año,Desembarque (t),Captura por unidad de esfuerzo", lambda y, c, i: (y, c, i)),
    "Portuguese": rows("Ano,Produção,Esforço", lambda y, c, i: (y, c, c / i)),
    "Indonesian": rows("Tahun,Hasil Tangkapan (ton),Nilai Produksi,Jumlah Trip", lambda y, c, i: (y, c, 9, c / i)),
    "Kiswahili": rows("Mwaka,Mavuno (tani),Juhudi", lambda y, c, i: (y, c, c / i)),
    "calculated formulas": xlsx(A=rows("Year,Catch,CPUE", lambda y, c, i: (y, (f"={c}", c), i))),
}


def assert_clean(records):
    assert (records.years.tolist(), records.catch.tolist()) == (YEARS, pytest.approx(CATCH))
    assert [values.tolist() for values in records.indices.values()] == [pytest.approx(INDEX)]


@pytest.mark.parametrize("form", SAME)
def test_it_reads_as_the_clean_file(form):
    assert_clean(read(SAME[form]))


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("a hidden sheet", "'Old' is hidden"),
        ("months, and an unfinished year", "1998 lacks months"),
        ("statistics of one index", "'Mean CPUE' was taken as the index, since 'Median CPUE', 'Catch/effort'"),
        ("fleets named in a title", "the sum of 'Busia', 'Siaya'"),
        ("a sampled catch beside effort", "'Logs' serves only for catch ÷ effort"),
        ("errors on a sheet", "'CV' is named for standard errors"),
        ("weather beside an unknown index", "'Trawl' was taken as an index"),
        ("ICES", "empty in 1990, 1991, 1992, so 'Landings'"),
        ("SPiCT", "left out in 1998, outside"),
    ],
)
def test_what_was_done_is_said(form, words):
    assert words in said(read(SAME[form]))


def test_a_sheet_with_no_table_is_reported():
    assert "'Notes' was left out" in said(read(xlsx(Notes=[["Read me"]], Data=PLAIN)))


def test_a_mistyped_year_across_is_reported():
    assert "'199O'" in said(read([["Year", "199O", *YEARS[1:]], ["Catch", *CATCH]]))


def test_effort_of_a_sample_is_not_the_effort_of_the_fishery():
    assert (read(SAME["a sampled catch beside effort"]).from_effort, read(MONTHLY).from_effort) == (False, True)


def test_every_stock_follows_from_one_reading():
    whole = reading({"export": FAO, "rates": rows("Species,Year,CPUE", lambda y, c, i: ("PERCH", y, i))})
    assert whole.stocks == ["Perch", "Dagaa"]
    assert_clean(records_from(whole, "Perch"))
    assert_clean(records_from(whole, "nip"))
    assert records_from(whole, "Dagaa").to_frame().to_dict("list") == {"catch": [7] * 8}
    assert "rows in 'Number' were left out" in said(records_from(whole, "Perch"))


def test_surveys_that_share_a_column_are_never_averaged():
    table = rows("Year,Survey,Index", lambda y, c, i: [(y, "Spring", i), (y, "Autumn", 1000 * i)])
    assert {n: v[0] for n, v in read({"a": LANDED, "b": table}).indices.items()} == {
        "Index Spring": 3.08,
        "Index Autumn": 3080,
    }


def test_choices():
    parts = rows("Year,Catch N,Catch S,CPUE,Survey", lambda y, c, i: (y, 40, c - 40, i, c))
    both = {"catch n": "catch", "Catch S": "catch"}
    assert_clean(read(parts, roles=both | {"cpue": "index"}))
    assert_clean(read(parts, roles=both | {"Survey": "skip"}))
    assert len(read(parts, roles={"Catch N": "catch", "CPUE": "index", "gone": "skip"}, one_by_one=True).indices) == 2
    sheets = xlsx(
        N=rows("Year,Catch", lambda y, c, i: (y, 40)), S=rows("Year,Catch,CPUE", lambda y, c, i: (y, c - 40, i))
    )
    assert_clean(read(sheets, roles={"N: Catch": "catch", "S: Catch": "catch"}))
    assert_clean(read(xlsx(hidden=["Old"], New=LANDED, Old=PLAIN), sheet="old"))
    assert_clean(read({"landings": rows("Year,Perch,Dagaa,CPUE", lambda y, c, i: (y, c, 7, i))}, stock="perch"))


def with_formula(result, others=False):
    return rows(
        "Year,North,Catch,CPUE",
        lambda y, c, i: (y, c, (f"=B{y - 1988}", result if y == 1993 else c) if others or y == 1993 else c, i),
    )


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (xlsx(A=with_formula(0)), "row 5, column 'Catch': a formula was never calculated"),
        (xlsx(A=with_formula(0, others=True)), "row 5.*formula"),
        (ods(with_formula(0)), "row 5.*formula"),
        (xlsx(A=with_formula("#REF!")), "'#REF!' is not a number"),
        (xlsx(hidden=["B"], A=RATES, B=LANDED), "'B' is hidden"),
        ([*MONTHLY, MONTHLY[30]], "1992 is given twice, in rows 31 and 98"),
        ([*MONTHLY, *MONTHLY[1:]], "1990 is given twice"),
        ([*PLAIN, ["1995-06", 1, 1], ["1995-07", 1, 1]], "1995 is given twice"),
        ([*rows("Year,Catch,CPUE,By", lambda y, c, i: (y, c, i, "")), [1995, 1, 1, "revised"]], "1995 is given twice"),
        (rows("Year,Source,Catch", lambda y, c, i: [(y, "FAO", c), (y, "Office", c + 1)]), "1990 is given twice"),
        (rows("Year,Gear,Unit,Catch", lambda y, c, i: [(y, "Net", "kg", c), (y, "Line", "t", c)]), "several units"),
        ({"catch": rows("Year,Catch (t),Catch (kg)", lambda y, c, i: (y, c, 1000 * c))}, "several catch columns"),
        ({"a": LANDED[:4], "b": [["Year", "Catch (kg)"], *LANDED[4:]]}, "several units"),
        ([*rows("ID,Year,Catch", lambda y, c, i: (y - 1989, y, c)), [9, 1995, 1]], "1995 is given twice"),
        (rows("Year,Fish,Catch", lambda y, c, i: [(y, "Perch", c), (y, "Dagaa", c)]), "2 stocks"),
        (rows("Year,Gear,Catch", lambda y, c, i: [(y, "Net", 1e308), (y, "Line", 1e308)]), "too large"),
        (FAO, "2 stocks: 'Perch', 'Dagaa'"),
        (rows("Landings of perch", lambda y, c, i: (y, c, i)), "header row"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(files, words):
    with pytest.raises(InputError, match=words):
        read(files)


def test_a_formula_that_really_gives_zero_is_believed():
    table = with_formula(0, others=True)
    table[4][1] = 0
    assert read(xlsx(A=table)).catch[3] == 0


@pytest.mark.parametrize("corner", ["Z200000", "XFD1048576"])
def test_a_stray_cell_in_a_far_corner_is_refused_and_harms_nothing(corner):
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Year")
        sheet.write(corner, 1)
    with pytest.raises(InputError, match="spans more than"):
        read(saved.getvalue())


@pytest.mark.parametrize(
    "date",
    [
        "Aug 1990",
        "Aug-90",
        "août 1990",
        "1990-08",
        "1990M08",
        "08/1990",
        "15 Agustus 1990",
        "August 15, 1990",
        19900815.0,
        "15/08/1990",
        "8/15/1990",
    ],
)
def test_dates(date):
    assert (year_of(date), months_of([date])) == (1990, [8])


@pytest.mark.parametrize(
    ("kind", "headers"),
    [
        (
            "index",
            ["CPUE (kg/min)", "CPUE n/hook", "Std CPUE", "Survey Q1", "Biomass age 3+", "Catch (kg/day)", "obsI2"],
        ),
        ("catch", ["High seas catch", "Catch (SE Asia)", "Catch (n)", "Landed weight", "Catch/year"]),
        ("companion", ["High_SSB", "CPUE (CV)", "cpue_min", "Std. error", "97.5%", "N", "Sample size", "CPUE S.E."]),
        ("skip", ["F_Landings", "Catch (USD)", "Landings (%)", "ENSO index", "Harvest rate", "Mean weight"]),
    ],
)
def test_names(kind, headers):
    assert {header: kind_of(header) for header in headers} == dict.fromkeys(headers, kind)


def test_the_order_of_rows_changes_nothing():
    order = np.random.default_rng(0).permutation(len(MONTHLY) - 1) + 1
    assert_clean(read([MONTHLY[0], *(MONTHLY[i] for i in order)]))
