"""The form that makes a moratorium, a closed season, a shock, a quota or a harvest rule."""

from collections.abc import Mapping
from dataclasses import dataclass

from fishery_core.equations.model import Model
from fishery_core.management.examples import Yardstick
from fishery_core.scenario.scenario import Scenario
from layouts.kit import ids
from layouts.kit.elements import Node, choice, command, component, entry, tag, tools
from layouts.kit.words.measures import months
from layouts.language.wording import parameter_options, say, sentence

ALL_FLEETS = "all"


@dataclass(frozen=True)
class Field:
    """A choice among `options`, or else a number. `usual` is what it holds at first, if anything."""

    name: str
    label: str
    usual: str
    options: Mapping[str, str] | None = None

    @property
    def key(self) -> str:
        return ids.FORM + self.name


def kinds(model: Model) -> dict[str, str]:
    shock = {"shock": say("Shock or other change")}
    if model.managed_as or not model.fleets:
        return shock
    closures = {"season": say("Closed season"), "moratorium": say("Moratorium")}
    return closures | {"quota": say("Quota"), "rule": say("Harvest rule")} | shock


def subject(model: Model, kind: str) -> Field:
    """The first field, which says what the measure applies to."""
    if kind == "shock":
        return Field("parameter", say("What changes"), next(iter(parameter_options(model))), parameter_options(model))
    fleets = {fleet.effort: sentence(fleet.label) for fleet in model.fleets}
    if kind in ("season", "moratorium") and len(fleets) > 1:
        fleets = {ALL_FLEETS: say("All fleets")} | fleets
    return Field("fleet", say("Fleet"), next(iter(fleets)), fleets)


def details(scenario: Scenario, kind: str, chosen: str, scales: Mapping[str, Yardstick]) -> list[Field]:
    years = [Field("from", say("From year"), "10"), Field("until", say("Until year"), "15")]
    if kind == "season":
        names = {str(i): month for i, month in enumerate(months(), 1)}
        return [Field("first", say("First month"), "4", names), Field("last", say("Last month"), "6", names)]
    if kind == "moratorium":
        return years
    if kind == "shock":
        ends = Field("ends", say("Then"), "1", {"1": say("It returns"), "0": say("It stays for good")})
        return [Field("value", say("New value"), f"{scenario.parameters[chosen] / 2:g}"), *years, ends]
    scale = scales[chosen]
    if kind == "quota":
        most = Field("max_effort", say("Most effort"), "")
        return [Field("catch", say("Catch a year"), f"{0.7 * scale.catch:g}"), most]
    return [
        Field("effort", say("Full effort"), f"{scale.effort:g}"),
        Field("trigger", say("Cut back below"), f"{scale.stock:g}"),
        Field("limit", say("Close below"), f"{0.4 * scale.stock:g}"),
    ]


def form(kind: str, fields: list[Field]) -> Node:
    meaning = {
        "season": say("No fishing in these months, every year."),
        "moratorium": say("No fishing from the first year, up to but not including the second. Today is year 0."),
        "shock": say("One value changes, for a while or for good. Years count from 0, which is today."),
        "quota": say(
            "The fleet fishes just hard enough to land its quota, but never harder than the most effort. "
            "Left empty, that is enough to land it from a stock at its limit."
        ),
        "rule": say("At the start of each year the stock sets that year's effort, which falls as the stock does."),
    }[kind]
    controls = [
        choice(field.key, field.label, field.options, field.usual)
        if field.options
        else entry(field.key, field.label, field.usual or say("auto"))
        for field in fields
    ]
    return tag(
        "div.content",
        tools(
            *controls,
            command("add-measure", say("Add"), "primary"),
            component("Hint", label=say("About this measure"), lines=[meaning]),
        ),
    )
