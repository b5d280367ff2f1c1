"""The Policies view: measures made with a form, their risk, and policies side by side."""

from collections.abc import Sequence
from dataclasses import replace

from fishery_core.dynamics.paths.path import Path
from fishery_core.dynamics.paths.yearly import YearlyTotals
from fishery_core.equations.model import Model
from fishery_core.errors import Message
from fishery_core.findings.policy_comparison import PolicyComparison
from fishery_core.management.risk import Risk
from fishery_core.scenario.links import ASSESSMENT, DOUBT, LIMITS, RUNS, SEED, YEARLY, changes_between, number_text
from fishery_core.scenario.policy import Policy
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.uncertainty import DEFAULT_RUNS, DEFAULT_SEED
from layouts.features.policies import figures, measure_forms
from layouts.features.policies import words as risk_words
from layouts.features.policies.fans import fan_figure
from layouts.kit import ids
from layouts.kit.elements import (
    Node,
    action,
    card,
    chart,
    choice,
    command,
    component,
    entry,
    note,
    notice,
    panel,
    tag,
    tools,
)
from layouts.kit.words.measures import policy_words
from layouts.language.wording import parameter_title, say, state_title, told

_SLOW = 300  # milliseconds of rest before an ensemble is run
FORM_OPTIONS = (ids.MEASURE, ids.FORM + "fleet", ids.FORM + "parameter")


def frame(model: Model) -> Node:
    if not model.parameters:
        return notice(say("This model has no parameter for a policy to change."), "info")
    kind = choice(ids.MEASURE, say("Add a measure"), measure_forms.kinds(model))
    stocks = {"": say("Nearest its limit")} | {stock.name: state_title(model, stock.name) for stock in model.stocks}
    keeping = tag(
        "div.sheet",
        entry(ids.POLICY_NAME, say("Name"), say("My policy"), long=True, submits=True),
        command("keep", say("Keep to compare"), "primary"),
    )
    comparison = card(
        say("Policies side by side"),
        tag(
            "div.compared", panel("timeline", model.name, [ids.COMPARED_STOCK]), panel("risk", model.name, delay=_SLOW)
        ),
        controls=[
            choice(ids.COMPARED_STOCK, say("Stock"), stocks) if len(model.stocks) > 1 else None,
            tag("details.menu", tag("summary", say("Keep this policy")), keeping),
        ],
        reading=say(
            "The lines are the paths with no uncertainty. For the table, every policy meets the same uncertain "
            "values and the same good and bad years. Under each risk is its sampling error, at 95%."
        ),
        terms=["risk", "precautionary", "depleted", "run", "swing"],
        id="comparison",
    )
    form = panel("form", model.name, FORM_OPTIONS, delay=_SLOW)
    return tag(
        "div.stack",
        component("Skip", to=ids.MEASURES, label=say("Skip to the measures")),
        comparison,
        card(
            say("Measures"), panel("measures", model.name), tag("div.adding", kind, form), id=ids.MEASURES, tabIndex=-1
        ),
        panel("payoff", model.name, delay=_SLOW),
        tag("section.card", _doubts(model)),
    )


def timeline(
    scenario: Scenario, paths: Sequence[Path], totals: Sequence[YearlyTotals | None], stock: str, limit: float | None
) -> Node:
    names = risk_words.policy_names(scenario)
    items = [
        tag(
            "li",
            tag("i", style={"background": shade}),
            tag("span", name, title=policy_words(path.scenario.model, path.scenario.policy)),
            *buttons,
        )
        for name, shade, path, buttons in zip(
            names,
            figures.shades([path.scenario for path in paths]),
            paths,
            _kept_buttons(scenario, len(names)),
            strict=False,
        )
    ]
    return tag(
        "div.content",
        tag("ul.key", *items),
        chart(
            "managed", say("Stocks under each policy"), figures.stocks_figure(paths, names, stock, limit), eager=True
        ),
        chart("catches", say("Catch under each policy"), figures.catches_figure(paths, totals, names)),
    )


def _kept_buttons(scenario: Scenario, count: int) -> list[list[Node]]:
    """For each policy that is compared. Only those that were kept can be used or removed."""
    kept = scenario.compare
    buttons: list[list[Node]] = [[] for _ in range(count - len(kept))]
    for i, policy in enumerate(kept):
        used = replace(scenario.anchored().under(policy), name=scenario.name)
        dropped = replace(scenario, compare=kept[:i] + kept[i + 1 :])
        spoken = say("Remove {name}", name=policy.name)
        use = _becoming(say("Use"), scenario, used, "quiet", aria_label=say("Use {name}", name=policy.name))
        buttons.append(
            [use, _becoming(say("Remove"), scenario, dropped, "quiet", aria_label=spoken, data_focus=ids.RESULTS)]
        )
    return buttons


def outlook(scenario: Scenario, found: PolicyComparison) -> Node:
    names, present = risk_words.policy_names(scenario), found.present.risk
    trade_off = figures.trade_off_figure([row.risk for row in found.rows], names)
    remarks = [line for line in (risk_words.cause(found), *risk_words.cautions(present)) if line]
    return tag(
        "div.content",
        component("RiskNews", text=risk_words.despite_the_verdict(found.present)),
        chart("trade-off", say("Catch against risk"), trade_off),
        tag("div.content.beneath", risk_words.comparison_table(found, names), *map(notice, remarks), _futures(present)),
    )


def _futures(found: Risk) -> Node:
    fans = [
        chart(f"fan-{s.name}", say("Possible futures of {stock}", stock=say(s.label)), fan_figure(found, s.name))
        for s in found.scenario.model.stocks
    ]
    reading = say(
        "Of {runs} runs, the line is the middle one, the dark band holds half, and the pale band nine in ten. "
        "The dotted line is the limit.",
        runs=f"{found.scenario.uncertainty.runs:,}",
    )
    body = tag(
        "div.content",
        tag("div.multiples.short", *fans),
        note(reading),
        *(tag("p", line) for line in risk_words.findings(found)),
        risk_words.risk_table(found) if found.stocks else None,
    )
    return tag("details", tag("summary", say("What could go wrong?")), body, id="futures")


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


def examples(scenario: Scenario, policies: Sequence[tuple[Message, Policy]]) -> Node:
    buttons = [
        _becoming(told(name), scenario, replace(scenario.anchored().under(policy), name=scenario.name))
        for name, policy in policies
    ]
    return tag("details", tag("summary", say("Examples")), tools(*buttons))
