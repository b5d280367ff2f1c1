"""What the page says of fisheries whose standing is known."""

import base64
import json

import numpy as np
import pytest

from callbacks import COMMANDS, PANELS
from callbacks.address import Address
from callbacks.overview import show_answer
from fishery_core import MODELS, judge, scenario_from
from fishery_core.findings.harvest_options import harvest_options
from fishery_core.models.gallery import GALLERY
from layouts.documents.svg import _Scale
from layouts.features.harvest.view import kobe, option_verdict, targets
from layouts.kit.charts.kobe import kobe_figure
from layouts.kit.words.verdict import verdict_of

WINTER = [{"from": 0, "until": 0.25, "every": 1, "parameters": {"E2": 0}}]
CYCLING = {**MODELS["reserve"].presets[-1].parameters, "K1": 900}


def quota(catch, most):
    return {"E": {"kind": "quota", "catch": catch, "max_effort": most}}


def address(model, **query):
    return Address(
        MODELS[model], {key: text if isinstance(text, str) else json.dumps(text) for key, text in query.items()}
    )


def shown(node):
    return json.dumps(node, ensure_ascii=False)


@pytest.mark.parametrize(
    ("fields", "tone", "words"),
    [
        ({"model": "bioeconomic", "parameters": {"phi1": 0.8, "phi2": 0.8}}, "bad", "dwindle slowly to nothing"),
        ({"model": "reserve", "parameters": {"c1": 0.14}, "initial": {"X": 15, "Z": 550}}, "bad", "The start decides"),
        ({"model": "reserve", "initial": {"Z": 0}}, "warn", "This state is unstable"),
        ({"model": "reserve"}, "good", "Both fish persist. Nile perch start under their limit."),
        ({"model": "open-access"}, "warn", "Open-water tilapia dip under their limit until year 7."),
        ({"model": "mpa-leslie-gower"}, "warn", "Predators stay under their limit until far beyond the horizon."),
        ({"model": "single-stock", "parameters": {"E": 70}}, "bad", "The stock collapses. The stock is all but gone"),
        ({"model": "lotka-volterra", "parameters": {"E2": 50}}, "bad", "Predators are all but gone by year"),
        ({"model": "single-stock", "parameters": {"E": 49}}, "warn", "depleted"),
        ({"model": "single-stock", "horizon": 1}, "good", "The stock persists."),
        ({"model": "mpa-leslie-gower", "parameters": {"sigma": 0.3}}, "bad", "Protected prey collapse."),
        ({"model": "lotka-volterra", "initial": {"x": 0}}, "bad", "no prey from the start"),
        ({"model": "single-stock", "rules": quota(124, 80)}, "warn", "the start decides"),
        ({"model": "single-stock", "rules": quota(700, 25)}, "warn", "cannot land its quota"),
        ({"model": "no-reserve", "parameters": {"E2": 42}, "changes": WINTER}, "warn", "Nile perch are depleted."),
        ({"model": "no-reserve", "parameters": {"E1": 8.51}}, "warn", "are depleted. The start decides."),
        ({"model": "lotka-volterra", "parameters": {"e": 0, "f": 0}}, "unknown", "cannot be told if they are depleted"),
        ({"model": "reserve", "parameters": CYCLING}, "bad", "crash in every cycle"),
        (
            {"model": "single-stock", "parameters": {"E": 0}, "initial": {"B": 10}},
            "good",
            "limit until year 7. The stock",
        ),
    ],
)
def test_verdicts(fields, tone, words):
    verdict = verdict_of(judge(scenario_from({"format": 1, **fields})))
    assert verdict.tone == tone
    assert words in " ".join([verdict.headline, *verdict.details])


def test_the_open_access_card_warns_of_what_applying_it_gives():
    found = harvest_options(scenario_from({"format": 1, "model": "reserve"}), 0.4).options
    verdict = option_verdict(MODELS["reserve"], found.open_access)
    assert (verdict.tone, verdict.headline) == ("warn", "Nile perch are depleted.")
    assert option_verdict(MODELS["reserve"], found.mey).tone == "good"


def test_a_safe_stock_that_is_overfished_by_msy_is_said_to_be_both():
    found = harvest_options(scenario_from({"format": 1, "model": "single-stock", "parameters": {"E": 38}}), 0.4)
    cards = shown(targets(found.judgement.scenario, found.options))
    assert cards.count("Safe from depletion.") == cards.count("against MSY: “Low, and fished too hard”") >= 1
    plot = shown(kobe(found.judgement, found.options.msy.target))
    assert "at the horizon: Low, and fished too hard" in plot
    assert "so they are safe" in plot


def test_a_tile_gives_the_charts_last_level_where_the_long_run_is_far_from_it():
    box = show_answer(address("mpa-leslie-gower", view="about"))[0][0]
    predators = box["props"]["children"][1]["props"]["tiles"][2]
    assert (predators["value"], predators["tone"]) == ("0.0122 → 63.8", "warn")


def test_the_first_badge_is_of_the_state_that_the_path_ends_in():
    text = shown(show_answer(address("reserve", view="about", **{"initial.Z": "0"}))[0][1])
    assert text.index("No Nile perch: unstable") < text.index("Coexistence: stable, not reached")


def test_a_model_is_not_taken_for_an_assessment():
    def beside(**query):
        return shown(show_answer(address("single-stock", view="about", **query))[0][1])

    assert "not an assessment" in beside()
    assert '"model": "assess"' in beside()
    assessed = {"first_year": 2025, "weak": False, "growth": [0], "capacity": [0], "start": [0], "sigma": [50]}
    assert "not an assessment" not in beside(assessed=assessed)


def test_the_second_sentence_can_be_about_any_slider():
    sentences = PANELS["nearest"](address("reserve", **{"view.moved": "r3"}))["props"]["news"]["sentences"]
    assert sentences["E2"] == "Nile perch give most at an effort of 18.5, and are depleted past 29.5."
    assert "growth of perch r₃ falls below" in sentences["r3"]


def test_tiles_show_the_change_from_the_preset_or_the_pinned_scenario():
    def catch_tile(**query):
        box = show_answer(address("single-stock", **query))[0][0]
        return box["props"]["children"][1]["props"]["tiles"][1]

    assert catch_tile()["change"] == ""
    pinned = catch_tile(E="25", **{"view.pin": "?E=10"})
    assert (pinned["value"], pinned["change"]) == ("125", "▲56%")  # from 80


def test_an_empty_cap_lands_the_quota_from_a_stock_at_its_limit():
    order = COMMANDS["add-measure"](address("single-stock", **{"view.measure": "quota", "view.form.catch": "700"}))
    assert json.loads(order["go"]["set"]["rules"]) == quota(700, 700 / (0.01 * 200))


def test_a_missed_quota_is_the_reason_that_a_policy_fails():
    table = shown(PANELS["risk"](address("single-stock", rules=quota(700, 10), horizon=10)))
    assert "misses its quota in 100% of years" in table
    assert "No measures" in table


def test_fishing_is_not_blamed_for_a_risk_that_is_there_without_it():
    assert "Fishing is not the cause" in shown(PANELS["risk"](address("reserve", c1=0.17, horizon=20)))
    assert "Fishing is not" not in shown(PANELS["risk"](address("reserve", E2=33, horizon=10)))


def test_a_green_briefing_warns_at_its_head_of_a_risky_policy():
    reply = COMMANDS["briefing"](address("no-reserve", E2=30, changes=WINTER, horizon=10))
    head = base64.b64decode(reply["download"]["data"]).decode().partition("<section>")[0]
    assert "verdict good" in head
    assert "this policy is not precautionary" in head


def test_a_yearly_swing_over_many_years_is_a_band():
    cards = show_answer(address("no-reserve", E2=30, changes=WINTER, **{"view.whole": "1"}))[1]
    traces = cards[0]["props"]["children"][1]["props"]["figure"]["data"]
    assert [trace["name"] for trace in traces if "fill" in trace][-1] == "Nile perch, range of each swing"


def test_a_share_may_be_typed_in_per_cent():
    assert address("reserve", m="14 %").scenario.parameters["m"] == 0.14
    assert address("reserve", E1="14%").faults()


@pytest.mark.parametrize("high", [1e-3, 0.99, 1.9, 4.9, 118, 9999])
def test_a_short_axis_has_two_ticks_at_least(high):
    assert len(_Scale(0, high, 80, 6).ticks()) >= 2


def test_ladders_that_leave_something_out_are_muted():
    def muted(**query):
        return PANELS["nearest"](address("no-reserve", **query))["props"]["news"]["muted"]

    assert (muted(), muted(changes=WINTER)) == (None, "without measures")
    assert muted(**{"initial.Z": "0"}) == "without Nile perch"


def test_a_quota_beside_a_closed_season_is_given_as_a_years_total():
    rules = {"E2": {"kind": "quota", "catch": 400, "max_effort": 30}}
    assert ": 300 a year" in shown(PANELS["measures"](address("reserve", rules=rules, changes=WINTER)))
    assert ": 400 a year" in shown(PANELS["measures"](address("reserve", rules=rules)))


def test_a_stock_that_is_only_just_safe_gets_a_caution():
    assert "close to their limit" in shown(show_answer(address("reserve", E2=29, view="about")))
    assert "close to their limit" not in shown(show_answer(address("reserve", E2=18, view="about")))
    assert "Allowing for doubt" in shown(PANELS["risk"](address("reserve", E2=29, horizon=10)))


@pytest.mark.parametrize(("today", "tone"), [(250, "warn"), (700, "good")])
def test_an_assessed_stock_that_is_low_today_gets_no_green_for_its_recovery(today, tone):
    assessed = {"first_year": 2025, "weak": False, "growth": [0], "capacity": [0], "start": [0], "sigma": [50]}
    within_advice = {"parameters": {"E": 15}, "initial": {"B": today}}
    stock = scenario_from({"format": 1, "model": "single-stock", **within_advice, "assessed": assessed})
    verdict = verdict_of(judge(stock))
    assert verdict.tone == tone
    assert ("In 2025 the stock is low, at 25% of unfished." in verdict.headline) == (tone == "warn")


def cards_of(model, **fields):
    scenario = scenario_from({"format": 1, "model": model, **fields})
    options = harvest_options(scenario, 0.4).options
    return options, {name: option_verdict(scenario.model, one) for name, one in vars(options).items()}


def test_harvests_cards_are_judged_as_their_figures_are_and_never_greener_for_a_measure():
    overfished = {"parameters": {"E": 45}}
    season = [{"from": 0, "until": 0.5, "every": 1, "parameters": {"E": 0}}]
    assert cards_of("single-stock", **overfished, changes=season)[1] == cards_of("single-stock", **overfished)[1]
    worse = cards_of("single-stock", changes=[{"from": 5, "parameters": {"r": 0.1}}])[1]["msy"]
    assert (worse.tone, worse.headline) == ("bad", "Safe only without your measures.")


def test_one_effort_has_one_verdict_on_a_long_horizon():
    cards = cards_of("single-stock", parameters={"r": 0.1, "E": 5}, initial={"B": 10}, horizon=100)[1]
    assert cards["now"].tone == cards["msy"].tone == "good"


def test_a_point_whose_boats_have_left_cannot_be_applied():
    options, cards = cards_of(GALLERY["depensation"])
    assert (cards["open_access"].tone, options.open_access.applied) == ("bad", None)


def test_the_kobe_plot_keeps_room_for_its_labels_above_and_beneath_the_data():
    pressure = np.array([0.0, 5.0])
    low, high = kobe_figure(np.arange(2.0), np.array([2.0, 0.1]), pressure)["layout"]["yaxis"]["range"]
    assert min(pressure.min() - low, high - pressure.max()) > 0.1 * (high - low)
