"""The numbers in a table's columns. Whether 1,234 is a thousand or one and a bit is settled by evidence, or refused."""

from collections.abc import Sequence

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import SIMPLE_NUMBER, UNCALCULATED, Cell, Mark, is_missing, readings, shown_cell
from fishery_core.tables.layout.table import Table
from fishery_core.work import check_time

_SMOOTHER = 30  # times the spread: what it takes for one reading to rule out the other
_LARGEST = 1e100  # far enough below the largest float for any sum
_SAMPLED = 2000  # rows
# With no evidence, the decimal mark that goes with a separator of cells (None: any other) and the mark written.
_CUSTOM: dict[tuple[str | None, Mark], Mark | None] = {
    (",", "comma"): "point",
    (";", "comma"): "comma",
    (";", "point"): None,
    (None, "point"): "point",
}
_AS_READ = {
    "point": Message("{place}: the comma in {value} was read as a thousands separator, as is usual in such a file."),
    "comma": Message("{place}: the comma in {value} was read as a decimal mark, as is usual between semicolons."),
}


def never_calculated(place: str) -> Message:
    return Message(
        "{place}: a formula was never calculated, so it has no value. "
        "Open the file in a spreadsheet program, recalculate it and save it again.",
        place=place,
    )


def numbers_in(table: Table, column: int, mark: Mark | None, notes: list[Message], *, relative: bool = False) -> Array:
    """NaN for a missing value. Raises at a cell that is unreadable, negative or ambiguous.

    A `relative` column, such as an index, means the same when all of it is a thousand times larger.
    """
    check_time()
    if all(isinstance(cell, str) and SIMPLE_NUMBER.fullmatch(cell) for cell in table.distinct(column)):
        return table.cells[:, column].astype(float)
    found = {cell: readings(cell) for cell in table.distinct(column)}
    for cell, ways in found.items():
        if cell == UNCALCULATED:
            raise InputError(never_calculated(table.place(_first_row(table, column, cell), column)))
        if not ways and not is_missing(cell):
            reason = Message("{place}, year {year}: {value} is not a number. Correct it, or write NA.")
            raise InputError(_about(table, cell, column, reason))
        if ways and min(ways.values()) < 0:
            reason = Message("{place}, year {year}: {value} is negative. Correct it, or write NA.")
            raise InputError(_about(table, cell, column, reason))
        if ways and max(ways.values()) > _LARGEST:
            reason = Message("{place}, year {year}: {value} is too large to be a record. Correct it, or write NA.")
            raise InputError(_about(table, cell, column, reason))
    doubtful = [cell for cell, ways in found.items() if len(ways) > 1 and ways["point"] != ways["comma"]]
    if doubtful and mark is None:
        marks = _marks_in_evidence(table, list(found.values()))
        written: Mark = "point" if "." in shown_cell(doubtful[0]) else "comma"
        if not marks and relative and len(doubtful) == sum(map(bool, found.values())):
            marks = {written}
        elif not marks and (custom := _CUSTOM.get((table.separator, written), _CUSTOM.get((None, written)))):
            marks = {custom}
            if written == "comma":
                notes.append(_about(table, doubtful[0], column, _AS_READ[custom]))
        if len(marks) != 1:
            reason = Message(
                "{place}, year {year}: {value} could hold a decimal mark or a thousands separator. "
                "Say which decimal mark the file uses (--decimal point, or comma)."
            )
            raise InputError(_about(table, doubtful[0], column, reason))
        mark = marks.pop()
    values = {cell: ways.get(mark or "point", next(iter(ways.values()), np.nan)) for cell, ways in found.items()}
    return table.mapped(column, values.__getitem__, float)


def _marks_in_evidence(table: Table, found: Sequence[dict[Mark, float]]) -> set[Mark]:
    """By the column's other cells; then by the table's; then by which reading is not absurd.

    Between semicolons, columns may differ in their habits, so the table's word counts only if it is not absurd.
    """
    if own := _only_marks(found):
        return own
    others = _only_marks([readings(cell) for cell in set(np.delete(table.cells[:_SAMPLED], table.year_column, 1).flat)])
    if others and table.separator != ";":
        return others
    spreads = {
        mark: max(values) / min(values)
        for mark in next(ways for ways in found if len(ways) == 2)
        if (values := [ways[mark] for ways in found if ways.get(mark)])
    }
    return others | {mark for mark, spread in spreads.items() if _SMOOTHER * spread < max(spreads.values())}


def _only_marks(found: Sequence[dict[Mark, float]]) -> set[Mark]:
    return {next(iter(ways)) for ways in found if len(ways) == 1}


def _first_row(table: Table, column: int, cell: Cell) -> int:
    return int(np.argmax(table.cells[:, column] == cell))


def _about(table: Table, cell: Cell, column: int, message: Message) -> Message:
    row = _first_row(table, column, cell)
    year = shown_cell(table.cells[row, table.year_column])
    return Message(message.template, place=table.place(row, column), year=year, value=shown(shown_cell(cell)))
