"""Calibrate: files in, a preview of what was read, and the model among the observations. It gives no advice."""

from collections.abc import Mapping, Sequence

from fishery_core.assessment.calibration.least_squares import Calibration
from fishery_core.dynamics.paths.path import Path
from fishery_core.equations.model import Model
from fishery_core.scenario.links import changes_between
from fishery_core.scenario.scenario import Scenario
from layouts.features.calibration.figures import calibration_figure
from layouts.features.calibration.words import calibration_table, calibration_words
from layouts.kit import ids
from layouts.kit.elements import (
    Child,
    Node,
    action,
    card,
    chart,
    choice,
    command,
    component,
    note,
    notice,
    panel,
    switch,
    tag,
    tools,
)
from layouts.kit.records.file_box import empty_table, file_box
from layouts.language.wording import parameter_options, say, state_title, told

UNUSED = "(none)"
_SLOW = 700  # milliseconds of rest before a calibration is run again


def frame(model: Model) -> Node:
    ticks = [
        switch(ids.FREE + name, title) for name, title in parameter_options(model).items() if name not in model.inert
    ]
    settings = tag("details", tag("summary", say("Parameters to fit")), tag("div.ticks", *ticks), open=True)
    source = card(
        say("Your observations"),
        tag(
            "p", say("Give a table with a row for each time: the year, and a column for each stock that you observed.")
        ),
        file_box(),
        tools(command("example", say("Try a simulated example")), command("template", say("Download a template"))),
        note(
            say("CSV, text, XLSX, XLS and ODS are read. They stay in this browser tab, and the server keeps nothing.")
        ),
    )
    read = panel("records", model.name, [ids.DATA], scenario=False, files=True)
    result = panel("fit", model.name, [ids.DATA, ids.FIT], files=True, delay=_SLOW)
    return tag(
        "div.stack.calibrate", source, component("WithFiles", card(say("What was read"), read, settings), result)
    )


def template(model: Model) -> str:
    hint = say("One row for each time. Leave a cell empty where nothing was observed.")
    return empty_table(hint, [stock.label.replace(",", "") for stock in model.stocks])


def to_your_stock(read: Child) -> Node:
    """What was read, beneath the way to next year's catch."""
    button = component("ToYourStock", label=say("Get next year's catch"), corrections=ids.DATA)
    lead = tag(
        "div.notice.info.leading",
        tag("strong", say("These are records of catch, which Your stock can assess.")),
        button,
    )
    return tag("div.content", lead, read)


def column_pickers(model: Model, headers: Sequence[str], usual: Mapping[str, str]) -> list[Node]:
    options = {UNUSED: say("Not observed")} | {header: header for header in headers}
    return [
        choice(ids.COLUMN + name, state_title(model, name), options, usual.get(name, UNUSED))
        for name in model.state_names
    ]


def calibrated(found: Calibration, path: Path, scenario: Scenario, carried: Scenario) -> Node:
    return card(
        say("The model among your observations"),
        *(notice(told(warning)) for warning in found.warnings),
        tools(action(say("Fit these too"), {ids.FREE + name: "1" for name in found.in_the_way}, "primary"))
        if found.in_the_way
        else None,
        chart("calibration", say("The path and the observations"), calibration_figure(found, path)),
        tag("p", calibration_words(found)),
        calibration_table(found)
        if found.estimates
        else note(say("Only the start is fitted. Tick parameters to fit them too.")),
        tools(action(say("Use these values"), changes_between(scenario, carried), "primary"))
        if found.reliable
        else None,
        note(say("Year 0 will be the first year observed. Stocks that you did not observe start as the controls say."))
        if found.reliable
        else None,
        terms=["interval"] if found.estimates else [],
    )
