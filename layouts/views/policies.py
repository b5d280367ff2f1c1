"""The Policies view: measures made with a form, their risk, and policies side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.errors import Message
from fishery_core.management.risk import Comparison, Risk
from fishery_core.models import model_named
from fishery_core.scenario.links import ASSESSMENT, DOUBT, LIMITS, RUNS, SEED, YEARLY, changes_between, number_text
from fishery_core.scenario.policy import MAX_COMPARED, Policy
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.uncertainty import DEFAULT_RUNS, DEFAULT_SEED
from layouts.figures import series
from layouts.figures.risk import fan_figure
from layouts.frame import ids
from layouts.frame.elements import (
    Node,
    action,
    card,
    chart,
    choice,
    command,
    entry,
    grid,
    note,
    notice,
    panel,
    tag,
    tools,
)
from layouts.views import measure_forms
from layouts.words import risk as risk_words
from layouts.words.measures import change_words, rule_words
from layouts.words.wording import parameter_title, say, state_title, told

_SLOW = 300  # milliseconds of rest before an ensemble is run
_MOST_LISTED = 30
FORM_OPTIONS = (ids.MEASURE, ids.FORM + "fleet", ids.FORM + "parameter")


def frame(model: Model) -> Node:
    kind = choice(ids.MEASURE, say("Add a measure"), measure_forms.kinds(model))
    return grid(
        card(
            say("Measures"), panel("measures", model.name), kind, panel("form", model.name, FORM_OPTIONS, delay=_SLOW)
        ),
        card(say("With these measures"), panel("timeline", model.name)),
        tag("div.wide", panel("risk", model.name, delay=_SLOW)),
        tag("section.card.wide", _doubts(model)),
    )


def outlook(scenario: Scenario, found: Comparison) -> Node:
    keeping = [
        entry(ids.POLICY_NAME, say("Name"), say("My policy"), long=True),
        command("keep", say("Keep to compare")),
    ]
    return tag(
        "div.stack",
        card(say("What could go wrong?"), risk(found.present), terms=["run", "depleted"]),
        card(
            say("Policies side by side"),
            comparison(scenario, risk_words.by_name(scenario, found.rows)),
            controls=keeping,
            terms=["swing", "precautionary"],
            id="comparison",
        ),
    )


def _doubts(model: Model) -> Node:
    rows = [
        tag(
            "li",
            tag("span", title := parameter_title(model, p.name)),
            entry(DOUBT + p.name, say("Doubt"), number_text(p.doubt), spoken=say("Doubt: {name}", name=title)),
            entry(YEARLY + p.name, say("Yearly"), number_text(p.yearly), spoken=say("Yearly: {name}", name=title)),
        )
        for p in sorted(model.parameters, key=lambda p: not (p.doubt or p.yearly))
        if not any(p.name in (fleet.price, fleet.cost) for fleet in model.fleets) or model.managed_as
    ]
    limits = [entry(LIMITS + s.name, state_title(model, s.name), say("auto")) for s in model.stocks]
    return tag(
        "details",
        tag("summary", say("Limits and uncertainty")),
        tag(
            "div.content",
            tag("h4", say("A stock is depleted below")),
            tools(*limits),
            tag("h4", say("Runs")),
            tools(
                entry(RUNS, say("Number of runs"), str(DEFAULT_RUNS)),
                entry(SEED, say("Seed"), str(DEFAULT_SEED)),
                entry(ASSESSMENT, say("Error in assessing the stock"), "0"),
            ),
            tag("h4", say("Uncertain values")),
            note(say("0.2 means about 20%. Doubt is drawn once for each run, and Yearly anew each year.")),
            tag("ul.rows.spreads", *rows),
        ),
    )


def _becoming(label: str, scenario: Scenario, other: Scenario, style: str = "plain", **props: str) -> Node:
    return action(label, changes_between(scenario, other), style, **props)  # type: ignore[arg-type]


def measures(scenario: Scenario) -> Node:
    model, changes = scenario.model, scenario.changes
    without = [
        (
            rule_words(model, effort, rule),
            replace(scenario, rules={k: v for k, v in scenario.rules.items() if k != effort}),
        )
        for effort, rule in scenario.rules.items()
    ]
    without += [
        (change_words(model, change), replace(scenario, changes=changes[:i] + changes[i + 1 :]))
        for i, change in enumerate(changes[:_MOST_LISTED])
    ]
    rows = [
        tag(
            "li",
            tag("span", words),
            _becoming(say("Remove"), scenario, other, "quiet", aria_label=say("Remove: {measure}", measure=words)),
        )
        for words, other in without
    ]
    remarks = [say("{count} more changes are in force.", count=len(changes) - _MOST_LISTED)] * (
        len(changes) > _MOST_LISTED
    )
    if model.managed_as:
        other = say(model_named(model.managed_as).title)
        remarks.append(say("Nobody sets effort here. For closures, quotas and rules, use the “{tab}” tab.", tab=other))
    listing = (
        tag("ul.rows.measures", *rows) if rows else tag("p", say("No measure is in force. Add one, or try an example."))
    )
    return tag("div.content", listing, *map(note, remarks))


def examples(scenario: Scenario, policies: Sequence[tuple[Message, Policy]]) -> Node:
    buttons = [
        _becoming(told(name), scenario, replace(scenario.under(policy), name=scenario.name))
        for name, policy in policies
    ]
    return tag("div.content", tag("h4", say("Examples")), tools(*buttons))


def timeline(path: Path, unmanaged: Path | None) -> Node:
    parts = [
        chart(
            "managed",
            say("Stocks with these measures"),
            series.stocks_figure(path, unmanaged, other=say("no measures")),
        )
    ]
    if unmanaged is not None:
        effort = chart("managed-effort", say("Effort over time"), series.effort_figure(path))
        parts += [
            note(say("The faint lines are the same fishery with no measures.")),
            tag("details", tag("summary", say("Effort over time")), effort),
        ]
    return tag("div.content.short", *parts)


def risk(found: Risk) -> Node:
    model = found.scenario.model
    tone = {True: "good", False: "bad", None: "info"}[found.precautionary]
    tone = "warn" if found.precautionary and any(stock.relapse for stock in found.stocks.values()) else tone
    fans = [
        chart(f"fan-{s.name}", say("Possible futures of {stock}", stock=say(s.label)), fan_figure(found, s.name))
        for s in model.stocks
    ]
    return tag(
        "div.content",
        notice(" ".join([risk_words.judgement(found), *risk_words.findings(found)]), tone),
        *(notice(told(warning)) for warning in found.warnings),
        tag("div.multiples.short", *fans),
        note(say("The line is the middle run, the dark band holds half of the runs, and the pale band nine in ten.")),
        note(say("The dotted line is the limit. Stocks are shown and judged at the end of each year.")),
        risk_words.risk_table(found) if found.stocks else None,
        note(
            say(
                "From {runs} runs. Under each chance is its sampling error, at 95%.",
                runs=f"{found.scenario.uncertainty.runs:,}",
            )
        ),
    )


def comparison(scenario: Scenario, risks: Mapping[str, Risk]) -> Node:
    kept = scenario.compare
    buttons = []
    if scenario.is_managed and len(kept) < MAX_COMPARED and not any(not (p.changes or p.rules) for p in kept):
        bare = replace(scenario.base.policy, name=say("No measures"))
        buttons.append(_becoming(say("Compare with no measures"), scenario, replace(scenario, compare=(*kept, bare))))
    for i, policy in enumerate(kept):
        used = replace(scenario.under(policy), name=scenario.name)
        dropped = replace(scenario, compare=kept[:i] + kept[i + 1 :])
        use = _becoming(say("Use"), scenario, used, "quiet", aria_label=say("Use {name}", name=policy.name))
        drop = _becoming(say("Remove"), scenario, dropped, "quiet", aria_label=say("Remove {name}", name=policy.name))
        buttons.append(tag("span.badge", policy.name, use, drop))
    if not kept:
        hint = say("Name the present policy and keep it. Then change the sliders or the measures, and see both here.")
        return tag("div.content", tag("p", hint), tools(*buttons))
    same = note(say("Every policy meets the same uncertain values, and the same good and bad years."))
    return tag("div.content", risk_words.comparison_table(list(risks.values()), list(risks)), tools(*buttons), same)
