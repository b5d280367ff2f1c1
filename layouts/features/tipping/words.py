"""Margins in words, and as the ladders that the sliders and the bars draw."""

from collections.abc import Mapping

from fishery_core.dynamics.fate.standing import Rung
from fishery_core.equations.model import Model
from fishery_core.findings.judgement import Judgement
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.margins import TROUBLE, Ladder, Margin, nearest_slider
from layouts.kit.elements import Node, component
from layouts.kit.words.rungs import rung_name
from layouts.language.wording import (
    capitalised,
    listed,
    number,
    parameter_phrase,
    parameter_title,
    say,
    sentence,
    stocks_named,
    symbol,
)


def margin_words(model: Model, margin: Margin, *, named: bool = True) -> str:
    """Where the parameter has just been `named`, its symbol will do."""
    parameter = parameter_phrase(model, margin.parameter) if named else symbol(margin.parameter)
    gaps = {"parameter": parameter, "value": margin.value}
    move = (
        say("{parameter} passes {value}", **gaps) if margin.rising else say("{parameter} falls below {value}", **gaps)
    )
    template = {
        "depleted": say("{stocks} are depleted if {move}."),
        "lost": say("{stocks} collapse if {move}."),
        "crashing": say("{stocks} crash in cycles if {move}."),
        "cycles": say("The stocks begin a harmless cycle if {move}."),
        "recovers": say("{stocks} can recover if {move}."),
        "start decides": say("The start decides if {move}."),
        "safe": say("It is safe if {move}."),
        "unknown": say("The dashboard cannot tell what happens if {move}."),
    }[margin.event]
    event = capitalised(template.format(stocks=stocks_named(model, margin.stocks) if margin.stocks else "", move=move))
    return f"{event} {_way_back(margin)}" if margin.event == "lost" and margin.jumps else event


def _way_back(margin: Margin) -> str:
    if margin.way_back is None:
        return say("Moving this slider back will not bring them back.")
    if margin.rising:
        return say("To recover, it must then fall below {value}.", value=margin.way_back)
    return say("To recover, it must then rise above {value}.", value=margin.way_back)


def slider_sentence(scenario: Scenario, name: str, ladder: Ladder) -> str:
    """What matters most about one slider: the way back to safety, or else the nearest trouble."""
    model, margin = scenario.model, ladder.first("safe") or ladder.first("recovers")
    margin = margin or ladder.first(*TROUBLE) or ladder.first("start decides", "unknown", "cycles")
    if margin is None:
        return _calm(scenario, name, ladder)
    doubt = ladder.first("start decides", rising=margin.rising)
    sooner = doubt and doubt.distance < margin.distance and not (margin.event == "lost" and margin.jumps)
    lines = [_beside_the_peak(model, ladder, margin) or margin_words(model, margin)]
    return " ".join(
        [*lines, *([say("The start decides from {value}.", value=doubt.value)] if doubt and sooner else [])]
    )


def _beside_the_peak(model: Model, ladder: Ladder, margin: Margin) -> str:
    """For an effort that depletes its own stock. A peak that is not safe is no advice, and is left unsaid."""
    own, peak = tuple(f.stock for f in model.fleets if f.effort == margin.parameter), ladder.peaks.get("msy")
    if peak is None or ladder.rung_at(peak) is not Rung.SAFE:
        return ""
    if (margin.event, margin.stocks, margin.rising) != ("depleted", own, True):
        return ""
    gaps = {"stocks": stocks_named(model, own), "peak": peak, "value": margin.value}
    return sentence("{stocks} give most at an effort of {peak}, and are depleted past {value}.", **gaps)


def _calm(scenario: Scenario, name: str, ladder: Ladder) -> str:
    span = scenario.reach(name)
    gaps = {"parameter": parameter_phrase(scenario.model, name), "low": float(span.low), "high": float(span.high)}
    if all(band.rung is Rung.SAFE for band in ladder.bands):
        return say("It stays safe with {parameter} anywhere from {low} to {high}.", **gaps)
    if all(band.rung is Rung.UNKNOWN for band in ladder.bands):
        return say("The dashboard cannot tell what moving {parameter} would do.", **gaps)
    return say("Moving {parameter} alone does not make it safe.", **gaps)


def ladder_words(scenario: Scenario, name: str, ladder: Ladder) -> str:
    """All that lies ahead of one slider, in both directions."""
    lines = [margin_words(scenario.model, margin, named=False) for margin in ladder.margins]
    return " ".join(lines) or _calm(scenario, name, ladder)


def margin_news(judgement: Judgement, ladders: Mapping[str, Ladder]) -> Node:
    """Hands the verdict its second sentence, and the sliders and bars their ladders.

    These are muted if they leave out measures, stocks that are absent from the start, or a stock's limit.
    """
    scenario, absent = judgement.scenario, judgement.analysis.absent
    levers = {name: ladder for name, ladder in ladders.items() if name in scenario.model.levers}
    sentences = {name: slider_sentence(scenario, name, ladder) for name, ladder in ladders.items()}
    left_out = [say("measures")] * scenario.is_managed + [
        say(s.label) for s in scenario.model.stocks if s.name in absent
    ]
    left_out += [say("limits")] * bool(judgement.without_limit)
    muted = say("without {what}", what=listed(left_out)) if left_out else None
    if muted:
        sentences = {name: capitalised(f"{muted}: {text}") for name, text in sentences.items()}
    rungs = sorted({band.rung for ladder in levers.values() for band in ladder.bands})
    return component(
        "MarginNews",
        news={
            "sentences": sentences,
            "ladders": {name: _drawn(scenario, name, ladder) for name, ladder in levers.items()},
            "key": [(rung.name.lower(), rung_name(rung)) for rung in rungs],
            "muted": muted,
            "nearest": nearest_slider(scenario, levers),
        },
    )


def _drawn(scenario: Scenario, name: str, ladder: Ladder) -> dict[str, object]:
    peaks = {"mey": say("MEY"), "msy": say("MSY")}
    return {
        "title": parameter_title(scenario.model, name),
        "now": (scenario.parameters[name], number(scenario.parameters[name], 4)),
        "bands": [(band.low, band.high, band.rung.name.lower(), number(band.low)) for band in ladder.bands],
        "peaks": [(kind, value, peaks[kind], number(value)) for kind, value in ladder.peaks.items()],
        "words": ladder_words(scenario, name, ladder),
    }
