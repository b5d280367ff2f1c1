"""A date that has lost its format is a count of days, such as 33100."""

import datetime
import re
from dataclasses import replace

from fishery_core.tables.files.cells import Cell, shown_cell
from fishery_core.tables.files.sheets import Row, Sheet
from fishery_core.tables.layout.table import MOST_COLUMNS

_DAY_ZERO = datetime.date(1899, 12, 30)
_DATE = ("date", "fecha", "tanggal", "tarehe")
_SERIAL = re.compile(r"([1-6]\d{4})(?:\.\d+)?")
_SEARCHED = 20  # rows


def with_serial_dates_written(sheet: Sheet) -> Sheet:
    """Only under a header that says date, since a catch looks just the same."""
    for i, head in enumerate(sheet.rows[: min(_SEARCHED, len(sheet.rows) - 1)]):
        for c, name in enumerate(head.cells[:MOST_COLUMNS]):
            if shown_cell(name).casefold() in _DATE and _SERIAL.fullmatch(shown_cell(sheet.rows[i + 1].at(c))):
                rows = [
                    Row(r.number, [*r.cells[:c], *map(_date, r.cells[c : c + 1]), *r.cells[c + 1 :]], r.spans)
                    for r in sheet.rows[i + 1 :]
                ]
                return replace(sheet, rows=sheet.rows[: i + 1] + rows)
    return sheet


def _date(cell: Cell) -> Cell:
    found = _SERIAL.fullmatch(shown_cell(cell))
    return (_DAY_ZERO + datetime.timedelta(int(found[1]))).isoformat() if found else cell
