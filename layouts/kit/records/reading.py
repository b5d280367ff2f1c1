"""What was read from the user's files: every column with a way to correct it."""

from collections.abc import Sequence

from fishery_core.errors import Message
from fishery_core.tables.files.cells import shown_cell
from fishery_core.tables.meaning.reading import Column, Reading
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.records import Records
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, choice, note, notice, table, tag, tools
from layouts.kit.records.words import columns_table, on_the_page, records_words, role_names
from layouts.language.wording import say

AUTOMATIC = ""
_SAMPLES, _HEAD, _TAIL = 3, 4, 2
_MOST_COLUMNS, _MOST_TABLES, _MOST_STOCKS = 80, 30, 5000
_FEW = 8  # columns, or notes: more are folded away


def what_was_read(reading: Reading | None, records: Records | None, fault: Message | None) -> Node:
    """For records of catch. With no `reading`, the files could not be opened; with no `records`, `fault` says why."""
    plans = reading.plans[:_MOST_TABLES] if reading else ()
    return tag(
        "div.content",
        notice(on_the_page(fault), "bad") if fault else None,
        general_choices(reading, with_stock=False),
        tag("p.found", records_words(records)) if records else None,
        columns_table(records.columns) if records else None,
        notes_list(records.notes if records else reading.notes if reading else ()),
        *(_columns(plan) for plan in plans),
    )


def what_was_observed(
    reading: Reading | None,
    pickers: Sequence[Child],
    columns: Sequence[Column],
    notes: Sequence[Message],
    fault: Message | None,
) -> Node:
    """For a calibration, whose `pickers` give each state its column."""
    plans = [plan for plan in reading.plans if not plan.aside][:_MOST_TABLES] if reading else []
    return tag(
        "div.content",
        notice(on_the_page(fault), "bad") if fault else None,
        *(_glimpse(plan) for plan in plans),
        general_choices(reading),
        tools(*pickers),
        columns_table(columns) if columns else None,
        notes_list(notes),
    )


def general_choices(reading: Reading | None, *, with_stock: bool = True) -> Child:
    if reading is None:
        return None
    sheets = {
        one.sheet: say("{name} (hidden)", name=one.sheet) if one.hidden else one.sheet
        for one in (plan.table for plan in reading.plans)
        if one.sheet
    }
    stocks = {name: name for name in reading.stocks[:_MOST_STOCKS] if name}
    marks = {AUTOMATIC: say("Work it out"), "point": say("Point: 1,234.5"), "comma": say("Comma: 1.234,5")}
    has_hidden = any(plan.table.hidden for plan in reading.plans)
    return tools(
        choice(ids.DATA_STOCK, say("Stock"), {AUTOMATIC: say("Choose…")} | stocks)
        if with_stock and (len(stocks) > 1 or reading.choices.stock)
        else None,
        choice(ids.SHEET, say("Sheet"), {AUTOMATIC: say("All")} | sheets) if len(sheets) > 1 or has_hidden else None,
        choice(ids.DECIMAL, say("Decimal mark"), marks),
    )


def notes_list(notes: Sequence[Message]) -> Child:
    if not notes:
        return None
    title = say("Left out or added up ({count})", count=len(notes))
    items = tag("ul", *(tag("li", on_the_page(one)) for one in notes))
    return tag("details.left-out", tag("summary", title), items, open=len(notes) <= _FEW)


def _title(plan: TableRoles) -> str:
    return say("{source}: {count} rows read", source=plan.table.source, count=f"{len(plan.table.lines):,}")


def _glimpse(plan: TableRoles) -> Node:
    cells = plan.table.cells[:, :_MOST_COLUMNS]
    rows = [[shown_cell(cell)[:40] for cell in row] for row in (*cells[:_HEAD], *cells[_HEAD:][-_TAIL:])]
    if len(cells) > _HEAD + _TAIL:
        rows.insert(_HEAD, ["⋮"] * len(rows[0]))
    return tag("div.glimpse", tag("h4", _title(plan)), table(_title(plan), plan.table.headers[:_MOST_COLUMNS], rows))


def _columns(plan: TableRoles) -> Node:
    """Each column with its first values and its role. Of many, those that are left out are folded away."""
    every = range(len(plan.roles))
    near = [c for c in every if len(every) <= _FEW or plan.roles[c] != "skip" or c in (*plan.chosen, *plan.rivals)]
    far = [c for c in every if c not in near][:_MOST_COLUMNS]
    summed = {ids.ROLE + plan.keys[column]: "catch" for column in plan.rivals}
    return tag(
        "div.content.source",
        tag("h4", _title(plan)),
        note(on_the_page(plan.aside)) if plan.aside else None,
        tag("div.columns", *(_column(plan, c) for c in near[:_MOST_COLUMNS])),
        tools(action(say("Add up the {count} catch columns", count=len(summed)), summed, "primary"))
        if summed
        else None,
        tag(
            "details",
            tag("summary", say("{count} more columns, left out", count=len(every) - len(near))),
            tag("div.columns", *(_column(plan, c) for c in far)),
            open=not plan.is_used and not plan.aside,
        )
        if far
        else None,
    )


def _column(plan: TableRoles, column: int) -> Node:
    role, options = plan.roles[column], role_names()
    key, label = (
        ids.ROLE + plan.asked.get(column, plan.keys[column]),
        say("“{header}” is", header=plan.table.headers[column][:60]),
    )
    if column in plan.chosen:
        picker = choice(key, label, options | {AUTOMATIC: say("Work it out")}, AUTOMATIC)
    else:
        picker = choice(key, label, options, role)
    first = [shown_cell(cell)[:20] for cell in plan.table.distinct(column)[:50] if cell != ""][: _SAMPLES + 1]
    sample = " · ".join(first[:_SAMPLES]) + " …" * (len(first) > _SAMPLES)
    return tag("div.column", picker, note(sample or say("empty")), data_role=role, key=key)
