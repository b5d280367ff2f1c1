"""What the page, the briefing and the command line say of the user's records."""

import base64
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import briefing
from callbacks import calibration, files
from callbacks.address import Address
from fishery_core import MODELS, scenario_from
from fishery_core.assessment.simulated import example_observations, example_records, simulated_stock
from fishery_core.cli import main
from fishery_core.tables.meaning import reading
from layouts.kit.elements import nothing


def address(text):
    return Address(MODELS["single-stock"], {"horizon": "10"}, [("lake.csv", text.encode())])


def test_records_of_catch_on_calibrate_get_no_figure_and_lead_to_your_stock():
    given = address(example_records())
    assert "ToYourStock" in json.dumps(calibration.show_records(given))
    assert calibration.show_fit(given) == nothing()
    page = base64.b64decode(files.give_briefing(given)["download"]["data"]).decode()
    assert "Assess them on Your stock" in page
    assert "pin down" not in page


def test_the_one_stock_model_is_calibrated_like_any_other():
    given = address(example_observations(scenario_from({"format": 1, "model": "single-stock", "initial": {"B": 100}})))
    found = calibration.result_of(replace(given, query={"view.fit.free.K": "1"}))
    assert found.estimates["K"] == pytest.approx(1000, rel=0.1)


def test_the_briefing_command_still_fits_records_and_lists_the_columns_used(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lake.csv").write_text(example_records())
    Path("lake.json").write_text('{"format": 1, "model": "single-stock", "horizon": 10}')
    for name in ("out.html", "out.xlsx"):
        assert briefing.main(["lake.json", "--records", "lake.csv", "-o", name, "--processes", "1"]) == 0
    page = Path("out.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("about 1,330 a year", "catch (t)", "lake.csv", "is not data, and was skipped")
    )
    assert ("Index", "cpue", "lake.csv") in openpyxl.load_workbook("out.xlsx")["Columns used"].values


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
    released = [{key: column[key] for key in ("file", "sheet", "header", "role")} for column in report["columns"]]
    assert {"file": "lake.csv", "sheet": None, "header": "cpue", "role": "index"} in released
    assert opened == ["lake.csv"]
