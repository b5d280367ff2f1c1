"""The briefing: one page of HTML, with no script and no outside file, that prints on two or three A4 sheets."""

import datetime

from fishery_core.equations.model import Model
from fishery_core.findings.briefing_contents import BriefingContents
from fishery_core.scenario.links import link_to
from fishery_core.scenario.scenario import Scenario
from layouts.documents.html import page_of
from layouts.documents.parts import section
from layouts.features.about.view import assumptions, origins_note, value_rows, values_table
from layouts.features.briefing.records import fit_section, records_verdict
from layouts.features.editor.typeset import model_equations
from layouts.features.harvest.view import targets_table
from layouts.features.policies import words as risk_words
from layouts.features.policies.fans import fan_figure
from layouts.features.policies.payoff import payoff_table, terms_note
from layouts.features.tipping.words import ladder_words
from layouts.kit.charts import series
from layouts.kit.charts.story import story_figure
from layouts.kit.elements import Child, Node, chart, component, explained, note, table, tag
from layouts.kit.words.measures import policy_words
from layouts.kit.words.verdict import verdict_of, whence_words
from layouts.language.wording import model_title, number, parameter_title, say, speaking_of, state_title, symbol, told

_LONGEST_SHOWN = 900  # characters of a link


def briefing(contents: BriefingContents, site: str, today: datetime.date) -> str:
    with speaking_of(contents.analysis.scenario.assessed):
        return _briefing(contents, site, today)


def _briefing(contents: BriefingContents, site: str, today: datetime.date) -> str:
    scenario, path = contents.analysis.scenario, contents.analysis.path
    model, verdict = scenario.model, verdict_of(contents.judgement)
    title, link = (
        scenario.name or (scenario.assessed and scenario.assessed.name) or model_title(model),
        link_to(scenario, site),
    )
    base = note(say("These are for the base values, with no measures.")) if scenario.is_managed else None
    charts = [
        chart(
            "stocks",
            say("Stocks over time"),
            story_figure(path, contents.judgement.limits, None, "", scenario.horizon, log=False),
        ),
        chart("catch", say("Catch and rent"), series.catch_figure(path)) if model.fleets else None,
    ]
    margins = [
        [parameter_title(model, name), number(scenario.parameters[name], 4), ladder_words(scenario, name, ladder)]
        for name, ladder in contents.margins.items()
    ]
    shown_link = link if len(link) <= _LONGEST_SHOWN else say("This link is too long to print. Open it from the file.")
    body = tag(
        "main",
        tag("h1", title),
        note(say("Fishery Dashboard briefing · {model} · {date}", model=model_title(model), date=today.isoformat())),
        tag(f"p.verdict.{verdict.tone}", tag("strong", verdict.headline), " " + " ".join(verdict.whole)),
        _risk_warning(contents),
        tag("p", whence_words(scenario.assessed)) if scenario.assessed else None,
        records_verdict(contents),
        section(
            say("Where the fishery is heading"),
            tag("p", policy_words(model, scenario.policy)),
            tag("div.pair", *charts),
        ),
        section(say("How far is the edge?"), table("", [say("Control"), say("Now"), say("Margin")], margins, [1]), base)
        if margins
        else None,
        section(
            say("What should be caught?"),
            targets_table(scenario, contents.options),
            base,
            _explained("msy", "mey", "discounted", "present value", "open access", "rent"),
        )
        if model.fleets
        else None,
        _policies(contents),
        section(say("Does it pay?"), payoff_table(scenario, contents.payoffs), terms_note(scenario))
        if len(contents.payoffs) > 1
        else None,
        fit_section(contents),
        _equations(model) if model.typed else None,
        section(say("Values, and where they come from"), _values(scenario), origins_note()),
        section(
            say("Limits of the model"), assumptions(model), note(say("Source: {source}", source=say(model.source)))
        ),
        section(say("To see this again"), tag("p", tag("a", shown_link, href=link))),
    )
    return page_of(title, body)


def _risk_warning(contents: BriefingContents) -> Child:
    present = contents.policies.present if contents.policies else None
    if present is None or not (lead := risk_words.despite_the_verdict(present)):
        return None
    return tag("p.verdict.warn", tag("strong", lead), " " + risk_words.policy_verdict(present)[1])


def _explained(*terms: str) -> Node:
    return tag("div.note", explained(terms))


def _policies(contents: BriefingContents) -> Node:
    scenario, title = contents.analysis.scenario, say("What could go wrong?")
    if (found := contents.policies) is None:
        return section(title, tag("p", told(contents.no_risks) if contents.no_risks else ""))
    own, (headline, reason) = found.present.risk, risk_words.policy_verdict(found.present)
    stock = risk_words.worst_stock(own)
    fan = chart(
        "fan",
        say("{stock}, under the present policy", stock=state_title(scenario.model, stock)),
        fan_figure(own, stock),
    )
    runs = say("From {runs} runs, the same for every policy.", runs=f"{scenario.uncertainty.runs:,}")
    lines = [f"{headline}. {reason}", risk_words.cause(found), *risk_words.findings(own), *risk_words.cautions(own)]
    words = [tag("p", line) for line in lines if line]
    return section(
        title,
        tag("div.pair", tag("div", *words, note(runs), _explained("run", "risk", "depleted", "swing")), fan),
        risk_words.comparison_table(found, risk_words.policy_names(scenario), described=True),
    )


def _equations(model: Model) -> Node:
    """A typed model has no paper in which to look them up."""
    typeset = [component("Maths", tree=equation) for equation in model_equations(model)]
    key = "; ".join(f"{symbol(state.name)}: {state.label}" for state in model.states)
    return section(say("Equations"), tag("div.equations", *typeset), note(key))


def _values(scenario: Scenario) -> Node:
    rows = value_rows(scenario)
    half = -(-len(rows) // 2)
    return tag("div.pair.values", values_table(rows[:half]), values_table(rows[half:]))
