"""The numbers in a table's columns. Whether 1,234 is a thousand or one and a bit is settled by evidence, or refused."""

import re
from collections.abc import Sequence

import numpy as np

from fishery_core.assessment.cells import Mark, is_missing, readings, shown_cell
from fishery_core.assessment.sheets import Row
from fishery_core.assessment.tables import Table
from fishery_core.errors import InputError, Message, shown
from fishery_core.model import Array

_SMOOTHER = 30  # times the spread: what it takes for one reading to rule out the other
_SAMPLED = 2000  # rows


def numbers_in(table: Table, rows: Sequence[Row], column: int, mark: Mark | None = None) -> Array:
    """NaN for a missing value. Raises at a cell that is unreadable, negative or ambiguous."""
    found = [readings(row.cells[column]) for row in rows]
    for row, ways in zip(rows, found, strict=True):
        if not ways and not is_missing(row.cells[column]):
            raise _refusal(
                table, row, column, Message("{place}, year {year}: {value} is not a number. Correct it, or write NA.")
            )
        if any(value < 0 for value in ways.values()):
            raise _refusal(
                table, row, column, Message("{place}, year {year}: {value} is negative. Correct it, or write NA.")
            )
    doubtful = [row for row, ways in zip(rows, found, strict=True) if len(set(ways.values())) > 1]
    if (
        doubtful
        and (mark := mark or _decimal_mark(table, column, found, shown_cell(doubtful[0].cells[column]))) is None
    ):
        message = Message(
            "{place}, year {year}: {value} could hold a decimal mark or a thousands separator. "
            "Say which decimal mark the file uses (--decimal point, or comma)."
        )
        raise _refusal(table, doubtful[0], column, message)
    return np.array([ways.get(mark or "point", next(iter(ways.values()), np.nan)) for ways in found], float)


def _decimal_mark(table: Table, column: int, found: Sequence[dict[Mark, float]], example: str) -> Mark | None:
    """By the column's other cells; then by the table's; then by which reading is not absurd; then by custom."""
    others = [c for row in table.rows[:_SAMPLED] for i, c in enumerate(row.cells) if i != table.year_column]
    for evidence in (found, [readings(cell) for cell in others]):
        if marks := {next(iter(ways)) for ways in evidence if len(ways) == 1}:
            return marks.pop() if len(marks) == 1 else None
    spreads = {
        mark: max(values) / min(values)
        for mark in found[[len(ways) for ways in found].index(2)]
        if (values := [ways[mark] for ways in found if ways.get(mark)])
    }
    smooth, rough = sorted(spreads, key=lambda mark: spreads[mark])
    if spreads[rough] > _SMOOTHER * spreads[smooth]:
        return smooth
    written: Mark = "point" if "." in example else "comma"
    ungrouped = any(re.match(r"\d{4}", cell) for cell in others if isinstance(cell, str))
    return written if ungrouped or written == ("comma" if table.separator == ";" else "point") else None


def _refusal(table: Table, row: Row, column: int, message: Message) -> InputError:
    year, value = shown_cell(row.cells[table.year_column]), shown(shown_cell(row.cells[column]))
    return InputError(Message(message.template, place=table.place(row, column), year=year, value=value))
