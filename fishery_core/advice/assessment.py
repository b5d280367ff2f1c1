"""From records and three answers to next year's catch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from fishery_core import jobs
from fishery_core.advice.one_stock_scenario import carried, under_quota
from fishery_core.advice.outlook import Outlook, outlooks
from fishery_core.advice.rule import Advice, advice_from
from fishery_core.assessment.diagnostics.checks import Diagnostic, contradictions, first_tests
from fishery_core.assessment.diagnostics.refits import refit_tests
from fishery_core.assessment.posterior import Posterior
from fishery_core.assessment.priors import UNKNOWN, Answers
from fishery_core.assessment.question import Question
from fishery_core.assessment.standard.sampler import posterior_of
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
FIRST_STAGE = 0.3  # of the work, before the refits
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
    """It is `provisional` while checks that need refits have not been made: they may yet make the evidence weak."""

    question: Question = field(repr=False)
    posterior: Posterior = field(repr=False)
    checks: tuple[Diagnostic, ...]
    provisional: bool

    @property
    def records(self) -> Records:
        return self.question.records

    @property
    def evidence(self) -> Literal["good", "weak"]:
        return "weak" if any(check.result == "weak" for check in self.checks) else "good"

    @cached_property
    def f_over_fmsy(self) -> Array:
        """F/Fmsy, as (year, draw)."""
        return self.posterior.f_over_fmsy(self.records.catch)

    @cached_property
    def estimates(self) -> Mapping[str, Estimate]:
        """`b_bmsy` and `f_fmsy` are of the record's last year."""
        found = self.posterior
        draws = {"r": found.r, "K": found.capacity, "msy": found.msy, "b_bmsy": found.b_over_bmsy[-2]}
        return {name: Estimate.of(own) for name, own in (draws | {"f_fmsy": self.f_over_fmsy[-1]}).items()}

    @cached_property
    def kobe(self) -> Mapping[Quadrant, float]:
        return quadrant_shares(self.posterior.b_over_bmsy[-2], self.f_over_fmsy[-1])

    @cached_property
    def advice(self) -> Advice:
        return advice_from(self.records, self.posterior, weak=self.evidence == "weak")

    @cached_property
    def history(self) -> Mapping[str, Array]:
        """`stock`, `b_bmsy` and `f_fmsy` in each year of the record, as rows of low, median and high."""
        found = self.posterior
        draws = {
            "stock": found.levels[:-1] * found.capacity,
            "b_bmsy": found.b_over_bmsy[:-1],
            "f_fmsy": self.f_over_fmsy,
        }
        return {name: np.quantile(own, [0.025, 0.5, 0.975], axis=1) for name, own in draws.items()}

    @property
    def warnings(self) -> list[Message]:
        found = [check.finding for check in self.checks if check.result != "pass"]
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
        found, usual = self.posterior, default_scenario(SINGLE_STOCK)
        draws = np.array([found.r, found.capacity, found.levels[-1], found.sigma])
        stock = carried(usual, self.records, found.shape, draws, weak=self.evidence == "weak" or self.provisional)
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
    shape: Shape = "schaefer",
    refits: bool = True,
    seed: int = DEFAULT_SEED,
) -> Assessment:
    """Each answer is a class, such as `medium`, or a range, such as `0.3:0.6`.

    Raises `ComputationError` if the sampler does not converge.
    """
    records = records if isinstance(records, Records) else read_records(records)
    return answer(Question(records, Answers(resilience, start, end), shape, seed), refits=refits)


def answer(question: Question, *, refits: bool = True) -> Assessment:
    question.refuse_unless_answerable()
    with jobs.part(0, FIRST_STAGE if refits else 1):
        first = jobs.run(first_assessment, question)
    with jobs.part(FIRST_STAGE, 1):
        return with_refits(first) if refits else first


def first_assessment(question: Question) -> Assessment:
    question.refuse_unless_answerable()
    posterior = posterior_of(question.records, question.priors, question.shape, question.random(0))
    if not posterior.convergence.reached:
        raise ComputationError(_no_result(question, posterior))
    return Assessment(question, posterior, tuple(first_tests(question, posterior)), bool(question.records.indices))


def with_refits(first: Assessment) -> Assessment:
    if not first.provisional:
        return first
    checks = {check.name: check for check in (*first.checks, *refit_tests(first.question, first.posterior))}
    return replace(first, checks=tuple(checks.values()), provisional=False)


def _no_result(question: Question, posterior: Posterior) -> Message:
    usual = Message(
        "Look for a slip in the records, such as a change of unit or a stock that all but vanishes, "
        "or try other answers."
    )
    cause = next(iter(contradictions(question, posterior).values()), usual)
    return Message("The sampler did not converge, so there is no result. {cause}", cause=cause)
