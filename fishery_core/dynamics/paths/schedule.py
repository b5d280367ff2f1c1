"""A scenario's changes and rules as a succession of stretches, in each of which the constants hold still."""

import itertools
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache

import numpy as np

from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.equations.model import Array, Model
from fishery_core.equations.rates import Equations
from fishery_core.scenario.policy import HockeyStick, Quota
from fishery_core.scenario.scenario import MAX_HORIZON, Scenario

Values = Mapping[str, Array | float]

_SAME_EDGE = 1e-13
_MOST_EDGES = 1000  # in a period that is short enough to be followed again and again
_TIGHTEST = 1e200
_LANDED = 1e-5  # of a quota: a shortfall that is the solver's own error


@lru_cache(maxsize=128)
def equations_under(model: Model, quotas: tuple[str, ...], ledger: bool = False) -> Equations:
    """The model with these efforts held to a quota. With `ledger`, its tallies are total catch and total rent.

    Under a quota the effort is min(E, catch/(q B)), written E/max(1, tightness B), which is finite
    at B = 0. A tightness of 0 lifts the quota, as a change that sets the effort must.
    """
    if not quotas and not ledger:
        return model.equations
    held = {f.effort: f"{f.effort}/at_least_one({_tightness(f.effort)}*{f.stock})" for f in model.fleets}
    catches = [f"{f.catchability}*{f.effort}*{f.stock}" for f in model.fleets]
    rents = [f"{f.price}*{catch} - {f.cost}*{f.effort}" for f, catch in zip(model.fleets, catches, strict=True)]
    totals = {"catch": " + ".join(catches) or "0", "rent": " + ".join(rents) or "0"}
    return Equations(
        {state.name: state.rate for state in model.states},
        totals if ledger else {tally.name: tally.rate for tally in model.tallies},
        {**{effort: held[effort] for effort in quotas}, **model.definitions},
        [*model.defaults, *map(_tightness, quotas)],
        typed=model.equations.typed,
    )


def _tightness(effort: str) -> str:
    return f"tightness#{effort}"


class Schedule:
    IN_STEP = 1e-7  # a ratio of periods this near a fraction is that fraction

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._fleets = {fleet.effort: fleet for fleet in scenario.model.fleets}
        self._quotas = {effort: rule for effort, rule in sorted(scenario.rules.items()) if isinstance(rule, Quota)}
        self.sticks = {effort: rule for effort, rule in scenario.rules.items() if isinstance(rule, HockeyStick)}
        changes = scenario.changes
        self._starts = np.array([change.start for change in changes])
        self._lengths = np.array([math.inf if c.every and not c.repeats else c.length for c in changes])
        self._everies = np.array([change.every if change.repeats else math.inf for change in changes], float)

    def equations(self, *, ledger: bool = False) -> Equations:
        return equations_under(self.scenario.model, tuple(self._quotas), ledger)

    @property
    def last_one_off(self) -> float:
        """The time from which the schedule only repeats itself. An edge past any horizon never comes."""
        once = np.concatenate([self._starts, (self._starts + self._lengths)[np.isinf(self._everies)]])
        return float(once[once <= MAX_HORIZON].max(initial=0.0))

    @property
    def periods(self) -> list[float]:
        """The years after which each thing that recurs does so."""
        return [*([1.0] if self.sticks else []), *self._everies[np.isfinite(self._everies)].tolist()]

    @property
    def period(self) -> float | None:
        """The years after which the schedule repeats, if anything recurs. It is infinite if none is short enough."""
        if not (periods := self.periods):
            return None
        longest = max(periods)
        ratios = [Fraction(longest / every).limit_denominator(_MOST_EDGES) for every in periods]
        if not all(math.isclose(r * p, longest, rel_tol=self.IN_STEP) for r, p in zip(ratios, periods, strict=True)):
            return math.inf
        rounds = math.lcm(*(ratio.denominator for ratio in ratios))
        if rounds > 1 and self.count_edges(longest * rounds) > _MOST_EDGES:
            return math.inf
        return float(round(longest * rounds)) if self.sticks else longest * rounds  # a rule acts at new year exactly

    def count_edges(self, years: float) -> float:
        return float(2 * (1 + years / self._everies).sum() + bool(self.sticks) * years)

    def edges(self, begin: float, end: float, *, yearly: bool = False) -> Array:
        """The ends of the stretches, from `begin` to `end`. With `yearly`, every new year is one."""
        found = [np.arange(math.ceil(begin), end, dtype=float)] if yearly or self.sticks else []
        for start, length, every in zip(self._starts, self._lengths, self._everies, strict=True):
            first = start + every * max((begin - start) // every, 0) if every < math.inf else start
            onsets = first + every * np.arange(max((end - first) // every + 1, 0)) if every < math.inf else [first]
            found += [np.asarray(onsets), np.asarray(onsets) + length]
        times = np.concatenate([[begin, end], *found])
        # Rounding must not split 10 × 0.1 from year 1, nor leave a sliver between two changes that meet.
        whole = np.round(times := times[np.isfinite(times)])
        times = np.unique(np.where(np.abs(times - whole) < _SAME_EDGE * whole, whole, times))
        times = times[(times > begin * (1 + _SAME_EDGE)) & (times < end * (1 - _SAME_EDGE))]
        return np.concatenate([[begin], times[np.diff(times, prepend=0.0) > _SAME_EDGE * times], [end]])

    def stretches(self, begin: float, end: float, *, yearly: bool = False) -> Iterator[tuple[float, float, Values]]:
        """The start and end of each stretch, and the values that changes set in it."""
        edges = self.edges(begin, end, yearly=yearly).tolist()
        for start, stop in itertools.pairwise(edges):
            yield start, stop, self.changed_at((start + stop) / 2)

    def changed_at(self, time: float) -> dict[str, float]:
        since = time - self._starts
        active = np.flatnonzero((since >= 0) & (np.fmod(since, self._everies) < self._lengths))
        return {name: value for i in active for name, value in self.scenario.changes[i].parameters.items()}

    def yearly_efforts(self, seen: Values) -> dict[str, Array]:
        """What the hockey-stick rules allow for a year, from the stocks as they are seen at its start."""
        efforts = {}
        for effort, rule in self.sticks.items():
            stock = np.asarray(seen[self._fleets[effort].stock])
            share = np.minimum(stock / rule.trigger, 1.0) if rule.trigger else 1.0
            efforts[effort] = np.where(stock < rule.limit, 0.0, rule.effort * share)
        return efforts

    def in_force(self, allowed: Values, changed: Values) -> dict[str, Array | float]:
        """Every parameter. Rules override the base values, and changes override rules."""
        ceilings = {effort: rule.max_effort if rule.catch else 0.0 for effort, rule in self._quotas.items()}
        return {**self.scenario.parameters, **ceilings, **allowed, **changed}

    def with_quotas(self, values: Values, changed: Values) -> dict[str, Array | float]:
        """The values, and the tightness of each quota, which `equations` take as parameters too."""
        tightness: dict[str, Array | float] = {}
        for effort, rule in self._quotas.items():
            pressure = values[effort] * values[self._fleets[effort].catchability]
            binds = rule.catch and effort not in changed
            tightness[_tightness(effort)] = np.minimum(pressure / rule.catch, _TIGHTEST) if binds else 0.0
        return {**values, **tightness}

    def capped(self, values: Values, changed: Values, logs: Array) -> dict[str, Flags]:
        """For each quota in force, whether the cap on effort keeps it from being landed at each column of `logs`.

        `values` are those of `with_quotas`. A change that sets the effort lifts the quota, which is then not missed.
        """
        found = {}
        for effort, rule in self._quotas.items():
            if rule.catch and effort not in changed:
                stock = logs[self.scenario.model.state_names.index(self._fleets[effort].stock)]
                with np.errstate(all="ignore"):
                    found[effort] = ~(np.log(values[_tightness(effort)]) + stock > -_LANDED)
        return found

    def efforts_made(self, values: Values) -> dict[str, Array]:
        """The effort of each fleet under a quota, from the values of `with_quotas` and the stocks."""
        return {
            effort: values[effort] / np.maximum(values[_tightness(effort)] * values[self._fleets[effort].stock], 1.0)
            for effort in self._quotas
        }
