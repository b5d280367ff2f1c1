"""The panel of a lesson that is under way."""

from callbacks.address import Address
from fishery_core.equations.model import Model
from fishery_core.scenario.links import numbers_of, scenario_from_query
from layouts.features.lessons.lesson import explanation, lessons
from layouts.features.lessons.view import lesson_step
from layouts.kit import ids
from layouts.kit.elements import Node, tag
from layouts.language.wording import control_title


def _identity(model: Model) -> str:
    return model.typed or model.name


def show_lesson(address: Address) -> Node:
    name = address.query.get(ids.LESSON, "")
    if name not in lessons() or _identity(lessons()[name].equations) != _identity(address.model):
        return tag("div")
    lesson = lessons()[name]
    index = int(address.choice(ids.STEP, [str(i + 1) for i in range(len(lesson.steps))])) - 1
    step = lesson.steps[index]
    guess = int(address.choice(ids.GUESS, [str(i) for i in range(len(step.choices) + 1)])) or None
    # A dragged slider seldom lands on the value exactly, so close to it will do.
    begun = numbers_of(scenario_from_query(address.model, step.query())).get(step.slider, 0.0)
    arrived = abs(numbers_of(address.scenario).get(step.slider, 0.0) - step.to) <= 0.04 * abs(step.to - begun)
    why = explanation(step, lesson.results(step)) if guess and arrived else None
    return lesson_step(name, index, guess, control_title(address.model, step.slider), why)
