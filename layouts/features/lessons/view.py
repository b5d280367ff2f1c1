"""A guided lesson, one step at a time, and the menu that starts one."""

from fishery_core.findings.lesson_values import DISCOUNTED
from fishery_core.scenario.links import model_query
from layouts.features.lessons.lesson import Lesson, Step, lessons
from layouts.kit import ids
from layouts.kit.elements import Changes, Child, Node, action, component, tag, tools
from layouts.language.wording import number, say

_LEAVE = {ids.LESSON: None, ids.STEP: None, ids.GUESS: None}


def _to_step(label: str, name: str, index: int, style: str) -> Node:
    lesson = lessons()[name]
    step = lesson.steps[index]
    place = {ids.LESSON: name, ids.STEP: str(index + 1), ids.GUESS: None, ids.PIN: None, ids.SPREAD: None}
    place[ids.PARAMETER] = step.slider if step.slider in lesson.equations.defaults else None
    place[ids.LOG] = "1" if step.log_scale else None
    place |= {ids.EDIT: None, **model_query(lesson.equations)}
    changes: Changes = {**step.query(), **place, ids.VIEW: None if step.hide_verdict else _view_of(step)}
    return action(label, changes, style, fresh=True, model=lesson.equations.name)


def _view_of(step: Step) -> str | None:
    return None if step.view == "overview" else step.view


def menu() -> Node:
    items = [tag("li", _to_step(say(lesson.title), name, 0, "quiet")) for name, lesson in lessons().items()]
    return tag("details.menu", tag("summary", say("Lessons")), tag("div.sheet", tag("ol", *items)))


def lesson_step(
    name: str, index: int, guess: int | None, control: str, why: str | None, *, strayed: bool = False
) -> Node:
    """First the question; with a guess, the move to make; and once it is made, `why`.

    Until the guess only the first chart is shown, for any view may give the answer away. A learner who has `strayed`
    has changed other values too, of which the explanation would be false.
    """
    lesson = lessons()[name]
    step, count = lesson.steps[index], len(lesson.steps)
    title = say("{lesson} · step {number} of {count}", lesson=say(lesson.title), number=index + 1, count=count)
    body: list[Child]
    if guess is None:
        answers = [
            action(say(text), {ids.GUESS: str(i), ids.VIEW: _view_of(step)}) for i, text in enumerate(step.choices, 1)
        ]
        body = [_line(say("Predict."), say(step.predict)), tools(*answers)]
    elif why is None:
        move = say(
            "You chose “{choice}”. Now set {control} to {value}.",
            choice=say(step.choices[guess - 1]),
            control=control,
            value=number(step.to, 6),
        )
        body = [
            _line(say("Try it."), say("Other values have changed too. This puts them back.") if strayed else move),
            tools(action(say("Move it for me"), step.query(moved=True), "primary", fresh=True)),
        ]
        body.append(component("Spotlight", name=step.slider, to=step.to))
    else:
        body = _reveal(name, lesson, index, guess, why)
    head = tag("div.card-head", tag("h2", title), action(say("Leave the lesson"), _LEAVE, "quiet"))
    kinds = ".blind" * (step.hide_verdict and guess is None) + ".of-optimum" * (f".{DISCOUNTED}" in step.why)
    return tag(
        f"section.card.lesson{kinds}",
        head,
        component("Focused", *body, stage=f"{name} {index} {guess} {why is None}"),
    )


def _line(lead: str, text: str) -> Node:
    return tag("p", tag("strong", lead), " " + text)


def _reveal(name: str, lesson: Lesson, index: int, guess: int, why: str) -> list[Child]:
    step = lesson.steps[index]
    lead = (
        say("Right.")
        if guess == step.answer
        else say("The answer is “{choice}”.", choice=say(step.choices[step.answer - 1]))
    )
    if index + 1 < len(lesson.steps):
        return [_line(lead, why), tools(_to_step(say("Next step"), name, index + 1, "primary"))]
    return [
        _line(lead, why),
        _line(say("In short."), say(lesson.moral)),
        tools(action(say("Finish"), _LEAVE, "primary")),
    ]
