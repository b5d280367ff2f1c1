"""What a rename, a new fleet and Edit these equations carry with them."""

import base64
import json

import pytest

from callbacks.address import Address
from callbacks.registry import COMMANDS
from fishery_core.management.targets import reference_points
from fishery_core.scenario.own_cautions import cautions
from layouts.features.harvest.view import frame

QUOTA = {"kind": "quota", "catch": 0.1, "max_effort": 2}


def address(tab="own", **query):
    return Address.of({"serial": 1, "model": tab, "query": {key: text for key, text in query.items() if text}})


def row(name, number, rate="", was=None, **more):
    return {"name": name, "number": str(number), "rate": rate, "more": more, "was": was or name, "spelt": was or name}


def read(stocks, parameters):
    return COMMANDS["read-draft"](address(**{"view.draft": json.dumps({"stocks": stocks, "parameters": parameters})}))


def built(draft, **query):
    reply = COMMANDS["build-draft"](address(**query, **{"view.draft": json.dumps(draft)}))
    return address(**query | reply["set"]), reply["drops"]


def measures(effort, stock):
    season = [{"from": 0, "until": 0.25, "every": 1, "parameters": {effort: 0}}]
    return {
        effort: "0.3",
        "name": "Ours",
        "changes": json.dumps(season),
        "rules": json.dumps({effort: QUOTA}),
        "compare": json.dumps([{"name": effort, "parameters": {effort: 0.1}, "changes": season}]),
        f"baseline.{effort}": "0.4",
        f"limits.{stock}": "0.2",
        f"uncertainty.yearly.{effort}": "0.05",
        f"view.cap.{effort}": "1",
        "view.pin": f"?{effort}=0.15",
    }


def assert_carried(after, effort, stock):
    scenario = after.scenario
    assert (scenario.name, scenario.parameters[effort], scenario.baseline) == ("Ours", 0.3, {effort: 0.4})
    assert (scenario.changes[0].parameters, scenario.rules[effort].catch) == ({effort: 0}, 0.1)
    assert (scenario.compare[0].parameters, scenario.compare[0].changes) == ({effort: 0.1}, scenario.changes)
    assert (scenario.limits, scenario.uncertainty.yearly[effort]) == ({stock: 0.2}, 0.05)
    assert [key for key in after.query if key.startswith("view.cap.")] == [f"view.cap.{effort}"]
    assert after.nested("view.pin").parameters[effort] == 0.15


def test_a_rename_carries_the_rates_the_fleet_and_the_measures():
    stocks = [row("cod", 1, "r x (1 - x)", was="x", fished=True)]
    draft = read(stocks, [row("growth", 1, was="r"), row("q_x", 2)])["respelt"]
    assert draft["stocks"][0]["rate"] == "growth cod (1 - cod)"
    assert "respelt" not in read(draft["stocks"], draft["parameters"])
    after, drops = built(draft, **measures("E_x", "x"))
    assert_carried(after, "E_cod", "cod")
    assert (after.model.defaults, drops) == ({"E_cod": 0, "q_cod": 2, "p_cod": 1, "w_cod": 0, "growth": 1}, False)


def test_names_may_be_swapped_but_one_on_its_way_takes_over_no_other():
    swapped = read([row("y", 1, "x - x y", was="x"), row("x", 1, "-y", was="y")], [])["respelt"]
    assert [one["rate"] for one in swapped["stocks"]] == ["y - y x", "-x"]
    assert "respelt" not in read([row("a", 1, "a x", was="x")], [])


def test_a_measure_that_no_longer_fits_is_dropped_with_a_word():
    assert built({"stocks": [row("x", 1, "x (1 - x)")], "parameters": []}, rules=json.dumps({"E_x": QUOTA}))[1]


def test_editing_a_tabs_equations_keeps_its_whole_scenario():
    before = address("single-stock", **measures("E", "B"))
    after = address(**COMMANDS["edit"](before)["go"]["set"])
    assert_carried(after, "E_B", "B")
    assert len(after.scenario.uncertainty.parameters) == len(before.scenario.uncertainty.parameters)
    assert cautions(after.model) == []


@pytest.mark.parametrize("fished", [False, True])
@pytest.mark.parametrize(
    ("rate", "rest"), [("r z (1 - z) - q E z", "r z (1 - z)"), ("-E q z + r z (1 - z)", "r*z*(1 - z)")]
)
def test_her_own_catch_becomes_the_fleet(rate, rest, fished):
    found = read([row("z", 1, rate, fished=fished)], [row("r", 3.6), row("q", 2), row("E", 0.6)])
    assert ("mrow.fleet" in str(found["typeset"]), found["faults"]) == (fished, {})
    cure = found["cautions"]["stocks.0.rate"]["cure"]
    assert cure["stocks"][0]["rate"] == rest
    scenario = built(cure)[0].scenario
    assert scenario.parameters == {"E_z": 0.6, "q_z": 2, "p_z": 1, "w_z": 0, "r": 3.6}
    assert reference_points(scenario).msy.point.catch == pytest.approx(0.9)


def test_harvest_does_not_ask_for_a_second_catch():
    model = {"stocks": {"z": {"rate": "z (1 - z) - q E z", "start": 1}}, "parameters": {"q": 1, "E": 0.2}}
    assert "turn it into the fleet" in str(frame(address(model=json.dumps(model)).model))


def test_a_misreading_is_marked_and_no_name_is_offered_that_would_hide_it():
    assert read([row("x", 1, "x(1) - x(2)")], [])["cautions"]["stocks.0.rate"]["places"] == [(0, 4), (7, 11)]
    fault = read([row("x", 1, "r x(t) tanh(x)")], [])["faults"]["stocks.0.rate"]
    assert (fault["offers"], fault["places"]) == (["r"], [(0, 1), (2, 6), (7, 11)])


def test_a_typed_models_briefing_has_its_equations_and_its_title():
    model = {"title": "Cod & co", "stocks": {"x": {"rate": "x (1 - x/2)", "start": 1}}}
    file = COMMANDS["briefing"](address(model=json.dumps(model), **{"uncertainty.runs": "4"}))["download"]
    assert file["name"] == "Cod-co-briefing.html"
    assert b"<mfrac><mi>x</mi><mn>2</mn></mfrac>" in base64.b64decode(file["data"])
