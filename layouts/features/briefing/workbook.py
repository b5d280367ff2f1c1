"""The whole analysis as a workbook, with a named column and a unit for everything."""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from fishery_core.dynamics.paths.path import Path, round_years
from fishery_core.dynamics.paths.yearly import YearlyTotals
from fishery_core.equations.model import EFFORT, Array, Model
from fishery_core.findings.briefing_contents import BriefingContents
from fishery_core.findings.policy_comparison import PolicyComparison
from fishery_core.scenario.links import link_to
from fishery_core.scenario.scenario import Scenario
from layouts.documents.parts import Row, Sheet, as_rows
from layouts.documents.workbook import book_of, link_cell
from layouts.features.about.view import value_rows
from layouts.features.briefing.records import fit_sheets
from layouts.features.harvest.view import named_options, option_words
from layouts.features.policies.payoff import answer, calendar_year
from layouts.features.policies.words import policy_names, policy_verdict
from layouts.features.tipping.words import margin_words
from layouts.kit.words.equilibria import company, eigenvalue_texts, kind_word, stability_word
from layouts.kit.words.measures import policy_words
from layouts.kit.words.verdict import verdict_of, whence_words
from layouts.language.wording import (
    model_title,
    parameter_title,
    say,
    sentence,
    speaking_of,
    state_title,
    told,
    with_unit,
)


def workbook(contents: BriefingContents, site: str) -> bytes:
    with speaking_of(contents.analysis.scenario.assessed):
        return book_of(_sheets(contents, site))


def _sheets(contents: BriefingContents, site: str) -> Iterator[Sheet]:
    analysis, scenario = contents.analysis, contents.analysis.scenario
    model, verdict = scenario.model, verdict_of(contents.judgement)
    link = link_to(scenario, site)
    about: dict[str, str | float] = {
        say("Item"): say("Value"),
        say("Scenario"): scenario.name or (scenario.assessed.name if scenario.assessed else ""),
        say("Model"): model_title(model),
        say("Verdict"): " ".join([verdict.headline, *verdict.whole]),
        **({say("Stock"): whence_words(scenario.assessed)} if scenario.assessed else {}),
        say("Policy"): policy_words(model, scenario.policy),
        say("Discount rate (per year)"): scenario.discount,
        say("Source"): say(model.source),
        say("Link"): link_cell(link),
    }
    yield say("Summary"), [*about.items(), *([(say("Risk"), told(contents.no_risks))] if contents.no_risks else [])]
    head = [say("Quantity"), say("Symbol"), say("Value"), say("Unit"), say("Origin")]
    yield say("Values"), [head, *map(astuple, value_rows(scenario))]
    first = scenario.assessed.first_year if scenario.assessed else 0
    path = analysis.path
    head_row, *path_rows = _over_time(path, first, _totals(path, contents.totals))
    listed = np.flatnonzero(np.isin(path.times, round_years(scenario.horizon)))
    yield say("Year by year"), [head_row, *(path_rows[i] for i in listed)]
    yield say("Path"), _over_time(path, first, _rates(path))
    head = [
        say("Who is present"),
        *_levels(model),
        say("Stability"),
        say("Type"),
        say("Recovery time (years)"),
        say("Eigenvalues (per year)"),
    ]
    rows: list[Row] = [
        [
            company(model, e.present),
            *e.point,
            stability_word(e.stability),
            kind_word(e),
            e.recovery_time,
            ", ".join(eigenvalue_texts(e)),
        ]
        for e in analysis.equilibria.isolated
    ]
    yield say("Equilibria"), [head, *rows]
    head = [say("Control"), say("Unit"), say("Now"), say("Tipping point"), say("Way back"), say("Meaning")]
    rows = [
        [
            parameter_title(model, m.parameter),
            say(model.parameter(m.parameter).unit),
            scenario.parameters[m.parameter],
            m.value,
            m.way_back,
            margin_words(model, m),
        ]
        for ladder in contents.margins.values()
        for m in ladder.margins
    ]
    yield say("Margins"), [head, *rows]
    yield say("Reference points"), list(_targets(contents))
    if contents.policies:
        yield say("Risk"), list(_risks(scenario, contents.policies))
    if contents.payoffs:
        yield say("Present value"), list(_payoffs(contents))
    yield from fit_sheets(contents)


def _levels(model: Model) -> list[str]:
    return [with_unit(state_title(model, state.name), state.unit) for state in model.states]


def _rates(path: Path) -> dict[str, Array]:
    columns = {}
    for fleet in path.scenario.model.fleets:
        name = say(fleet.label)
        columns[say("Effort of the {fleet} (effort units)", fleet=name)] = path.effort[fleet.effort]
        columns[say("Catch rate of the {fleet} (biomass units/year)", fleet=name)] = path.catch[fleet.effort]
        columns[say("Rent rate of the {fleet} (money/year)", fleet=name)] = path.rent[fleet.effort]
    return columns


def _totals(path: Path, totals: YearlyTotals | None) -> dict[str, Array]:
    """At each time, those of the year that it falls in. A year that the horizon cuts short has none."""
    if totals is None:
        return {}
    columns = {}
    for fleet in path.scenario.model.fleets:
        name = say(fleet.label)
        columns[say("Mean effort of the {fleet} (effort units)", fleet=name)] = totals.effort[fleet.effort]
        columns[say("Catch of the {fleet} (biomass units a year)", fleet=name)] = totals.catch[fleet.effort]
        columns[say("Rent of the {fleet} (money a year)", fleet=name)] = totals.rent[fleet.effort]
    return {title: np.append(values, np.nan)[path.times.astype(int)] for title, values in columns.items()}


def _over_time(path: Path, first_year: int, of_fleets: dict[str, Array]) -> list[Row]:
    model = path.scenario.model
    columns = {
        say("Year") if first_year else say("Time (years)"): first_year + path.times,
        **dict(zip(_levels(model), path.series.values(), strict=True)),
        **of_fleets,
    }
    for tally in model.tallies:
        columns[say("Accumulated rent of the {fleet} (weighted money)", fleet=say(tally.label))] = path.tallies[
            tally.name
        ]
    return as_rows({title: values.tolist() for title, values in columns.items()})


def _targets(contents: BriefingContents) -> Iterator[Row]:
    model = contents.analysis.scenario.model
    efforts = [with_unit(sentence(fleet.label), EFFORT) for fleet in model.fleets]
    totals = [say("Catch (biomass units a year)"), say("Rent (money a year)")]
    yield [say("Policy"), *efforts, *totals, *_levels(model)[: len(model.stocks)], say("Note")]
    for name, option in named_options(contents.analysis.scenario, contents.options).items():
        numbers: list[float | None] = [None] * (len(efforts) + len(totals) + len(model.stocks))
        if point := option.target.point:
            numbers = [*point.effort.values(), point.catch, point.rent, *(point.state[s.name] for s in model.stocks)]
        yield [name, *numbers, option_words(model, option)]


def _payoffs(contents: BriefingContents) -> Iterator[Row]:
    yield [
        *(say("Policy"), say("Pays?"), say("Present value (money)"), say("Gain over no measures (money)")),
        *(say("Worst year"), say("Rent forgone in that year (money)"), say("Year of breaking even")),
        say("Given up until then (money)"),
    ]
    for name, one in zip(policy_names(contents.analysis.scenario), contents.payoffs, strict=True):
        numbers: list[float | None] = [None] * 6
        if one:
            year, forgone = one.worst_year or (None, None)
            worst, even = (None if when is None else calendar_year(when) for when in (year, one.break_even_year))
            numbers = [one.totals.present_value, one.gain, worst, forgone, even, one.given_up]
        yield [name, ", ".join(filter(None, answer(one))), *numbers]


def _risks(scenario: Scenario, found: PolicyComparison) -> Iterator[Row]:
    yield [
        *(say("Policy"), say("Stock"), say("Limit (biomass units)")),
        *(say("Depleted in an average year (share of runs)"), say("Depleted in the worst year (share of runs)")),
        *(say("Depleted at least once (share of runs)"), say("Mean catch (biomass units a year)")),
        *(say("Mean rent (money a year)"), say("Catch swing (share)"), say("Measures")),
        *(say("Risk (share of runs)"), say("Judgement")),
    ]
    for name, row in zip(policy_names(scenario), found.rows, strict=True):
        risk, judged = row.risk, ". ".join(filter(None, policy_verdict(row)))
        for stock in scenario.model.stocks:
            one = risk.stocks.get(stock.name)
            chances = [one.limit, one.mean_year, one.worst_year, one.ever] if one else [None] * 4
            words = policy_words(scenario.model, risk.scenario.policy)
            results = [*chances, risk.catch, risk.rent, risk.swing]
            yield [name, state_title(scenario.model, stock.name), *results, words, one.judged if one else None, judged]
