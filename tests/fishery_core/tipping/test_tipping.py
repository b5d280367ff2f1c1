from dataclasses import replace

import numpy as np
import pytest

from fishery_core import MODELS, InputError, analyse, find_equilibria, judge, scenario_from, tipping_points
from fishery_core.dynamics.fate.standing import Rung
from fishery_core.tipping.branches import branch_diagram
from fishery_core.tipping.recovery import basins, survivable_loss
from fishery_core.tipping.regimes import outcome_map
from fishery_core.tipping.stretches import PRECISION

CYCLING = MODELS["reserve"].presets[-1].parameters


def scenario(model, **parameters):
    return scenario_from({"format": 1, "model": model, "parameters": parameters})


def stable_sets(base, **values):
    return sorted(found.present for found in find_equilibria(base.with_parameters(values)).stable)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_stable_states_change_at_each_point_and_nowhere_else(name, seed):
    model, random = MODELS[name], np.random.default_rng([seed, len(name)])
    values = {p.name: p.value * (1 if p.domain.is_share else random.lognormal(0, 0.4)) for p in model.parameters}
    base = scenario(name, **values)
    varied = model.parameter(str(random.choice(model.levers if seed else list(model.defaults))))
    low, high = varied.span.low, varied.span.high
    edges = [point.value for point in tipping_points(base, varied.name, low, high)]
    for edge in edges:
        below, above = (stable_sets(base, **{varied.name: edge * side}) for side in (1 - 1e-6, 1 + 1e-6))
        assert below != above
    grid = low + (high - low) * (np.arange(90) + random.uniform(0.1, 0.9)) / 90
    seen = {}
    for value in grid:
        found = stable_sets(base, **{varied.name: value})
        assert seen.setdefault(np.searchsorted(edges, value), found) == found


@pytest.mark.parametrize("high", [0.3, 20, 1e6])
def test_two_close_points_in_a_wide_range(high):
    points = tipping_points(scenario("no-reserve"), "c1", 0, high)
    perch = 600 * (1 - 0.3875 / 4.8)
    assert [point.kind for point in points] == ["transcritical", "fold"]
    assert points[0].value == pytest.approx((2.3 - 0.384) * 20 / (0.7 * perch), rel=1e-8)


def test_a_point_at_an_end_of_the_range_is_not_inside_it():
    stock = scenario("single-stock")
    assert tipping_points(stock, "E", 0, 50) == tipping_points(stock, "E", 50, 80) == []
    assert [point.value for point in tipping_points(stock, "E", 49.999, 50.001)] == [pytest.approx(50, rel=1e-9)]


def test_a_fox_stock_that_underflows_has_no_tipping_point():
    assert tipping_points(scenario("single-stock", shape=0), "r", 0, 2) == []


@pytest.mark.parametrize(
    ("name", "low", "high", "words"), [("c1", 1, 1, "empty"), ("m", 0, 2, "0 to 1"), ("cl", 0, 1, "c1")]
)
def test_a_bad_range_is_refused(name, low, high, words):
    with pytest.raises(InputError, match=words):
        tipping_points(scenario("reserve"), name, low, high)


def test_a_collapse_and_the_way_back():
    lost = judge(scenario("reserve")).margins["c1"].first("lost")
    assert (lost.rising, lost.stocks) == (True, ("X",))
    assert (lost.value, lost.way_back) == pytest.approx((0.164255, 0.0888903), rel=PRECISION / 2)


def test_a_collapsed_lake_is_told_how_to_recover():
    ladder = judge(scenario("reserve", c1=0.3)).margins["c1"]
    assert [(m.rising, m.stocks) for m in ladder.margins if m.event == "recovers"] == [(False, ("X",))]
    assert ladder.first("recovers").value == pytest.approx(0.0888903, rel=PRECISION / 2)
    assert [band.rung for band in ladder.bands if band.high - band.low > 0.01] == [
        Rung.SAFE,
        Rung.START_DECIDES,
        Rung.LOST,
    ]


def test_a_logistic_stock_has_its_textbook_ladder():
    ladder = judge(scenario("single-stock")).margins["E"]
    assert [band.rung for band in ladder.bands] == [Rung.SAFE, Rung.DEPLETED, Rung.LOST]
    assert [band.high for band in ladder.bands[:2]] == pytest.approx([40, 50], rel=PRECISION / 2)
    assert ladder.peaks == pytest.approx({"msy": 25, "mey": 20})


def test_every_branch_is_made_of_equilibria_and_none_is_missing():
    lake = scenario("reserve")
    diagram = branch_diagram(lake, "c1", 0, 1)
    for value in (0.05, 0.12, 0.5):
        crossing = [b for b in diagram.branches if b.values[0] < value < b.values[-1]]
        drawn = sorted((b.stable, *(np.interp(value, b.values, row) for row in b.states)) for b in crossing)
        exact = find_equilibria(lake.with_parameters({"c1": value})).isolated
        assert np.array(drawn) == pytest.approx(
            np.array(sorted((e.stability == "stable", *e.point) for e in exact)), rel=2e-3
        )
    assert branch_diagram(lake, "p1", 0, 10).changes_nothing
    assert not diagram.changes_nothing


def test_the_band_past_a_hopf_point_is_the_cycle_that_paths_reach():
    lake = scenario("reserve", **CYCLING)
    (band,) = branch_diagram(lake, "K1", 100, 400).bands
    assert band.values[0] == pytest.approx(243.0902431, rel=1e-6)
    reached = analyse(lake.with_parameters({"K1": band.values[-1]})).outcome.cycle
    assert band.cycles[-1].high["X"] == pytest.approx(reached.high["X"], rel=5e-3)


def test_the_map_agrees_with_single_analyses():
    lake = scenario("reserve")
    found = outcome_map(lake, "sigma", "c1", size=12)
    assert {Rung.SAFE, Rung.START_DECIDES, Rung.LOST} <= {regime.rung for regime in found.regimes}
    for (row, column), index in np.ndenumerate(found.cells):
        rung, own = (
            found.regimes[index].rung,
            judge(lake.with_parameters({"sigma": found.x[column], "c1": found.y[row]})),
        )
        if own.safe and own.without_limit:
            assert rung is Rung.UNKNOWN
            continue
        assert rung is own.rung or (own.start_decides and Rung.START_DECIDES <= rung <= own.rung)


def test_basins_and_the_survivable_loss_agree_with_single_runs():
    lake = scenario("reserve", c1=0.14)
    stable = find_equilibria(lake).stable

    def fate(**start):
        return stable.index(analyse(replace(lake, initial={**lake.initial, **start})).outcome.equilibrium)

    found = basins(lake, stable, "X", "Z")
    for row, column in np.random.default_rng(1).integers(0, [50, 20], size=(20, 2)):
        assert found.cells[row, column] == fate(X=found.x[column], Z=found.y[row])
    share, home = survivable_loss(lake, stable, 0, ["X"]), stable[0].state
    assert fate(**{**home, "X": home["X"] * (1 - share)}) == 0
    assert fate(**{**home, "X": home["X"] * (1 - share - 0.001)}) == 1
