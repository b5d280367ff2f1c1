"""The status of an assessed stock, and its one green light. The page, the exports and the report all show this."""

from dataclasses import dataclass
from typing import Literal

from fishery_core.advice.assessment import Assessment
from fishery_core.assessment.diagnostics.checks import Diagnostic
from fishery_core.production.kobe import Quadrant

Light = Literal["green", "amber", "red", "pending"]

_LIKELY = 0.6  # the chance of the green quadrant below which the light is not green


@dataclass(frozen=True)
class Status:
    """`quadrant` is the likeliest in the record's last year. `low` is the chance that the stock was then under Bmsy,
    and `overfishing` that fishing was above Fmsy.
    """

    light: Light
    quadrant: Quadrant
    low: float
    overfishing: float


def doubted_answers(found: Assessment) -> list[Diagnostic]:
    return [check for check in found.checks if check.name.startswith("answer-")]


def doubted_records(found: Assessment) -> list[Diagnostic]:
    return [check for check in found.checks if check.name.startswith(("slip-", "guess-"))]


def doubted_surveys(found: Assessment) -> list[Diagnostic]:
    return [check for check in found.checks if check.name.startswith("survey-")]


def is_sure(found: Assessment) -> bool:
    """Whether anything that rests on this assessment may be green."""
    doubts = doubted_answers(found) + doubted_records(found) + doubted_surveys(found)
    return found.evidence == "good" and not (found.provisional or doubts)


def status_of(found: Assessment) -> Status:
    kobe = found.kobe
    quadrant = max(kobe, key=kobe.__getitem__)
    return Status(_light(found, quadrant), quadrant, kobe["red"] + kobe["yellow"], kobe["red"] + kobe["orange"])


def _light(found: Assessment, quadrant: Quadrant) -> Light:
    """Bad signs show on any evidence. Green takes good evidence, finished checks, and nothing in doubt."""
    if quadrant == "red" or not found.advice.catch:
        return "red"
    if found.evidence == "weak":
        return "amber"
    if found.provisional:
        return "pending"
    return "green" if found.kobe["green"] >= _LIKELY and is_sure(found) else "amber"
