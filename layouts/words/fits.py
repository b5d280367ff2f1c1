"""A fitted stock, or a calibrated model, in words and tables."""

from fishery_core.assessment.advice import YEARS_AHEAD, Projection
from fishery_core.assessment.calibration import Calibration
from fishery_core.assessment.fitting import Fit
from fishery_core.assessment.search import Interval
from fishery_core.dynamics.paths.path import Path
from fishery_core.scenario.links import changes_between
from fishery_core.scenario.scenario import Scenario
from layouts.figures import assessment
from layouts.figures.harvest import kobe_figure, quadrant, quadrant_name
from layouts.frame import ids
from layouts.frame.elements import Cell, Node, action, card, chart, grid, note, notice, table, tag, tools
from layouts.words.wording import number, parameter_title, percent, say, told


def fit_words(fit: Fit) -> str:
    if not fit.reliable:
        return say(
            "These records cannot support advice. What helps most is an index that covers both a fall of the stock "
            "and a recovery, a survey from the early years of the fishery, or simply more years."
        )
    status = quadrant_name(*quadrant(fit.status[-1], fit.pressure[-1]))
    return say(
        "State in {year}: {status}. The stock stood at {stock} times its MSY level, and was fished {pressure} times "
        "as hard as MSY allows. It can yield about {msy} a year.",
        year=int(fit.records.years[-1]),
        status=status,
        stock=float(fit.status[-1]),
        pressure=float(fit.pressure[-1]),
        msy=fit.estimates["msy"],
    )


def _range(interval: Interval) -> Cell:
    text = say("{low} to {high}", low=interval.low, high=interval.high)
    return (text, say("cut short by a bound")) if interval.open_ended else text


def quantity_names() -> dict[str, str]:
    return {
        "r": say("Growth rate r"),
        "K": say("Capacity K"),
        "msy": say("MSY"),
        "status": say("Stock ÷ its MSY level"),
    }


def estimates_table(fit: Fit) -> Node:
    names = quantity_names()
    rows: list[list[Cell]] = [
        [name, number(fit.estimates[key]), _range(fit.intervals[key])] for key, name in names.items()
    ]
    return table(say("Estimates"), [say("Quantity"), say("Estimate"), say("95% interval")], rows, [1, 2])


def checks_list(fit: Fit) -> Node:
    marks = {"pass": ("good", say("✓ Pass")), "warning": ("warn", say("! Warning")), "fail": ("bad", say("✕ Fail"))}
    items = [tag("li", tag(f"strong.{marks[c.result][0]}", marks[c.result][1]), told(c.finding)) for c in fit.checks]
    return tag("ul.checks", *items)


def projection_table(fit: Fit, advice: Projection) -> Node:
    rows: list[list[Cell]] = [
        [
            (number(catch, 4), say("the last catch")) if catch == fit.records.catch[-1] else number(catch),
            *(percent(round(chance, 2)) for chance in chances),
        ]
        for catch, chances in zip(advice.catches.tolist(), advice.chances.tolist(), strict=True)
    ]
    head = [say("Catch each year"), *(say("Above MSY level in {count} years", count=years) for years in YEARS_AHEAD)]
    return table(say("Projection"), head, rows, [1, 2])


def fitted(fit: Fit, advice: Projection | None, scenario: Scenario, carried: Scenario) -> Node:
    history = chart("history", say("History on a Kobe plot"), kobe_figure(fit.records.years, fit.status, fit.pressure))
    residuals = chart("residuals", say("Residuals"), assessment.residual_figure(fit))
    tone = {(1, 0): "good", (0, 1): "bad"}.get(quadrant(fit.status[-1], fit.pressure[-1]), "warn")
    headline = notice(fit_words(fit), tone if fit.reliable else "bad")
    return grid(
        card(say("What the records say"), headline, estimates_table(fit), terms=["msy", "interval"]),
        card(say("Checks"), checks_list(fit)),
        _advice(fit, advice, changes_between(scenario, carried)) if advice else None,
        card(say("The fit"), chart("fit", say("The fit over the data"), assessment.fit_figure(fit)), terms=["index"]),
        card(say("Residuals"), residuals, terms=["residual"]),
        card(say("History"), history, terms=["kobe"], wide=True) if fit.reliable else None,
    )


def _advice(fit: Fit, advice: Projection, changes: dict[str, str | None]) -> Node:
    carry = action(say("Use this stock in the dashboard"), changes | {ids.VIEW: "harvest"}, "primary")
    meaning = say(
        "This sets the sliders and their joint doubt, and opens Harvest. Prices and costs are still illustrative, "
        "so set your own before you trust any rent."
    )
    effort = (
        say("Effort will be in your own units.")
        if fit.records.from_effort
        else say("Effort will be the per cent of the stock caught in a year.")
    )
    paths = chart("projection", say("Projection"), assessment.projection_figure(fit, advice))
    caveat = note(say("The chances allow for doubt in the fit, but not for good and bad years."))
    return card(
        say("If the catch is held steady"),
        tag("div.multiples", tag("div.content", projection_table(fit, advice), caveat), paths),
        tools(carry),
        note(f"{meaning} {effort}"),
        wide=True,
    )


def calibration_table(found: Calibration) -> Node:
    rows: list[list[Cell]] = [
        [
            parameter_title(found.scenario.model, name),
            number(value, 4),
            say("not pinned down")
            if name in found.loose
            else _range(Interval(*found.intervals[name], open_ended=False)),
        ]
        for name, value in found.estimates.items()
    ]
    return table(say("Estimates"), [say("Parameter"), say("Estimate"), say("95% interval")], rows, [1, 2])


def calibration_words(found: Calibration) -> str:
    return say("The path misses a typical observation by about {share}.", share=percent(found.sigma))


def calibrated(found: Calibration, path: Path, scenario: Scenario, carried: Scenario) -> Node:
    return card(
        say("The model among your observations"),
        *(notice(told(warning)) for warning in found.warnings),
        chart("calibration", say("The path and the observations"), assessment.calibration_figure(found, path)),
        tag("p", calibration_words(found)),
        calibration_table(found)
        if found.estimates
        else note(say("Only the start is fitted. Tick parameters to fit them too.")),
        tools(action(say("Use these values"), changes_between(scenario, carried), "primary")),
        note(say("Year 0 will be the first year observed. Stocks that you did not observe start as the controls say.")),
        terms=["interval"] if found.estimates else [],
    )
