"""The smallest cut in effort that is sound, within the closed months and the obedience that are given."""

from dataclasses import replace
from functools import lru_cache

from fishery_core.advice.effort import in_round_figures
from fishery_core.advice.plans.course import course_of
from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.outcome import PlanOutcome, outcome_of
from fishery_core.advice.plans.plan import Plan, Prices

_HALVINGS = 10


def gentlest(futures: Futures, within: Plan) -> PlanOutcome:
    """It is reached in as many of the given years as keep it sound. If none is sound, this is the plan that licenses
    nothing, whose outcome shows why. Only its soundness is meant, since it is not set against carrying on.
    """

    def tried(share: float, over: int = 1) -> PlanOutcome:
        course = course_of(futures, plan := replace(within, share=share, over=over))
        return outcome_of(futures, plan, course, course.catch, Prices())

    if (uncut := tried(1.0)).sound:
        return uncut
    if not (closed := tried(0.0)).sound:
        return closed
    sound, unsound = 0.0, 1.0
    for _ in range(_HALVINGS):  # less effort never lands more in the first year, nor risks more
        middle = (sound + unsound) / 2
        sound, unsound = (middle, unsound) if tried(middle).sound else (sound, middle)
    share = in_round_figures(sound * futures.about.effort_now) / futures.about.effort_now
    return next((found for over in range(within.over, 0, -1) if (found := tried(share, over)).sound), closed)


@lru_cache(8)
def sound_effort(futures: Futures) -> float | None:
    """The most that is sound with no closed months and full obedience, if any is."""
    best = gentlest(futures, Plan(""))
    return float(f"{best.plan.share * futures.effort.now:.10g}") if best.sound else None


def starting_effort(futures: Futures) -> float:
    """Where the slider starts: at the advice, or lower if that could not soundly be held for twenty years."""
    sound = sound_effort(futures)
    return futures.effort.rounded if sound is None else min(sound, futures.effort.rounded)
