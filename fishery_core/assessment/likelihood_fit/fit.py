"""A stock fitted to its records: estimates, intervals, history, and the checks that it must pass."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from fishery_core import jobs
from fishery_core.assessment.likelihood_fit.likelihood import QUANTITIES, Likelihood, Start
from fishery_core.assessment.likelihood_fit.search import Interval, best_fits, on_a_bound, profile_intervals
from fishery_core.assessment.retrospective import PEELS, RHO_LIMITS, SHORT_LIVED
from fishery_core.equations.model import Array
from fishery_core.errors import ComputationError, InputError, Message, shown
from fishery_core.production.curve import Shape, bmsy_over_k
from fishery_core.tables.records import Records
from fishery_core.work import OutOfWorkError, time_limit

_SECONDS = 20
_WIDEST = 10


@dataclass(frozen=True)
class Check:
    """A failed check makes the fit unreliable. A warning does not."""

    result: Literal["pass", "warning", "fail"]
    finding: Message


@dataclass(frozen=True)
class Fit:
    """`stock` is at the start of each year, and of the year after the last."""

    records: Records
    estimates: Mapping[str, float]
    intervals: Mapping[str, Interval]
    stock: Array
    catchabilities: Mapping[str, float]
    residuals: Mapping[str, Array]
    checks: tuple[Check, ...]
    mohns_rho: float | None
    likelihood: Likelihood = field(repr=False)
    plausible: Array = field(repr=False)  # trials within the intervals

    @property
    def reliable(self) -> bool:
        return all(check.result != "fail" for check in self.checks)

    @property
    def stock_at_msy(self) -> float:
        return float(bmsy_over_k(self.likelihood.exponent) * self.estimates["K"])

    @property
    def b_over_bmsy(self) -> Array:
        return self.stock[:-1] / self.stock_at_msy

    @property
    def f_over_fmsy(self) -> Array:
        """The share of the stock that was caught, over that share at MSY."""
        return np.asarray(self.records.catch / self.estimates["msy"] / self.b_over_bmsy)


def fit_stock(records: Records, shape: Shape = "schaefer", start: Start = "unfished") -> Fit:
    if not records.indices:
        reason = Message(
            "The records have no index, and a fit needs one: a column named index, cpue or effort, with values for "
            "five years or more. Choose it (--column index=HEADER), or use the command assess, which takes catch alone."
        )
        raise InputError(reason)
    try:
        with time_limit(_SECONDS):
            return _fitted(records, shape, start)
    except OutOfWorkError:
        reason = Message("The fit needs more than the limit on work. Give fewer indices, or fewer years.")
        raise ComputationError(reason) from None


def _with_free_start(fit: Fit) -> Fit | None:
    """The fit with its first stock estimated, if that is reliable and this one is not."""
    if fit.reliable:
        return None
    try:
        free = fit_stock(fit.records, fit.likelihood.shape, "free")
    except ComputationError:
        return None
    return free if free.reliable else None


def with_word_on_the_start(fit: Fit) -> Fit:
    """The same fit from an unfished start, with a warning if a free start would serve where it does not."""
    if _with_free_start(fit) is None:
        return fit
    finding = Message(
        "The stock was taken to be unfished in the first year, and that fit is unreliable. "
        "With the first stock estimated it is reliable: use --start free."
    )
    return replace(fit, checks=(*fit.checks, Check("warning", finding)))


def _fitted(records: Records, shape: Shape, start: Start) -> Fit:
    model = Likelihood(records, shape, start)
    with np.errstate(all="ignore"):
        if not (optima := best_fits(model)).size:
            raise ComputationError(Message("Every value within the bounds empties the stock. Check the catches."))
        best = optima[:, :1]
        levels = model.depletion(best)
        errors = model.residuals(levels)[:, 0]
        estimates = dict(zip(QUANTITIES, np.exp(model.local(best).quantities[0]).tolist(), strict=True))
        intervals, plausible = profile_intervals(model, optima)
        rho = _mohns_rho(records, shape, start, levels[:, 0])
    stock = levels[:, 0] * estimates["K"]
    estimates |= {"sigma": float(np.sqrt(np.mean(errors**2))), "first_stock": float(stock[0])}
    residuals = np.full((len(records.indices), len(records.years)), np.nan)
    residuals[model.index, model.year] = errors
    by_name = dict(zip(records.indices, residuals, strict=True))
    catchabilities = {n: float(np.exp(np.nanmean(np.log(v / stock[:-1])))) for n, v in records.indices.items()}
    checks = (
        _bounds_check(on_a_bound(model, best)[:, 0]),
        *_interval_checks(intervals),
        _runs_check(by_name),
        _retrospective_check(rho, estimates["r"] > SHORT_LIVED),
    )
    return Fit(records, estimates, intervals, stock, catchabilities, by_name, checks, rho, model, plausible)


def _mohns_rho(records: Records, shape: Shape, start: Start, levels: Array) -> float | None:
    """How much the last year's B/Bmsy, with up to five years of data withheld, differs from hindsight."""
    gaps = []
    for peel in range(1, PEELS + 1):
        jobs.progress(peel / (PEELS + 1))
        earlier = records.until(records.years[-1] - peel)
        if earlier.indices and earlier.catch.any():
            model = Likelihood(earlier, shape, start)
            if (optima := best_fits(model)).size:
                gaps.append(model.depletion(optima[:, :1])[-2, 0] / levels[-2 - peel] - 1)
    return float(np.mean(gaps)) if gaps else None


def _bounds_check(bounded: np.ndarray) -> Check:
    findings = (
        Message("The growth rate r sits on a bound of the search (0.005 or 2), so the records do not determine it."),
        Message(
            "The capacity K sits on a bound of the search (1 or 1,000 times the largest catch), "
            "so the records do not determine it."
        ),
        Message(
            "The first stock sits on a bound of the search (0.02 or 3 times K), so the records do not determine it."
        ),
    )
    if bounded.any():
        return Check("fail", findings[int(bounded.argmax())])
    return Check("pass", Message("No estimate sits on a bound of the search."))


def _interval_checks(intervals: Mapping[str, Interval]) -> Iterator[Check]:
    findings = {
        "msy": (
            Message("The records pin down MSY."),
            Message("The 95% interval of MSY runs into a bound of the search, so the records cannot close it."),
            Message("The 95% interval of MSY spans more than a factor of ten."),
        ),
        "b_over_bmsy": (
            Message("The records pin down the state of the stock."),
            Message(
                "The 95% interval of the stock's state runs into a bound of the search, so the records cannot close it."
            ),
            Message("The 95% interval of the stock's state spans more than a factor of ten."),
        ),
    }
    for name, (tight, bounded, wide) in findings.items():
        interval = intervals[name]
        if interval.open_ended or interval.high > _WIDEST * interval.low:
            yield Check("fail", bounded if interval.open_ended else wide)
        else:
            yield Check("pass", tight)


def _runs_check(residuals: Mapping[str, Array]) -> Check:
    """The correlation of each residual with the next year's, against its 95% range under independence."""
    streaky = [
        shown(name)
        for name, errors in residuals.items()
        if abs(np.nansum(errors[1:] * errors[:-1]))
        > 1.96 / np.sqrt(np.isfinite(errors).sum()) * np.nansum(errors**2)
        > 1e-12
    ]
    if not streaky:
        return Check("pass", Message("The misses of the fit show no pattern from year to year."))
    finding = Message(
        "The misses of the fit to {names} follow a pattern (autocorrelation), so the intervals may be too narrow.",
        names=", ".join(streaky),
    )
    return Check("warning", finding)


def _retrospective_check(rho: float | None, short_lived: bool) -> Check:
    if rho is None:
        return Check("warning", Message("The record is too short to test with its last years left out."))
    low, high = RHO_LIMITS[short_lived]
    if low <= rho <= high:
        return Check(
            "pass", Message("Leaving out recent years changes the answer little (Mohn's rho {rho:.2f}).", rho=rho)
        )
    return Check(
        "warning", Message("Leaving out recent years shifts the answer one way (Mohn's rho {rho:.2f}).", rho=rho)
    )
