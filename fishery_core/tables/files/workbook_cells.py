"""A program that reads a workbook on standard input, and writes its sheets as JSON. It imports nothing of ours.

Calamine sets aside memory for the whole rectangle that a sheet spans, and ends its process if it cannot. One stray
cell in a far corner of a tiny file is enough. So it runs apart, under a limit, where that harms nobody.
"""

import contextlib
import datetime
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = 3  # the exit code
_MOST_BYTES = 600_000_000


def _cell(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat()[:10] if isinstance(value, datetime.date) else str(value)


def main(most_cells: int, seconds: int) -> int:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has this limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5))
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    book, sheets = CalamineWorkbook.from_filelike(sys.stdin.buffer), []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
            return TOO_LARGE
        rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        sheets.append([about.name, about.visible != SheetVisibleEnum.Visible, rows])
    sys.stdout.write(json.dumps(sheets))
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
