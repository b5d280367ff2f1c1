"""Does a policy pay? Its rent, year by year, against that of today's fishery with no measures."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishery_core.dynamics.paths.path import PATH_WORK
from fishery_core.dynamics.paths.yearly import YearlyTotals, yearly_totals
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError
from fishery_core.findings.policy_comparison import compared
from fishery_core.scenario.scenario import Scenario

_ACCURACY = 1e-5
_NOISE = 1e-6  # of the largest yearly rent


@dataclass(frozen=True)
class Payoff:
    """Years count from 0. All money but the worst year's is valued at time 0."""

    totals: YearlyTotals
    without: YearlyTotals

    @property
    def is_baseline(self) -> bool:
        return self.totals is self.without

    @cached_property
    def running_gain(self) -> Array:
        """At time 0, at the end of each year, and at the horizon."""
        return np.append(0.0, np.cumsum(_difference(self.totals.discounted_rent, self.without.discounted_rent)))

    @property
    def gain(self) -> float:
        return float(self.running_gain[-1])

    @property
    def given_up(self) -> float:
        """The farthest that it ever falls behind."""
        return abs(float(self.running_gain.min()))

    @property
    def break_even_year(self) -> int | None:
        """The year in which it makes up its losses for good, if it has any and does so within the horizon."""
        return int(np.flatnonzero(self.running_gain < 0)[-1]) if self.given_up and self.gain >= 0 else None

    @property
    def worst_year(self) -> tuple[int, float] | None:
        """The first of the years with the greatest shortfall of rent, and that shortfall, if there is any."""
        shortfalls = _difference(self.without.total_rent, self.totals.total_rent)
        if (worst := float(shortfalls.max(initial=0.0))) == 0:
            return None
        return int(np.argmax(shortfalls >= (1 - _ACCURACY) * worst)), worst


def _difference(one: Array, other: Array) -> Array:
    gaps = one - other
    return np.where(np.abs(gaps) > _NOISE * np.abs([one, other]).max(initial=0.0), gaps, 0.0)


def totals_if_followed(scenario: Scenario, work: int = PATH_WORK) -> YearlyTotals | None:
    """To the figures that a page shows. None if the path cannot be followed to the horizon."""
    try:
        return yearly_totals(scenario, _ACCURACY, work)
    except ComputationError:
        return None


def payoffs(scenario: Scenario) -> list[Payoff | None]:
    """For each policy that is `compared`, or None where its path or today's cannot be followed to the horizon."""
    runs = [scenario.under(policy) for policy in compared(scenario)]
    found = [totals_if_followed(run, 2 * PATH_WORK // len(runs)) for run in runs]
    without = next(one for one, run in zip(found, runs, strict=True) if run.policy.same_as(scenario.today.policy))
    return [Payoff(one, without) if one and without else None for one in found]
