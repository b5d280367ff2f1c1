"""The sheets of an XLSX, XLS or ODS workbook."""

import io
import json
import re
import signal
import subprocess
import sys
import zipfile
from collections.abc import Mapping

from fishery_core.errors import InputError, Message
from fishery_core.tables.files import workbook_cells
from fishery_core.tables.files.cells import Cell
from fishery_core.tables.files.formulas import Place, unusable_cells
from fishery_core.tables.files.sheets import (
    MAX_CELLS,
    MAX_TABLE_BYTES,
    Cleaned,
    Row,
    Sheet,
    check_size,
    limited,
    unreadable,
)

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PROCESSOR_SECONDS = 15  # the child's own, so a busy machine refuses nothing


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def workbook_sheets(file: str, data: bytes) -> list[Sheet]:
    unusable = _inspected(file, data) if data.startswith(_ZIP) else {}
    cleaned, sheets = Cleaned(), []
    row_count = cell_count = 0
    for name, hidden, grid in _grids(file, data):
        for (row, column), text in unusable.get(name, {}).items():
            if row < len(grid) + 1000 and column < 1000:  # an empty result may lie outside the cells with values
                grid += [[] for _ in range(row + 1 - len(grid))]
                grid[row] += [""] * (column + 1 - len(grid[row]))
                grid[row][column] = text
        rows = (Row(i, [cleaned[c] if isinstance(c, str) else c for c in cells]) for i, cells in enumerate(grid, 1))
        sheets.append(Sheet(file, name, limited(file, rows), hidden=hidden))
        row_count += len(sheets[-1].rows)
        cell_count += sum(len(row.cells) for row in sheets[-1].rows)
        check_size(file, row_count, cell_count)
    return sheets


def _inspected(file: str, data: bytes) -> Mapping[str, Mapping[Place, str]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) <= MAX_TABLE_BYTES:
                return unusable_cells(archive)
    except Exception:  # a damaged archive can raise almost anything
        raise unreadable(file) from None
    raise InputError(Message("{file} unpacks to more than the limit of 10 MB. Save the one sheet as CSV.", file=file))


def _grids(file: str, data: bytes) -> list[tuple[str, bool, list[list[Cell]]]]:
    """Each sheet's name, whether it is hidden, and its cells from A1."""
    command = [sys.executable, "-P", workbook_cells.__file__, str(MAX_CELLS), str(_PROCESSOR_SECONDS)]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if -done.returncode == getattr(signal, "SIGXCPU", None):
        raise InputError(Message("{file} takes too much work to open. Save the one sheet as CSV.", file=file))
    if done.returncode == workbook_cells.TOO_LARGE or re.search(b"memory allocation|Cell limit", done.stderr):
        message = Message(
            "{file} spans more than {cells:,} cells. Delete anything far outside its table, or save that as CSV.",
            file=file,
            cells=MAX_CELLS,
        )
        raise InputError(message)
    if done.returncode:
        raise unreadable(file)
    return list(json.loads(done.stdout))
