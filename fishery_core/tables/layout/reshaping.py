"""Brings long and wide tables to one shape: a column for each quantity."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fishery_core.errors import Message, shown
from fishery_core.tables.files.cells import is_missing, month_named, shown_cell
from fishery_core.tables.layout.names import is_total, kind_of
from fishery_core.tables.layout.table import Table, distinct_headers, quoted
from fishery_core.tables.layout.words import says, without_unit

VALUE = "Value"
_QUANTITIES = ("catch", "index", "effort")
_MOST_SERIES = 40


def reshaped(table: Table) -> Table:
    return _a_column_for_each_series(_a_row_for_each_month(table))


def lengthened(table: Table, kept: Sequence[int], melted: Sequence[int], name: str, value: str) -> Table:
    """A row for each cell of the `melted` columns, whose headers go into a column called `name`."""
    import pandas as pd

    frame = pd.DataFrame(table.cells, dtype=object).melt(list(kept), list(melted), ignore_index=False)
    frame["variable"] = np.array(table.headers, object)[frame["variable"].to_numpy(int)]
    headers = distinct_headers([*(table.headers[column] for column in kept), name, value])
    long = replace(table, headers=headers, cells=frame.to_numpy(object), lines=table.lines[frame.index])
    return long.only(np.argsort(long.lines, kind="stable"))


def _a_row_for_each_month(table: Table) -> Table:
    """A column for each month is one quantity, whose last year may be unfinished."""
    months = [column for column, header in enumerate(table.headers) if month_named(without_unit(header))]
    rest = [column for column in range(len(table.headers)) if column not in months]
    if len(months) < 10 or any(kind_of(table.headers[column]) in _QUANTITIES for column in rest):
        return table
    kept = [c for c in rest if c == table.year_column or not table.numeric[c] or kind_of(table.headers[c]) == "part"]
    long = replace(lengthened(table, kept, months, "month", VALUE), year_column=kept.index(table.year_column))
    if dropped := [table.headers[column] for column in rest if column not in kept]:
        note = Message("{source}: these columns were left out: {names}.", source=table.source, names=quoted(dropped))
        return replace(long, notes=[*table.notes, note])
    return long


def _a_column_for_each_series(table: Table) -> Table:
    """A column may say what each row's value is: catch or CPUE, or which of several surveys."""
    import pandas as pd

    kinds = [kind_of(header) for header in table.headers]
    values = [
        c for c, kind in enumerate(kinds) if table.numeric[c] and c != table.year_column and kind in (None, "index")
    ]
    values = [c for c in values if kinds[c]] or values
    if len(values) != 1 or any(kind in ("catch", "effort") and table.numeric[c] for c, kind in enumerate(kinds)):
        return table
    (value,) = values
    naming = next((c for c in range(len(kinds)) if _names_series(table, c, of_index=bool(kinds[value]))), None)
    if naming is None:
        return table
    names = pd.Series(table.mapped(naming, lambda cell: shown_cell(cell) or None)).ffill().fillna(table.headers[value])
    if kinds[value]:
        names = without_unit(table.headers[value]) + " " + names
    if "unit" in kinds:
        units = table.mapped(kinds.index("unit"), lambda cell: "" if is_missing(cell) else f" ({shown_cell(cell)})")
        names += units
    if names.nunique() > _MOST_SERIES:
        return table
    spread = pd.DataFrame({"name": names, "value": table.cells[:, value]}).pivot(columns="name", values="value")
    spread = spread[names.unique()]
    kept = [c for c, kind in enumerate(kinds) if c not in (value, naming) and kind != "unit"]
    note = Message(
        "{source}: {name} says what each row holds, so each was read as a column: {names}.",
        source=table.source,
        name=shown(table.headers[naming]),
        names=quoted(list(spread)),
    )
    return replace(
        table,
        headers=distinct_headers([*(table.headers[c] for c in kept), *spread]),
        year_column=kept.index(table.year_column),
        cells=np.hstack([table.cells[:, kept], spread.astype(object).fillna("").to_numpy(object)]),
        notes=[*table.notes, note],
        spread=True,
    )


def _names_series(table: Table, column: int, *, of_index: bool) -> bool:
    header, names = table.headers[column], [shown_cell(cell) for cell in table.filled(column)]
    if table.numeric[column] or column == table.year_column or kind_of(header) in ("unit", "skip", "stock"):
        return False
    if of_index and any(kind_of(name) == "companion" for name in names) and kind_of(header) is None:
        return True
    if of_index:
        return len(names) > 1 and says("index|indices|survey|series|name", header) and not any(map(is_total, names))
    return kind_of(header) in (None, "index") and any(kind_of(name) in _QUANTITIES for name in names)
