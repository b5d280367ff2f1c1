"""The measures in force, each with the sliders that adjust it and the button that tunes it."""

from collections.abc import Mapping
from dataclasses import replace

from fishery_core.equations.model import Fleet, Span
from fishery_core.models import model_named
from fishery_core.scenario.links import changes_between
from fishery_core.scenario.policy import Change, Quota, Rule
from fishery_core.scenario.scenario import Scenario
from layouts.kit import ids
from layouts.kit.controls import scale_of
from layouts.kit.elements import Child, Node, action, command, component, note, tag, tools
from layouts.kit.words.measures import change_words, is_season, open_part, rule_words
from layouts.language.wording import number, parameter_title, say, sentence, symbol

_MOST_LISTED = 30
_MOST_ADJUSTED = 8


def measures(scenario: Scenario, unfished: Mapping[str, float], quotas: Mapping[str, float]) -> Node:
    """`unfished` gives the scale of each stock, and `quotas` that of each fleet's catch."""
    model, changes = scenario.model, scenario.changes
    fleets = [] if model.managed_as else model.fleets
    rows = [_change_row(scenario, i) for i in range(min(len(changes), _MOST_LISTED))]
    for fleet in fleets:
        if rule := scenario.rules.get(fleet.effort):
            stock = unfished.get(fleet.stock) or 2 * scenario.initial[fleet.stock] or 1.0
            rows.append(_rule_row(scenario, fleet, rule, stock, quotas[fleet.effort] or 1.0))
    rows += [_effort_row(scenario, fleet) for fleet in fleets if fleet.effort not in scenario.rules]
    remarks = []
    if len(changes) > _MOST_LISTED:
        remarks.append(say("{count} more changes are in force.", count=len(changes) - _MOST_LISTED))
    if model.managed_as:
        other = say(model_named(model.managed_as).title)
        remarks.append(say("Nobody sets effort here. For closures, quotas and rules, use the “{tab}” tab.", tab=other))
    has_moved = any(effort != scenario.parameters[name] for name, effort in scenario.baseline.items())
    rebased = changes_between(scenario, replace(scenario, baseline={}))
    rebase = tools(action(say("Compare with these efforts as today's"), rebased, "quiet")) if has_moved else None
    return tag("div.content", tag("ul.measures", *rows) if rows else None, rebase, *map(note, remarks))


def _row(words: str, buttons: list[Child], sliders: list[Node]) -> Node:
    return tag("li", tag("span", words), tools(*buttons), tag("div.dials", *sliders) if sliders else None)


def _remove(scenario: Scenario, without: Scenario, words: str) -> Node:
    if not without.is_managed and without.today.parameters == without.parameters:
        without = replace(without, baseline={})
    spoken = say("Remove: {measure}", measure=words)
    return action(
        say("Remove"), changes_between(scenario, without), "quiet", aria_label=spoken, data_focus=ids.MEASURES
    )


def _tune(fleet: Fleet, place: str, label: str = "") -> Node:
    return command(
        "tune",
        label or say("Find the best"),
        id=f"tune-{place}-{fleet.effort}",
        query={ids.TUNED: fleet.effort},
        tied=True,
        title=say("The greatest catch for the {fleet} that is still green", fleet=say(fleet.label)),
    )


def _dial(key: str, place: str | int, field: str, label: str, scale: dict[str, object], **more: object) -> Node:
    return component(
        "MeasureSlider",
        id=f"{key}-{place}-{field}",
        name=key,
        place=place,
        field=field,
        label=label,
        scale=scale,
        **more,
    )


def _effort_row(scenario: Scenario, fleet: Fleet) -> Node:
    effort = number(scenario.parameters[fleet.effort], 4)
    words = sentence("{fleet}: constant effort of {effort}.", fleet=say(fleet.label), effort=effort)
    return _row(words, [_tune(fleet, "effort")], [])


def _rule_row(scenario: Scenario, fleet: Fleet, rule: Rule, stock: float, quota: float) -> Node:
    efforts, stocks = scenario.model.parameter(fleet.effort).span, Span(0, float(f"{stock:.2g}"))
    if isinstance(rule, Quota):
        fields = {
            "catch": (say("Catch a year"), Span(0, float(f"{quota:.2g}"))),
            "max_effort": (say("Most effort"), efforts),
        }
    else:
        fields = {
            "effort": (say("Full effort"), efforts),
            "trigger": (say("Cut back below"), stocks),
            "limit": (say("Close below"), stocks),
        }
    words = rule_words(scenario.model, fleet.effort, rule, scenario.changes)
    without = replace(scenario, rules={k: v for k, v in scenario.rules.items() if k != fleet.effort})
    more: dict[str, dict[str, object]] = {
        "max_effort": {"marks": ids.TYPED_CAP + fleet.effort},
        "catch": {"factor": open_part(scenario.changes, fleet.effort)},
    }
    dials = [
        _dial("rules", fleet.effort, field, label, scale_of(span), **more.get(field, {}))
        for field, (label, span) in fields.items()
    ]
    return _row(words, [_tune(fleet, "rule"), _remove(scenario, without, words)], dials)


def _change_row(scenario: Scenario, place: int) -> Node:
    model, changes = scenario.model, scenario.changes
    change, without = changes[place], replace(scenario, changes=changes[:place] + changes[place + 1 :])
    words = change_words(model, change)
    closed = [f for f in model.fleets if change.parameters.get(f.effort) == 0 and f.effort not in scenario.rules]
    buttons: list[Child] = [
        _tune(fleet, str(place), say("Find the best {effort}", effort=symbol(fleet.effort))) for fleet in closed
    ]
    dials = _change_dials(scenario, place, change) if place < _MOST_ADJUSTED else []
    return _row(words, [*buttons, _remove(scenario, without, words)], dials)


def _change_dials(scenario: Scenario, place: int, change: Change) -> list[Node]:
    def whole(low: int, high: float, *, closed: bool = False) -> dict[str, object]:
        return scale_of(Span(low, max(round(high), low + 1)), closed=closed) | {"step": 1}

    if is_season(scenario.model, change):
        return [
            _dial("changes", place, "from", say("First month"), whole(1, 12, closed=True), factor=12, offset=1),
            _dial("changes", place, "length", say("Months closed"), whole(1, 11, closed=True), factor=12),
        ]
    dials = [_dial("changes", place, "from", say("From year"), whole(0, scenario.horizon - 1))]
    if change.until is not None:
        dials.append(_dial("changes", place, "length", say("Years it lasts"), whole(1, scenario.horizon)))
    efforts = [fleet.effort for fleet in scenario.model.fleets]
    for name, value in change.parameters.items():
        if value or name not in efforts:
            parameter = scenario.model.parameter(name)
            scale = scale_of(parameter.span, closed=parameter.domain.is_share)
            dials.append(_dial("changes", place, name, parameter_title(scenario.model, name), scale, parameter=True))
    return dials
