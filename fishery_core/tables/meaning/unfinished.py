"""Catches that are not a whole year's: a year that is still running, and zeros that stand for no report."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import Message
from fishery_core.tables.files.cells import MISSING_FLAGS, Cell, is_missing, month_named, readings, shown_cell
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.words import says, without_unit, words_of
from fishery_core.tables.meaning.evidence import values_of
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.years import years_in, years_text

_UNFINISHED = (
    r"incomplet[eoa]?|unfinished|not (?:yet )?(?:complete|finished)|partial|partiel(?:le)?|parcial|sebagian"
    r"|to date|ytd|so far|in progress|ongoing|en cours|en curso|half (?:a )?year|(?:first|1st) half|h 1"
    r"|part(?: of the)? year"
    r"|belum lengkap|haijakamilika|(?:[1-9]|1[01]|three|six|nine) months|q 1 (?:(?:to )?q [23]|only)"
)
_UNTIL = re.compile(
    r"\b(?:to|until|till|through|thru|as of|as at|hasta|ate|sampai|jan|january) (?:end )?(?:of )?(?:\d+ )?([a-z]+)"
)
_NOT_REPORTED = r"missing|no data|not (?:available|reported|collected|recorded)|unreported|unknown|no reports?"
_FLAGS = r"flags?|status|symbols?|^s$|^s \d+$"
_PERIOD = r"q [1-4]|(?:quarter|qtr|trimestre|semester) [1-4]|h [12]"
_USUAL = 0.9  # of the years


def is_period(header: str) -> bool:
    """A month, a quarter or a half of the year."""
    return says(_PERIOD, header) or any(map(month_named, words_of(without_unit(header)).split()))


def with_flagged_zeros_emptied(plan: TableRoles, table: Table, notes: list[Message]) -> Table:
    catches = plan.having("catch")
    flagged = np.zeros(len(table.lines), bool)
    for column in (c for c, numeric in enumerate(table.numeric) if catches and not numeric and c != table.year_column):
        is_flag = says(_FLAGS, table.headers[column])
        marks = {
            c
            for c in table.filled(column)
            if (is_flag and shown_cell(c).upper() in MISSING_FLAGS) or says(_NOT_REPORTED, shown_cell(c))
        }
        marks |= {
            cell
            for cell in ("missing", "Missing", "no data", "No data", *("NA", "ND") * is_flag)
            if cell in table.distinct(column)
        }
        if marks and (is_flag or plan.kinds[column] in ("skip", None)):
            flagged |= table.mapped(column, marks.__contains__, bool)
    if not flagged.any():
        return table
    cells, emptied = table.cells.copy(), np.zeros(len(flagged), bool)
    for column in catches:
        zeros = flagged & (values_of(table, column) == 0)
        cells[zeros, column], emptied = "", emptied | zeros
    if emptied.any():
        note = Message(
            "{source}: a 0 that is flagged as missing was not taken as a catch, in {years}.",
            source=table.source,
            years=years_text(years_in(table)[emptied]),
        )
        notes.append(note)
    return replace(table, cells=cells)


def without_unfinished_ends(plan: TableRoles, table: Table, notes: list[Message]) -> Table:
    """Leaves out the first or the last year with a catch, if it is marked as unfinished or lacks some periods."""
    if not plan.having("catch") or not len(table.lines):
        return table
    years = years_in(table)
    has_catch = np.any([~table.mapped(column, is_missing, bool) for column in plan.having("catch")], axis=0)
    if len(counted := np.unique(years[has_catch])) < 3:
        return table
    middle = table.only(has_catch & (years > counted[0]) & (years < counted[-1]))
    ends = [year for year in counted[[0, -1]] if _is_unfinished(plan, table.only(years == year), middle, year, counted)]
    if ends:
        note = Message(
            "{source}: {years} is not a whole year, and was left out.", source=table.source, years=years_text(ends)
        )
        notes.append(note)
    return table.only(~np.isin(years, ends)) if ends else table


def _says_unfinished(cell: Cell) -> bool:
    if not isinstance(cell, str) or readings(cell):
        return False
    months = (month_named(word) for word in _UNTIL.findall(words_of(cell)))
    return says(_UNFINISHED, cell) or any(month and month < 12 for month in months)


def _is_unfinished(plan: TableRoles, end: Table, middle: Table, year: float, years: NDArray[np.float64]) -> bool:
    for column, header in enumerate(end.headers):
        own, usual = end.distinct(column)[:100], middle.distinct(column)[:400]
        if any(map(_says_unfinished, own)) and _seldom(middle, column, filter(_says_unfinished, usual)):
            return True
        denials = {cell for cell in own if says("^(?:no|n|false|0)$", shown_cell(cell))}
        if says("^(?:is |year )?(?:complete|completed|full year|finished)$", header) and denials:
            return True
        is_count = says("months|quarters", header) and len(end.lines) == 1 and len(usual) < 4
        if is_count and values_of(end, column)[0] < np.median(values_of(middle, column)) in (4, 12):
            return True
    return _lacks_periods(plan, end, middle) or _has_footnote(end, year, years.tolist())


def _seldom(table: Table, column: int, cells: Iterable[Cell]) -> bool:
    """A mark that most years have, such as the season Jan–Jun, says nothing of one."""
    marked = table.mapped(column, set(cells).__contains__, bool)
    return 2 * len(set(years_in(table)[marked])) < len(set(years_in(table)))


def _lacks_periods(plan: TableRoles, end: Table, middle: Table) -> bool:
    periods = [c for c, header in enumerate(end.headers) if plan.kinds[c] in ("catch", None) and is_period(header)]
    usual = [column for column in periods if (values_of(middle, column) > 0).mean() >= _USUAL]
    empty = [np.isnan(values_of(end, column)).all() for column in usual]
    return len(usual) > 1 and any(empty) and not all(empty)


def _has_footnote(end: Table, year: float, years: Sequence[float]) -> bool:
    """A note that says so, and that names this year alone or shares its asterisk."""
    marks = {mark for cell in end.cells[:50].ravel().tolist() for mark in "*†‡" if shown_cell(cell).endswith(mark)}
    return any(
        remark[0] in marks or {float(one) for one in re.findall(r"(?<![\d/-])\d{4}\b", remark)} & set(years) == {year}
        for remark in end.remarks
        if _says_unfinished(remark)
    )
