"""Which sheets, rows and columns of the user's files are used, and for what."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.tables.cells import Mark, Role, is_missing, readings, role_of, shown_cell, without_unit, words_of
from fishery_core.tables.sheets import Row
from fishery_core.tables.tables import Table, tables_in

File = tuple[str, bytes]  # a name and the contents
MAX_FILES = 10
_MOST_LISTED = 30


@dataclass(frozen=True)
class Choices:
    """The user's corrections. `roles` is by header."""

    sheet: str | None = None
    stock: str | None = None
    decimal: Mark | None = None
    roles: Mapping[str, Role] = field(default_factory=dict)


def all_tables(files: Sequence[File], choices: Choices, *, fractions: bool = False) -> list[Table]:
    if len(files) > MAX_FILES:
        raise InputError(Message("There are {count} files. Give {limit} at most.", count=len(files), limit=MAX_FILES))
    year = next((header for header, role in choices.roles.items() if role == "year"), None)
    return [table for name, data in files for table in tables_in(name, data, year_header=year, fractions=fractions)]


def on_chosen_sheet(tables: Sequence[Table], sheet: str | None) -> list[Table]:
    if sheet is None:
        return list(tables)
    names = [table.sheet for table in tables if table.sheet]
    chosen = matching(sheet, names, "sheet")
    return [table for table in tables if table.sheet in ("", chosen)]


def matching(wanted: str, names: Sequence[str], place: str) -> str:
    """The name as it is written, or else the only one that differs from it in case or in its unit alone."""
    for fold in (str, str.casefold, lambda name: words_of(without_unit(name))):
        if len(found := [name for name in names if fold(name) == fold(wanted.strip())]) == 1:
            return found[0]
    raise unknown_name(wanted, place, names[:_MOST_LISTED])


def roles_of(table: Table, chosen: Mapping[str, Role]) -> list[Role]:
    named = [role_of(header) for header in table.headers]
    numeric = [any(readings(row.cells[i]) for row in table.rows) for i in range(len(named))]
    for i, role in enumerate(named):
        if role == "stock" and numeric[i] and 2 * len({row.cells[i] for row in table.rows}) > len(table.rows):
            named[i] = None  # the size of a stock, and not its name
        elif role == "year":
            named[i] = "skip"
    catches = [i for i, role in enumerate(named) if role == "catch"]
    totals = [i for i in catches if "total" in words_of(table.headers[i])]
    picked = [i for i, header in enumerate(table.headers) if chosen.get(header) == "catch"]
    for i in catches if picked or len(totals) == 1 else ():
        named[i] = "catch" if i in (picked or totals) else "skip"
    if any(chosen.get(header) == "effort" for header in table.headers):
        named = ["skip" if role == "effort" else role for role in named]
    alone = not catches and not picked
    roles: list[Role] = [
        chosen.get(header) or role or ("index" if alone and is_number and not header.startswith("(") else "skip")
        for header, role, is_number in zip(table.headers, named, numeric, strict=True)
    ]
    return ["year" if i == table.year_column else "skip" if role == "year" else role for i, role in enumerate(roles)]


def stock_names(table: Table, roles: Sequence[Role]) -> list[str]:
    """The stock of each row. An empty cell continues the name above it, as merged cells do."""
    if "stock" not in roles:
        return []
    names, column = [""], roles.index("stock")
    for row in table.rows:
        names.append(names[-1] if is_missing(row.cells[column]) else shown_cell(row.cells[column]))
    spelling = {name.casefold(): name for name in reversed(names)}
    return [spelling[name.casefold()] for name in names[1:]]


def rows_of_stock(table: Table, roles: Sequence[Role], wanted: str | None) -> list[Row]:
    names = stock_names(table, roles)
    distinct = list(dict.fromkeys(names))
    if wanted is None and len(distinct) > 1:
        message = Message(
            "{source} holds {count} stocks: {names}. Choose one (--stock NAME).",
            source=table.source,
            count=len(distinct),
            names=quoted(distinct),
        )
        raise InputError(message)
    if wanted is None or not names:
        return table.rows
    stock = matching(wanted, distinct, "stock")
    return [row for row, name in zip(table.rows, names, strict=True) if name == stock]


def quoted(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:_MOST_LISTED])) + (", …" if len(names) > _MOST_LISTED else "")


def years_text(years: Iterable[float]) -> str:
    """Years in order, with long runs shortened: 1950–1977, 2005."""
    runs: list[list[float]] = []
    for year in sorted(years):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(f"{r[0]:g}–{r[-1]:g}" if len(r) > 4 else ", ".join(f"{y:g}" for y in r) for r in runs)


def skipped_notes(table: Table) -> list[Message]:
    notes = [
        Message(
            "{source}: row {row} is not data, and was skipped: {text}.",
            source=table.source,
            row=row.number,
            text=shown(" ".join(filter(None, map(shown_cell, row.cells)))),
        )
        for row in table.skipped[:_MOST_LISTED]
    ]
    if len(table.skipped) > _MOST_LISTED:
        count = len(table.skipped) - _MOST_LISTED
        notes.append(Message("{source}: {count} more such rows were skipped.", source=table.source, count=count))
    return notes
