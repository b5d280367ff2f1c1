"""The Your data view: files in, a preview of what was read, and the fit or the calibration."""

from collections.abc import Mapping, Sequence

from fishery_core.equations.model import Model
from fishery_core.errors import Message
from fishery_core.tables.cells import shown_cell
from fishery_core.tables.reading import roles_of, stock_names
from fishery_core.tables.sheets import MAX_TABLE_BYTES
from fishery_core.tables.tables import Table
from layouts.frame import ids
from layouts.frame.elements import (
    Child,
    Node,
    card,
    choice,
    command,
    component,
    note,
    notice,
    panel,
    switch,
    table,
    tag,
    tools,
)
from layouts.words.wording import parameter_options, say, state_title, told

AUTOMATIC, UNUSED = "", "(none)"
_HEAD, _TAIL, _MOST_COLUMNS, _MOST_TABLES = 4, 2, 40, 12
_SLOW = 700  # milliseconds of rest before a calibration is run again


def frame(model: Model) -> Node:
    if model.fitted:
        wanted = say(
            "Give a table with a row for each year: the year, the catch, and either effort or an index such as CPUE."
        )
        shapes = {"schaefer": say("Schaefer"), "fox": say("Fox")}
        starts = {"unfished": say("Unfished"), "free": say("Estimate it")}
        settings = tools(
            choice(ids.SHAPE, say("Growth curve"), shapes), choice(ids.START, say("Stock in the first year"), starts)
        )
    else:
        wanted = say("Give a table with a row for each time: the year, and a column for each stock that you observed.")
        ticks = [switch(ids.FREE + name, title) for name, title in parameter_options(model).items()]
        settings = tag("details", tag("summary", say("Parameters to fit")), tag("div.ticks", *ticks), open=True)
    words = {
        "choose": say("Choose or drop files"),
        "paste": say("Or paste cells from a spreadsheet"),
        "pasted": say("Pasted text"),
        "remove": say("Remove {name}"),
        "large": say("That comes to more than the limit of 10 MB. Keep only the rows that you need."),
    }
    source = card(
        say("Your records"),
        tag("p", wanted),
        component("Files", words=words, limit=MAX_TABLE_BYTES, clears=ids.DATA),
        tools(command("example", say("Try a simulated example")), command("template", say("Download a template"))),
        note(say("CSV, text and XLSX are read. The files stay in this browser tab, and the server keeps nothing.")),
        component("WithFiles", settings),
        terms=["index", "shape"] if model.fitted else [],
    )
    read = panel("records", model.name, [ids.DATA], scenario=False, files=True)
    result = panel("fit", model.name, [ids.DATA, ids.FIT], files=True, delay=_SLOW)
    return tag("div.stack", source, component("WithFiles", result, card(say("What was read"), read)))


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


def preview(
    tables: Sequence[Table],
    used: Sequence[Table],
    pickers: Sequence[Child],
    notes: Sequence[Message],
    fault: Message | None,
) -> Node:
    sheets = {table.sheet: table.sheet for table in tables if table.sheet}
    stocks = {name: name for one in used for name in stock_names(one, roles_of(one, {}))}
    marks = {AUTOMATIC: say("Work it out"), "point": say("Point: 1,234.5"), "comma": say("Comma: 1.234,5")}
    general = [
        choice(ids.SHEET, say("Sheet"), {AUTOMATIC: say("All")} | sheets) if len(sheets) > 1 else None,
        choice(ids.DATA_STOCK, say("Stock"), {AUTOMATIC: say("Choose…")} | dict(list(stocks.items())[:2000]))
        if len(stocks) > 1
        else None,
        choice(ids.DECIMAL, say("Decimal mark"), marks),
    ]
    skipped = (
        [tag("h4", say("What was left out")), tag("ul.note", *(tag("li", told(one)) for one in notes))] if notes else []
    )
    return tag(
        "div.content",
        notice(told(fault), "bad") if fault else None,
        *(_glimpse(one) for one in used[:_MOST_TABLES]),
        tools(*general),
        tools(*pickers),
        *skipped,
    )


def _glimpse(one: Table) -> Node:
    rows = [
        [shown_cell(cell)[:40] for cell in row.cells[:_MOST_COLUMNS]]
        for row in one.rows[:_HEAD] + one.rows[_HEAD:][-_TAIL:]
    ]
    if len(one.rows) > _HEAD + _TAIL:
        rows.insert(_HEAD, ["⋮"] * len(rows[0]))
    title = say("{source}: {count} rows read", source=one.source, count=f"{len(one.rows):,}")
    return tag("div.glimpse", tag("h4", title), table(title, one.headers[:_MOST_COLUMNS], rows))


def role_pickers(tables: Sequence[Table]) -> list[Node]:
    names = {
        "year": say("Year"),
        "catch": say("Catch"),
        "index": say("Index"),
        "effort": say("Effort"),
        "stock": say("Name of stock"),
        "skip": say("Leave out"),
    }
    usual = {header: role for one in tables for header, role in zip(one.headers, roles_of(one, {}), strict=True)}
    return [
        choice(ids.ROLE + h, say("“{header}” is", header=h[:40]), names, role)
        for h, role in list(usual.items())[:_MOST_COLUMNS]
    ]


def column_pickers(model: Model, headers: Sequence[str], usual: Mapping[str, str]) -> list[Node]:
    options = {UNUSED: say("Not observed")} | {header: header for header in headers}
    return [
        choice(ids.COLUMN + name, state_title(model, name), options, usual.get(name, UNUSED))
        for name in model.state_names
    ]
