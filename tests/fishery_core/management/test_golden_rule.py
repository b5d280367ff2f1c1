import math

import numpy as np
import pytest
from scipy.optimize import minimize

from fishery_core import InputError, reference_points, scenario_from
from fishery_core.management.targets import Harvest
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.links import DISCOUNT, query_of, scenario_from_query


def scenario(model, discount, **parameters):
    return scenario_from({"format": 1, "model": model, "discount": discount, "parameters": parameters})


@pytest.mark.parametrize("seed", range(4))
def test_clarks_closed_form_for_one_stock(seed):
    low, high = [0.05, 1, 1e-6, 1, 0.02, 0], [2, 1e7, 1e-2, 50, 0.9, 1]
    r, capacity, q, price, share, rate = np.random.default_rng(seed).uniform(low, high)
    cost = share * price * q * capacity
    found = Harvest(scenario("single-stock", rate, r=r, K=capacity, q=q, p=price, w=cost)).discounted().point
    middle = share + 1 - rate / r
    stock = capacity / 4 * (middle + math.sqrt(middle**2 + 8 * share * rate / r))
    assert found.state["B"] == pytest.approx(stock, rel=1e-8)
    assert found.effort["E"] == pytest.approx(r / q * (1 - stock / capacity), rel=1e-7)
    assert found.tax["E"] == pytest.approx(price - cost / (q * stock), rel=1e-7)


def test_the_best_plan_for_two_stocks_rests_at_the_golden_rule():
    """Efforts for each quarter of 60 years are optimised directly, with the rates written out anew."""
    rate, step, count = 0.2, 0.25, 240
    rivals = {
        "stocks": {
            "x": {"rate": "x (1 - x - 0.3 y)", "start": 0.7, "fished": True},
            "y": {"rate": "0.8 y (1 - y - 0.2 x)", "start": 0.7, "fished": True},
        }
    }
    prices = {"q_x": 1, "q_y": 1, "p_x": 1, "p_y": 1.5, "w_x": 0.1, "w_y": 0.1}
    weights = np.exp(-rate * step * (np.arange(count) + 0.5))

    def plan(logs):
        """The stocks are the unknowns, with any cases after them. The efforts are those that give that path."""
        path = np.concatenate([np.full_like(logs[:, :1], math.log(0.45)), logs], axis=1)
        (x, y), change = np.exp((path[:, 1:] + path[:, :-1]) / 2), np.diff(path, axis=1) / step
        efforts = np.array([1 - x - 0.3 * y, 0.8 * (1 - y - 0.2 * x)]) - change
        return efforts, weights @ ((x - 0.1) * efforts[0] + (1.5 * y - 0.1) * efforts[1])

    def loss(scaled):
        nudged = scaled[:, None] + 1e-20j * np.eye(len(scaled))
        values = -plan(start + nudged.reshape(2, count, -1) * reach)[1]
        return values[0].real, values.imag / 1e-20

    start, reach = math.log(0.45), weights[:, None] ** -0.5
    bounds = [(-1 / size, 0.7 / size) for size in np.tile(reach[:, 0], 2)]
    best = minimize(loss, np.zeros(2 * count), jac=True, bounds=bounds, options={"ftol": 1e-14, "gtol": 1e-8})
    logs = start + best.x.reshape(2, count, 1) * reach
    middle = slice(count // 3, count // 2)
    found = Harvest(scenario(rivals, rate, **prices)).discounted().point
    assert np.exp(logs[:, middle, 0].mean(axis=1)) == pytest.approx(list(found.state.values()), rel=2e-3)
    assert plan(logs)[0][:, middle, 0].mean(axis=1) == pytest.approx(list(found.effort.values()), rel=2e-3)


def test_it_is_mey_at_a_rate_of_zero_and_an_idle_fleet_stays_idle():
    survey = Harvest(scenario("cannibalism", 0))
    assert survey.discounted().point.effort == survey.best("rent").point.effort
    assert survey.discounted_at([0.5])[0.5].effort["E1"] == 0


def test_open_access_stops_at_the_optimum_under_its_tax():
    usual = scenario("no-reserve", 0.3)
    found = Harvest(usual).discounted().point
    taxed = {fleet.price: usual.parameters[fleet.price] - found.tax[fleet.effort] for fleet in usual.model.fleets}
    assert Harvest(usual.with_parameters(taxed)).open_access().point.state == pytest.approx(found.state, rel=1e-7)


def test_extinction_pays_where_fishing_is_free_and_money_grows_faster_than_fish():
    before, after = (reference_points(scenario("single-stock", rate, w=0)).discounted for rate in (0.49, 0.51))
    assert (before.point.state["B"], before.point.lost) == (pytest.approx(10), ())
    assert (after.point.lost, after.point.effort["E"]) == (("B",), pytest.approx(50, rel=1e-5))
    assert [str(warning) for warning in after.warnings] == ["Impatience makes extinction pay."]


def test_a_stock_with_depensation_is_first_unstable_and_then_lost():
    model = GALLERY["depensation"]
    calm, unstable, lost = (Harvest(scenario(model, rate)).discounted() for rate in (0.05, 0.6, 1))
    assert (calm.unstable, unstable.unstable, len(lost.point.lost)) == (False, True, 1)
    assert "unstable" in str(unstable.warnings[0])


def test_the_rate_travels_in_files_and_links_beside_a_parameter_of_its_name():
    model = {"stocks": {"x": {"rate": "x*(1 - x) - discount*x", "start": 1}}, "parameters": {"discount": 0.1}}
    given = scenario(model, 0.2)
    given = given.with_parameters({"discount": 0.3})
    assert query_of(given) == {"discount": "0.3", DISCOUNT: "0.2"}
    assert scenario_from_query(given.model, query_of(given)) == scenario_from(given.document()) == given
    with pytest.raises(InputError, match="from 0 to 1") as refusal:
        scenario_from_query(given.model, {DISCOUNT: "5"})
    assert refusal.value.field == DISCOUNT
