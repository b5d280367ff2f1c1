"""Whatever a file holds, reading it takes work in step with its size, and ends in records or a named refusal."""

import itertools
import random
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from fishery_core import InputError
from fishery_core.tables.files.workbooks import workbook_sheets
from fishery_core.tables.joining import records_from
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import read_files

ROWS = "".join(f"{2000 + n},{900 + n * n},{5 - n % 3}\n" for n in range(8))


def read(text):
    return records_from(read_files([("file", text.encode())]))


@pytest.mark.parametrize("filler", ["a (", " [", "*", "0 ", "cpue", "catch per "])
def test_a_long_header_is_quick(filler):
    begun = time.process_time()
    records = read(f"year,catch,cpue,x{filler * (90_000 // len(filler))}x\n{ROWS}")
    assert (records.catch[1], time.process_time() - begun < 3) == (901, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"year,catch,cpue\n{ROWS}2008,{'x' * 140_000},1", "a cell in line 10 is too long"),
        (f"year,catch,{'x' * 140_000}\n{ROWS}", "a cell in line 1 is too long"),
        ("1," * 4_900_000, "line 1 has 9,800,000 characters"),
    ],
    ids=["a cell", "a header", "one line"],
)
def test_what_is_too_long_is_refused_for_that(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_a_workbook_is_not_refused_by_the_clock(monkeypatch):
    (path,) = Path(__file__).with_name("kinds").glob("old-workbook/*")
    clock = itertools.count(step=60)
    monkeypatch.setattr(subprocess, "_time", lambda: next(clock))
    assert workbook_sheets(path.name, path.read_bytes())[0].rows


HEADERS = [
    "Year",
    "Date",
    "Month",
    "Quarter",
    "Gear",
    "Stratum",
    "Species",
    "Unit",
    "Status",
    "Catch",
    "Landings (t)",
    "Total",
    "Subtotal",
    "Tilapia",
    "Dagaa CPUE",
    "CPUE",
    "Mean CPUE",
    "Survey no.",
    "Biomass",
    "Boats",
    "Days",
    "Months",
    "Q1",
    "Q2",
    "Value",
    "timeI",
    "obsI",
    "",
]
CELLS = [
    "",
    "0",
    "NA",
    "-1",
    "1e99",
    "Total",
    "Net",
    "Hake",
    "M",
    "kg",
    "May",
    "partial",
    "2003",
    "2003*",
    "1.234",
    '"',
]
SAMPLES = sorted(Path(__file__).with_name("kinds").glob("*/*.csv"))


def made_up(chance):
    """A table of usual headers in any order, with one to three rows a year."""
    headers = ["Year", "Catch", *chance.sample(HEADERS, chance.randint(0, 5))]
    chance.shuffle(headers)
    labels = {h: chance.sample(CELLS, 3) for h in headers if h != "Catch" and chance.random() < 0.35}
    return [headers] + [
        [str(year) if h == "Year" else labels[h][n] if h in labels else str(chance.randint(0, 50)) for h in headers]
        for year in range(2000, 2000 + chance.randint(1, 8))
        for n in range(1 + len(labels) % 3)
    ]


def damaged(chance):
    if chance.random() < 0.3:
        rows = [line.split(",") for line in chance.choice(SAMPLES).read_text(errors="replace").splitlines()[:14]]
    else:
        rows = made_up(chance)
    for _ in range(chance.randint(0, 2)):
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = chance.choice(CELLS + HEADERS)
    if chance.random() < 0.15:
        rows = list(zip(*rows, strict=False))
    return "\n".join(map(chance.choice(",,,;\t").join, rows)).encode()


@pytest.mark.parametrize("seed", range(3))
def test_damaged_tables_give_records_or_a_named_refusal(seed):
    chance = random.Random(seed)
    for _ in range(70):
        files = [(name, damaged(chance)) for name in chance.sample(["catch", "cpue", "data"], chance.choice([1, 1, 2]))]
        roles = {chance.choice(HEADERS): chance.choice(["survey", "index", "catch", "effort", "stock", "skip"])}
        choices = Choices(stock=chance.choice([None] * 6 + ["Hake", "Tilapia"]), roles=roles, one_by_one=True)
        try:
            records, refusal = records_from(read_files(files, choices)).with_every_index(), ""
        except InputError as error:
            records, refusal = None, str(error)
        if records is None:
            assert len(refusal) > 30, files
        else:
            assert (np.diff(records.years) == 1).all(), files
            assert (records.catch >= 0).all(), files
            assert all(np.nanmin(values) > 0 for values in records.indices.values()), files
