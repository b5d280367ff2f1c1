"""The tab of a typed model, without a browser."""

import base64
import json

import pytest

from callbacks.address import Address
from callbacks.overview import show_answer
from callbacks.registry import COMMANDS, PANELS
from layouts.features.lessons.lesson import read_lesson

MARKUP = "<b>{x}$y$</b>"
PANELS_OF_ANY_MODEL = ["workspace", "nearest", "recovery", "measures", "timeline", "about", "values"]


def address(model=None, **query):
    return Address.of({"serial": 1, "model": "own", "query": query | ({"model": json.dumps(model)} if model else {})})


def rivals(count, fished):
    stocks = {name: {"rate": f"r {name} (1 - {name})", "start": 0.5, "fished": fished} for name in "xyz"[:count]}
    return {"stocks": stocks, "parameters": {"r": 1}}


def downloaded(name, given):
    return base64.b64decode(COMMANDS[name](given)["download"]["data"])


def draft(rate, **parameters):
    rows = [{"name": name, "number": number} for name, number in parameters.items()]
    return {"view.draft": json.dumps({"stocks": [{"name": "x", "number": "1", "rate": rate}], "parameters": rows})}


@pytest.mark.parametrize("model", [rivals(1, False), {"stocks": {"x": {"rate": "x (1 - x)", "start": 1}}}])
def test_a_model_with_no_fleet_gets_every_view_that_makes_sense(model):
    given = address(model, **{"uncertainty.runs": "4"})
    assert "The stock persists." in str(show_answer(given))
    assert "Catch and rent" not in str(show_answer(given))
    assert all(
        PANELS[name](given) for name in [*PANELS_OF_ANY_MODEL, "risk", *["branches", "form"] * ("parameters" in model)]
    )
    assert b"The stock persists." in downloaded("briefing", given)
    assert downloaded("workbook", given).startswith(b"PK")


def test_three_fleets_get_their_targets_without_a_chart(monkeypatch):
    monkeypatch.setattr("fishery_core.findings.harvest_options.price_of_protection", lambda survey: {})  # it is slow
    shown = str(PANELS["harvest"](address(rivals(3, True))))
    assert "two fleets" in shown
    assert "0.75" in str(PANELS["targets"](address(rivals(3, True))))


def figures(node):
    if isinstance(node, dict):
        return [node["figure"]] if "figure" in node else figures(list(node.values()))
    return [one for inner in node for one in figures(inner)] if isinstance(node, list | tuple) else []


def test_labels_stay_text_in_every_chart_and_in_the_briefing():
    model = rivals(2, True) | {"title": MARKUP, "parameters": {"r": {"value": 1, "label": MARKUP, "unit": MARKUP}}}
    model["stocks"]["x"]["label"] = MARKUP
    given = address(model, **{"uncertainty.runs": "4", "view.parameter": "r", "view.family": "r"})
    names = ["branches", "map", "family", "harvest", "timeline", "risk"]
    drawn = figures([show_answer(given), *(PANELS[name](given) for name in names)])
    for trace in (trace for one in drawn for trace in one["data"]):
        trace.pop("meta", None)  # Plotly never shows it
    assert len(drawn) > 8
    assert "&lt;b>{x}&#36;y" in str(drawn)
    assert ["<b>" in str(drawn), "$" in str(drawn)] == [False, False]
    assert b"<b>{x}" not in downloaded("briefing", given)


def test_a_saved_scenario_opens_with_its_model():
    given = address(rivals(1, True), E_x="0.25")
    order = COMMANDS["open"](Address(given.model, {}, [("s.json", downloaded("save", given))]))["go"]
    assert order["model"] == "own"
    assert (
        Address.of(
            {"serial": 1, "model": "own", "query": {key: text for key, text in order["set"].items() if text}}
        ).scenario
        == given.scenario
    )


def test_a_draft_has_every_mistake_marked_and_new_names_offered():
    read = COMMANDS["read-draft"](address(**draft("rx (1 - x/k)", r="one", K="3")))
    assert read["faults"]["stocks.0.rate"]["offers"] == ["rx", "k"]
    assert read["faults"]["stocks.0.rate"]["places"] == [(0, 2), (10, 11)]
    assert "must be a number" in read["faults"]["parameters.0.number"]["text"]
    built = COMMANDS["build-draft"](address(**draft("x - r", r="1")))
    assert "quota" in built["faults"]["stocks.0.rate"]["text"]


def test_a_built_draft_drops_only_the_values_that_no_longer_fit():
    keys = COMMANDS["build-draft"](address(**draft("r - x", r="0,5"), r="2", gone="1", horizon="9"))["set"]
    assert json.loads(keys.pop("model"))["parameters"] == {"r": 0.5}
    assert {"r", "gone"} <= set(keys)
    assert "horizon" not in keys


def test_a_lesson_may_carry_its_own_model(tmp_path):
    (file := tmp_path / "own.toml").write_text(
        """
        title = "Half"
        moral = "Effort thins a stock."
        [model]
        parameters = { r = 1 }
        stocks.x = { rate = "r x (1 - x)", start = 1, fished = true }
        [[steps]]
        predict = "What is left?"
        choices = ["Half", "None"]
        answer = 1
        slider = "E_x"
        to = 0.5
        why = "It leaves {after.x}."
        claims = ["after.x < before.x"]
        """
    )
    lesson = read_lesson(file)
    assert lesson.false_claims() == []
    assert lesson.results(lesson.steps[0])["after.x"] == pytest.approx(0.5)


def test_letters_that_latex_runs_together_are_offered_apart():
    read = COMMANDS["read-draft"](address(**draft(r"rx\left(1-\frac{x}{K}\right) - qEx", r="1", K="9")))
    fault = read["faults"]["stocks.0.rate"]
    assert fault["cureLabel"] == "Read as r x, q E x"
    assert fault["cure"]["stocks"][0]["rate"] == r"r x\left(1-\frac{x}{K}\right) - q E x"
    assert read["unused"] == []
    assert "cure" not in COMMANDS["read-draft"](address(**draft("max x (1 - x)")))["faults"]["stocks.0.rate"]


def test_a_stock_that_is_caught_twice_is_not_green():
    stock = {"rate": "r x (1 - x) - q E x", "start": 0.5, "fished": True}
    given = address({"stocks": {"x": stock}, "parameters": {"r": 0.4, "q": 0.01, "E": 35}})
    assert "verdict unknown" in str(show_answer(given)[0])
    assert "notice good" not in str(PANELS["targets"](given))
