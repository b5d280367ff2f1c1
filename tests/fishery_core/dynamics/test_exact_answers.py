"""Closed forms, conserved quantities, and cases whose fate can be argued by hand."""

import numpy as np
import pytest
from scipy.integrate import simpson

from fishery_core import ComputationError, analyse, find_equilibria, scenario_from, simulate

pytestmark = pytest.mark.filterwarnings("ignore::scipy.integrate.ODEintWarning")

CLASSIC = {"e": 0, "f": 0}
HUNGRY_PERCH = {"beta1": 3, "beta2": 2, "gamma2": 0, "A": 30_000}
CYCLING_LAKE = {"r3": 0, "c1": 1.5, "c2": 1.2, "d3": 0.5, "E2": 1, "b": 40, "K1": 300}


def scenario(model, parameters=None, initial=None, horizon=None):
    fields = {"parameters": parameters or {}, "initial": initial or {}, "horizon": horizon}
    return scenario_from({"format": 1, "model": model, **fields})


@pytest.mark.parametrize("effort", [0, 20, 60, 800])
def test_logistic_closed_form(effort):
    path = simulate(scenario("single-stock", {"E": effort}, {"B": 10}))
    net = 0.5 - 0.01 * effort
    exact = 10 * np.exp(net * path.times) / (1 + 10 * 0.5 / 1000 * np.expm1(net * path.times) / net)
    np.testing.assert_allclose(path.series["B"], exact, rtol=1e-7)


def test_fox_closed_form():
    path = simulate(scenario("single-stock", {"shape": 0}, {"B": 10}))
    end = 1000 * np.exp(-0.2 / 0.5)
    np.testing.assert_allclose(path.series["B"], end * (10 / end) ** np.exp(-0.5 * path.times), rtol=1e-7)


def test_the_empty_fox_stock_is_unstable_with_no_finite_eigenvalue():
    empty = find_equilibria(scenario("single-stock", {"shape": 0})).isolated[-1]
    assert (empty.state, empty.stability, empty.eigenvalues) == ({"B": 0}, "unstable", (np.inf,))


def test_the_classic_cycle_keeps_its_conserved_quantity():
    x, y = simulate(scenario("lotka-volterra", CLASSIC, horizon=500)).series.values()
    conserved = 0.9 * x - np.log(x) + 1.1 * y - 2 * np.log(y)
    np.testing.assert_allclose(conserved, conserved[0], rtol=1e-7)


def test_open_access_effort_all_but_vanishes_and_returns():
    effort = simulate(scenario("open-access")).series["E1"]
    assert 1e-17 < effort.min() < 1e-15
    assert effort[effort.argmin() :].max() > 1e6


def test_times_may_be_an_array():
    stock = scenario("reserve")
    assert simulate(stock, np.array([0, 5])).series["X"].tolist() == simulate(stock, [0.0, 5.0]).series["X"].tolist()


def test_an_empty_stock_fills_only_if_something_flows_in():
    series = simulate(scenario("reserve", initial={"Y": 0, "Z": 0}), [1e-6, 50]).series
    assert series["Y"][0] == pytest.approx(0.2 * 100 * 1e-6, rel=1e-5)
    assert not series["Z"].any()


@pytest.mark.parametrize(
    ("parameters", "point", "kind", "stability"),
    [
        ({}, (1.3, 1.7), "spiral", "stable"),
        ({}, (0, 0), "saddle", "unstable"),
        ({"a": 0.9, "b": 0.1, "c": 0.1, "d": 0.1, "e": 2.5, "f": 1.9}, (0.36, 0), "node", "stable"),
        # The Jacobian at (1, 1) is [[-2, -1], [1, 0]], with -1 twice and one eigenvector.
        ({"a": 3, "b": 1, "c": 1, "d": 1, "e": 2, "f": 0}, (1, 1), "degenerate node", "stable"),
        (CLASSIC, (1 / 0.9, 2 / 1.1), "centre", "neutral"),
    ],
)
def test_equilibria_are_named_by_their_eigenvalues(parameters, point, kind, stability):
    listed = find_equilibria(scenario("lotka-volterra", parameters)).isolated
    assert [(e.kind, e.stability) for e in listed if np.allclose(e.point, point)] == [(kind, stability)]


@pytest.mark.parametrize(("model", "parameters"), [("lotka-volterra", CLASSIC), ("reserve", CYCLING_LAKE)])
def test_a_cycle_is_not_an_equilibrium(model, parameters):
    analysis = analyse(scenario(model, parameters))
    assert (analysis.outcome.kind, analysis.outcome.state, analysis.outcome.lost) == ("cycles", None, {})
    assert analysis.equilibria.stable == ()


def test_small_classic_swings_have_the_linear_period():
    outcome = analyse(scenario("lotka-volterra", CLASSIC, {"x": 1.11, "y": 1.82})).outcome
    assert outcome.cycle.period == pytest.approx(2 * np.pi / np.sqrt(2 * 1), rel=1e-5)


def test_a_faintly_damped_spiral_is_not_a_cycle():
    outcome = analyse(scenario("lotka-volterra", {"e": 1e-4, "f": 0})).outcome
    assert outcome.state == pytest.approx({"x": 1 / 0.9, "y": (2 - 1e-4 / 0.9) / 1.1})


def test_the_slow_passage_in_the_protected_area_is_not_stable():
    analysis = analyse(scenario("mpa"))
    assert (analysis.outcome.kind, set(analysis.outcome.lost)) == ("unbounded", {"x", "y"})
    assert analysis.equilibria.stable == ()
    assert analysis.false_calm


def test_a_loss_that_is_already_on_screen_is_no_false_calm():
    analysis = analyse(scenario("mpa", initial={"x": 3, "z": 473}))
    assert set(analysis.outcome.lost) == {"x", "y"}
    assert not analysis.false_calm


@pytest.mark.parametrize("model", ["bioeconomic", "open-access"])
def test_reserves_dwindle_to_nothing_on_the_threshold(model):
    analysis = analyse(scenario(model, {"phi1": 0.8, "phi2": 0.8}))
    assert (analysis.outcome.kind, set(analysis.outcome.lost)) == ("settles", {"xR", "yR"})
    assert analysis.outcome.equilibrium.stability == "neutral"
    exact = 1 / (1 / 40_000 + 0.9 / 600_000 * analysis.path.times)
    np.testing.assert_allclose(analysis.path.series["xR"], exact, rtol=1e-5)


def test_reserves_last_just_short_of_the_threshold():
    outcome = analyse(scenario("bioeconomic", {"phi1": 0.7999})).outcome
    assert outcome.lost == {}
    assert outcome.state["xR"] == pytest.approx(600_000 * 1e-4 / 0.9)


def test_accumulated_rents_are_the_integrals_of_rent():
    path = simulate(scenario("bioeconomic"), np.linspace(0, 50, 2001).tolist())
    assert path.tallies["ET"][-1] == pytest.approx(0.1 * simpson(path.rent["E1"], x=path.times), rel=1e-7)
    assert path.tallies["EN"][-1] == pytest.approx(0.12 * simpson(path.rent["E2"], x=path.times), rel=1e-7)
    assert path.tallies["ET"].min() < 0


def test_the_start_decides_under_heavy_predation():
    good, depleted = (analyse(scenario("reserve", {"c1": 0.14}, start)) for start in ({}, {"X": 15, "Z": 550}))
    assert good.start_decides
    assert (list(good.outcome.lost), list(depleted.outcome.lost)) == ([], ["X"])


@pytest.mark.parametrize("effort", [0, 1e-9, 1e-4])
@pytest.mark.parametrize("shape", [0, 1, 3])
def test_an_all_but_unfished_stock_settles_at_its_capacity(effort, shape):
    analysis = analyse(scenario("single-stock", {"E": effort, "shape": shape}, {"B": 10}))
    assert analysis.warnings == []
    assert [e.state["B"] for e in analysis.equilibria.stable] == pytest.approx([1000 * (1 - effort / 50)])


@pytest.mark.parametrize(
    ("model", "parameters", "kind", "lost"),
    [
        ("single-stock", {"shape": 0, "r": 1e-4}, "settles", {"B"}),  # its equilibrium is below any number
        ("mpa-leslie-gower", {"r": 0, "E": 1}, "settles", {"x", "y", "z"}),
        ("mpa-leslie-gower", {"gamma": 0}, "unbounded", {"x", "y"}),
        ("mpa-leslie-gower", {"gamma": 0, "s": 1}, "unbounded", {"x", "y"}),
        ("open-access", {"c2": 0}, "unbounded", {"y"}),  # free effort grows for ever on the spillover
        ("lotka-volterra", {"E2": 17}, "settles", {"y"}),  # exactly on the threshold
        ("mpa", {"gamma": 0.0218}, "unbounded", {"x", "y"}),  # just short of the fold at 0.02181
        ("reserve", {**CYCLING_LAKE, "sigma": 0, "r2": 0.25}, "cycles", {"Y"}),
        # Spillover steadies the open water at first, and the swings begin only as the reserves empty.
        ("bioeconomic", {**HUNGRY_PERCH, "phi1": 0.8, "phi2": 0.8}, "cycles", {"xR", "yR"}),
        ("reserve", {"r2": 0, "d2": 0}, "unbounded", set()),  # the reserve fills and nothing leaves it
    ],
)
def test_fates_at_the_edge_of_a_model(model, parameters, kind, lost):
    outcome = analyse(scenario(model, parameters)).outcome
    assert (outcome.kind, set(outcome.lost)) == (kind, lost)


def test_a_line_of_steady_states_is_reported():
    analysis = analyse(scenario("single-stock", {"r": 0, "E": 0}, {"B": 123}))
    assert analysis.outcome.state == {"B": 123}
    assert "line" in str(analysis.warnings[0])


def test_a_path_past_the_largest_number_is_declined():
    with pytest.raises(ComputationError, match="too large"):
        simulate(scenario("lotka-volterra", {"b": 0, "d": 0, "e": 0}, horizon=1000))
