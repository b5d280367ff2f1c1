"""The Bayesian assessment: its density against the formulas, its samplers against one another, and its advice."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from fishery_core import ComputationError, InputError, assess, assess_risk, scenario_from
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.rule import RULES, advice_from
from fishery_core.advice.saved import saved_dossiers, saved_text
from fishery_core.assessment.convergence import Convergence, convergence_of
from fishery_core.assessment.diagnostics.checks import runs_chance
from fishery_core.assessment.posterior import Dynamics, Posterior
from fishery_core.assessment.priors import Answers, priors_from
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.assessment.standard import hamiltonian
from fishery_core.assessment.standard.coordinates import Coordinates
from fishery_core.assessment.standard.density import Density
from fishery_core.assessment.standard.importance import by_importance, surviving_paths
from fishery_core.cli import main
from fishery_core.scenario.links import query_of, scenario_from_query
from fishery_core.tables.records import Records

pytestmark = pytest.mark.filterwarnings("ignore:No method was named")
RECORDS = simulated_stock(np.random.default_rng(3), 0.45, 12_000.0, 30, 0.08)[0]


@pytest.fixture(scope="module")
def found():
    return assess(RECORDS, resilience="medium", start="unfished")


def density_of(records, shape, *answers):
    return Density(records, priors_from(Answers(*answers), shape, records.catch.max()), shape)


def written_out(column, records, shape):
    """The log density as docs/methods.md gives it, for the answers medium, healthy and reduced."""

    def within(value, low, high):
        return norm.logpdf(value, math.log(low * high) / 2, math.log(high / low) / 3.92)

    sigma, *taus = np.exp(column[:3])
    r, capacity, x, half = math.exp(column[3]), math.exp(column[4]), column[5:], 2 if shape == "fox" else 1
    total = within(column[3], 0.2 / half, 0.8 / half) + within(column[4], 1 / 0.8, 12 / 0.2)
    total += within(x[0], 0.4, 0.8) + within(x[-1], 0.2, 0.6) + within(column[0], 0.03, 0.2)
    growth = -np.exp(x) * x if shape == "fox" else np.exp(x) * (1 - np.exp(x))
    m = np.exp(x) + r * growth - records.catch / records.catch.max() / capacity
    total += norm.logpdf(x[1:], np.log(m[:-1]), sigma).sum()
    for tau, values in zip(taus, records.indices.values(), strict=True):
        gaps = (np.log(values) - x)[np.isfinite(values)]
        total += (
            within(math.log(tau), 0.05, 0.5) - (len(gaps) - 1) * math.log(tau) - gaps.var() * len(gaps) / 2 / tau**2
        )
    return total


@pytest.mark.parametrize("shape", ["schaefer", "fox"])
def test_the_density_is_the_stated_one_and_the_gradient_is_its_own(shape):
    random, cpue = np.random.default_rng(0), RECORDS.indices["cpue"]
    records = replace(RECORDS, indices={"a": cpue, "b": np.where(np.arange(30) % 3, np.nan, 7 * cpue**0.8)})
    density = density_of(records, shape, "medium", "healthy", "reduced")
    draws = surviving_paths(density, random.standard_normal((6, 300)), random)[0].astype(float)
    log_density = density.at(draws[:3], draws[3:], np.empty_like(draws), value=True)[:5]
    stated = [written_out(column, records, shape) for column in draws.T[:5]]
    assert np.diff(log_density) == pytest.approx(np.diff(stated), rel=1e-4, abs=1e-2)

    coordinates = Coordinates(density, draws, draws.shape[1])
    place, steps = coordinates.of(draws)[:, :1], 1e-6 * np.eye(density.size)
    gradient, _, back = coordinates.at(place, value=True)
    slopes = (coordinates.at(place + steps, value=True)[1] - coordinates.at(place - steps, value=True)[1]) / 2e-6
    assert back == pytest.approx(draws[:, :1], abs=1e-3)
    assert gradient[:, 0] == pytest.approx(slopes, rel=1e-4, abs=1e-3)


def test_both_samplers_agree_with_plain_rejection():
    random = np.random.default_rng(1)
    density = density_of(replace(RECORDS.until(2009), indices={}), "schaefer", "medium", "unfished", "reduced")
    with np.errstate(all="ignore"):
        paths = surviving_paths(density, random.standard_normal((4, 150_000)), random)[0]
        steered = by_importance(density, random, 8000)[0]
        walked, convergence = hamiltonian.by_hamiltonian(density, random, 2000, 128)
    end = density.priors.end
    exact = paths[:, random.random(paths.shape[1]) < np.exp(-(((paths[-1] - end.mean) / end.deviation) ** 2) / 2)]
    assert convergence.reached
    for draws in (steered, walked):
        assert (np.abs(draws.mean(axis=1) - exact.mean(axis=1)) < 0.1 * exact.std(axis=1)).all()
        assert draws.std(axis=1) == pytest.approx(exact.std(axis=1), rel=0.1)


def test_convergence_is_measured_on_chains_whose_answer_is_known():
    chains = np.random.default_rng(2).standard_normal((1, 1000, 32))
    for i in range(1, 1000):
        chains[:, i] = 0.6 * chains[:, i - 1] + 0.8 * chains[:, i]
    assert convergence_of(chains).effective_draws == pytest.approx(32_000 * 0.4 / 1.6, rel=0.1)
    assert convergence_of(chains).reached
    assert not convergence_of(chains + (np.arange(32) < 8)).reached
    assert not convergence_of(chains * np.where(np.arange(32) < 16, 4, 1)).reached


def test_the_truth_is_recovered_and_one_seed_gives_one_result(found):
    for name, true in {"r": 0.45, "K": 12_000, "msy": 1350}.items():
        assert found.estimates[name].low < true < found.estimates[name].high
    assert (found.evidence, found.provisional, found.advice.year) == ("good", False, 2025)
    assert sum(found.kobe.values()) == pytest.approx(1)
    question = saved_dossiers(saved_text({"": Dossier(found.question)}).encode("utf-16"))[""].question
    again = assess(question.records, resilience=question.answers.resilience, start="Unfished ", refits=False)
    assert (again.estimates, again.provisional) == (found.estimates, True)


@pytest.mark.parametrize(
    ("level", "recent", "weak", "catch", "bound"),
    [
        (0.14, 100, False, 0, "rule"),
        (0.2, 100, False, 0.2 * 200 * 0.8, "rule"),
        (0.4, 100, False, 80, "rule"),
        (0.9, 100, False, 100, "msy"),
        (0.9, 50, False, 60, "cap"),
        (0.9, 50, True, 45, "cap"),
    ],
)
def test_the_rule_and_its_bounds(level, recent, weak, catch, bound):
    catches = np.array([999.0, recent, recent, 0, recent])
    records = Records(np.arange(2000.0, 2005), catches, {"cpue": np.array([1, 1, 1, 0.9, 0.9])})
    one = np.ones(9)
    dynamics = Dynamics(2.0, 0.2 * one, 1000 * one, 0.1 * one, 0 * one)
    known = Posterior(dynamics, 0.4 * one, np.full((6, 9), level), np.ones((5, 9)), one[None], Convergence(1, 9))
    advice = advice_from(records, known, RULES["standard"], weak=weak)
    assert (advice.catch, advice.bound) == (pytest.approx(catch), bound)
    assert replace(advice, catch=1019.9).rounded == 1010
    assert replace(advice, b_over_bmsy=0.31).closure_warning
    assert not advice.closure_warning or level == 0.14


def test_the_trend_takes_only_indices_that_are_current():
    def trend(*indices):
        return RULES["standard"].weak_factor(np.array(one, float) for one in indices)

    old, falling = [1, 1, 1, 0.1, 0.1, np.nan, np.nan], [9, 1, 1, 1, 0.81, 0.81, np.nan]
    assert trend(old) == trend() == trend([1, 1, 1, 1, 1, 2, 2]) == 1
    assert trend(old, falling, [1.0] * 7) == pytest.approx(0.9)
    assert trend([1, 1, 1, 1, 1, 0.1, 0.1]) == 0.8


def test_runs_of_one_sign_are_noticed():
    assert runs_chance(np.repeat([1.0, -1.0], 10)) == pytest.approx(2 * norm.sf(9 / math.sqrt(90 / 19)))
    assert runs_chance(np.tile([1.0, 1.0, -1.0, np.nan, -1.0], 5)) > 0.5


def test_an_index_that_decides_is_named():
    records = RECORDS.until(2012)
    rival = np.exp(np.random.default_rng(0).normal(0, 0.15, 18))
    result = assess(replace(records, indices={**records.indices, "flat": rival}), resilience="medium", start="unfished")
    check = next(check for check in result.checks if check.name == "leave-one-out")
    assert (result.evidence, check.result) == ("weak", "weak")
    assert "'cpue'" in str(check.finding)
    assert result.advice.cap <= records.catch[-3:].mean()


def test_an_answer_that_overrules_the_records_is_named():
    result = assess(RECORDS.until(2012), resilience="medium", start="unfished", end="unfished")
    assert any("contradict the answer about the end" in str(warning) for warning in result.warnings)


def test_a_sampler_that_has_not_converged_gives_no_numbers(monkeypatch):
    monkeypatch.setattr(hamiltonian, "_ATTEMPTS", ((0.8, 0.01, 2, 0.001),))
    monkeypatch.setattr(hamiltonian, "_MOST_KEPT", 2000)
    monkeypatch.setattr(hamiltonian, "_WORK", 1e9)
    with pytest.raises(ComputationError, match=r"did not converge.*No fault was found in the records"):
        assess(RECORDS)


@pytest.mark.parametrize(
    ("records", "options", "words"),
    [
        (replace(RECORDS, indices={}), {}, "at the end"),
        (RECORDS.until(1998), {"end": "low"}, "too short"),
        (RECORDS, {"resilience": "meduim"}, "Did you mean medium"),
        (RECORDS, {"start": "0.6:0.3"}, "must rise"),
        (RECORDS, {"seed": -1}, "whole number"),
        (Records(np.arange(301.0), np.ones(301), {}), {"end": "low"}, "300 years"),
    ],
)
def test_bad_input_gets_a_cause(records, options, words):
    with pytest.raises(InputError, match=words):
        assess(records, **options)


@pytest.mark.parametrize("share", [0.6, 0.9, 1.1])
def test_a_carried_stock_keeps_its_chances_through_a_link_and_a_file(found, share):
    (own,) = found.projection([share * found.advice.msy])
    scenario = found.scenario(own.catch).until(9)
    assert scenario_from_query(scenario.model, query_of(scenario)) == scenario
    carried = assess_risk(scenario_from(json.loads(json.dumps(scenario.document()))))
    assert carried.above_msy_level == pytest.approx(own.above[1:], abs=0.05)


def test_each_stock_of_a_file_has_its_own_answers_and_its_own_failure(tmp_path, capsys):
    rows = [f"{name},{year},{100 + year % 7}" for name in ("Perch", "Dagaa") for year in range(2000, 2015)]
    (tmp_path / "all.csv").write_text("\n".join(["stock,year,catch (t)", *rows, "Eel,2000,5", "Eel,2009,5"]))
    (tmp_path / "answers.csv").write_text("Our answers\nStock;Resilience;End\nperch;;Very low\n", "utf-16")
    words = [str(tmp_path / "all.csv"), "--every-stock", "--answers", str(tmp_path / "answers.csv")]
    assert main(["assess", *words, "--resilience", "low", "--catch", "50", "--processes", "1"]) == 0
    stocks = json.loads(capsys.readouterr().out)["stocks"]
    assert list(stocks) == ["Perch", "Dagaa", "Eel"]
    assert stocks["Perch"]["answers"] == {"resilience": "low", "start": "unknown", "end": "very-low"}
    assert (stocks["Perch"]["evidence"], len(stocks["Perch"]["projection"][0]["green"])) == ("weak", 10)
    assert stocks["Perch"]["light"] == "red"
    assert "--end" in stocks["Dagaa"]["error"]
    assert "2001" in stocks["Eel"]["error"]
