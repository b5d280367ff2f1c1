"""The panel of a lesson that is under way."""

import math

from callbacks.address import Address
from fishery_core.equations.model import Model
from fishery_core.scenario.links import numbers_of, scenario_from_query
from fishery_core.scenario.scenario import Scenario
from layouts.features.lessons.lesson import explanation, lessons
from layouts.features.lessons.view import lesson_step
from layouts.kit import ids
from layouts.kit.elements import Node, tag
from layouts.language.wording import control_title


def _identity(model: Model) -> str:
    return model.typed or model.name


def _under_way(address: Address) -> tuple[str, int] | None:
    """The lesson's name, and the place of its step."""
    name = address.query.get(ids.LESSON, "")
    if name not in lessons() or _identity(lessons()[name].equations) != _identity(address.model):
        return None
    return name, int(address.choice(ids.STEP, [str(i + 1) for i in range(len(lessons()[name].steps))])) - 1


def start_of_step(address: Address) -> Scenario | None:
    """What a lesson's text compares with, and so its tiles too."""
    if (place := _under_way(address)) is None:
        return None
    return scenario_from_query(address.model, lessons()[place[0]].steps[place[1]].query())


def show_lesson(address: Address) -> Node:
    if (place := _under_way(address)) is None:
        return tag("div")
    name, index = place
    lesson = lessons()[name]
    step, scenario = lesson.steps[index], address.scenario
    guess = int(address.choice(ids.GUESS, [str(i) for i in range(len(step.choices) + 1)])) or None
    # The slider is drawn to its mark, so the explanation can wait for the very values that it is about.
    wanted, now = numbers_of(scenario_from_query(address.model, step.query(moved=True))), numbers_of(scenario)
    off = {key for key in wanted | now if not math.isclose(wanted.get(key, 0.0), now.get(key, 0.0), rel_tol=1e-9)}
    strayed = bool(off - {step.slider}) or scenario.is_managed
    why = explanation(step, lesson.results(step)) if guess and not (off or strayed) else None
    return lesson_step(name, index, guess, control_title(address.model, step.slider), why, strayed=strayed)
