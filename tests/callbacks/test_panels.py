"""Every panel and export of every model, without a browser."""

import io

import openpyxl
import pytest

import briefing
from callbacks import PANELS, files
from callbacks.address import Address
from callbacks.overview import show_answer
from fishery_core import MODELS
from fishery_core.assessment.simulated import example_records
from layouts import page
from layouts.language import wording
from scripts import messages

NEED_ADVICE = ("plan", "loop")


@pytest.mark.parametrize("name", MODELS)
def test_every_panel_is_filled_and_every_word_is_in_the_catalogue(name, monkeypatch):
    spoken = set()
    monkeypatch.setattr(wording._CATALOGUE, "gettext", lambda text: spoken.add(text) or text)
    address = Address(MODELS[name], {"uncertainty.runs": "40", "horizon": "5"})
    assert all(show_answer(address))
    assert all(show(address)["type"] for panel, show in PANELS.items() if panel not in NEED_ADVICE)
    assert files.give_briefing(address)["download"]["data"]
    page.settings()
    assert spoken - messages.texts() == set()


def test_the_catalogue_is_current():
    assert messages.CATALOGUE.read_text(encoding="utf-8") == messages.catalogue(), "Run: python -m scripts.messages"


@pytest.mark.parametrize(
    ("value", "text"),
    [(133_333.3, "133,000"), (0.08889, "0.0889"), (999.6, "1,000"), (-1.5, "−1.5"), (0, "0"), (1.3e-16, "1.3×10⁻¹⁶")],
)
def test_numbers(value, text):
    assert wording.number(value) == text


def test_the_command_line_writes_the_briefing_and_the_workbook(tmp_path, capsys):
    (scenario := tmp_path / "s.json").write_text('{"format": 1, "model": "single-stock"}')
    (records := tmp_path / "r.csv").write_text(example_records().replace("cpue", "=cpue <i>"))
    for name in ("out.html", "out.xlsx"):
        assert briefing.main([str(scenario), "-o", str(tmp_path / name), "--records", str(records)]) == 0
    html = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert all(words in html for words in ("The stock persists", "The fit to your records", "=cpue &lt;i&gt;"))
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "out.xlsx").read_bytes()))
    assert book["Reference points"]["C3"].value == pytest.approx(125)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert briefing.main([str(tmp_path / "none.json")]) == 2
    assert "cannot be read" in capsys.readouterr().err
