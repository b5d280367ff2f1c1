"""Changes and rules in words, and as bands on the time axis."""

from collections.abc import Iterator, Sequence
from typing import Any

from fishery_core.equations.model import Model
from fishery_core.scenario.policy import Change, Policy, Quota, Rule, open_share
from fishery_core.scenario.scenario import Scenario
from layouts.language.wording import listed, number, parameter_phrase, parameter_title, say, sentence

_MOST_BANDS = 20
_MOST_DRAWN = 400


def months() -> list[str]:
    return say("January February March April May June July August September October November December").split()


def _fleets_closed(model: Model, change: Change) -> str | None:
    labels = {fleet.effort: say("the {fleet}", fleet=say(fleet.label)) for fleet in model.fleets}
    closes = change.parameters and all(name in labels and not value for name, value in change.parameters.items())
    return listed(labels[name] for name in change.parameters) if closes else None


def is_season(model: Model, change: Change) -> bool:
    """Whether it closes fleets for the same months of every year, from the first of one."""
    first, last = 12 * change.start, 12 * (change.until or 0)
    in_months = first < 12 and 0 < last - first < 12.5 and abs(first - round(first)) < 1e-6
    return bool(_fleets_closed(model, change)) and change.every == 1 and in_months


def change_words(model: Model, change: Change) -> str:
    fleets = _fleets_closed(model, change)
    if is_season(model, change):
        first, last = 12 * change.start, 12 * (change.until or 0)
        gaps = {"first": months()[round(first) % 12], "last": months()[(round(last) - 1) % 12]}
        if abs(last - round(last)) > 1e-6:
            return say(
                "Closed season for {fleets}, for {count} months from {first} each year.",
                fleets=fleets,
                count=last - first,
                **gaps,
            )
        return say("Closed season for {fleets}, from {first} through {last} each year.", fleets=fleets, **gaps)
    values = [
        say("{parameter} is {value}", parameter=parameter_phrase(model, name), value=number(value, 4))
        for name, value in change.parameters.items()
    ]
    what = say("no fishing by {fleets}", fleets=fleets) if fleets else listed(values or [say("nothing changes")])
    start, until = number(change.start, 5), number(change.until or 0, 5)
    if change.until is None or (change.every and not change.repeats):
        return say("From year {start} on: {what}.", start=start, what=what)
    if change.every == 1:
        return say(
            "From year {start} until year {until}, and again every year: {what}.", start=start, until=until, what=what
        )
    if change.every:
        template = say("From year {start} until year {until}, and again every {every} years: {what}.")
        return template.format(start=start, until=until, every=number(change.every, 4), what=what)
    return say("From year {start} until year {until}: {what}.", start=start, until=until, what=what)


def open_part(changes: Sequence[Change], effort: str) -> float:
    """A quota is held as a rate, which stops while the fleet is closed. The page shows this share of it: a year's."""
    return open_share(changes, effort) or 1.0


def rule_words(model: Model, effort: str, rule: Rule, changes: Sequence[Change]) -> str:
    fleet = say(next(fleet.label for fleet in model.fleets if fleet.effort == effort))
    if isinstance(rule, Quota):
        share = open_part(changes, effort)
        words = sentence(
            "Quota for the {fleet}: {catch} a year, with effort up to {most}.",
            fleet=fleet,
            catch=number(share * rule.catch, 4),
            most=number(rule.max_effort, 4),
        )
        cut = say("Without the closed season it would be {catch}.", catch=number(rule.catch, 4))
        return words if share == 1 else f"{words} {cut}"
    return sentence(
        "Harvest rule for the {fleet}: effort {effort}, cut back when the stock is below {trigger}, "
        "and closed below {limit}.",
        fleet=fleet,
        effort=number(rule.effort, 4),
        trigger=number(rule.trigger, 4),
        limit=number(rule.limit, 4),
    )


def policy_words(model: Model, policy: Policy) -> str:
    efforts = [f.effort for f in model.fleets if f.effort in policy.parameters and f.effort not in policy.rules]
    shown = [name for name, value in policy.parameters.items() if name in efforts or value != model.defaults[name]]
    values = ", ".join(
        f"{parameter_title(model, name)}\u00a0=\u00a0{number(policy.parameters[name], 4)}"
        for name in shown
        if name not in policy.rules
    )
    measures = [rule_words(model, effort, rule, policy.changes) for effort, rule in policy.rules.items()]
    return " ".join([*([values + "."] if values else []), *measures, *(change_words(model, c) for c in policy.changes)])


def _spells(change: Change, horizon: float) -> Iterator[tuple[float, float]]:
    if not change.repeats:
        yield change.start, horizon if change.every else min(change.start + change.length, horizon)
        return
    for i in range(int(change.occurrences(horizon))):
        onset = change.start + i * (change.every or 0.0)
        yield onset, min(onset + change.length, horizon)


def bands(scenario: Scenario, years: float | None = None) -> list[dict[str, Any]]:
    """One shape for all the times at which a change is in force. Seasons too many to tell apart are left out."""
    changes = [change for change in scenario.changes if change.occurrences(years or scenario.horizon) <= _MOST_BANDS]
    spells = [s for change in changes for s in _spells(change, scenario.horizon) if s[0] < scenario.horizon]
    path = "".join(f"M{a:.6g},0L{b:.6g},0L{b:.6g},1L{a:.6g},1Z" for a, b in spells[:_MOST_DRAWN])
    look = {"type": "path", "yref": "paper", "layer": "below", "line": {"width": 0}, "showlegend": True}
    return [look | {"path": path, "fillcolor": "rgba(82,99,111,0.12)", "name": say("Change in force")}] if path else []
