"""The checks that need the model fitted again: with the last years withheld, and with each index left out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fishery_core import jobs
from fishery_core.assessment.diagnostics.checks import Diagnostic
from fishery_core.assessment.methods import posterior_of
from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.question import Question
from fishery_core.assessment.retrospective import PEELS, RHO_LIMITS, SHORT_LIVED
from fishery_core.errors import Message, shown
from fishery_core.tables.records import Records

_LARGEST_MOVE = 0.3
_FEWEST_YEARS = 3
_MOST_EFFORT, _EFFORT_OF_ALL = 0.3, 4.0  # for one refit and for all, against the assessment's own


@dataclass(frozen=True)
class _Refit:
    number: int
    records: Records
    left_out: str | None = None  # an index. With none, the answer about the end is left out, and `number` years


def refit_tests(question: Question, posterior: Posterior) -> list[Diagnostic]:
    records = question.used
    if not records.indices:
        return []
    peels = [_Refit(peel, _peeled(records, peel)) for peel in range(0 if question.priors.end else 1, PEELS + 1)]
    refits = [one for one in peels if one.records.indices and len(one.records.years) >= _FEWEST_YEARS]
    refits = [one for one in refits if one.records.catch.any()]
    for number, name in enumerate(records.indices if len(records.indices) > 1 else (), PEELS + 1):
        others = {other: values for other, values in records.indices.items() if other != name}
        refits.append(_Refit(number, replace(records, indices=others), name))
    effort = min(_MOST_EFFORT, _EFFORT_OF_ALL / max(len(refits), 1))
    found = list(zip(refits, jobs.each(partial(_last_b_over_bmsy, question, effort), refits), strict=True))
    history = np.median(posterior.fitted_b[:-1], axis=1)
    without = {one.left_out: b_over_bmsy for one, b_over_bmsy in found if one.left_out is not None}
    gaps = [b_over_bmsy / history[-1 - one.number] - 1 for one, b_over_bmsy in found if 0 < one.number <= PEELS]
    level = float(np.median(posterior.dynamics.bmsy_over_k))
    short_lived = 2 * float(np.median(posterior.dynamics.f_msy)) > SHORT_LIVED
    tests = [*([_agreement_test(float(history[-1]), without)] if without else []), _hindsight_test(gaps, short_lived)]
    return tests + [
        test for one, b_over_bmsy in found if not one.number for test in _end_warnings(question, b_over_bmsy * level)
    ]


def _end_warnings(question: Question, level: float) -> Iterator[Diagnostic]:
    """`level` is the B/K that the records give with no answer about the end. A narrow one can overrule them unseen."""
    low, high = question.answers.range_of("end") or (0, np.inf)
    if level < (1 - _LARGEST_MOVE) * low or (1 - _LARGEST_MOVE) * level > high:
        finding = Message(
            "The records contradict the answer about the end ({low:.0%} to {high:.0%} of unfished): without it they "
            "put the stock at {value:.0%}. Unless you are sure, leave it unknown.",
            low=low,
            high=high,
            value=level,
        )
        yield Diagnostic("answer-end", "warning", finding, level)


def _peeled(records: Records, years: int) -> Records:
    kept = len(records.years) - years
    indices = {name: values[:kept] for name, values in records.indices.items()}
    telling = {
        name: values for name, values in indices.items() if np.isfinite(values).sum() > (name not in records.surveys)
    }
    return replace(records, years=records.years[:kept], catch=records.catch[:kept], indices=telling)


def _last_b_over_bmsy(question: Question, effort: float, refit: _Refit) -> float:
    """The median B/Bmsy of the refit's last year, or NaN if its sampler did not converge."""
    priors = replace(question.priors, end=None) if refit.left_out is None else question.priors
    found = posterior_of(question, refit.records, priors, question.random(2, refit.number), rough=effort)
    return float(np.median(found.fitted_b[-2])) if found.convergence.reached else float("nan")


def _agreement_test(b_over_bmsy: float, without: dict[str, float]) -> Diagnostic:
    moves = {name: abs(other / b_over_bmsy - 1) for name, other in without.items()}
    name = max(moves, key=lambda name: _LARGEST_MOVE if np.isnan(moves[name]) else moves[name])
    if moves[name] < _LARGEST_MOVE:
        finding = Message(
            "No one index decides: leaving one out moves the status by {move:.0%} at most.", move=moves[name]
        )
        return Diagnostic("leave-one-out", "pass", finding, moves[name])
    remedy = Message("a review of which index follows the stock, beginning with {name}", name=shown(name))
    if np.isnan(moves[name]):
        finding = Message("Without {name} the fit does not converge, so the status may rest on it.", name=shown(name))
        return Diagnostic("leave-one-out", "weak", finding, remedy=remedy)
    finding = Message(
        "The status rests on one index: without {name}, the stock goes from {before:.2f} to {after:.2f} times "
        "its MSY level.",
        name=shown(name),
        before=b_over_bmsy,
        after=without[name],
    )
    return Diagnostic("leave-one-out", "weak", finding, moves[name], remedy, name)


def _hindsight_test(gaps: list[float], short_lived: bool) -> Diagnostic:
    remedy = Message("more years of the index, and a check that recent ones were measured as the earlier were")
    if not gaps or np.isnan(rho := float(np.mean(gaps))):
        finding = Message("With its last years left out the record gives no clear fit, so its steadiness is untested.")
        return Diagnostic("retrospective", "weak", finding, remedy=remedy)
    low, high = RHO_LIMITS[short_lived]
    if low <= rho <= high:
        finding = Message("Leaving out recent years changes the answer little (Mohn's rho {rho:.2f}).", rho=rho)
        return Diagnostic("retrospective", "pass", finding, rho)
    finding = Message("Leaving out recent years shifts the answer one way (Mohn's rho {rho:.2f}).", rho=rho)
    return Diagnostic("retrospective", "weak", finding, rho, remedy)
