import math

import numpy as np
import pytest

from fishery_core import MODELS, reference_points, scenario_from
from fishery_core.management.targets import Harvest
from fishery_core.management.trade_offs import price_of_protection, reserve_design
from fishery_core.management.yields import yields_over


def scenario(model, **parameters):
    return scenario_from({"format": 1, "model": model, "parameters": parameters})


@pytest.mark.parametrize("seed", range(4))
def test_gordon_schaefer_closed_forms(seed):
    r, capacity, q, price, share = np.random.default_rng(seed).uniform(
        [0.05, 1, 1e-6, 1, 0.05], [2, 1e7, 1e-2, 50, 0.9]
    )
    found = reference_points(scenario("single-stock", r=r, K=capacity, q=q, p=price, w=share * price * q * capacity))
    assert (found.msy.point.effort["E"], found.msy.point.catch) == pytest.approx(
        (r / 2 / q, r * capacity / 4), rel=1e-6
    )
    assert found.mey.point.effort["E"] == pytest.approx(r / 2 / q * (1 - share), rel=1e-6)
    assert found.open_access.point.effort["E"] == pytest.approx(r / q * (1 - share), rel=1e-8)
    assert found.open_access.point.rent == 0


def test_fox_and_a_fishery_that_never_pays():
    found = reference_points(scenario("single-stock", shape=0, w=101))
    assert found.msy.point.catch == pytest.approx(500 / math.e, rel=1e-9)
    assert found.mey.point.effort == found.open_access.point.effort == {"E": 0}


@pytest.mark.parametrize("name", [name for name in MODELS if name not in ("open-access", "mpa")])
@pytest.mark.parametrize("floor", [0, 0.6])
def test_no_point_of_a_fine_grid_beats_an_optimum(name, floor):
    random = np.random.default_rng(len(name))
    values = {p.name: p.value * random.lognormal(0, 0.15) for p in MODELS[name].parameters if not p.domain.is_share}
    harvest = Harvest(scenario(name, **values))
    side = 60 if len(harvest.natural) == 2 else 2000
    grid = yields_over(harvest.scenario, [np.linspace(0, 2 * effort, side) for effort in harvest.natural])
    floors = floor * np.array(list(harvest.unfished.values()))
    grid = grid[(grid.states >= floors[:, None]).all(axis=0)]
    for goal in ("catch", "rent"):
        best = harvest.best(goal, floor).point
        assert grid.total(goal).max() <= getattr(best, goal) * (1 + 1e-9)
        assert (np.array(list(best.state.values())) >= floors * (1 - 1e-7)).all()


def test_of_equal_optima_the_least_effort_is_given():
    msy = reference_points(scenario("lotka-volterra")).msy
    assert (msy.point.lost, msy.point.effort) == (("y",), pytest.approx({"E1": 1, "E2": 8}, rel=1e-5))
    assert "tipping point" in str(msy.warnings[0])


def test_a_second_stable_state_is_a_warning():
    assert "second stable state" in str(reference_points(scenario("no-reserve", c1=0.18)).msy.warnings[0])


@pytest.mark.parametrize(
    ("found", "floor", "words"),
    [
        (scenario("mpa"), None, "No constant effort"),
        (scenario("mpa"), 0.3, "floor"),
        (scenario("bioeconomic", d1=1), None, "no peak"),
    ],
)
def test_a_point_that_does_not_exist_has_a_reason(found, floor, words):
    msy = reference_points(found, floor).msy
    assert msy.point is None
    assert words in str(msy.warnings[0])


def test_open_access_has_the_reference_points_of_its_managed_twin():
    assert reference_points(scenario("open-access", d1=0)).mey == reference_points(scenario("bioeconomic", d1=0)).mey


def test_protection_never_adds_rent():
    rents = [point.rent for point in price_of_protection(Harvest(scenario("single-stock"))).values()]
    assert rents == pytest.approx([800] * 7 + [750, 600, 350, 0], abs=1e-4)


def test_spillover_serves_best_at_half_the_reserves_net_growth():
    assert reserve_design(scenario("bioeconomic")).best == pytest.approx(0.4, abs=2e-3)


def test_msy_is_found_on_a_flat_ridge():
    msy = reference_points(scenario_from({"format": 1, "model": "bioeconomic", "parameters": {"d1": 0.55}})).msy
    assert msy.point.effort["E1"] == pytest.approx(1_071_700, rel=5e-3)
    assert any("nearly the same catch" in str(warning) for warning in msy.warnings)
