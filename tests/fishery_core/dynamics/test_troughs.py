"""The lowest levels and the last dips, wherever they fall between the points of a chart."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fishery_core import judge, scenario_from
from fishery_core.dynamics.fate.under_measures import fate_under_measures
from fishery_core.dynamics.paths.schedule import Schedule


def scenario(model, **fields):
    return scenario_from({"format": 1, "model": model, **fields})


def closure(every, share=0.15):
    return {"from": 0, "until": share * every, "every": every, "parameters": {"E": 0}}


def hard_year(effort, **when):
    return {"from": 5, "until": 6, "parameters": {"E1": effort}, **when}


@pytest.mark.parametrize("every", [100, 3000])
def test_a_trough_is_found_however_long_the_calm_after_it(every):
    found = judge(scenario("lotka-volterra", parameters={"E1": 0.6}, changes=[hard_year(2.3, every=every)]))
    assert found.lowest == pytest.approx({"x": 0.30029533, "y": 0.31672704}, rel=1e-4)
    assert not found.safe


def test_the_trough_of_a_free_cycle_keeps_the_conserved_quantity():
    classic = scenario("lotka-volterra", parameters={"e": 0, "f": 0}, horizon=5)
    found = judge(classic).analysis
    centre = next(one.state for one in found.equilibria.isolated if one.state["y"])
    low, high = (side["x"] / centre["x"] for side in (found.outcome.cycle.low, found.outcome.cycle.high))
    assert low - math.log(low) == pytest.approx(high - math.log(high), abs=1e-5)


@pytest.mark.parametrize("horizon", [3, 5, 50, 3000])
def test_the_last_dip_counts_whatever_the_horizon(horizon):
    assert judge(scenario("open-access", horizon=horizon)).rebuilding == {"x": 7}


def test_a_dip_between_the_points_of_a_long_chart_counts():
    def rebuilding(year, horizon):
        shock = {"from": year, "until": year + 1, "parameters": {"E1": 2.3}}
        return judge(scenario("lotka-volterra", parameters={"E1": 0.6}, changes=[shock], horizon=horizon)).rebuilding

    soon = rebuilding(100, 150)
    assert "y" in soon
    assert rebuilding(5000, 10_000) == {name: year + 4900 for name, year in soon.items()}


@pytest.mark.parametrize(
    ("everies", "period"),
    [((1, 0.25), 1), ((2, 3), 6), ((1 / 12, 1), 1), ((1, 1.0004), math.inf), ((0.01916, 0.08085, 1), math.inf)],
)
def test_a_common_period_is_exact_and_short_or_there_is_none(everies, period):
    assert Schedule(scenario("single-stock", horizon=5, changes=list(map(closure, everies)))).period == period


def test_closures_with_no_common_period_have_the_trough_of_a_long_run():
    everies = (1, 0.7071068, 1.6180339)
    fishery = scenario("single-stock", parameters={"E": 30}, changes=list(map(closure, everies)))
    edges = np.unique([every * (k + share) for every in everies for k in range(300) for share in (0, 0.15)])
    level, late = 500.0, []
    for start, stop in zip(edges[edges < 200], edges[1:], strict=False):
        fishing = 0 if any((start + stop) / 2 % every < 0.15 * every for every in everies) else 0.3
        run = solve_ivp(lambda _, b, f: b * (0.5 * (1 - b / 1000) - f), (start, stop), [level], args=[fishing])
        level = run.y[0, -1]
        late += [level] * bool(start > 50)
    found = judge(fishery)
    assert found.safe
    assert found.lowest["B"] == pytest.approx(min(late), rel=3e-3)
    assert list(fate_under_measures(fishery.with_parameters({"E": 200})).lost) == ["B"]


def test_a_schedule_too_long_to_follow_is_unresolved_before_it_takes_memory():
    rare = {"from": 0, "until": 1, "every": 1e8, "parameters": {"E": 0}}
    assert fate_under_measures(scenario("single-stock", horizon=5, changes=[closure(0.01), rare])).kind == "unresolved"
