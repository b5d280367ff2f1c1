"""The course of the stock and the catch under a plan, over all its futures."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.plan import YEARS, Plan
from fishery_core.equations.model import Array

FAN = (0.1, 0.5, 0.9)
_MOST_TAKEN = 0.9  # of the stock with its growth

# From the year's place, and each future's stock at its start, to the catch that is sought.
Fishing = Callable[[int, Array], Array]


@dataclass(frozen=True)
class Paths:
    """Each is (year, future). `effort` is a share of today's."""

    b_over_bmsy: Array
    catch: Array
    effort: Array


@dataclass(frozen=True)
class Course:
    """Each is (year,), but `fan` has a row of B/Bmsy for each of `FAN`. Efforts are shares of today's."""

    catch: Array
    effort: Array
    mean_effort: Array
    above_msy_level: Array
    under_half: Array
    fan: Array


def paths_under(futures: Futures, fishing: Fishing, landed: Callable[[int, Array, Array], None] | None = None) -> Paths:
    """`landed` is told each year's place, its depletion at the start, and its catch."""
    dynamics, depletion = futures.dynamics, futures.depletion
    levels, catches = np.empty((2, YEARS, len(depletion)))
    for year, factors in enumerate(futures.process_errors):
        grown = dynamics.step(depletion, 0.0)
        taken = np.minimum(fishing(year, depletion * dynamics.capacity) / dynamics.capacity, _MOST_TAKEN * grown)
        levels[year], catches[year] = depletion, taken * dynamics.capacity
        if landed:
            landed(year, depletion, catches[year])
        depletion = (grown - taken) * factors
    at_todays_effort = futures.harvest_rate * levels * dynamics.capacity
    return Paths(levels * futures.to_b, catches, catches / np.maximum(at_todays_effort, 1e-300))


def summed_up(paths: Paths, effort: Array | None = None) -> Course:
    """With no `effort` that all futures share, each has the effort that its catch needed."""
    b = np.sort(paths.b_over_bmsy.astype(np.float32))
    ranks = np.round(np.multiply(FAN, b.shape[1] - 1)).astype(int)
    median, mean = (np.median(paths.effort, axis=1), paths.effort.mean(axis=1)) if effort is None else (effort, effort)
    above, under_half = (b >= 1).mean(axis=1), (b < 0.5).mean(axis=1)
    return Course(paths.catch.mean(axis=1), median, mean, above, under_half, b[:, ranks].T.astype(float))


def course_of(futures: Futures, plan: Plan) -> Course:
    """For a plan of effort or of catch."""
    rate = futures.harvest_rate
    if plan.kind == "catch":
        return summed_up(paths_under(futures, lambda _, stock: plan.as_obeyed(plan.catch, rate * stock)))
    shares = plan.fishing
    return summed_up(paths_under(futures, lambda year, stock: shares[year] * rate * stock), shares)
