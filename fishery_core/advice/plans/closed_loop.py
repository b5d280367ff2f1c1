"""Following the advice: each future gets new index values, is assessed again, and takes the new advice."""

import json
from dataclasses import dataclass
from functools import partial

import numpy as np

from fishery_core import jobs
from fishery_core.advice.assessment import Assessment
from fishery_core.advice.plans.course import FAN, Course, Paths, course_of, paths_under, summed_up
from fishery_core.advice.plans.futures import DRAWS, Futures, chosen_draws
from fishery_core.advice.plans.manager import Manager, Method
from fishery_core.advice.plans.monitoring import NO_LOOP, has_loop, schedule_of
from fishery_core.advice.plans.plan import CARRY_ON, YEARS, Plan
from fishery_core.assessment.methods import one_thread
from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message
from fishery_core.work import check_time

FUTURES, _BATCH = 500, 100


@dataclass(frozen=True)
class Loop:
    """`carried_on` is the catch at today's effort in the same futures, which are fewer than other plans have."""

    course: Course
    carried_on: Array

    def text(self) -> str:
        return json.dumps(np.vstack([self.carried_on, *vars(self.course).values()]).tolist())

    @staticmethod
    def from_text(text: str) -> "Loop":
        try:
            rows = np.array(json.loads(text), float).reshape(6 + len(FAN), YEARS)
        except (TypeError, ValueError):
            raise InputError(Message("A result was damaged on its way. Load the page again.")) from None
        carried_on, catch, effort, mean_effort, above, under_half = rows[:6]
        return Loop(Course(catch, effort, mean_effort, above, under_half, rows[6:]), carried_on)


@dataclass(frozen=True)
class Batch:
    """`sightings` is (year, index, future): the index at a depletion of 1, or NaN if it is not measured."""

    futures: Futures
    sightings: Array


def batches_of(found: Assessment, futures: Futures) -> list[Batch]:
    """Each draw's indices keep the catchability and the error that it was fitted with."""
    places = np.arange(FUTURES) * DRAWS // FUTURES
    drawn, posterior = chosen_draws(found)[places], found.posterior
    log_indices = np.log(list(found.records.indices.values()))[:, :, None]
    log_q = np.nanmean(log_indices - np.log(posterior.depletion[:-1, drawn]), axis=1)  # (index, future)
    errors = posterior.index_sds[:, drawn] * found.question.random(5).standard_normal((YEARS, *log_q.shape))
    sightings = np.where(schedule_of(found.records)[:, :, None], np.exp(log_q + errors), np.nan)
    parts = np.arange(FUTURES).reshape(-1, _BATCH)
    return [Batch(futures.only(places[part]), sightings[..., part]) for part in parts]


def followed(method: Method, plan: Plan, batch: Batch) -> Paths:
    """The first advice is the assessment's own."""
    futures = batch.futures
    advice = np.full(len(futures.depletion), futures.about.advice)

    def fishing(year: int, stock: Array) -> Array:
        if year and year % plan.every == 0:
            advice[:] = manager.advice()
        return plan.as_obeyed(advice, futures.harvest_rate * stock)

    def landed(year: int, depletion: Array, catch: Array) -> None:
        check_time()
        manager.add_year(catch, batch.sightings[year] * np.maximum(depletion, 1e-9))
        jobs.progress((year + 1) / YEARS)

    with one_thread(), np.errstate(all="ignore"):
        manager = Manager(method, len(advice))
        return paths_under(futures, fishing, landed)


def closed_loop(found: Assessment, futures: Futures, plan: Plan) -> Loop:
    """Its batches go to any workers in use."""
    if not has_loop(found.records):
        raise InputError(NO_LOOP, "plan")
    with one_thread():
        method, batches = Method(found), batches_of(found, futures)
    parts = jobs.each(partial(followed, method, plan), batches)
    whole = Paths(*(np.hstack(rows) for rows in zip(*(vars(part).values() for part in parts), strict=True)))
    return Loop(summed_up(whole), np.mean([course_of(one.futures, Plan(CARRY_ON)).catch for one in batches], axis=0))
