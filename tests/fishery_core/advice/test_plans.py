"""Plans: against a stock whose future is known exactly, and against the assessment that they rest on."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from fishery_core import InputError, assess, plan, read_records
from fishery_core.advice.effort import EffortAdvice
from fishery_core.advice.plans import closed_loop
from fishery_core.advice.plans.comparison import compared
from fishery_core.advice.plans.futures import Futures, futures_of
from fishery_core.advice.plans.gentlest import gentlest
from fishery_core.advice.plans.manager import Method
from fishery_core.advice.plans.monitoring import schedule_of
from fishery_core.advice.plans.plan import Prices, plan_from
from fishery_core.assessment.posterior import Dynamics
from fishery_core.cli import main
from fishery_core.tables.records import Records

BOATS = Path(__file__).with_name("boats.csv")
EFFORT = EffortAdvice("boats", 1200, 700, 2024)


@pytest.fixture(scope="module")
def found():
    return assess(read_records(BOATS), method="tested", resilience="medium", start="unfished")


@pytest.fixture(scope="module")
def futures(found):
    return futures_of(found)


def outcomes(futures, *texts, prices=None):
    return compared(futures, [plan_from(text, EFFORT) for text in texts], prices or Prices(), {}).plans


def test_a_known_stock_follows_its_yearly_steps(futures):
    """Schaefer's with r 0.4 and K 1000, held at a quarter of K by taking 0.3 of it."""
    one = np.ones(1)
    about = futures.about.model_copy(update={"advice": 40.0})
    known = Futures(
        about,
        Dynamics(2.0, 0.2 * one, 1000 * one, 0 * one, 0 * one),
        0.25 * one,
        0.3 * one,
        2.01 * one,
        np.ones((20, 1)),
    )
    usual, half, steps, closed, steady = outcomes(
        known, "effort=600", "effort=60%,over=3", "closed=6,obeyed=50%", "catch=500", prices=Prices(10, 0.5, 3, 0.1)
    )
    stock = [250.0]
    for _ in range(19):
        stock.append(stock[-1] * (1 + 0.4 * (1 - stock[-1] / 1000) - 0.15))
    catch = 0.15 * np.array(stock)
    assert (usual.catch, usual.present_value) == (pytest.approx([75] * 20), pytest.approx(150 * (1 - 1.1**-20) * 11))
    assert (half.catch, half.income, half.jobs[0]) == (pytest.approx(catch), pytest.approx(10 * catch - 300), 1800)
    assert (half.break_even, half.recovered) == (2025 + (catch < 75).sum(), 2025 + sum(s < 497.5 for s in stock))
    assert (half.shortfall, half.sound) == (pytest.approx((75 - catch).clip(0).sum()), True)
    assert (steps.effort[:4], steps.risk, steps.sound) == (pytest.approx([1040, 880, 720, 720]), 0, False)
    assert (closed.effort[0], closed.licensed[0]) == (900, 1200)
    assert (steady.catch[0], steady.effort[0], steady.risk) == (pytest.approx(0.9 * 325), pytest.approx(4680), 1)


def test_plans_agree_with_the_assessment(found, futures):
    usual, advised, steady = outcomes(futures, f"effort={found.effort.advised}", "catch=3000")
    assert (found.effort.now, found.effort.unit) == (1200, "boats")
    assert advised.catch[0] == pytest.approx(found.advice.catch, rel=0.03)
    assert steady.above_msy_level[:10] == pytest.approx(found.projection([3000])[0].above, abs=0.03)
    assert (usual.income, usual.jobs, usual.sound) == (None, None, False)


def test_the_gentlest_plan_is_sound_and_a_gentler_one_is_not(futures):
    for text in ("effort=100%,over=4", "closed=2", "closed=1,obeyed=80%"):
        best = gentlest(futures, plan_from(text, EFFORT))
        more = compared(futures, [replace(best.plan, share=1.01 * best.plan.share, over=1)], Prices(), {}).plans[1]
        assert (best.sound, more.sound) == (True, False)
    assert gentlest(futures, plan_from("closed=9", EFFORT)).plan.share == 1
    assert not gentlest(futures, plan_from("obeyed=10%", EFFORT)).sound


def test_only_a_sure_assessment_makes_a_plan_green(found):
    assert plan(found, "effort=40%").plans[1].green
    (_, unsure) = plan(replace(found, provisional=True), "effort=40%").plans
    assert (unsure.sound, unsure.green) == (True, False)


def test_the_manager_follows_the_index_and_cannot_see_the_true_stock(found, futures):
    method, follow = Method(found), plan_from("advice,every=2", EFFORT)
    some = futures.only(np.arange(600, 606))
    huge = replace(some, dynamics=replace(some.dynamics, capacity=50 * some.dynamics.capacity))

    class Reported:
        """An index that reads the same whatever the stock is."""

        __array_ufunc__ = None

        def __init__(self, value):
            self.value = value

        def __mul__(self, depletion):
            return np.full((1, len(depletion)), self.value)

    def catches(truth, trend):
        sightings = [Reported(2.8 * trend**year) for year in range(20)]
        return closed_loop.followed(method, follow, closed_loop.Batch(truth, sightings)).catch

    larger = replace(huge, depletion=1.7 * huge.depletion)
    assert catches(huge, 1.0) == pytest.approx(catches(larger, 1.0))
    assert catches(huge, 1.0)[:2] == pytest.approx(found.advice.catch)
    assert (catches(huge, 0.85)[10] < 0.5 * catches(huge, 1.0)[10]).all()


def test_following_the_advice_is_safer_than_carrying_on(found, monkeypatch):
    monkeypatch.setattr(closed_loop, "FUTURES", 100)
    usual, followed = plan(found, "advice").plans
    assert followed.catch[0] == pytest.approx(found.advice.catch)
    assert followed.risk < 0.1 < 0.3 < usual.risk


def test_each_index_keeps_its_spacing_and_catch_alone_has_no_loop():
    years = np.arange(2000.0, 2020)
    indices = {"yearly": years, "third": np.where(years % 3, np.nan, 1), "lapsed": np.where(years < 2010, 1, np.nan)}
    assert schedule_of(Records(years, years, indices)).sum(axis=0).tolist() == [20, 6, 0]
    with pytest.raises(InputError, match="five or more years of effort"):
        plan(Records(years, years, {}), "advice", end="reduced")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("closed=14", "closed is 14, but it must be from 0 to 12"),
        ("efort=60%", "Did you mean effort"),
        ("catch=5,closed=2", "cannot be followed"),
        ("effort=5,effort=6", "once at most"),
        ("over=2.5", "whole number"),
        ("obeyed=80", "0% to 100%"),
        ("effort=-5%", "must be from 0"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        plan_from(text, EFFORT)


def test_a_plan_is_read_as_people_type_it():
    assert plan_from("Effort = 60 %, closed=2,5 over=3", EFFORT) == plan_from("effort=720,closed=2.5,over=3", EFFORT)


def test_the_command_by_the_standard_method(capsys):
    """The figures were computed apart from the product."""
    options = [
        "--method",
        "standard",
        "--resilience",
        "medium",
        "--start",
        "unfished",
        "--no-refits",
        "--processes",
        "1",
    ]
    assert main(["plan", str(BOATS), *options, "--plan", "effort=60%,over=3", "--price", "2000", "--cost", "3000"]) == 0
    usual, cut = json.loads(capsys.readouterr().out)["plans"]
    assert (usual["catch"][0], usual["risk"]) == (pytest.approx(5353, rel=0.05), pytest.approx(0.957, abs=0.06))
    assert (cut["present_value"], cut["break_even"]) == (pytest.approx(79.9e6, rel=0.055), pytest.approx(2030, abs=1))


def test_the_fall_that_a_council_is_told_of_is_the_worst_years(futures):
    usual, halved = outcomes(futures, "effort=50%")
    assert halved.depth == pytest.approx(1 - halved.catch[0] / usual.catch[0])
    assert halved.depth == pytest.approx(0.5, abs=0.01)
