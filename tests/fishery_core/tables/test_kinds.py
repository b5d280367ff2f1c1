"""One made-up stock in each kind of file that an office keeps. Every kind must give the same records."""

from pathlib import Path

import pytest

from fishery_core import InputError, read_records
from fishery_core.assessment.likelihood_fit.fit import fit_stock

KINDS = Path(__file__).with_name("kinds")
PLAIN = [
    [float(cell) for cell in line.split(",")[1:]]
    for line in (KINDS / "row-counter-as-index" / "records.csv").read_text().splitlines()[1:]
]
# The columns of catch, index and effort that each kind must use.
USED = {
    "bounds-as-index": {"SSB", "Landings"},
    "catch-by-fleet": {"LL_1", "PS_2", "OTH_3"},
    "chosen-index-not-alone": {"catch", "standardised cpue"},
    "data-row-as-header": {"Hasil", "Kelimpahan"},
    "extras-in-index-table": {"Catch", "cpue"},
    "fao-wide": {"Quantity", "CPUE"},
    "index-beyond-catch": {"Landings", "SSB"},
    "names-above-units": {"CPUE (kg/day)", "Landings (t)", "Effort (days)"},
    "old-workbook": {"Catch", "CPUE"},
    "other-languages": {"Produksi (ton)", "Upaya (trip)"},
    "row-counter-as-index": {"catch", "cpue"},
    "rows-within-year": {"catch", "effort"},
    "sag-columns": {"StockSize", "Landings"},
    "se-file": {"Catch", "LL_north"},
    "series-among-settings": {"Catch", "Abundance index"},
    "two-year-columns": {"SSB", "Landings"},
    "unknown-headers": {"Tonnes", "Days"},
}
CHOICES = {
    "chosen-index-not-alone": {"roles": {"standardised cpue": "index"}},
    "data-row-as-header": {"roles": {"Hasil": "catch", "Kelimpahan": "index"}},
    "fao-wide": {"stock": "Albacore"},
}


def read(kind, **choices):
    return read_records(*sorted((KINDS / kind).iterdir()), **CHOICES.get(kind, {}) | choices)


@pytest.mark.parametrize("kind", USED)
def test_each_kind_gives_the_same_records(kind):
    records = read(kind)
    frame = records.to_frame()
    assert frame.reset_index().to_numpy().tolist() == [pytest.approx(row, rel=1e-3) for row in PLAIN]
    assert {one.header for one in records.columns if one.role not in ("year", "stock")} == USED[kind]


@pytest.mark.parametrize(
    ("kind", "words"),
    [("no-header", "header row"), ("formulas-never-calculated", "row 2.*formula"), ("catch-only", "no index.*assess")],
)
def test_the_kinds_that_a_fit_refuses(kind, words):
    with pytest.raises(InputError, match=words):
        fit_stock(read(kind))


def test_catch_alone_makes_records():
    assert read("catch-only").to_frame().to_dict("list") == {"catch": [row[1] for row in PLAIN]}


@pytest.mark.parametrize(
    ("kind", "name", "unit"),
    [("fao-wide", "Albacore", "t"), ("sag-columns", "alb.x", "t"), ("series-among-settings", "Test tuna", "")],
)
def test_the_name_and_the_unit_come_from_the_file(kind, name, unit):
    assert (read(kind).name, read(kind).unit) == (name, unit)


def test_a_chosen_index_is_never_taken_from_the_file_of_errors():
    assert [one.file for one in read("se-file", roles={"LL_north": "index"}).columns if one.role == "index"] == [
        "cpue.csv"
    ]
