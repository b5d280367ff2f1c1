"""The briefing: one page of HTML, with no script and no outside file, that prints on two or three A4 sheets."""

import datetime
import math
from html import escape
from pathlib import Path

from fishery_core.assessment.fitting import Fit
from fishery_core.dossier import Dossier
from fishery_core.dynamics.paths import sketch
from fishery_core.links import link_to
from fishery_core.scenario import Scenario
from layouts import fits
from layouts import risk as risk_words
from layouts.elements import Child, Node, chart, explained, note, table, tag
from layouts.exports.static import html_of
from layouts.figures import assessment, series
from layouts.figures.risk import fan_figure
from layouts.margins import margin_lines
from layouts.measures import policy_words
from layouts.verdict import verdict_of
from layouts.views.about import assumptions, origins_note, value_rows, values_table
from layouts.views.harvest import targets_table
from layouts.wording import LANGUAGE, model_title, number, parameter_title, say, state_title, told

_STYLE = Path(__file__).with_name("briefing.css")
_LONGEST_SHOWN = 900  # characters of a link


def briefing(dossier: Dossier, site: str, today: datetime.date) -> str:
    scenario, path = dossier.analysis.scenario, dossier.analysis.path
    model, verdict = scenario.model, verdict_of(dossier.analysis)
    title, link = scenario.name or model_title(model), link_to(scenario, site)
    base = note(say("These are for the base values, with no measures.")) if scenario.is_managed else None
    charts = [
        chart("stocks", say("Stocks over time"), series.stocks_figure(path)),
        chart("catch", say("Catch and rent"), series.catch_figure(path)),
    ]
    margins = [
        [parameter_title(model, name), number(scenario.parameters[name], 4), words]
        for name, words in margin_lines(scenario, dossier.margins)
    ]
    shown_link = link if len(link) <= _LONGEST_SHOWN else say("This link is too long to print. Open it from the file.")
    body = tag(
        "main",
        tag("h1", title),
        note(say("Fishery Dashboard briefing · {model} · {date}", model=model_title(model), date=today.isoformat())),
        tag(f"p.verdict.{verdict.tone}", tag("strong", verdict.headline), " " + " ".join(verdict.details)),
        _records_verdict(dossier),
        _section(
            say("Where the fishery is heading"),
            tag("p", policy_words(model, scenario.policy)),
            tag("div.pair", *charts),
        ),
        _section(
            say("How far is the edge?"), table("", [say("Control"), say("Now"), say("Margin")], margins, [1]), base
        ),
        _section(
            say("What should be caught?"),
            targets_table(model, dossier.present, dossier.targets),
            base,
            _explained("msy", "mey", "open access", "rent"),
        ),
        _policies(dossier),
        _fit(dossier),
        _section(say("Values, and where they come from"), _values(scenario), origins_note()),
        _section(
            say("Limits of the model"), assumptions(model), note(say("Source: {source}", source=say(model.source)))
        ),
        _section(say("To see this again"), tag("p", tag("a", shown_link, href=link))),
    )
    return (
        f'<!DOCTYPE html><html lang="{LANGUAGE}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE.read_text(encoding='utf-8')}</style></head>"
        f"<body>{html_of(body)}</body></html>\n"
    )


def _records_verdict(dossier: Dossier) -> Child:
    """The records may say one thing and the sliders another, and a reader must not mistake which is which."""
    fit, scenario = dossier.fit, dossier.analysis.scenario
    if not isinstance(fit, Fit):
        return None
    roles, lines = scenario.model.fitted, [fits.fit_words(fit)]
    if roles is None or not math.isclose(scenario.parameters[roles.capacity], fit.estimates["K"], rel_tol=1e-3):
        lines.append(
            say("Only the section on the fit rests on the records. The rest uses the dashboard's other values.")
        )
    return tag("p.verdict.unknown", tag("strong", say("From your records.")), " " + " ".join(lines))


def _section(title: str, *body: Child) -> Node:
    return tag("section", tag("h2", title), *body)


def _explained(*terms: str) -> Node:
    return tag("div.note", explained(terms))


def _policies(dossier: Dossier) -> Node:
    scenario, title = dossier.analysis.scenario, say("What could go wrong?")
    if dossier.no_risks:
        return _section(title, tag("p", told(dossier.no_risks)))
    risks = risk_words.by_name(scenario, dossier.risks)
    own = next(risk for risk in dossier.risks if risk.scenario.policy.same_as(scenario.policy))
    stock = risk_words.worst_stock(own)
    fan = chart(
        "fan",
        say("{stock}, under the present policy", stock=state_title(scenario.model, stock)),
        fan_figure(own, stock),
    )
    runs = say("From {runs} runs, the same for every policy.", runs=f"{scenario.uncertainty.runs:,}")
    words = [
        tag("p", line) for line in (risk_words.judgement(own), *risk_words.findings(own), *map(told, own.warnings))
    ]
    return _section(
        title,
        tag("div.pair", tag("div", *words, note(runs), _explained("run", "depleted", "swing")), fan),
        risk_words.comparison_table(list(risks.values()), list(risks)),
    )


def _fit(dossier: Dossier) -> Child:
    fit, title = dossier.fit, say("The fit to your records")
    if fit is None:
        return None
    if isinstance(fit, Fit):
        drawn = chart("fit", say("The fit over the data"), assessment.fit_figure(fit))
        advice = fits.projection_table(fit, dossier.advice) if dossier.advice else None
        halves = tag("div", fits.estimates_table(fit), fits.checks_list(fit)), tag("div", drawn, advice)
        return _section(
            title,
            tag("div.pair", *halves),
            note(say("The link below does not carry the records.")),
        )
    drawn = chart("fit", say("The path and the observations"), assessment.calibration_figure(fit, sketch(fit.scenario)))
    words = tag("p", " ".join([fits.calibration_words(fit), *map(told, fit.warnings)]))
    return _section(
        title, tag("div.pair", tag("div", words, fits.calibration_table(fit) if fit.estimates else None), drawn)
    )


def _values(scenario: Scenario) -> Node:
    rows = value_rows(scenario)
    half = -(-len(rows) // 2)
    return tag("div.pair.values", values_table(rows[:half]), values_table(rows[half:]))
