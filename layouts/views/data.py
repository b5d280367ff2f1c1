"""The Your data view: files in, a preview of what was read, and the fit or the calibration."""

from collections.abc import Mapping, Sequence

from fishery_core.equations.model import Model
from fishery_core.tables.sheets import MAX_TABLE_BYTES
from layouts.frame import ids
from layouts.frame.elements import (
    Node,
    card,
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
from layouts.words.wording import parameter_options, say, state_title

UNUSED = "(none)"
_SLOW = 700  # milliseconds of rest before a calibration is run again


def frame(model: Model) -> Node:
    if model.fitted:
        wanted = say(
            "Give your records as you keep them: the year, the catch, and either effort or an index such as CPUE."
        )
        shapes = {"schaefer": say("Schaefer"), "fox": say("Fox")}
        starts = {"": say("Work it out"), "unfished": say("Unfished"), "free": say("Estimate it")}
        settings = tools(
            choice(ids.SHAPE, say("Growth curve"), shapes), choice(ids.START, say("Stock in the first year"), starts)
        )
    else:
        wanted = say("Give a table with a row for each time: the year, and a column for each stock that you observed.")
        ticks = [switch(ids.FREE + name, title) for name, title in parameter_options(model).items()]
        settings = tag("details", tag("summary", say("Parameters to fit")), tag("div.ticks", *ticks), open=True)
    source = card(
        say("Your records"),
        tag("p", wanted),
        file_box(),
        tools(command("example", say("Try a simulated example")), command("template", say("Download a template"))),
        note(
            say("CSV, text, XLSX, XLS and ODS are read. They stay in this browser tab, and the server keeps nothing.")
        ),
        component("WithFiles", settings),
        terms=["index", "shape"] if model.fitted else [],
    )
    read = panel("records", model.name, [ids.DATA], scenario=False, files=True)
    result = panel("fit", model.name, [ids.DATA, ids.FIT], files=True, delay=_SLOW)
    return tag("div.stack", source, component("WithFiles", card(say("What was read"), read), result))


def file_box(resets: Sequence[str] = ()) -> Node:
    """Keys that begin with one of `resets` are cleared when all of the files are replaced."""
    words = {
        "choose": say("Choose or drop files"),
        "paste": say("Or paste cells from a spreadsheet"),
        "pasted": say("Pasted text"),
        "remove": say("Remove {name}"),
        "joined": say("These files are read together, as one stock's records."),
        "alone": say("Use only the new"),
        "large": say("That comes to more than the limit of 10 MB. Keep only the rows that you need."),
    }
    return component("Files", words=words, limit=MAX_TABLE_BYTES, clears=ids.DATA, resets=resets)


def to_your_stock(read: Node) -> Node:
    """What was read, beneath the way to next year's catch."""
    button = component("ToYourStock", label=say("Get next year's catch"), corrections=ids.DATA)
    lead = tag(
        "div.notice.info.leading",
        tag("strong", say("These are records of catch, which Your stock can assess.")),
        button,
    )
    return tag("div.content", lead, read)


def template(model: Model) -> str:
    if model.fitted:
        hint, head = (
            say("One row for each year. Fill in effort or cpue; either will do."),
            ["year", "catch (t)", "effort (days)", "cpue"],
        )
    else:
        hint, head = (
            say("One row for each time. Leave a cell empty where nothing was observed."),
            ["year", *(s.name for s in model.stocks)],
        )
    rows = [str(year) + "," * (len(head) - 1) for year in range(2000, 2026)]
    return "\r\n".join([f"# {hint.replace(',', '')}", ",".join(head), *rows, ""])


def nothing() -> Node:
    return tag("div")


def no_index() -> Node:
    text = say(
        "These records have no index, and this fit needs one. Add a column of CPUE, effort or a survey, "
        "with values for five years or more, or choose one above."
    )
    return notice(text, "bad")


def column_pickers(model: Model, headers: Sequence[str], usual: Mapping[str, str]) -> list[Node]:
    options = {UNUSED: say("Not observed")} | {header: header for header in headers}
    return [
        choice(ids.COLUMN + name, state_title(model, name), options, usual.get(name, UNUSED))
        for name in model.state_names
    ]
