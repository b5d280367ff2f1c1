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
    """`quadrant` is the likeliest in the record's last year, and `chance` its share of the draws."""

    light: Light
    quadrant: Quadrant
    chance: float


def doubted_answers(found: Assessment) -> list[Diagnostic]:
    return [check for check in found.checks if check.name.startswith("answer-")]


def doubted_records(found: Assessment) -> list[Diagnostic]:
    return [check for check in found.checks if check.name.startswith(("slip-", "guess-"))]


def is_sure(found: Assessment) -> bool:
    """Whether anything that rests on this assessment may be green."""
    return found.evidence == "good" and not (found.provisional or doubted_answers(found) or doubted_records(found))


def status_of(found: Assessment) -> Status:
    quadrant = max(found.kobe, key=found.kobe.__getitem__)
    return Status(_light(found, quadrant), quadrant, found.kobe[quadrant])


def _light(found: Assessment, quadrant: Quadrant) -> Light:
    """Bad signs show on any evidence. Green takes good evidence, finished checks, and nothing in doubt."""
    if quadrant == "red" or not found.advice.catch:
        return "red"
    if found.evidence == "weak":
        return "amber"
    if found.provisional:
        return "pending"
    return "green" if found.kobe["green"] >= _LIKELY and is_sure(found) else "amber"
