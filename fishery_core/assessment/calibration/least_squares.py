"""Fits chosen parameters, and the observed states' starts, to observed series. Errors are normal in logarithms.

A path that cycles has many false optima, so there are several starts: the scenario's values, the
values that match the observed slopes, and the best of many random ones. Most are first fitted to
the early years alone, and then to ever more.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

from fishery_core import jobs
from fishery_core.dynamics.paths.path import follow
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, InputError, Message
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.validation import known_parameter
from fishery_core.tables.observations import Observations
from fishery_core.work import Budget, OutOfWorkError

_WORK, _RUN_WORK, _SET_UP_WORK = 4_000_000, 30_000, 100
_REACH = np.log(1e7)  # of a value from where it began
_STARTS, _FEWEST_STARTS, _AGREEING = 24, 6, 3
_SCREENED = 120
_AS_GOOD = 3.0  # in log-likelihood
_FAILED = 30.0  # the residual of a path that could not be followed
_WIDEST = 10
_FAR_OFF = 0.3
_CLEARLY_WORSE, _MOST_HELD = 1.25, 25


@dataclass(frozen=True)
class Calibration:
    """`scenario` holds the fitted values, with year 0 at the first observation. `loose` are not pinned down."""

    scenario: Scenario
    observations: Observations
    estimates: Mapping[str, float]
    intervals: Mapping[str, tuple[float, float]]
    sigma: float
    loose: tuple[str, ...]
    confirmed: bool  # whether more than one start reached this fit
    in_the_way: tuple[str, ...] = ()  # held values that keep the path far from the observations

    @property
    def reliable(self) -> bool:
        return not self.loose and not self.misses_the_data

    @property
    def misses_the_data(self) -> bool:
        """Whether the path is far off, and little nearer than a flat line would be."""
        scatter = np.mean([np.nanvar(np.log(series)) for series in self.observations.series.values()])
        return bool(self.sigma > _FAR_OFF and self.sigma**2 > 0.6 * scatter)

    def _named(self, names: Sequence[str]) -> str:
        return ", ".join(f"{self.scenario.model.parameter(name).label.lower()} ({name})" for name in names)

    @property
    def warnings(self) -> list[Message]:
        warnings = []
        if self.in_the_way:
            warnings.append(
                Message(
                    "These values were held, and the observations call for others: {names}. "
                    "Change them, or free them too.",
                    names=self._named(self.in_the_way),
                )
            )
        elif self.misses_the_data:
            warnings.append(
                Message(
                    "The best path does not follow the observations. Values that were held fixed may be wrong "
                    "for these data: change them, or free them too."
                )
            )
        if self.loose:
            warnings.append(
                Message(
                    "The data cannot pin down {names}: values ten times apart fit about as well. "
                    "Check the values that were held fixed, free fewer, or observe more stocks.",
                    names=self._named(self.loose),
                )
            )
        if not self.confirmed:
            warnings.append(Message("Only one start of the search reached this fit, so a better one may exist."))
        return warnings


class _Problem:
    """The unknowns are the logarithms (for shares, logits) of the free parameters, and then of the starts."""

    def __init__(self, scenario: Scenario, data: Observations, free: Sequence[str]) -> None:
        model = scenario.model
        self.times, self.free, self.observed = data.years - data.years[0], list(free), list(data.series)
        self.base = scenario.until(float(self.times[-1]))
        self.logs = np.log(list(data.series.values())).T
        self.columns = [model.state_names.index(name) for name in self.observed]
        self.shares = np.array([model.parameter(n).domain.is_share for n in free] + [False] * len(self.observed))
        known = [scenario.parameters[name] or model.parameter(name).span.high / 20 for name in free]
        values = np.array([*known, *(series[np.isfinite(series)][0] for series in data.series.values())])
        self.guess = np.where(self.shares, logit(values.clip(0.01, 0.99)), np.log(values))
        self.bounds = (self.guess - _REACH, self.guess + _REACH)
        self.budget = Budget(_WORK)

    def values(self, unknowns: Array) -> list[float]:
        return [float(value) for value in np.where(self.shares, expit(unknowns), np.exp(unknowns))]

    def scenario(self, unknowns: Array) -> Scenario:
        values = self.values(unknowns)
        parameters = {**self.base.parameters, **dict(zip(self.free, values, strict=False))}
        starts = dict(zip(self.observed, values[len(self.free) :], strict=True))
        return replace(self.base, parameters=parameters, initial={**self.base.initial, **starts})

    def path(self, unknowns: Array, times: Array, tolerance: float) -> Array:
        own, logs = Budget(_RUN_WORK), np.full((len(times), len(self.columns)), np.nan)
        try:
            reached = follow(self.scenario(unknowns), times, tolerance, own).logs[:, self.columns]
            logs[: len(reached)] = reached
        except OutOfWorkError:
            pass
        self.budget.charge(own.spent + _SET_UP_WORK)
        return logs

    def residuals(self, unknowns: Array, rows: int | None = None, tolerance: float = 1e-8) -> Array:
        seen = self.logs[:rows]
        misses = np.nan_to_num(self.path(unknowns, self.times[:rows], tolerance) - seen, nan=_FAILED)
        return np.asarray(misses[np.isfinite(seen)].clip(-_FAILED, _FAILED))

    def slopes(self, unknowns: Array, rows: int | None = None, tolerance: float = 1e-8) -> Array:
        here, step = self.residuals(unknowns, rows, tolerance), tolerance**0.5
        moved = [self.residuals(unknowns + step * one, rows, tolerance) for one in np.eye(len(unknowns))]
        return np.asarray((np.array(moved) - here).T / step)

    def fitted(self, start: Array, rows: int | None = None, tolerance: float = 1e-8, steps: int = 30) -> Array:
        stop = {"ftol": 100 * tolerance, "xtol": 100 * tolerance, "max_nfev": steps}
        inside = start.clip(self.bounds[0] + 1e-6, self.bounds[1] - 1e-6)
        # From zero, SciPy's first step is of length 1: a factor of e, whatever the size of the logarithms.
        result = least_squares(
            lambda move: self.residuals(inside + move, rows, tolerance),
            np.zeros_like(inside),
            lambda move: self.slopes(inside + move, rows, tolerance),
            (self.bounds[0] - inside, self.bounds[1] - inside),
            **stop,
        )
        return np.asarray(inside + result.x)

    def loss(self, unknowns: Array) -> float:
        misses = self.residuals(unknowns)
        return len(misses) / 2 * float(np.log(np.mean(misses**2) + 1e-12))

    def pace(self, unknowns: Array) -> float:
        """How far the logarithms travel in all, between the observations too."""
        times = np.linspace(0, self.times[-1], min(12 * len(self.times), 4000))
        return float(np.nansum(np.abs(np.diff(self.path(unknowns, times, 1e-6), axis=0))))

    def matching_slopes(self) -> Array:
        """The values whose rates come nearest to the observed changes, with no path to solve."""
        return self.slope_fit()[0]

    def slope_fit(self) -> tuple[Array, float]:
        """Those unknowns, and the sum of squares that is left."""
        filled = np.array([np.interp(self.times, self.times[np.isfinite(c)], c[np.isfinite(c)]) for c in self.logs.T])
        states = np.repeat(self.base.start[:, None], len(self.times) - 1, axis=1)
        states[self.columns] = np.exp((filled[:, 1:] + filled[:, :-1]) / 2)
        growth, count = np.diff(filled) / np.diff(self.times), len(self.free)

        def misses(move: Array) -> Array:
            trial = self.scenario(self.guess + np.append(move, np.zeros(len(self.observed))))
            rates = trial.model.equations.balance(trial.constants, states)[0] / states
            return np.append(np.arcsinh(np.nan_to_num(rates[self.columns] - growth)), 1e-3 * move)

        move = (
            least_squares(misses, np.zeros(count), bounds=(-_REACH, _REACH), max_nfev=200).x if count else np.zeros(0)
        )
        return self.guess + np.append(move, np.zeros(len(self.observed))), float((misses(move) ** 2).sum())


def calibrate(scenario: Scenario, data: Observations, free: Sequence[str]) -> Calibration:
    free = [known_parameter(scenario.model, name, "--free ").name for name in dict.fromkeys(free)]
    count, unknown = sum(int(np.isfinite(one).sum()) for one in data.series.values()), len(free) + len(data.series)
    if count <= unknown:
        message = Message(
            "There are {count} observations for {unknown} unknowns. Free fewer parameters.",
            count=count,
            unknown=unknown,
        )
        raise InputError(message)
    with np.errstate(all="ignore"):
        problem = _Problem(scenario, data, free)
        fits = _search(problem)
        problem.budget = Budget(_WORK // 3)
        least = min(loss for loss, _ in fits)
        equals = [(problem.pace(unknowns), loss, unknowns) for loss, unknowns in fits if loss < least + _AS_GOOD]
        slowest = min(pace for pace, _, _ in equals)
        _, loss, rough = min((one for one in equals if one[0] <= 2 * slowest), key=lambda one: one[1])
        best = problem.fitted(rough, tolerance=1e-11, steps=15)
        misses, slopes = problem.residuals(best, tolerance=1e-11), problem.slopes(best, tolerance=1e-11)
        if np.abs(misses).max() >= _FAILED:
            raise ComputationError(
                Message(
                    "No values were found whose path comes near the observations. Check the columns, and their units."
                )
            )
        _, sizes, directions = np.linalg.svd(slopes, full_matrices=False)
        noise = max(float(np.sqrt(misses @ misses / (count - unknown))), 1e-3)
        reach = (1.96 * noise * np.sqrt(((directions.T / sizes.clip(1e-12)) ** 2).sum(axis=1))).clip(max=_REACH)
    ends = zip(problem.values(best - reach), problem.values(best + reach), strict=True)
    return Calibration(
        problem.scenario(best),
        data,
        dict(zip(free, problem.values(best), strict=False)),
        dict(zip(free, ends, strict=False)),
        float(np.sqrt(np.mean(misses**2))),
        tuple(name for name, half in zip(free, reach, strict=False) if 2 * half > np.log(_WIDEST)),
        confirmed=sum(abs(other - loss) < 0.05 for other, _ in fits) > 1,
        in_the_way=_in_the_way(scenario, data, free) if np.mean(misses**2) > _FAR_OFF**2 else (),
    )


def _in_the_way(scenario: Scenario, data: Observations, free: Sequence[str]) -> tuple[str, ...]:
    """By backward elimination on the rates, which needs no path: the biology that is free at first, and cannot be
    put back at its held value without a clearly worse match to the observed changes.
    """

    def misfit(names: Sequence[str]) -> float:
        with np.errstate(all="ignore"):
            return _Problem(scenario, data, [*free, *names]).slope_fit()[1]

    needed = [one.name for one in scenario.model.parameters if one.group == "biology" and one.name not in free]
    if len(needed) > _MOST_HELD:
        return ()
    least = misfit(needed)
    for name in reversed(needed.copy()):
        if misfit(others := [one for one in needed if one != name]) < _CLEARLY_WORSE * least:
            needed = others
    return tuple(needed)


def _search(problem: _Problem) -> list[tuple[float, Array]]:
    fits: list[tuple[float, Array]] = []
    try:
        for start, gradually in _starts(problem):
            for share in (0.25, 0.5) if gradually else ():
                rows = int(share * len(problem.times))
                if np.isfinite(problem.logs[:rows]).sum() > len(start) + 1:
                    start = problem.fitted(start, rows, 1e-6, steps=8)
            found = problem.fitted(start)
            fits.append((problem.loss(found), found))
            jobs.progress(max(len(fits) / _STARTS, problem.budget.spent / _WORK))
            least = min(loss for loss, _ in fits)
            if len(fits) >= _FEWEST_STARTS and sum(loss < least + 0.05 for loss, _ in fits) >= _AGREEING:
                break
    except OutOfWorkError:
        if not fits:
            reason = Message(
                "The fit needs more than the limit on solver work. Free fewer parameters, or use fewer years."
            )
            raise ComputationError(reason) from None
    return fits


def _starts(problem: _Problem) -> Iterator[tuple[Array, bool]]:
    """Each with whether to fit the early years first."""
    matched = problem.matching_slopes()
    yield from ((matched, False), (problem.guess, False), (matched, True), (problem.guess, True))
    random, varies = np.random.default_rng(0), np.arange(len(matched)) < len(problem.free)
    centres = [matched, matched, problem.guess] * (_SCREENED // 3)
    trials = [centre + varies * random.normal(0, random.choice([0.4, 1.2]), len(centre)) for centre in centres]
    trials.sort(key=lambda trial: float(np.square(problem.residuals(trial, tolerance=1e-5)).sum()))
    yield from ((trial, i % 2 == 0) for i, trial in enumerate(trials[: _STARTS - 4]))
