"""Reference points: maximum sustainable yield, maximum economic yield, the discounted optimum and open access."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishery_core.dynamics.equilibria.unfished import unfished_levels, with_set_effort
from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.equations.model import Model
from fishery_core.errors import InputError, Message, shown
from fishery_core.management.golden_rule import GoldenRule, SteadyOptimum
from fishery_core.management.optimum import along_the_ridge, break_even, each_effort_scaled, optimum, with_least_effort
from fishery_core.management.yields import FARTHEST, Goal, Yields, efforts_named, natural_efforts, survey, yields_at
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.points import points_of
from fishery_core.tipping.scan import scan

_SURVEY = 1200
_EQUAL = 1e-7
_NEAR = 0.1
_FLAT = 0.01  # of the catch, for half of an effort
_NO_FLEET = Message("No stock of this model is fished.")


@dataclass(frozen=True)
class ReferencePoint:
    """`lost` names the stocks that the unfished state has and this one lacks."""

    effort: Mapping[str, float]
    catch: float
    rent: float
    state: Mapping[str, float]
    lost: tuple[str, ...]


@dataclass(frozen=True)
class DiscountedPoint(ReferencePoint):
    """`tax` is, by each fleet's effort, the charge on a unit landed at which open access would stop here.

    It is None for a lost stock at a rate of 0, whose shadow price is unbounded.
    """

    tax: Mapping[str, float | None]


@dataclass(frozen=True)
class Target:
    """A reference point with its cautions, or else no point and the reason."""

    point: ReferencePoint | None
    warnings: tuple[Message, ...] = ()
    unstable: bool = False


@dataclass(frozen=True)
class Targets:
    msy: Target
    mey: Target
    open_access: Target
    discounted: Target


def reference_points(scenario: Scenario, floor: float | None = None) -> Targets:
    """With a `floor`, MSY and MEY keep every stock at or above that share of its unfished level.

    The discounted optimum, at the scenario's own rate, takes no floor.
    """
    return Harvest(scenario).targets(floor)


def present_point(analysis: Analysis) -> ReferencePoint | None:
    """Where an unmanaged scenario settles, in the terms of a reference point, if it settles."""
    scenario, outcome, fleets = analysis.scenario, analysis.outcome, analysis.scenario.model.fleets
    if outcome.state is None:
        return None
    values = {**scenario.parameters, **outcome.state}
    return ReferencePoint(
        {fleet.effort: values[fleet.effort] for fleet in fleets},
        float(sum(fleet.catch(values) for fleet in fleets)),
        _total_rent(scenario.model, values),
        outcome.state,
        tuple(outcome.lost),
    )


def checked_floor(floor: float) -> float:
    if not 0 <= floor <= 1:
        message = Message(
            "floor is {value}, but it must be a share from 0 to 1. For 40%, give 0.4.", value=shown(floor)
        )
        raise InputError(message, "floor")
    return floor


class Harvest:
    """One survey of a scenario's constant efforts, from which any number of reference points are refined."""

    def __init__(self, scenario: Scenario, points: int = _SURVEY) -> None:
        self.scenario = with_set_effort(scenario)
        self.model = self.scenario.model
        self.unfished = unfished_levels(self.scenario)
        self.natural = natural_efforts(self.scenario)
        self._points = points
        self._best: dict[tuple[Goal, float | None], Target] = {}
        self._targets: dict[float | None, Targets] = {}

    @cached_property
    def _survey(self) -> Yields:
        return survey(self.scenario, self.natural, self._points)

    def targets(self, floor: float | None = None) -> Targets:
        if floor not in self._targets:
            msy, mey = (self.cautioned(self.best(goal, floor)) for goal in ("catch", "rent"))
            self._targets[floor] = Targets(msy, mey, self.open_access(), self.discounted())
        return self._targets[floor]

    def discounted(self) -> Target:
        if (mey := self.best("rent")).point is None:
            return mey
        rate = self.scenario.discount
        if (found := next(self._followed(mey.point, [rate]), None)) is None:
            return _none(
                Message("At this rate no steady state follows on from MEY. Running a stock down may pay instead.")
            )
        point = self._taxed(found)
        warnings = [Message("Impatience makes extinction pay.")] * bool(set(point.lost) - set(mey.point.lost))
        if rate and self._golden_rule.is_unstable(found):
            unstable = Message("It is unstable: constant effort would not hold the stocks there.")
            return Target(point, (unstable, *warnings), unstable=True)
        return Target(point, tuple(warnings)) if warnings else self.cautioned(Target(point))

    def discounted_at(self, rates: Iterable[float]) -> dict[float, DiscountedPoint]:
        """The discounted optimum at each of these rising rates, as far as there is one."""
        mey = self.best("rent").point
        return {found.rate: self._taxed(found) for found in self._followed(mey, rates)} if mey else {}

    @cached_property
    def _golden_rule(self) -> GoldenRule:
        return GoldenRule(self.scenario, self.natural, self._survey.states.max(axis=1))

    def _followed(self, mey: ReferencePoint, rates: Iterable[float]) -> Iterator[SteadyOptimum]:
        efforts, states = (np.array(list(part.values())) for part in (mey.effort, mey.state))
        return self._golden_rule.followed(efforts, states, rates)

    def _taxed(self, found: SteadyOptimum) -> DiscountedPoint:
        point = self._described(Yields(self.scenario, np.zeros(1, int), found.efforts[:, None], found.states[:, None]))
        prices = self.model.named(found.shadow_prices + 0.0)
        tax = {f.effort: prices[f.stock] if found.rate or point.state[f.stock] else None for f in self.model.fleets}
        return DiscountedPoint(**vars(point), tax=tax)

    def best(self, goal: Goal, floor: float | None = None) -> Target:
        if (key := (goal, floor or None)) not in self._best:
            self._best[key] = self._searched(goal, floor)
        return self._best[key]

    def _searched(self, goal: Goal, floor: float | None) -> Target:
        if not self.model.fleets:
            return _none(_NO_FLEET)
        floors = np.zeros(len(self.model.states))
        if floor is not None and checked_floor(floor) > 0:
            if self.unfished is None:
                return _none(
                    Message("With no fishing there is no stable state, so there is no level to set a floor by.")
                )
            floors = floor * np.array(list(self.unfished.values()))
        allowed = self._survey[(self._survey.states >= floors[:, None] * (1 - 1e-12)).all(axis=0)]
        allowed = allowed[allowed.states.any(axis=0)]
        with np.errstate(all="ignore"):
            found = [self._refined(face, goal, floors) for face in allowed.by_face()]
        if not found:
            return _none(Message("No constant effort gives a stable state with fish in it."))
        top = max(float(one.total(goal)[0]) for one in found)
        equal = [one for one in found if one.total(goal)[0] >= top - _EQUAL * abs(top)]
        point = min(equal, key=lambda one: float((one.efforts[:, 0] / self.natural.clip(1e-300)).sum()))
        if (point.efforts[:, 0] > FARTHEST / 3 * self.natural).any():
            return _none(
                Message("It has no peak: fish keep arriving from the reserve, so more effort always adds a little.")
            )
        if top <= 0 and (goal == "catch" or point.efforts.any()):
            if goal == "rent":
                return _none(Message("Every stable state is held in place by fishing that loses money."))
            if not floors.any():
                return _none(Message("No stable state gives any catch."))
        return Target(self._described(point), self._flatness(point) if goal == "catch" else ())

    def _flatness(self, point: Yields) -> tuple[Message, ...]:
        halved = each_effort_scaled(point, np.array([0.5]))
        alike = halved[halved.total("catch") >= (1 - _FLAT) * point.total("catch")]
        return tuple(
            Message(
                "Very different efforts give nearly the same catch: half of {effort} loses under 1% of it.",
                effort=self.model.fleets[int((efforts != point.efforts[:, 0]).argmax())].effort,
            )
            for efforts in np.unique(alike.efforts.T, axis=0)
        )

    def _refined(self, face: Yields, goal: Goal, floors: np.ndarray) -> Yields:
        values = face.total(goal)
        tied = np.flatnonzero(values >= values.max() - 1e-12 * abs(values.max()))
        start = face[tied[[face.efforts[:, tied].sum(axis=0).argmin()]]]
        top = optimum(start, goal, floors, self.natural)
        return with_least_effort(along_the_ridge(top, goal, floors) if top else start)

    def open_access(self) -> Target:
        if not self.model.fleets:
            return _none(_NO_FLEET)
        with np.errstate(all="ignore"):
            found = [point for face in self._survey.by_face() for point in self._without_rent(face)]
        if not found:
            return _none(Message("No stable state leaves every fleet without profit, so open access would not settle."))
        return Target(self._described(max(found, key=lambda p: (np.count_nonzero(p.states), p.states.sum()))))

    def _without_rent(self, face: Yields) -> Iterator[Yields]:
        """Tries each choice of active fleets, from the surveyed points that are nearest to breaking even."""
        p, fleets = self.scenario.parameters, self.model.fleets
        rows = [self.model.state_names.index(fleet.stock) for fleet in fleets]
        costs = np.array([p[fleet.cost] for fleet in fleets])
        returns = np.array([p[fleet.price] * p[fleet.catchability] for fleet in fleets])
        present = face.states[rows, 0] > 0
        can_pay, costless = present & (costs > 0) & (returns > 0), ~present & (costs == 0) & (returns > 0)
        for choice in itertools.product(*([False, True] if able else [False] for able in can_pay)):
            active = np.array(choice)
            starts = face[(face.efforts[~active & ~costless] == 0).all(axis=0)]
            levels = costs[active] / returns[active]
            distance = np.abs(np.log(starts.states[rows][active] / levels[:, None])).sum(axis=0)
            wanted = [cost / gain if on else None for cost, gain, on in zip(costs, returns, active, strict=True)]
            for column in np.argsort(distance)[:2]:
                point = break_even(starts[np.array([column])], self.natural, wanted)
                if point and (returns * point.states[rows, 0] <= costs * (1 + 1e-6)).all():
                    yield with_least_effort(point)
                    break

    def _described(self, point: Yields) -> ReferencePoint:
        state = self.model.named(point.states[:, 0])
        effort = {name: float(row[0]) for name, row in efforts_named(self.scenario, point.efforts).items()}
        return ReferencePoint(
            effort,
            float(point.total("catch")[0]),
            _total_rent(self.model, {**self.scenario.parameters, **effort, **state}),
            state,
            tuple(name for name, level in state.items() if not level and (self.unfished or {name: 1})[name]),
        )

    def cautioned(self, target: Target) -> Target:
        if target.point is None:
            return target
        effort, warnings = target.point.effort, list(target.warnings)
        if len(yields_at(self.scenario, np.array([[value] for value in effort.values()])).case) > 1:
            warnings.append(Message("A second stable state stands beside it, so a shock could tip the fishery over."))
        ranges = {name: (value * (1 - _NEAR), value * (1 + _NEAR)) for name, value in effort.items() if value}
        scans = scan(self.scenario.with_parameters(effort), ranges, 24, 1e-3) if ranges else []
        if any(points_of(self.model, done) for done in scans):
            warnings.append(Message("It lies within 10% of effort from a tipping point."))
        return Target(target.point, tuple(warnings))


def _total_rent(model: Model, values: Mapping[str, float]) -> float:
    """Exactly zero where takings and costs cancel to rounding, as they do under open access."""
    rent = float(sum(fleet.rent(values) for fleet in model.fleets))
    return rent if abs(rent) > 1e-7 * sum(values[fleet.cost] * values[fleet.effort] for fleet in model.fleets) else 0.0


def _none(reason: Message) -> Target:
    return Target(None, (reason,))
