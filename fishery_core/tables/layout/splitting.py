"""Cuts a sheet that holds several tables into one sheet for each."""

import itertools
import math
import re
from dataclasses import replace

from fishery_core.tables.files.cells import Cell, is_missing, shown_cell, year_of
from fishery_core.tables.files.sheets import SPACES, Row, Sheet, check_size
from fishery_core.tables.layout.headers import Header, Wanted, find_header, has_row_names
from fishery_core.tables.layout.names import kind_of
from fishery_core.tables.layout.table import MOST_COLUMNS
from fishery_core.tables.layout.words import words_of

_MOST_PARTS = 40


def parts_of(sheet: Sheet, wanted: Wanted) -> list[Sheet]:
    if (header := find_header(sheet.rows, wanted)) is None:
        return [sheet]
    parts = _timed_apart(sheet, header, wanted) or _side_by_side(sheet, header) or _stacked(sheet, header)
    return parts or [sheet]


def _filled(sheet: Sheet, rows: list[Row]) -> Sheet:
    return replace(sheet, rows=[row for row in rows if not all(map(is_missing, row.cells))])


def _side_by_side(sheet: Sheet, header: Header) -> list[Sheet]:
    """A header that names the year twice stands over two tables, whose rows need not be of the same years."""
    names = [shown_cell(cell).casefold() for cell in sheet.rows[header.index].cells[:MOST_COLUMNS]]
    again = [i for i, name in enumerate(names) if i > header.year_column and name and name == names[header.year_column]]
    if not 0 < len(again) < _MOST_PARTS or sheet.separator == SPACES:
        return []
    edges = itertools.pairwise([0, *again, None])
    return [_filled(sheet, [Row(row.number, row.cells[a:b]) for row in sheet.rows]) for a, b in edges]


def _stacked(sheet: Sheet, header: Header) -> list[Sheet]:
    """Another header further down begins another table. The same header again is only a new page."""
    names, starts = sheet.rows[header.index].cells, [0]
    year = names[header.year_column]
    for i in range(header.index + 3, len(sheet.rows) if year else 0):
        row = sheet.rows[i]
        if row.at(header.year_column) == year and list(filter(None, row.cells)) != list(filter(None, names)):
            has_title = sum(cell != "" for cell in sheet.rows[i - 1].cells) == 1
            names = row.cells
            starts.append(i - (has_title and year_of(sheet.rows[i - 1].at(header.year_column)) is None))
    edges = itertools.pairwise([*starts, None])
    return [replace(sheet, rows=sheet.rows[a:b]) for a, b in edges] if 1 < len(starts) <= _MOST_PARTS else []


def _timed_apart(sheet: Sheet, header: Header, wanted: Wanted) -> list[Sheet]:
    """SPiCT dates each series by a column of its own: timeI1 for obsI1, in years with a fraction."""
    head, body = sheet.rows[header.index], sheet.rows[header.index + 1 :]
    names = [words_of(shown_cell(cell)) for cell in head.cells[:MOST_COLUMNS]]
    times = {found[1]: i for i, name in enumerate(names) if (found := re.fullmatch(r"time ?([cie](?: \d+)?)", name))}
    if not times or wanted.fractions or any(row.spans and len(row.cells) < len(names) for row in body):
        return []
    series: dict[int, list[int]] = {}
    for i, name in enumerate(names):
        letter = {"index": "i", "effort": "e"}.get(kind_of(name) or "", "c")
        own = times.get(name.removeprefix("obs").strip(), times.get(letter, header.year_column))
        if i != own and i not in times.values():
            series.setdefault(own, []).append(i)
    check_size(sheet.file, 0, len(body) * (len(names) + len(series)))
    shift, parts = has_row_names(head, body[:5]), list[Sheet]()
    for time, columns in series.items():
        rows = [Row(r.number, [_as_month(r.at(time + shift)), *(r.at(c + shift) for c in columns)]) for r in body]
        top = [*sheet.rows[: header.index * (not parts)], Row(head.number, [head.cells[c] for c in (time, *columns)])]
        parts.append(_filled(sheet, top + rows))
    return parts


def _as_month(cell: Cell) -> Cell:
    if (time := year_of(cell, fractions=True)) is None:
        return cell
    year = math.floor(time)
    return f"{year}M{min(math.floor(12 * (time - year) + 0.1), 11) + 1:02}" if year >= 1000 else float(year)
