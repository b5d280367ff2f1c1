"""Typed models: exact answers for rates that are not rational, the gate's refusals, and its limits."""

import json
import math
import pickle
import random
import sys
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
import sympy as sp

from fishery_core import (
    MODELS,
    InputError,
    assess_risk,
    find_equilibria,
    judge,
    reference_points,
    scenario_from,
    simulate,
    tipping_points,
)
from fishery_core.dynamics.equilibria import equilibrium
from fishery_core.dynamics.equilibria.parameter_sweep import sweep
from fishery_core.dynamics.fate.standing import Rung
from fishery_core.equations import compiling
from fishery_core.equations.bounded import TooInvolvedError, bounded
from fishery_core.errors import FisheryError
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.links import link_to, scenario_from_query
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.written_out import description_of

LOGISTIC = "r x (1 - x/K)"


def typed(parameters, fields=None, **stocks):
    """Each stock is its rate and its start. The first is fished."""
    described = {
        name: {"rate": rate, "start": start, "fished": not i} for i, (name, (rate, start)) in enumerate(stocks.items())
    }
    return scenario_from({"format": 1, "model": {"stocks": described, "parameters": parameters}, **(fields or {})})


def ivlev(**fields):
    feeding = "a y (1 - exp(-c x))"
    values = {"r": 1, "K": 2, "a": 1, "c": 0.8, "e": 0.6, "d": 0.3}
    return typed(values, fields, x=(f"{LOGISTIC} - {feeding}", 1), y=(f"e {feeding} - d y", 0.4))


def listed(scenario):
    return {tuple(found.point.round(7)): found.stability for found in find_equilibria(scenario).isolated}


@pytest.mark.parametrize(
    ("rate", "level", "catch"),
    [
        ("r x log(K/x)", 100, 50 / math.e),
        ("r x (1 - (x/K)^s)", 100, 50 * 0.3 * 1.3 ** (-1 - 1 / 0.3)),
        ("x^(2/3) - r x", 8, 16 / 27),
    ],
)
def test_a_lone_stock_is_solved_exactly_and_its_limit_at_zero_counts(rate, level, catch):
    scenario = typed({"r": 0.5, "K": 100, "s": 0.3}, x=(rate, 5))
    assert listed(scenario) == {(level,): "stable", (0,): "unstable"}
    assert not find_equilibria(scenario).searched
    assert reference_points(scenario).msy.point.catch == pytest.approx(catch, rel=1e-7)


def test_a_searched_list_is_right_and_says_that_it_was_searched():
    prey = math.log(2) / 0.8
    point = round(prey, 7), round(2 * prey * (1 - prey / 2), 7)
    assert listed(ivlev()) == {point: "stable", (2, 0): "unstable", (0, 0): "unstable"}
    found = judge(ivlev())
    assert found.safe
    assert "search" in str(found.analysis.warnings[0])
    (edge,) = tipping_points(ivlev(), "E_x", 0, 0.9)
    assert (edge.kind, edge.value) == ("transcritical", pytest.approx(1 - prey / 2, rel=1e-7))


def test_a_search_and_elimination_agree_all_along_a_sweep_through_two_folds():
    values, rates = {"r": 0.5, "K": 10, "n": 2}, {"r": np.linspace(0.3, 0.7, 700)}
    exact, searched = (sweep(typed(values, x=(f"{LOGISTIC} - x^{n}/(1 + x^{n})", 5)), rates) for n in "2n")
    assert set(np.bincount(exact.case)) == {2, 4}
    np.testing.assert_array_equal(searched.case, exact.case)
    np.testing.assert_allclose(searched.states, exact.states, rtol=1e-8)


def test_a_search_leaves_no_holes_in_a_map():
    scenario = scenario_from({"format": 1, "model": GALLERY["young-and-adults"]})
    young, adults = (row.ravel() for row in np.meshgrid(np.linspace(0, 12, 48), np.linspace(0, 1, 48)))
    found = sweep(scenario, {"E_J": young, "E_A": adults})
    replacement = 3 * 0.4 / ((1 + young) * (0.3 + adults))
    np.testing.assert_allclose(found.states[1, found.stable], 100 * np.log(replacement.clip(min=1)), rtol=1e-8)


def test_a_search_follows_a_branch_into_an_undefined_point():
    feeding = "y (1 - exp(-x/y))"
    scenario = typed({}, x=(f"x (1 - x) - 0.8 {feeding}", 0.5), y=(f"0.72 {feeding} - 0.4 y", 0.2))
    (edge,) = tipping_points(scenario, "E_x", 0, 0.9)
    assert edge.value == pytest.approx(1 - 0.8 * (5 / 9) / math.log(9 / 4), rel=1e-6)


def test_a_search_that_misses_the_state_of_another_start_is_never_green(monkeypatch):
    scenario, whole = (
        typed({"r": 0.5, "K": 10, "n": 2}, x=(f"{LOGISTIC} - x^n/(1 + x^n)", 5)),
        equilibrium.steady_states,
    )
    assert judge(scenario).rung is Rung.START_DECIDES
    monkeypatch.setattr(equilibrium, "steady_states", lambda *given: (found := whole(*given))[found.states[0] > 1])
    assert judge(scenario).rung is Rung.UNKNOWN


def test_ivlevs_prey_are_followed_far_below_rounding():
    scenario = ivlev(parameters={"e": 0, "d": 0}, initial={"x": 1e-30, "y": 5}, horizon=20)
    assert simulate(scenario, [20]).series["x"][0] == pytest.approx(1e-30 * math.exp(-3 * 20), rel=1e-7, abs=0)


@pytest.mark.parametrize("feeding", ["a (x/y)/(1 + x/y) y", "a y (1 - exp(-x/y))"])
def test_nought_over_nought_is_no_equilibrium_but_a_limit_is(feeding):
    found = listed(typed({"r": 1, "K": 1, "a": 0.8}, x=(f"{LOGISTIC} - {feeding}", 1), y=(f"{feeding} - y/2", 1)))
    assert found.pop((1, 0)) == "unstable"
    assert [all(point) for point in found] == [True]


def test_an_infinite_rate_of_invasion_is_unstable_beside_a_finite_one():
    assert listed(typed({}, x=("x ln(10/x) - x y", 1), y=("x y - 2y", 1)))[0, 0] == "unstable"


def test_equal_rivals_have_a_line_of_steady_states():
    scenario = typed({"a": 1, "b": 1}, x=("x (1 - x - a y)", 0.2), y=("y (1 - y - b x)", 0.3))
    assert find_equilibria(scenario).has_line
    assert judge(scenario).analysis.outcome.state == pytest.approx({"x": 0.4, "y": 0.6})


def test_a_quota_and_an_ensemble_work_on_rates_that_are_not_rational():
    scenario = ivlev(
        rules={"E_x": {"kind": "quota", "catch": 0.05, "max_effort": 1}}, uncertainty={"runs": 2}, horizon=10
    )
    path = simulate(scenario, [10])
    assert path.catch["E_x"][0] == pytest.approx(0.05)
    assert assess_risk(scenario).catch == pytest.approx(0.05, rel=1e-3)


def test_a_model_with_no_fleet_and_no_parameter_is_judged():
    scenario = scenario_from({"format": 1, "model": {"stocks": {"x": {"rate": "x (1 - x)", "start": 0.1}}}})
    assert (judge(scenario).safe, judge(scenario).margins) == (True, {})
    assert reference_points(scenario).msy.point is None


@pytest.mark.parametrize("name", MODELS)
def test_every_built_in_model_can_be_edited_and_keeps_its_rates_and_its_verdict(name):
    own = scenario_from({"format": 1, "model": name})
    copy = scenario_from({"format": 1, "model": description_of(own)})
    rates = [one.model.equations.balance(one.constants, 0.7 * one.start[:, None])[0] for one in (own, copy)]
    np.testing.assert_allclose(*rates, rtol=1e-12)
    assert (judge(copy).rung, judge(copy).limits) == (judge(own).rung, pytest.approx(judge(own).limits))


@pytest.mark.parametrize(
    ("rate", "words"),
    [
        ("r x (1 - x/k)", r"rate of x, at character 12 \(r x \(1 - x/»k«\)\).*Did you mean K"),
        ("rx", "Did you mean r x"),
        ("r x t", "cannot depend on time"),
        (f"{LOGISTIC} - r", "still falls when x is empty.*quota"),
        (f"{LOGISTIC} - h", "still falls when x is empty"),
        (f"{LOGISTIC} - exp(-x)", "still falls when x is empty"),
        ("x/(K - K)", "division by zero"),
        ("x/(1 - r)", "division by zero"),
        ("x/h", "h is 0"),
        ("x log(-x)", "no value"),
        ("x exp(x - x + 9*9*9*9*9*9*9*9*9*9 log(2x))", "no value"),
        ("((((9x)^12)^12)^12)^12", "no value"),
    ],
)
def test_a_bad_rate_is_refused_with_its_stock_and_its_cure(rate, words):
    with pytest.raises(InputError, match=words):
        typed({"r": 1, "K": 10, "h": 0}, x=(rate, 1))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stocks": {name: {"rate": "0", "start": 1} for name in "abcdefg"}}, "7 stocks.*limit is 6"),
        ({"parameters": {f"p{i}": 1 for i in range(41)}}, "41 parameters.*limit is 40"),
        ({"stocks": {}}, "no stock"),
        ({"parameters": {"x": 1}}, "names two things"),
        ({"parameters": {"exp": 1}}, "is a function"),
        ({"parameters": {"a b": 1}}, "cannot be a name"),
        ({"parameters": {"a": -1}}, "minus sign in the rate"),
        ({"parameters": {"a": "1"}}, "without quotes"),
        ({"parameters": {"a": {"value": 1, "range": [2, 1]}}}, "lower first"),
        ({"title": "two\nlines"}, "one line"),
        ({"stocks": {"x": {"rate": "0", "start": 1, "fishd": True}}}, "Did you mean fished"),
    ],
)
def test_a_bad_description_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        model_from({"stocks": {"x": {"rate": "-x", "start": 1}}} | changes)


def test_values_that_would_turn_a_stock_negative_are_refused_too():
    with pytest.raises(InputError, match="still falls") as refusal:
        typed({"a": 2, "b": 1}, {"parameters": {"b": 3}}, x=("a - b - x", 1))
    assert refusal.value.field == "b"


def test_no_text_of_the_users_reaches_the_code_that_is_run(monkeypatch):
    sources = []
    monkeypatch.setattr(compiling, "exec", lambda source, scope: (sources.append(source), exec(source, scope)), False)
    for reader in ("sympify", "parse_expr"):
        monkeypatch.delattr(sp, reader)
    rules = {"rules": {"E_zzfish": {"kind": "quota", "catch": 0.01, "max_effort": 1}}, "uncertainty": {"runs": 2}}
    scenario = typed({"zzrate": 1, "lambda": 2}, rules, zzfish=("zzrate zzfish (1 - zzfish/lambda) 1.2345", 1))
    judge(scenario), assess_risk(scenario.until(2))
    assert len(sources) > 5
    assert [word for word in ("zz", "lambda", "2345") if word in "".join(sources)] == []


def test_a_file_a_link_and_another_process_get_the_same_compiled_model():
    values = {"horizon": 1, "name": 2, "model": 3, "σ": 0.5}
    scenario = typed(
        values, {"parameters": {"horizon": 4, "model": 5}, "horizon": 9}, x=("horizon - name model σ x", 1)
    )
    query = dict(parse_qsl(urlsplit(link_to(scenario, "http://host")).query))
    linked = scenario_from_query(model_from(json.loads(query.pop("model"))), query)
    assert linked == scenario == pickle.loads(pickle.dumps(scenario))
    assert replace(linked, horizon=1).model is scenario.model


def test_the_limit_on_deriving_holds_inside_sympy_and_leaves_no_trace():
    tracer, many = sys.gettrace(), sp.Add(*sp.symbols("a:l"))
    for work in (lambda: sp.expand(many**14), lambda: sp.ntheory.multinomial_coefficients(12, 14)):
        with pytest.raises(TooInvolvedError), bounded(0.05):
            work()
    assert sys.gettrace() is tracer


def random_rate(rng, depth):
    if depth == 0:
        return rng.choice(["x", "x", "y", "a", "b", "0", "1", "2", "0.5", "12", "1e30", "1e-30"])
    left, right = random_rate(rng, rng.randrange(depth)), random_rate(rng, depth - 1)
    forms = ["({} + {})", "({} - {})", "{} * {}", "{}/({})", "({})^({})", "{} exp({})", "{} ln({})", "{} sqrt({})"]
    return rng.choice(forms).format(left, right)


def answered(rate):
    """Whether the rate gives a model that has equilibria and slopes, as opposed to a refusal."""
    try:
        find_equilibria(typed({"a": 0.5, "b": 2}, x=(rate, 0.5), y=("y (1 - y)", 0.3)))
    except FisheryError:
        return False
    return True


def test_any_well_formed_rate_gives_a_model_or_a_refusal():
    rng = random.Random(1)
    assert {answered(f"x ({random_rate(rng, 2)})") for _ in range(12)} == {True, False}


@pytest.mark.parametrize(
    ("rate", "other"),
    [
        ("x (1 - x) + (1e-30)^(x^x)", 0.3),
        ("x (12 sqrt(0.5 + x))", 0.3),
        ("x (1 - x) + sqrt(y) x ln(2 + sqrt(x))", 0),
    ],
)
def test_rates_that_fuzzing_once_crashed_on_are_judged(rate, other):
    assert judge(typed({}, {"horizon": 1}, x=(rate, 0.5), y=("y (1 - y)", other))).rung in Rung


def test_an_efforts_slider_is_not_stretched_by_terms_that_cancel():
    stock = {"rate": "r x ln(K/x) (x/20 - 1)", "start": 60, "fished": True}
    model = scenario_from({"format": 1, "model": {"stocks": {"x": stock}, "parameters": {"r": 1, "K": 100}}}).model
    assert 1.05 < model.parameter("E_x").span.high <= 5  # it collapses at 1.05
