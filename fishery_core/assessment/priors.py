"""Priors from three plain questions. The named classes follow FishBase and CMSY (Froese and others, 2017)."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.production.curve import (
    Shape,
)

UNKNOWN = "unknown"
Range = tuple[float, float]
Method = Literal["standard", "tested"]
Curve = Shape | Literal["uncertain"]

# The classes' r is the growth of a stock near zero. Fully assessed stocks bear less than Schaefer's half of it.
FMSY_OVER_RESILIENCE: Mapping[Method, float] = {"standard": 0.5, "tested": 0.4}
_MSY_OVER_CATCH = (0.2, 2.0)  # the largest catch: a fishery seldom stays far under MSY, and often overshoots it

_RESILIENCE = {"very-low": (0.015, 0.1), "low": (0.05, 0.5), "medium": (0.2, 0.8), "high": (0.6, 1.5)}
_STATES = {
    "unfished": (0.75, 1.0),
    "healthy": (0.4, 0.8),
    "reduced": (0.2, 0.6),
    "low": (0.1, 0.4),
    "very-low": (0.05, 0.2),
}
CLASSES: Mapping[str, Mapping[str, Range]] = {"resilience": _RESILIENCE, "start": _STATES, "end": _STATES}
_UNKNOWN_RESILIENCE, _UNKNOWN_START = (0.05, 1.0), (0.2, 1.0)
_ALLOWED = {"resilience": (0.001, 3.0), "start": (0.001, 2.0), "end": (0.001, 2.0)}
_NUMBER = r"\s*(-?\d*[.,]?\d+(?:e-?\d+)?)\s*"


@dataclass(frozen=True)
class Answers:
    """Each is a named class, `unknown`, or a range such as `0.3:0.6`. Raises `InputError` for anything else."""

    resilience: str = UNKNOWN
    start: str = UNKNOWN
    end: str = UNKNOWN

    def __post_init__(self) -> None:
        for question in CLASSES:
            object.__setattr__(self, question, _tidied(question, str(getattr(self, question))))

    def range_of(self, question: str) -> Range | None:
        """None where the answer is not known."""
        answer = getattr(self, question)
        low, colon, high = answer.partition(":")
        return (float(low), float(high)) if colon else CLASSES[question].get(answer)


def _tidied(question: str, answer: str) -> str:
    if ends := re.fullmatch(f"{_NUMBER}(?::|to|–|-){_NUMBER}", answer.lower()):
        low, high = (float(end.replace(",", ".")) for end in ends.groups())
        least, most = _ALLOWED[question]
        if not (least <= low and 1.01 * low <= high <= most):
            message = Message(
                "{question} is {value}, but a range must rise by 1% or more, and lie within {least:g} to {most:g}, "
                "as 0.3:0.6 does.",
                question=question,
                value=shown(answer),
                least=least,
                most=most,
            )
            raise InputError(message, question)
        return f"{low:g}:{high:g}"
    name = "-".join(answer.lower().replace("_", " ").split()) or UNKNOWN
    if name != UNKNOWN and name not in CLASSES[question]:
        raise unknown_name(answer, question, [*CLASSES[question], UNKNOWN, "a range such as 0.3:0.6"], question)
    return name


@dataclass(frozen=True)
class Lognormal:
    """The mean and the standard deviation of the logarithm."""

    mean: float
    deviation: float

    @staticmethod
    def over(low: float, high: float) -> "Lognormal":
        """With 95% of its weight in this range."""
        return Lognormal((math.log(low) + math.log(high)) / 2, math.log(high / low) / 3.92)


PROCESS, OBSERVATION = Lognormal.over(0.03, 0.2), Lognormal.over(0.05, 0.5)


@dataclass(frozen=True)
class Priors:
    """`growth` is of r as it is reported, which is `r_over_fmsy` times Fmsy. `start` and `end` are shares of K.

    `size`, in the unit of the catch, is of K in the standard method and of MSY in the tested one.
    """

    growth: Lognormal
    size: Lognormal
    start: Lognormal
    end: Lognormal | None
    r_over_fmsy: float


def priors_from(answers: Answers, shape: Curve, largest_catch: float, method: Method = "standard") -> Priors:
    slow, fast = answers.range_of("resilience") or _UNKNOWN_RESILIENCE
    r_over_fmsy, end = 1.0 if shape == "fox" else 2.0, answers.range_of("end")
    share = r_over_fmsy * FMSY_OVER_RESILIENCE[method]
    sizes = (largest_catch / fast, 12 * largest_catch / slow)
    return Priors(
        Lognormal.over(share * slow, share * fast),
        Lognormal.over(*sizes if method == "standard" else (times * largest_catch for times in _MSY_OVER_CATCH)),
        Lognormal.over(*answers.range_of("start") or _UNKNOWN_START),
        Lognormal.over(*end) if end else None,
        r_over_fmsy,
    )
