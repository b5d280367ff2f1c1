"""The checks that decide whether an assessment's evidence is good or weak."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.priors import FMSY_OVER_RESILIENCE, Lognormal
from fishery_core.assessment.question import Question
from fishery_core.assessment.tested.model_error import has_two_readings, recent_catch
from fishery_core.equations.model import Array
from fishery_core.errors import Message, shown
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.meaning.years import years_text
from fishery_core.tables.records import Records
from fishery_core.tables.slips import slips_in

WIDEST_F = 5  # the factor that the 95% interval of F/Fmsy may span
_LARGEST_MISS = 0.3
_CHANCE = 0.05
_LEARNT = 0.25  # of a prior's variance
_CONFLICT = 2.5  # standard deviations
_SHORT = 15  # years


@dataclass(frozen=True)
class Diagnostic:
    """`weak` makes the evidence weak, and `remedy` then names the data that would help most. A warning does not."""

    name: str
    result: Literal["pass", "warning", "weak"]
    finding: Message
    value: float | None = None
    remedy: Message | None = None
    index: str | None = None  # the one that is blamed


def residuals_of(records: Records, posterior: Posterior) -> dict[str, Array]:
    """Each index's logarithm less the median stock's, about their mean. NaN in a year with no value."""
    logs = np.log(np.median(posterior.depletion[:-1], axis=1))
    gaps = {name: np.log(values) - logs for name, values in records.indices.items()}
    return {name: gap - np.nanmean(gap) for name, gap in gaps.items()}


def first_tests(question: Question, posterior: Posterior) -> Iterator[Diagnostic]:
    """All that need no refit."""
    records, found, priors = question.used, posterior.convergence, question.priors
    finding = Message(
        "The sampler converged (R-hat {r_hat:.2f}, {draws:,.0f} effective draws).",
        r_hat=found.r_hat,
        draws=found.effective_draws,
    )
    if question.is_tested:
        finding = Message("The sampler gave {draws:,.0f} effective draws.", draws=found.effective_draws)
    yield Diagnostic("sampler", "pass", finding, found.effective_draws)
    if question.is_tested and has_two_readings(records, end_is_answered=priors.end is not None):
        yield _fallen_catch(records)
    yield _index_test(records)
    yield _width_test(records, posterior)
    if residuals := residuals_of(records, posterior):
        yield _residual_test(residuals)
        yield _runs_test(residuals)
    yield _learning_test("r", posterior.r, priors.growth)
    dynamics = posterior.dynamics
    yield _learning_test(*("msy", dynamics.msy) if question.is_tested else ("K", dynamics.capacity), priors.size)
    yield from _survey_sizes(records, posterior)
    for name, finding in contradictions(question, posterior).items():
        yield Diagnostic(f"answer-{name}", "warning", finding)
    yield from record_doubts(question)
    yield from _record_warnings(records)


def record_doubts(question: Question) -> Iterator[Diagnostic]:
    """What the user must confirm or correct before the light can be green."""
    for number, slip in enumerate(slips_in(question.records, question.vouched), 1):
        yield Diagnostic(f"slip-{number}", "warning", slip.finding, slip.value)
    for number, guess in enumerate(question.records.guesses, 1):
        yield Diagnostic(f"guess-{number}", "warning", guess.reason)


def _fallen_catch(records: Records) -> Diagnostic:
    share = recent_catch(records.catch) / float(records.catch.max())
    finding = Message(
        "The catch has fallen to {share:.0%} of its peak, and the records cannot tell whether the fishing stopped or "
        "the fish did.",
        share=max(share, 0.01),
    )
    remedy = Message("your answer on how the stock was in the last year, or a survey of the whole stock")
    return Diagnostic("fallen-catch", "weak", finding, share, remedy)


def _survey_sizes(records: Records, posterior: Posterior) -> Iterator[Diagnostic]:
    """Columns that look like a survey of the whole stock, were not named as one, and are far from the fitted stock."""
    if not records.survey_like:
        return
    stock = np.median(posterior.depletion[:-1] * posterior.dynamics.capacity, axis=1)
    for number, (name, values) in enumerate(records.survey_like.items(), 1):
        if np.isfinite(values).any() and not 0.5 <= (ratio := float(np.exp(np.nanmean(np.log(stock / values))))) <= 2:
            finding = Message(
                "The fitted stock is {ratio:,.2f} times the size that {name} gives. If that measures the whole stock, "
                "say so (--column survey=HEADER), for it may change the advice greatly.",
                ratio=ratio,
                name=shown(name),
            )
            yield Diagnostic(f"survey-{number}", "warning", finding, ratio)


def _index_test(records: Records) -> Diagnostic:
    if records.indices:
        return Diagnostic("index", "pass", Message("There is an index of abundance."))
    finding = Message("There is no index, so the status largely repeats your answer about the end.")
    return Diagnostic(
        "index", "weak", finding, remedy=Message("five or more years of catch per unit of effort, or a survey")
    )


def _width_test(records: Records, posterior: Posterior) -> Diagnostic:
    low, high = np.quantile(posterior.fitted_f[np.flatnonzero(records.catch)[-1]], [0.025, 0.975])
    factor = float(high / low)
    if factor <= WIDEST_F:
        finding = Message("Fishing pressure is known to within a factor of {factor:.1f}.", factor=factor)
        if (posterior.model_error.fishing != 1).any():
            finding = Message(
                "The records fix fishing pressure within a factor of {factor:.1f}. The model's own error adds to that.",
                factor=factor,
            )
        return Diagnostic("pressure", "pass", finding, factor)
    finding = Message(
        "The records do not show how hard the stock is fished: the range spans a factor of {factor:,.1f}.",
        factor=factor,
    )
    remedy = Message("an index that covers both a fall of the stock and a recovery, or one from the early years")
    return Diagnostic("pressure", "weak", finding, factor, remedy)


def _residual_test(residuals: Mapping[str, Array]) -> Diagnostic:
    miss = float(np.sqrt(np.nanmean(np.square(list(residuals.values())))))
    if miss <= _LARGEST_MISS:
        finding = Message("The fit follows the index, with a typical miss of {miss:.0%}.", miss=miss)
        return Diagnostic("residuals", "pass", finding, miss)
    worst = max(residuals, key=lambda name: float(np.nanmean(residuals[name] ** 2)))
    finding = Message("The fit misses the index by {miss:.1%} in a typical year, which is over 30%.", miss=miss)
    remedy = Message("a steadier index than {name}, from the same gear, place and season each year", name=shown(worst))
    return Diagnostic("residuals", "weak", finding, miss, remedy)


def runs_chance(errors: Array) -> float:
    """Wald and Wolfowitz's two-sided p for the number of runs of one sign, by the normal approximation."""
    signs = errors[np.isfinite(errors)] > 0
    count, pairs = len(signs), 2 * int(signs.sum()) * int((~signs).sum())
    variance = pairs * (pairs - count) / (count**2 * max(count - 1, 1))
    gap = int((signs[1:] != signs[:-1]).sum()) - pairs / count
    return math.erfc(abs(gap) / math.sqrt(2 * variance)) if variance > 0 else 1.0


def _runs_test(residuals: Mapping[str, Array]) -> Diagnostic:
    chances = {name: runs_chance(errors) for name, errors in residuals.items()}
    if streaky := [name for name, chance in chances.items() if chance < _CHANCE]:
        finding = Message(
            "The misses of {names} follow a pattern (runs test), so the ranges may be too narrow.",
            names=quoted(streaky),
        )
        return Diagnostic("runs", "warning", finding, min(chances.values()))
    return Diagnostic("runs", "pass", Message("The misses show no pattern from year to year."), min(chances.values()))


def _learning_test(name: str, draws: Array, prior: Lognormal) -> Diagnostic:
    fall = 1 - float(np.log(draws).var()) / prior.deviation**2
    learnt, assumed = {
        "r": (
            Message("The records add to what was assumed of the growth rate r."),
            Message("The growth rate r is mostly the prior: it rests on the answer about rebuilding."),
        ),
        "msy": (
            Message("The records add to what was assumed of MSY."),
            Message("MSY is mostly the prior: the records say little of the stock's size."),
        ),
        "K": (
            Message("The records add to what was assumed of the capacity K."),
            Message("The capacity K is mostly the prior: the records say little of the stock's size."),
        ),
    }[name]
    if fall >= _LEARNT:
        return Diagnostic(f"prior-{name}", "pass", learnt, fall)
    return Diagnostic(f"prior-{name}", "warning", assumed, fall)


def contradictions(question: Question, posterior: Posterior) -> dict[str, Message]:
    """The answers from which the records pull the posterior away. The worst comes first."""
    if not posterior.r.size:
        return {}
    resilience = posterior.dynamics.f_msy / FMSY_OVER_RESILIENCE[question.method_used]
    draws = {"resilience": resilience, "start": posterior.depletion[0], "end": posterior.depletion[-2]}
    templates = {
        "resilience": Message(
            "The records contradict the answer about resilience ({low:g} to {high:g}): they pull r to {value:.2f}. "
            "Check that answer, or leave it unknown."
        ),
        "start": Message(
            "The records contradict the answer about the start ({low:.0%} to {high:.0%} of unfished): "
            "they pull it to {value:.0%}. Check that answer, or leave it unknown."
        ),
        "end": Message(
            "The records contradict the answer about the end ({low:.0%} to {high:.0%} of unfished): "
            "they pull it to {value:.0%}. Check that answer, and the last years of the records."
        ),
    }
    found = []
    for name, own in draws.items():
        if given := question.answers.range_of(name):
            prior, median = Lognormal.over(*given), float(np.median(own))
            # Where records and answer agree, the shift has the variance that the records took from the prior's.
            taken = max(prior.deviation**2 - float(np.log(own).var()), _LEARNT * prior.deviation**2)
            conflict = abs(math.log(median) - prior.mean) / math.sqrt(taken)
            if not given[0] <= median <= given[1] or (question.used.indices and conflict > _CONFLICT):
                message = Message(templates[name].template, low=given[0], high=given[1], value=median)
                found.append((-conflict, name, message))
    return {name: message for _, name, message in sorted(found, key=lambda one: one[0])}


def _record_warnings(records: Records) -> Iterator[Diagnostic]:
    if idle := records.years[records.catch == 0].tolist():
        finding = Message(
            "The catch is 0 in {years}, which is taken to mean no fishing. If it was only not recorded, "
            "put an estimate in its place.",
            years=years_text(idle),
        )
        yield Diagnostic("zero-catch", "warning", finding)
    if len(records.years) < _SHORT:
        finding = Message(
            "The record has only {count} years, so the answers weigh heavily. Add earlier years if you can.",
            count=len(records.years),
        )
        yield Diagnostic("short-record", "warning", finding)
    last = max((records.years[np.isfinite(values)][-1] for values in records.indices.values()), default=math.inf)
    if last < records.years[-1] - 1:
        finding = Message("No index goes past {year:.0f}, so the years since rest on the catch alone.", year=last)
        yield Diagnostic("old-index", "warning", finding)
