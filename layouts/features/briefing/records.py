"""What a fit to the user's records adds to the briefing and to the workbook."""

import math
from collections.abc import Iterator

from fishery_core.assessment.likelihood_fit.fit import Fit
from fishery_core.assessment.likelihood_fit.projection import YEARS_AHEAD
from fishery_core.dynamics.paths.path import sketch
from fishery_core.errors import Message
from fishery_core.findings.briefing_contents import BriefingContents
from layouts.documents.columns import as_read, sheet_as_read
from layouts.documents.parts import Row, Sheet, as_rows, section
from layouts.features.briefing import simple_fit
from layouts.features.calibration.figures import calibration_figure
from layouts.features.calibration.words import calibration_table, calibration_words
from layouts.kit.elements import Child, chart, note, tag
from layouts.kit.records.words import on_the_page
from layouts.language.wording import parameter_title, say, told


def records_verdict(contents: BriefingContents) -> Child:
    """The records may say one thing and the sliders another, and a reader must not mistake which is which."""
    fit, scenario = contents.fit, contents.analysis.scenario
    if isinstance(fit, Message):
        return tag("p.verdict.bad", tag("strong", say("Your records were refused.")), " " + _refusal(fit))
    if not isinstance(fit, Fit):
        return None
    roles, lines = scenario.model.fitted, [simple_fit.fit_words(fit)]
    if roles is None or not math.isclose(scenario.parameters[roles.capacity], fit.estimates["K"], rel_tol=1e-3):
        lines.append(
            say("Only the section on the fit rests on the records. The rest uses the dashboard's other values.")
        )
    return tag("p.verdict.unknown", tag("strong", say("From your records.")), " " + " ".join(lines))


def _refusal(reason: Message) -> str:
    return say("Nothing here rests on them. {reason}", reason=on_the_page(reason))


def fit_section(contents: BriefingContents) -> Child:
    fit, title = contents.fit, say("The fit to your records")
    if fit is None or isinstance(fit, Message):
        return None
    if isinstance(fit, Fit):
        drawn = chart("fit", say("The fit over the data"), simple_fit.fit_figure(fit))
        advice = simple_fit.projection_table(fit, contents.advice) if contents.advice else None
        halves = (
            tag("div", simple_fit.estimates_table(fit), simple_fit.checks_list(fit), as_read(fit.records)),
            tag("div", drawn, advice),
        )
        return section(
            title,
            tag("div.pair", *halves),
            note(say("The link below does not carry the records.")),
        )
    drawn = chart("fit", say("The path and the observations"), calibration_figure(fit, sketch(fit.scenario)))
    words = tag("p", " ".join([calibration_words(fit), *map(told, fit.warnings)]))
    return section(
        title,
        tag("div.pair", tag("div", words, calibration_table(fit) if fit.estimates else None), drawn),
        as_read(fit.observations),
    )


def fit_sheets(contents: BriefingContents) -> Iterator[Sheet]:
    fit, head = contents.fit, [say("Quantity"), say("Estimate"), say("95% low"), say("95% high")]
    if isinstance(fit, Fit):
        names = simple_fit.quantity_names()
        rows: list[Row] = [[names[k], fit.estimates[k], one.low, one.high] for k, one in fit.intervals.items()]
        rows += [
            [text, None, None, None] for text in (simple_fit.fit_words(fit), *(told(c.finding) for c in fit.checks))
        ]
        yield say("Fit"), [head, *rows]
        history = {
            say("Year"): fit.records.years,
            say("Catch (units of your catch)"): fit.records.catch,
            say("Fitted stock (units of your catch)"): fit.stock[:-1],
            say("Stock ÷ its level at MSY"): fit.b_over_bmsy,
            **{say("Index: {name}", name=name): values for name, values in fit.records.indices.items()},
        }
        yield say("Records"), as_rows({title: values.tolist() for title, values in history.items()})
        yield sheet_as_read(fit.records)
    elif isinstance(fit, Message):
        yield say("Records"), [[say("Your records were refused.")], [_refusal(fit)]]
    elif fit is not None:
        model = fit.scenario.model
        rows = [[parameter_title(model, name), value, *fit.intervals[name]] for name, value in fit.estimates.items()]
        yield say("Fit"), [head, *rows, *([told(warning), None, None, None] for warning in fit.warnings)]
        yield sheet_as_read(fit.observations)
    if advice := contents.advice:
        titles = [say("Chance of being above the MSY level in {count} years", count=years) for years in YEARS_AHEAD]
        chances = dict(zip(titles, advice.chances.T.tolist(), strict=True))
        yield say("Projection"), as_rows({say("Catch (units of your catch)"): advice.catches.tolist(), **chances})
