import io
import json

import numpy as np
import openpyxl
import pytest

from callbacks import PANELS
from callbacks.address import Address
from fishery_core import MODELS, analyse, scenario_from
from fishery_core.dynamics.paths.yearly import yearly_totals
from fishery_core.findings.briefing_contents import briefing_contents
from fishery_core.findings.landings import landings
from fishery_core.findings.payoff import payoffs
from layouts.features.briefing.workbook import workbook
from layouts.features.lessons.lesson import lessons
from layouts.language.wording import number

CLOSURE = [{"from": 2, "until": 4, "parameters": {"E": 0}}]


def one_stock(**fields):
    return scenario_from({"format": 1, "model": "single-stock", "horizon": 30, **fields})


def shown(panel, query):
    return json.dumps(PANELS[panel](Address(MODELS["single-stock"], query)), ensure_ascii=False)


def test_a_closure_pays_a_patient_owner_and_not_an_impatient_one():
    """Until the closure the stock rests at 400, with a rent of 600 a year."""
    fields = {"parameters": {"E": 30}, "initial": {"B": 400}, "changes": CLOSURE}
    closure, baseline = payoffs(one_stock(**fields, discount=0.02))
    assert baseline.is_baseline
    assert closure.worst_year == (2, pytest.approx(600))
    assert closure.given_up == pytest.approx(600 * (np.exp(-0.04) - np.exp(-0.08)) / 0.02)
    year = closure.break_even_year
    gains = [payoffs(one_stock(**fields, discount=0.02, horizon=end))[0].gain for end in (year, year + 1)]
    assert gains[0] < 0 < gains[1]
    hasty = payoffs(one_stock(**fields, discount=0.8))[0]
    assert (hasty.gain < 0, hasty.break_even_year) == (True, None)


def test_policies_asks_whether_it_pays_only_when_there_is_a_policy():
    query = {"E": "30", "initial.B": "400"}
    assert "pay" not in shown("payoff", query)
    query["changes"] = json.dumps(CLOSURE)
    assert '["Yes", "from year' in shown("payoff", query)
    assert '["No", "not by the horizon"]' in shown("payoff", query | {"economics.discount": "0.8"})


def test_the_workbook_gives_a_years_total_under_a_closed_season():
    season = [{"from": 0.25, "until": 0.5, "every": 1, "parameters": {"E": 0}}]
    quota = {"E": {"kind": "quota", "catch": 100, "max_effort": 80}}
    contents = briefing_contents(one_stock(horizon=3, changes=season, rules=quota, uncertainty={"runs": 100}))
    book = openpyxl.load_workbook(io.BytesIO(workbook(contents, "http://localhost")))
    head, *rows = book["Year by year"].values
    catches = [row[head.index("Catch of the fleet (biomass units a year)")] for row in rows]
    assert catches == [*[pytest.approx(75)] * 3, None]
    assert book["Present value"]["C2"].value == pytest.approx(contents.totals.present_value)


def test_the_verdicts_tiles_agree_with_the_yearly_totals():
    season = [{"from": 0.25, "until": 0.5, "every": 1, "parameters": {"E2": 0}}]
    scenario = scenario_from({"format": 1, "model": "reserve", "parameters": {"E2": 25}, "changes": season})
    tiles, totals = landings(analyse(scenario)), yearly_totals(scenario)
    assert (tiles.catch, tiles.rent) == pytest.approx((totals.total_catch[-1], totals.total_rent[-1]), rel=1e-3)


@pytest.mark.parametrize("place", range(3))
def test_the_lesson_on_patience_quotes_what_harvest_shows(place):
    lesson = lessons()["8-patience"]
    step = lesson.steps[place]
    results, query = lesson.results(step), step.query(moved=True)
    tiles, cards = shown("targets", query), shown("harvest", query)
    assert f"keeps the fish at {number(results['after.discounted.B'])}." in cards
    assert f'["{number(results["after.discounted.rent"])}"]' in tiles.partition("Discounted at")[2]
    lost = results["after.discounted.B"] == 0
    assert ("extinction pay" in tiles, "Tax on fish" in tiles) == (lost, not lost)
