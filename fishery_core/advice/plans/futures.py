"""The futures that every plan meets: draws that stand for the whole posterior, each under several runs of years.

They are small enough to travel with each move of a slider, so a move needs no assessment and the server keeps nothing.
The command line takes the same ones, and so gives the same figures.
"""

import base64
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.effort import EffortAdvice, harvest_rate_now
from fishery_core.advice.plans.monitoring import has_loop
from fishery_core.advice.plans.plan import YEARS
from fishery_core.advice.status import is_sure
from fishery_core.assessment.posterior import Dynamics
from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message
from fishery_core.production.curve import bmsy_over_k
from fishery_core.scenario.files import json_value
from fishery_core.scenario.validation import Strict, parsed

DRAWS, RUNS = 1000, 4
_LEVELS = 255  # a draw's logarithm is kept as one byte, between the least and the greatest of its kind
_ROWS = 8
_LEAST = 1e-3  # B/Bmsy: a stock that the last catch emptied


class Packed(Strict):
    """All that a plan needs of an assessment."""

    first_year: int = Field(ge=-9999, le=20_000)
    unit: str
    advice: float = Field(ge=0)
    is_sure: bool
    can_follow: bool
    effort_unit: str
    effort_now: float = Field(gt=0)
    effort_advised: float = Field(ge=0)
    correlation: float = Field(ge=0, lt=1)
    held_under: float = Field(ge=0, le=1)
    seed: int = Field(ge=0)
    ranges: list[list[float]]
    draws: str


def chosen_draws(found: Assessment) -> NDArray[np.intp]:
    """The places of `DRAWS` draws, at even steps of next year's B/Bmsy."""
    ranked = np.argsort(found.posterior.b_over_bmsy[-1], kind="stable")
    return np.take(ranked, ((np.arange(DRAWS) + 0.5) * len(ranked) / DRAWS).astype(int))


def packed(found: Assessment) -> Packed:
    """The rows are quantities that the records pin down apart, so that rounding one spoils no other."""
    posterior, dynamics, effort = found.posterior, found.posterior.dynamics, found.effort
    rows = np.broadcast_arrays(
        dynamics.exponent,
        dynamics.f_msy,
        dynamics.msy,
        dynamics.sigma,
        np.exp(dynamics.last_error),
        np.maximum(posterior.fitted_b[-1], _LEAST),
        harvest_rate_now(found.records, posterior) / dynamics.f_msy,
        posterior.model_error.stock[-1],
    )
    logs = np.log(rows)[:, chosen_draws(found)]
    low, high = logs.min(axis=1, keepdims=True), logs.max(axis=1, keepdims=True)
    codes = np.round(_LEVELS * (logs - low) / np.maximum(high - low, 1e-300)).astype(np.uint8)
    return Packed(
        first_year=found.advice.year,
        unit=found.records.unit,
        advice=found.advice.catch,
        is_sure=is_sure(found),
        can_follow=has_loop(found.records),
        effort_unit=effort.unit,
        effort_now=effort.now,
        effort_advised=effort.advised,
        correlation=dynamics.correlation,
        held_under=dynamics.held_under,
        seed=found.question.seed,
        ranges=np.hstack([low, high]).tolist(),
        draws=base64.b64encode(codes.tobytes()).decode(),
    )


@dataclass(frozen=True, eq=False)
class Futures:
    """Arrays are (future,), and the first `DRAWS` futures are each draw's first run.

    `harvest_rate` is the share of the stock that today's effort takes, and `to_b` turns depletion into B/Bmsy.
    """

    about: Packed
    dynamics: Dynamics
    depletion: Array
    harvest_rate: Array
    to_b: Array
    process_errors: Array  # (year, future)

    @cached_property
    def years(self) -> list[int]:
        return list(range(self.about.first_year, self.about.first_year + YEARS))

    @property
    def effort(self) -> EffortAdvice:
        about = self.about
        return EffortAdvice(about.effort_unit, about.effort_now, about.effort_advised, about.first_year - 1)

    def only(self, places: NDArray[np.intp]) -> "Futures":
        own = {name: value[places] if np.ndim(value) else value for name, value in vars(self.dynamics).items()}
        arrays = (self.depletion, self.harvest_rate, self.to_b, self.process_errors)
        return Futures(self.about, Dynamics(**own), *(one[..., places] for one in arrays))


def unpacked(about: Packed) -> Futures:
    try:
        codes = np.frombuffer(base64.b64decode(about.draws), np.uint8).reshape(_ROWS, DRAWS)
        low, high = np.reshape(about.ranges, (_ROWS, 2)).clip(-50, 50).T[:, :, None]
    except ValueError:
        raise InputError(Message("The assessment's draws were damaged on their way. Load the page again.")) from None
    n, f_msy, msy, sigma, last_error, b, fishing, error = np.tile(np.exp(low + (high - low) * codes / _LEVELS), RUNS)
    level = bmsy_over_k(n)
    dynamics = Dynamics(n, f_msy, msy / (f_msy * level), sigma, np.log(last_error), about.correlation, about.held_under)
    process_errors = dynamics.process_errors(YEARS, np.random.default_rng([about.seed, 3]))
    return Futures(about, dynamics, b * level, fishing * f_msy, error / level, process_errors)


def futures_of(found: Assessment) -> Futures:
    return unpacked(packed(found))


def futures_from_text(text: str) -> Futures:
    return unpacked(parsed(Packed, json_value(text, "futures")))
