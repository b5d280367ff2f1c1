"""The tested method: its filter and sampler against exact answers, and what it says of awkward records."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from fishery_core import ComputationError, InputError, assess, read_records
from fishery_core.advice.rule import RULES
from fishery_core.assessment.convergence import effective_sample_size
from fishery_core.assessment.priors import Answers, priors_from
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.assessment.tested import kalman, sampler
from fishery_core.assessment.tested.importance import Proposal, weighted_particles
from fishery_core.assessment.tested.model import Model, Parameters
from fishery_core.cli import main
from fishery_core.tables.records import Effort, Records
from layouts.features.stock.track_record import REAL, SIMULATED

HERE = Path(__file__).parent
RECORDS, STOCK = simulated_stock(np.random.default_rng(3), 0.45, 12_000.0, 30, 0.08)


def by_tested(records, **options):
    return assess(records, **{"method": "tested", "resilience": "medium", "refits": False} | options)


def test_with_a_linear_step_the_filter_and_its_draws_are_those_of_the_joint_normal(monkeypatch):
    monkeypatch.setattr(Parameters, "expected_next", lambda _, b, f: 0.8 * b - 0.2 * f + 0.05)
    indices = {"a": np.array([2, 1.7, np.nan, 1.1]), "b": np.array([np.nan, 40, 30, 35])}
    records = Records(np.arange(4.0), np.array([5, 7, 6, 4.0]), indices)
    model = Model(records, priors_from(Answers("medium", "healthy"), "fox", 7, "tested"), "fox")
    particles = np.random.default_rng(0).normal(0, 0.7, (model.size, 2))

    def joint(particle):
        """Each quantity is a row: its mean, and then its weight on each independent standard normal."""
        p, noise = model.parameters(particle[:, None]), iter(np.eye(40)[1:])
        one, sigma, step, keep = np.eye(40)[0], p.sigma[0], p.fishing_step[0], p.fishing_persistence[0]
        b = (model.priors.start.mean + 1) * one + model.priors.start.deviation * next(noise)
        e, f, log_q = sigma * next(noise), -0.3 * one + 1.8 * next(noise), 10 * next(noise)
        stocks, seen, values = [], [], []
        for year in range(4):
            stocks.append(b)
            seen.append(p.log_msy[0] * one + b + f + 0.2 * next(noise))
            values.append(np.log(records.catch[year]))
            for i in np.flatnonzero(np.isfinite(model.log_indices[:, year])):
                seen.append(p.contrasts[i, 0] * one + log_q + b + p.index_sds[i, 0] * next(noise))
                values.append(model.log_indices[i, year])
            b, e = 0.8 * b - 0.2 * f + 0.05 * one + e, 0.5 * e + sigma * 0.75**0.5 * next(noise)
            f = -0.3 * one + keep * (f + 0.3 * one) + step * next(noise)
        stocks, seen = np.array(stocks), np.array(seen)
        gap, spread = values - seen[:, 0], seen[:, 1:] @ seen[:, 1:].T
        gain = np.linalg.solve(spread, seen[:, 1:] @ stocks[:, 1:].T).T
        log_likelihood = -0.5 * (gap @ np.linalg.solve(spread, gap) + np.linalg.slogdet(spread)[1])
        return log_likelihood, stocks[:, 0] + gain @ gap, (stocks[:, 1:] - gain @ seen[:, 1:]) @ stocks[:, 1:].T

    exact = [joint(one) for one in particles.T]
    assert kalman.filtered(model, model.parameters(particles)).log_likelihood == pytest.approx(
        [one[0] for one in exact]
    )
    drawn = kalman.histories(model, model.parameters(np.tile(particles[:, :1], 40_000)), np.random.default_rng(1))
    assert drawn[:, kalman.B].mean(axis=1) == pytest.approx(exact[0][1], abs=0.004)
    assert np.cov(drawn[:, kalman.B]) == pytest.approx(exact[0][2], abs=0.001)


def test_the_importance_sampler_finds_a_narrow_law_far_from_its_start():
    def log_target(x):
        return -0.5 * (((x[0] - 3) / 0.1) ** 2 + ((x[1] - x[0]) / 0.05) ** 2 + (x[2:] ** 2).sum(axis=0))

    first = Proposal(np.zeros(6), np.eye(6))
    particles, weights = weighted_particles(log_target, first, np.random.default_rng(0), 2000, 50_000)
    assert effective_sample_size(weights) >= 2000
    assert np.average(particles[:2], axis=1, weights=weights) == pytest.approx([3, 3], abs=0.01)
    assert np.diag(np.cov(particles[:3], aweights=weights)) == pytest.approx([0.01, 0.0125, 1], rel=0.1)


def test_the_model_error_is_in_the_ranges_and_not_in_the_rule():
    found = by_tested(RECORDS, start="unfished")
    posterior, errors = (
        found.posterior,
        np.log([found.posterior.model_error.stock[0], found.posterior.model_error.fishing[0]]),
    )
    assert np.cov(errors) == pytest.approx(np.array([[0.09, -0.075], [-0.075, 0.25]]), abs=0.015)
    assert found.estimates["b_bmsy"].low < 0.8 * np.quantile(posterior.fitted_b[-2], 0.025)
    assert found.advice.rule == pytest.approx(np.median(posterior.fitted_b[-1] * posterior.dynamics.msy))
    assert found.estimates["msy"].low < 1350 < found.estimates["msy"].high
    with pytest.raises(InputError, match="plan"):
        found.scenario()


def test_a_fallen_catch_has_two_readings_until_she_answers():
    records = read_records(HERE / "fallen.csv")
    found = by_tested(records)
    assert (found.evidence, found.estimates["b_bmsy"].low < 0.2, found.estimates["b_bmsy"].high > 1) == (
        "weak",
        True,
        True,
    )
    assert found.projection([0])[0].fan[0, -1] < 0.3
    assert "fallen-catch" not in [check.name for check in by_tested(records, end="healthy").checks]


def test_one_survey_in_tonnes_sets_the_size_and_the_boats_stay_beside_it():
    survey = np.where(RECORDS.years == 2020, STOCK / 4, np.nan)
    effort = Effort("boats", "boats", RECORDS.catch / RECORDS.indices["cpue"], RECORDS.indices["cpue"])
    unnamed = by_tested(replace(RECORDS, survey_like={"acoustic": survey}))
    assert any("times the size that 'acoustic' gives" in str(warning) for warning in unnamed.warnings)
    named = by_tested(replace(RECORDS, indices={"acoustic": 4 * survey}, surveys=("acoustic",), effort=effort))
    assert list(named.records.indices) == ["acoustic", "catch ÷ boats"]
    low, median, high = named.history["stock"][:, -5]
    assert median == pytest.approx(STOCK[-5], rel=0.25)
    assert high / low < unnamed.history["stock"][2, -5] / unnamed.history["stock"][0, -5]


def test_indices_that_disagree_are_named_each_with_its_advice():
    records = RECORDS.until(2012)
    rising = np.exp(0.04 * np.arange(18) + np.random.default_rng(0).normal(0, 0.1, 18))
    found = by_tested(replace(records, indices={**records.indices, "rising": rising}), start="unfished", refits=True)
    assert found.evidence == "weak"
    assert found.rivals["cpue",].catch < 0.7 * found.rivals["rising",].catch


@pytest.mark.parametrize(("last", "factor"), [(1.0, 1.2), (0.75, 0.9), (0.2, 0.8), (3.0, 1.2)])
def test_on_weak_evidence_advice_can_rise_with_a_current_index(last, factor):
    index = np.array([1, 1, 1, last, last])
    assert RULES["tested"].weak_factor([index]) == pytest.approx(factor)
    assert RULES["tested"].weak_factor([np.append(index, [np.nan, np.nan])]) == 1


def test_no_method_is_the_standard_one_with_a_warning_and_a_frame_is_taken():
    frame = replace(RECORDS.until(2009), indices={}).to_frame()
    with pytest.warns(UserWarning, match="tested"):
        unnamed = assess(frame, end="reduced")
    assert unnamed.estimates == assess(frame, end="reduced", method="standard").estimates
    assert unnamed.question.by("tested").curve == "uncertain"


def test_a_saved_file_is_brought_up_to_date_without_its_schaefer(tmp_path, capsys):
    records = {"first_year": 2000, "catch": [5, 6, 7, 8, 7, 6]}
    saved = {"format": 1, "assessment": {"end": "reduced", "shape": "schaefer", "records": records}}
    (file := tmp_path / "old.json").write_text(json.dumps(saved))
    assert main(["assess", str(file), "--method", "tested", "--processes", "1"]) == 0
    assert json.loads(capsys.readouterr().out)["shape"] == "uncertain"


def test_a_sampler_that_runs_out_of_work_does_not_blame_sound_records(monkeypatch):
    monkeypatch.setattr(sampler, "_WORK", 1000)
    random = np.random.default_rng(0)
    many = {f"cpue {i}": STOCK * random.lognormal(0, 0.3, 30) for i in range(12)}
    with pytest.raises(ComputationError, match="Nothing need be wrong with the records: 30 years with 12 indices"):
        by_tested(replace(RECORDS, indices=many))


def test_one_seed_gives_one_figure_whatever_the_threads_of_the_process():
    program = (
        "import numpy as np; from fishery_core import assess; from fishery_core.tables.records import Records\n"
        "records = Records(np.arange(22.0), 1000 + 90 * np.arange(22.0), {})\n"
        "print([assess(records, end='reduced', method=m).estimates for m in ('standard', 'tested')])"
    )
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", program],
            env=os.environ | {"OPENBLAS_NUM_THREADS": count},
            stdout=subprocess.PIPE,
            cwd=HERE.parents[2],
        )
        for count in ("1", "2")
    ]
    one, two = (run.communicate()[0] for run in runs)
    assert b"median" in one
    assert one == two


def test_the_page_quotes_the_figures_of_the_manual():
    docs = HERE.parents[2] / "docs"
    real, simulated = ((docs / name).read_text(encoding="utf-8") for name in ("assessment.md", "performance.md"))
    assert f"on {REAL['stocks']} stocks" in real
    assert f"| The 95% range holds the official `B/Bmsy` | {REAL['standard']}% | {REAL['held']}% |" in real
    row = re.search(
        r"(\d+) stocks, the last ten years; the index creeps 0% a year \| (\d+)% of MSY; .*? ([\d.]+)%", simulated
    )
    assert [round(float(figure)) for figure in row.groups()] == list(SIMULATED.values())
