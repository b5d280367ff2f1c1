"""Reads the lessons: TOML files in layouts/lessons, or in the folder that FISHERY_LESSONS names."""

import logging
import os
import re
import stat
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field

from fishery_core.equations.model import Model
from fishery_core.errors import FisheryError, InputError, Message
from fishery_core.findings.lesson_values import DISCOUNTED, discounted_values, fact_names, holds, value_named, values_of
from fishery_core.scenario.files import decoded
from fishery_core.scenario.links import number_text, scenario_from_query
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.validation import Strict, parsed
from layouts import lessons as built_in
from layouts.language.wording import number, say

_SHIPPED = Path(built_in.__file__).parent
_MOST_BYTES = 1_000_000
_log = logging.getLogger("fishery")


class Step(Strict):
    """Predict, move one slider to a value, and see why."""

    values: dict[str, float] = Field(default_factory=dict)
    view: str = "overview"
    log_scale: bool = False
    hide_verdict: bool = True  # until the guess is made, for it may give the answer away
    predict: str
    choices: list[str] = Field(min_length=2)
    answer: int = Field(ge=1)
    slider: str
    to: float
    why: str
    claims: list[str] = Field(min_length=1)

    def query(self, *, moved: bool = False) -> dict[str, str]:
        values = {**self.values, self.slider: self.to} if moved else self.values
        return {key: number_text(value) for key, value in values.items()}


class Lesson(Strict):
    title: str
    model: Any  # a name, or a table of equations
    steps: list[Step] = Field(min_length=1)
    moral: str

    @property
    def equations(self) -> Model:
        return model_from(self.model)

    def results(self, step: Step) -> dict[str, float]:
        states = {"before": step.query(), "after": step.query(moved=True)}
        scenarios = {when: scenario_from_query(self.equations, query) for when, query in states.items()}
        found = {when: values_of(scenario) for when, scenario in scenarios.items()}
        if any(f".{DISCOUNTED}" in text for text in (step.why, *step.claims)):
            found = {when: found[when] | discounted_values(scenario) for when, scenario in scenarios.items()}
        return {f"{when}.{name}": value for when, results in found.items() for name, value in results.items()}

    def false_claims(self) -> list[str]:
        checked = ((step, self.results(step)) for step in self.steps)
        return [claim for step, results in checked for claim in step.claims if not holds(claim, results)]


def explanation(step: Step, results: Mapping[str, float]) -> str:
    return re.sub(
        r"\{\s*([^{}]*?)\s*\}",
        lambda gap: number(value_named(gap[1], results), 2 if "year" in gap[1] else 3),
        say(step.why),
    )


def read_lesson(file: Path) -> Lesson:
    try:
        lesson = parsed(Lesson, tomllib.loads(decoded(_contents(file))))
        for step in lesson.steps:
            scenario_from_query(lesson.equations, step.query(moved=True))
            _refuse_misspelt_facts(lesson, step)
            if step.answer > len(step.choices):
                raise InputError(
                    Message(
                        "answer is {answer}, but there are only {count} choices.",
                        answer=step.answer,
                        count=len(step.choices),
                    )
                )
    except (InputError, tomllib.TOMLDecodeError) as error:
        raise _unusable(file, error) from None
    except (RecursionError, ValueError):
        raise _unusable(file, Message("It is nested too deeply, or has a number that is too long.")) from None
    return lesson


def _refuse_misspelt_facts(lesson: Lesson, step: Step) -> None:
    facts = {f"{when}.{name}": 1.0 for when in ("before", "after") for name in fact_names(lesson.equations)}
    explanation(step, facts)
    for claim in step.claims:
        holds(claim, facts)


def _contents(file: Path) -> bytes:
    try:
        if not stat.S_ISREG(file.stat().st_mode):  # opening a pipe would wait for ever
            raise InputError(Message("It is not an ordinary file."))
        with file.open("rb") as opened:
            data = opened.read(_MOST_BYTES + 1)
    except OSError as error:
        raise InputError(Message("It cannot be read ({reason}).", reason=error.strerror)) from None
    if len(data) > _MOST_BYTES:
        raise InputError(Message("It is larger than the limit of 1 MB."))
    return data


def _unusable(file: Path, reason: object) -> InputError:
    return InputError(Message("The lesson {file} cannot be used: {reason}", file=file.name, reason=reason))


def _refuse_facts_that_do_not_apply(file: Path, lesson: Lesson) -> None:
    try:
        for step in lesson.steps:
            explanation(step, lesson.results(step))
    except FisheryError as error:
        raise _unusable(file, error) from None


def lesson_files() -> list[Path]:
    folders = [_SHIPPED, *map(Path, filter(None, [os.environ.get("FISHERY_LESSONS")]))]
    return [file for folder in folders for file in _listed(folder)]


def _listed(folder: Path) -> list[Path]:
    try:
        return sorted(file for file in folder.iterdir() if file.suffix.lower() == ".toml")
    except OSError as error:
        _log.warning("The folder of lessons %s cannot be read (%s).", folder, error.strerror)
        return []


@cache
def lessons() -> dict[str, Lesson]:
    """By the name of the file. One that cannot be read is left out, so that a slip never stops the server."""
    found = {}
    for file in lesson_files():
        try:
            lesson = read_lesson(file)
            if file.parent != _SHIPPED:  # those are held by the tests, which spares every start some seconds
                _refuse_facts_that_do_not_apply(file, lesson)
            found[file.stem] = lesson
        except InputError as error:
            _log.warning("%s", error)
    return found
