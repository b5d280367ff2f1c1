"""Margins in words, and as the shading of the sliders."""

from fishery_core.equations.model import Model
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.margins import Margin, Margins
from layouts.frame.elements import Node, component, tag
from layouts.words.equilibria import company
from layouts.words.wording import number, parameter_phrase, parameter_title, say, sentence, stocks_named


def margin_words(model: Model, margin: Margin) -> str:
    gaps = {"parameter": parameter_phrase(model, margin.parameter), "value": margin.point.value}
    up = margin.rising
    if margin.lost:
        gaps["stocks"] = stocks_named(model, margin.lost)
        if not up:
            event = sentence("{stocks} collapse if {parameter} falls below {value}.", **gaps)
        else:
            event = sentence("{stocks} collapse if {parameter} passes {value}.", **gaps)
        return f"{event} {_way_back(margin)}".strip()
    if margin.gained:
        gaps["stocks"] = stocks_named(model, margin.gained)
        if up:
            return sentence("Once lost, {stocks} can recover if {parameter} passes {value}.", **gaps)
        return sentence("Once lost, {stocks} can recover if {parameter} falls below {value}.", **gaps)
    if margin.after is None and margin.point.kind == "hopf":
        if up:
            return say("The stocks begin to cycle if {parameter} passes {value}.", **gaps)
        return say("The stocks begin to cycle if {parameter} falls below {value}.", **gaps)
    if margin.after is None:
        if up:
            return say("No stable state is left if {parameter} passes {value}.", **gaps)
        return say("No stable state is left if {parameter} falls below {value}.", **gaps)
    gaps["state"] = company(model, [name for name, level in margin.after.items() if level > 0])
    if not margin.from_stable:
        if up:
            return say("The stocks can settle (“{state}”) if {parameter} passes {value}.", **gaps)
        return say("The stocks can settle (“{state}”) if {parameter} falls below {value}.", **gaps)
    if up:
        return say("The fishery moves to another state (“{state}”) if {parameter} passes {value}.", **gaps)
    return say("The fishery moves to another state (“{state}”) if {parameter} falls below {value}.", **gaps)


def _way_back(margin: Margin) -> str:
    if not margin.jumps:
        return ""
    if margin.way_back is None:
        return say("Moving this slider back will not bring them back.")
    if margin.rising:
        return say("To recover, it must then fall below {value}.", value=margin.way_back)
    return say("To recover, it must then rise above {value}.", value=margin.way_back)


def _without_margins(found: Margins) -> str | None:
    if found.resting == "neutral":
        return say("The present state is on the very edge of stability, so it has no margin.")
    return say("The present state is unstable, so it has no margin.") if found.resting == "unstable" else None


def nearest_words(model: Model, found: Margins) -> str:
    if found.nearest is None:
        return _without_margins(found) or say("No management slider, moved alone, changes this outcome.")
    return margin_words(model, found.nearest)


def nearest_margin(scenario: Scenario, found: Margins) -> Node:
    """Hands the verdict its last line, and the sliders their shading."""
    tracks = {name: [(part.low, part.high, part.prospect) for part in parts] for name, parts in found.tracks.items()}
    text = nearest_words(scenario.model, found)
    text = say("With no measures: {margin}", margin=text) if scenario.is_managed else text
    rows = [
        {
            "name": name,
            "title": parameter_title(scenario.model, name),
            "now": say("now {value}", value=number(scenario.parameters[name], 4)),
            "words": words,
        }
        for name, words in margin_lines(scenario, found)
    ]
    nearest = found.nearest and found.nearest.parameter
    return component("MarginNews", text=text, tracks=tracks, rows=rows, nearest=nearest)


def track_key() -> Node:
    meanings = {
        "persist": say("all persist"),
        "start decides": say("start decides"),
        "loss": say("a stock is lost"),
        "restless": say("nothing stable"),
    }
    return tag("p.track-key", *(tag("span", tag("i", data_prospect=key), text) for key, text in meanings.items()))


def margin_lines(scenario: Scenario, found: Margins) -> list[tuple[str, str]]:
    """For each management parameter, its name and what lies ahead of it in both directions."""
    lines = []
    for name in found.tracks:
        span = scenario.reach(name)
        words = [margin_words(scenario.model, margin) for margin in found.margins if margin.parameter == name]
        calm = say("No value from {low} to {high} changes the outcome.", low=float(span.low), high=float(span.high))
        if found.resting is None:
            calm = say("No stable state appears from {low} to {high}.", low=float(span.low), high=float(span.high))
        lines.append((name, " ".join(words) or _without_margins(found) or calm))
    return lines
