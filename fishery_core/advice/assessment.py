"""From records and three answers to next year's catch."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from fishery_core import jobs
from fishery_core.advice.effort import EffortAdvice, effort_advice
from fishery_core.advice.one_stock_scenario import carried, under_quota
from fishery_core.advice.outlook import Outlook, outlooks
from fishery_core.advice.rule import Advice, advice_from, rule_of
from fishery_core.assessment.diagnostics.checks import Diagnostic, contradictions, first_tests, record_doubts
from fishery_core.assessment.diagnostics.refits import refit_tests
from fishery_core.assessment.methods import posterior_of
from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.priors import UNKNOWN, Answers, Method
from fishery_core.assessment.question import Question
from fishery_core.equations.model import Array, Domain
from fishery_core.errors import ComputationError, InputError, Message
from fishery_core.models.single_stock import SINGLE_STOCK
from fishery_core.production.curve import Shape
from fishery_core.production.kobe import Quadrant, quadrant_shares
from fishery_core.scenario.scenario import Scenario, default_scenario
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from fishery_core.scenario.validation import checked
from fishery_core.tables.joining import read_records
from fishery_core.tables.records import Records

if TYPE_CHECKING:
    import pandas as pd

MAX_CATCHES = 100
_MANY_INDICES, _MANY_YEARS = 10, 120
FIRST_STAGE = 0.3  # of the work, before the refits
NO_METHOD = Message(
    "No method was named, so the standard one was used, whose ranges are too narrow for real stocks. "
    'The method tested is better: give --method tested, or method="tested".'
)
_SHARES_OF_MSY = (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5)


@dataclass(frozen=True)
class Estimate:
    """The 2.5%, 50% and 97.5% points of the posterior."""

    low: float
    median: float
    high: float

    @staticmethod
    def of(draws: Array) -> "Estimate":
        return Estimate(*np.quantile(draws, [0.025, 0.5, 0.975]).tolist())


@dataclass(frozen=True)
class Assessment:
    """It is `provisional` while checks that need refits have not been made: they may yet make the evidence weak.

    Where indices disagree, `rivals` has the advice that each side would give alone, by the names of its indices.
    """

    question: Question = field(repr=False)
    posterior: Posterior = field(repr=False)
    checks: tuple[Diagnostic, ...]
    provisional: bool
    rivals: Mapping[tuple[str, ...], Advice] = field(default_factory=dict)

    @property
    def records(self) -> Records:
        return self.question.used

    @property
    def evidence(self) -> Literal["good", "weak"]:
        return "weak" if any(check.result == "weak" for check in self.checks) else "good"

    @cached_property
    def estimates(self) -> Mapping[str, Estimate]:
        """`b_bmsy` and `f_fmsy` are of the record's last year."""
        found = self.posterior
        draws = {"r": found.r, "K": found.dynamics.capacity, "msy": found.dynamics.msy, "b_bmsy": found.b_over_bmsy[-2]}
        return {name: Estimate.of(own) for name, own in (draws | {"f_fmsy": self.posterior.f_over_fmsy[-1]}).items()}

    @cached_property
    def kobe(self) -> Mapping[Quadrant, float]:
        return quadrant_shares(self.posterior.b_over_bmsy[-2], self.posterior.f_over_fmsy[-1])

    @cached_property
    def advice(self) -> Advice:
        return advice_from(self.records, self.posterior, rule_of(self.question), weak=self.evidence == "weak")

    @cached_property
    def effort(self) -> EffortAdvice:
        return effort_advice(self.records, self.posterior, self.advice.catch)

    @cached_property
    def history(self) -> Mapping[str, Array]:
        """`stock`, `b_bmsy` and `f_fmsy` in each year of the record, as rows of low, median and high."""
        found = self.posterior
        draws = {
            "stock": found.depletion[:-1] * found.dynamics.capacity,
            "b_bmsy": found.b_over_bmsy[:-1],
            "f_fmsy": self.posterior.f_over_fmsy,
        }
        return {name: np.quantile(own, [0.025, 0.5, 0.975], axis=1) for name, own in draws.items()}

    @property
    def warnings(self) -> list[Message]:
        found = [check.finding for check in self.checks if check.result != "pass"]
        if self.question.method is None:
            found.append(NO_METHOD)
        if closure := self.advice.closure_warning:
            found.append(closure)
        if self.provisional:
            found.append(Message("The refits were left out. They may yet show that the evidence is weak."))
        return found

    def projection(self, catches: Sequence[float] | None = None) -> list[Outlook]:
        """For these steady catches, or else for a spread from 0 to 1.5 MSY with the last catch and the advice."""
        catches = self.spread_around(self.advice.catch) if catches is None else checked_catches(catches)
        return outlooks(self.posterior, catches, self.question.random(1))

    def spread_around(self, advised: float) -> list[float]:
        spread = {float(f"{share * self.advice.msy:.3g}") for share in _SHARES_OF_MSY}
        return sorted({*spread, float(self.records.catch[-1]), advised})

    def scenario(self, quota: float | None = None) -> Scenario:
        """The stock in the one-stock model, with its joint uncertainty, under a steady quota: by default the advice."""
        if self.question.is_tested:
            raise InputError(Message("scenario() serves the standard method alone. Use plan() to look ahead."))
        found, usual = self.posterior, default_scenario(SINGLE_STOCK)
        draws = np.array([found.r, found.dynamics.capacity, found.depletion[-1], found.dynamics.sigma])
        stock = carried(
            usual,
            self.records,
            self.question.shape or "schaefer",
            draws,
            weak=self.evidence == "weak" or self.provisional,
            advice=self.advice.catch,
        )
        return under_quota(stock, self.advice.rounded if quota is None else checked_catches([quota])[0])

    def to_frame(self) -> "pd.DataFrame":
        """A row for each year, with the catch and the `history`."""
        import pandas as pd

        columns = {
            f"{name}_{point}": row
            for name, rows in self.history.items()
            for point, row in zip(("low", "median", "high"), rows, strict=True)
        }
        return pd.DataFrame({"catch": self.records.catch, **columns}, self.records.to_frame().index)


def checked_catches(catches: Sequence[float]) -> list[float]:
    if len(catches) > MAX_CATCHES:
        raise InputError(
            Message("There are {count} catches. Give {limit} at most.", count=len(catches), limit=MAX_CATCHES)
        )
    return [checked("catch", catch, Domain.NON_NEGATIVE) for catch in catches]


def assess(
    records: "Records | pd.DataFrame",
    *,
    resilience: str = UNKNOWN,
    start: str = UNKNOWN,
    end: str = UNKNOWN,
    shape: Shape | None = None,
    method: Method | None = None,
    refits: bool = True,
    seed: int = DEFAULT_SEED,
) -> Assessment:
    """Each answer is a class, such as `medium`, or a range, such as `0.3:0.6`.

    Name the `method` as `tested`. With none it is `standard`, as it was released, with a warning.
    Raises `ComputationError` if the sampler does not converge.
    """
    records = records if isinstance(records, Records) else read_records(records)
    found = answer(Question(records, Answers(resilience, start, end), shape, seed, method=method), refits=refits)
    if method is None:
        warnings.warn(str(NO_METHOD), stacklevel=2)
    return found


def answer(question: Question, *, refits: bool = True) -> Assessment:
    question.refuse_unless_answerable()
    with jobs.part(0, FIRST_STAGE if refits else 1):
        first = jobs.run(first_assessment, question)
    with jobs.part(FIRST_STAGE, 1):
        return with_refits(first) if refits else first


def first_assessment(question: Question) -> Assessment:
    question.refuse_unless_answerable()
    posterior = posterior_of(question, question.used, question.priors, question.random(0))
    if not posterior.convergence.reached:
        raise ComputationError(_no_result(question, posterior))
    return Assessment(question, posterior, tuple(first_tests(question, posterior)), bool(question.used.indices))


def with_refits(first: Assessment) -> Assessment:
    if not first.provisional:
        return first
    checks = {check.name: check for check in (*first.checks, *refit_tests(first.question, first.posterior))}
    blamed = checks["leave-one-out"].index if "leave-one-out" in checks and first.question.is_tested else None
    rivals = _rivals(first.question, blamed) if blamed else {}
    return replace(first, checks=tuple(checks.values()), provisional=False, rivals=rivals)


def _rivals(question: Question, blamed: str) -> dict[tuple[str, ...], Advice]:
    records, found = question.used, {}
    for names in ((blamed,), tuple(name for name in records.indices if name != blamed)):
        surveys = tuple(name for name in records.surveys if name in names)
        alone = replace(records, indices={name: records.indices[name] for name in names}, effort=None, surveys=surveys)
        with suppress(ComputationError):
            found[names] = jobs.run(first_assessment, replace(question, records=alone)).advice
    return found


def _no_result(question: Question, posterior: Posterior) -> Message:
    """The records are blamed only for a cell that looks mistyped, and an answer only where they are not too large."""
    records = question.used
    causes = [one.finding for one in record_doubts(question) if one.name.startswith("slip-")]
    if len(records.indices) > _MANY_INDICES or len(records.years) > _MANY_YEARS:
        large = Message(
            "Nothing need be wrong with the records: {years} years with {count} indices need more work than it is "
            "allowed. Keep the most trusted indices, or the later years.",
            years=len(records.years),
            count=len(records.indices),
        )
        causes.append(large)
    causes += contradictions(question, posterior).values()
    if question.is_tested:
        causes.append(Message("No fault was found in the records. Try another seed, or answer more of the questions."))
    causes.append(Message("No fault was found in the records. Try the method tested, which copes with more stocks."))
    return Message("The sampler did not converge, so there is no result. {cause}", cause=causes[0])
