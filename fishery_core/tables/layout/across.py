"""Tables whose years run across: FAO's export, DLMtool's sheet, and an office's own."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishery_core.errors import Message
from fishery_core.tables.files.cells import (
    MISSING_FLAGS,
    UNCALCULATED,
    Cell,
    is_calendar,
    is_missing,
    readings,
    shown_cell,
    year_of,
)
from fishery_core.tables.files.sheets import Row, Sheet, check_size
from fishery_core.tables.layout.headers import SEARCHED
from fishery_core.tables.layout.names import is_total, is_unit, kind_of
from fishery_core.tables.layout.reshaping import VALUE, lengthened
from fishery_core.tables.layout.table import MOST_COLUMNS, Table, distinct_headers, quoted, remarks_in, skipped_notes
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says

_FEWEST_YEARS = 5
_MOST_LABELS = 30  # columns before the first year
_WRAPPED = re.compile(r"\[(\d{4})\]|[XYF]\.?(\d{4})\.?")  # by FishStat, R and FAOSTAT
_ZEROS = ("0", "0.0", "0.00", "0.000", "0,0", "0,00")
_FLAGGED = re.compile(r"([\d., ]*\d) [A-Z]")


@dataclass(frozen=True)
class YearRow:
    """Its place among the rows, and the year in each of its columns that has one."""

    index: int
    years: dict[int, Cell]


def find_year_row(rows: Sequence[Row]) -> YearRow | None:
    for index, row in enumerate(rows[:SEARCHED]):
        counted = kind_of(shown_cell(row.cells[0])) == "year"  # DLMtool may count its years from 1
        cells = {column: _unwrapped(cell) for column, cell in enumerate(row.cells[:2000]) if column}
        years = {c: cell for c, cell in cells.items() if is_calendar(cell) or (counted and year_of(cell) is not None)}
        if len(years) < _FEWEST_YEARS or min(years) > _MOST_LABELS:
            continue
        steps = [b - a for a, b in itertools.pairwise(year_of(cell) or 0 for cell in years.values())]
        in_order = all(step > 0 for step in steps) or all(step < 0 for step in steps)
        if set(steps[:5]) in ({1}, {-1}) or (in_order and 2 * sum(abs(step) == 1 for step in steps) > len(steps)):
            return YearRow(index, years)
    return None


def _unwrapped(cell: Cell) -> Cell:
    found = _WRAPPED.fullmatch(cell) if isinstance(cell, str) else None
    return found[1] or found[2] if found else cell


def _with_labels_first(sheet: Sheet, found: YearRow) -> Sheet:
    """The names of the rows may stand to the right of the years."""
    head, end = sheet.rows[found.index], max(found.years) + 1
    has_no_label = is_calendar(_unwrapped(head.cells[0])) or head.cells[0] == "S"
    if not (has_no_label and any(kind_of(shown_cell(cell)) for cell in head.cells[end:])):
        return sheet
    check_size(sheet.file, 0, len(sheet.rows) * len(head.cells))
    order = range(len(head.cells) - 1, -1, -1)
    return replace(sheet, rows=[Row(row.number, [row.at(column) for column in order]) for row in sheet.rows])


def _is_series(row: Row, years: Sequence[int]) -> bool:
    """A setting has one value, beside its name."""
    values = (row.at(column) for column in years[years[0] == 1 :])
    return any(readings(cell) or cell == UNCALCULATED or _FLAGGED.match(shown_cell(cell)) for cell in values)


def _unread_columns(sheet: Sheet, found: YearRow, series: Sequence[Row]) -> list[Message]:
    """Columns of numbers under something other than a year: a total, a code, or a year that was mistyped."""
    head = sheet.rows[found.index]
    others = (column for column in range(min(len(head.cells), 2000)) if column not in found.years)
    names = [
        shown_cell(head.cells[column]) or f"({column + 1})"
        for column in others
        if kind_of(shown_cell(head.cells[column])) not in ("part", "stock")
        and any(readings(row.at(column)) for row in series[:50])
    ]
    note = Message("{source}: these columns were left out: {names}.", source=sheet.source, names=quoted(names))
    return [note] if names else []


def table_across(sheet: Sheet, found: YearRow) -> Table | None:
    sheet = _with_labels_first(sheet, found)
    found = find_year_row(sheet.rows) or found
    head, first, columns = sheet.rows[found.index], min(found.years), list(found.years)
    labels = [shown_cell(cell) for cell in head.cells[:first]]
    series: list[Row] = []
    others = list(sheet.rows[: found.index])
    for row in sheet.rows[found.index + 1 :]:
        (series if _is_series(row, columns) else others).append(row)
    stock = next((column for column, label in enumerate(labels) if kind_of(label) == "stock"), None)
    if stock is not None:
        totals = {row.number for row in series if _is_grand_total(row, stock, first)}
        others += [row for row in series if row.number in totals]
        series = [row for row in series if row.number not in totals]
    if not series:
        return None
    check_size(sheet.file, 0, len(series) * len(columns))
    series = [_without_flagged_zeros(row, found.years) for row in series]
    settings = {
        shown_cell(row.cells[0]).casefold(): shown_cell(row.at(1)) for row in others if not is_missing(row.at(1))
    }
    title = " ".join(shown_cell(row.cells[0]) for row in sheet.rows[: found.index] if is_missing(row.at(1)))
    notes = skipped_notes(sheet.source, [(row.number, row.cells) for row in others])
    notes += _unread_columns(sheet, found, series)
    table = Table(
        *(sheet.file, sheet.name, sheet.separator, [], 0, np.empty((0, 0), object), np.empty(0, int), notes, title),
        name=settings.get("name", ""),
        unit=unit_of(settings.get("units", "")),
        hidden=sheet.hidden,
        remarks=remarks_in([row.cells for row in others]),
    )
    if stock is not None or len(series) >= MOST_COLUMNS:
        return _a_row_for_each_value(table, labels, series, found.years)
    names = distinct_headers(["year", *_names(series, first)])
    cells = [[year, *(row.at(column) for row in series)] for column, year in found.years.items()]
    return replace(table, headers=names, cells=np.array(cells, object), lines=np.array([*found.years]) + 1, across=True)


def _without_flagged_zeros(row: Row, years: dict[int, Cell]) -> Row:
    """A 0 is no catch if a flag, in its cell or in the next, says that the value is missing."""
    cells = list(row.cells)
    for column in (column for column in years if column < len(cells)):
        value, _, flag = shown_cell(cells[column]).partition(" ")
        if value in _ZEROS and (flag or (column + 1 not in years and row.at(column + 1))) in MISSING_FLAGS:
            cells[column] = ""
    return Row(row.number, cells)


def _is_grand_total(row: Row, stock: int, first: int) -> bool:
    name = shown_cell(row.at(stock))
    return is_total(name) or (not name and any(is_total(shown_cell(cell)) for cell in row.cells[:first]))


def _names(series: Sequence[Row], first: int) -> list[str]:
    """Each row's labels as one header, with its unit in brackets."""
    names = []
    for row in series:
        texts = [shown_cell(cell) for cell in row.cells[:first] if not is_missing(cell)]
        words = [text for text in texts if not readings(text)] or texts or [f"({row.number})"]
        names.append(" ".join(f"({w})" if i and is_unit(w) and w[0] not in "([" else w for i, w in enumerate(words)))
    return names


def _a_row_for_each_value(table: Table, labels: list[str], series: Sequence[Row], years: dict[int, Cell]) -> Table:
    is_fao = any(says("asfis|fao|isscaap", label) for label in labels)
    names = distinct_headers([label or f"({column + 1})" for column, label in enumerate(labels)])
    grid = np.array([[row.at(column) for column in (*range(len(labels)), *years)] for row in series], object)
    wide = replace(table, headers=[*names, *map(shown_cell, years.values())], cells=grid)
    for column in range(len(labels), grid.shape[1]) if is_fao else ():
        grid[:, column] = wide.mapped(column, _without_fao_marks)
    wide = replace(wide, lines=np.array([row.number for row in series]))
    long = lengthened(
        wide, range(len(labels)), range(len(labels), grid.shape[1]), "year", "Quantity" if is_fao else VALUE
    )
    return replace(long, year_column=len(labels))


def _without_fao_marks(cell: Cell) -> Cell:
    """FishStat writes - for none, `0 0` for less than half a tonne, and a letter after an estimate."""
    if cell in ("-", "0 0"):
        return 0.0
    return found[1] if isinstance(cell, str) and (found := _FLAGGED.fullmatch(cell)) else cell
