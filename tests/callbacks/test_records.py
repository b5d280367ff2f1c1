"""What the page, the briefing and the command line say of the user's records."""

import base64
import io
import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from callbacks import data, files
from callbacks.address import Address
from fishery_core import MODELS
from fishery_core.assessment.simulated import example_records, simulated_stock
from fishery_core.cli import main
from fishery_core.tables import reading


def address(text):
    return Address(MODELS["single-stock"], {"horizon": "10"}, [("lake.csv", text.encode())])


def downloaded(reply):
    return base64.b64decode(reply["download"]["data"])


@pytest.mark.parametrize(
    ("text", "words"),
    [("year,catch,cpue\n2000,1,1\n2001,-5,1\n", "is negative"), ("year,catch\n2000,1\n2001,5\n", "no index")],
)
def test_a_briefing_says_that_the_records_were_refused(text, words):
    page = downloaded(files.give_briefing(address(text))).decode()
    assert "Your records were refused" in page
    assert words in page


def test_the_briefing_and_the_workbook_list_the_columns_used():
    page = downloaded(files.give_briefing(address(example_records()))).decode()
    assert all(words in page for words in ("Used as", "catch (t)", "lake.csv", "is not data, and was skipped"))
    book = openpyxl.load_workbook(io.BytesIO(downloaded(files.give_workbook(address(example_records())))))
    assert ("Index", "cpue", "lake.csv") in book["Columns used"].values


@pytest.fixture(scope="module")
def fished_before():
    """Records that begin when the stock is already far down."""
    frame = simulated_stock(np.random.default_rng(2), 0.45, 12_000.0, 40, 0.03)[0].to_frame()
    return frame.iloc[20:].to_csv()


def test_fit_keeps_the_unfished_start_and_says_that_a_free_one_would_serve(
    fished_before, tmp_path, capsys, monkeypatch
):
    opened, tables_in = [], reading.tables_in
    monkeypatch.setattr(reading, "tables_in", lambda *given: opened.append(given[0]) or tables_in(*given))
    (path := tmp_path / "lake.csv").write_text(fished_before)
    assert main(["fit", str(path), "--column", "index=CPUE", "--processes", "1"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["reliable"], report["estimates"]["first_stock"]) == (False, pytest.approx(report["estimates"]["K"]))
    assert "--start free" in report["warnings"][-1]
    assert {"file": "lake.csv", "sheet": None, "header": "cpue", "role": "index"} in report["columns"]
    assert opened == ["lake.csv"]


def test_the_page_takes_the_free_start_unless_told_otherwise(fished_before):
    fit = data.result_of(given := address(fished_before))
    assert fit.reliable
    assert fit.estimates["first_stock"] < 0.6 * fit.estimates["K"]
    assert not data.result_of(replace(given, query={"view.fit.start": "unfished"})).reliable
