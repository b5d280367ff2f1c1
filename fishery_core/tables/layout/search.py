"""Finds the tables in a file: each with its header and its rows, and a note of what stands around them."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import UNCALCULATED, is_calendar, is_missing, readings, shown_cell
from fishery_core.tables.files.sheets import (
    SEPARATORS,
    SPACES,
    Row,
    Sheet,
    check_bytes,
    check_size,
    decoded,
    split,
)
from fishery_core.tables.files.workbooks import is_workbook, workbook_sheets
from fishery_core.tables.layout.across import YearRow, find_year_row, table_across
from fishery_core.tables.layout.columns import never_calculated
from fishery_core.tables.layout.headers import SEARCHED, Header, Wanted, find_header, full_names, has_row_names
from fishery_core.tables.layout.names import is_total, kind_of
from fishery_core.tables.layout.reshaping import reshaped
from fishery_core.tables.layout.serial_dates import with_serial_dates_written
from fishery_core.tables.layout.splitting import parts_of
from fishery_core.tables.layout.table import MOST_COLUMNS, Table, distinct_headers, remarks_in, skipped_notes
from fishery_core.tables.layout.words import says
from fishery_core.work import check_time

_SCORED = 5000  # characters of a line
_MOST_TOTALS = 10  # unlabelled rows of sums under a table
_SUMMARY = (
    r"(?:sub)?(?:totals?|sum|mean|average|avg|median|min|max|all|jumlah?|gesamt|summe|moyenne|promedio|media|rata)"
)


@dataclass(frozen=True)
class _Layout:
    """What is known of a table before its rows are."""

    source: str
    separator: str
    names: list[str]
    year_column: int
    spans: tuple[tuple[int, int], ...]


def tables_in(file: str, data: bytes, wanted: Wanted) -> tuple[list[Table], list[Message]]:
    """The tables, and a note for each sheet that holds something else."""
    check_bytes(file, data)
    sheets = workbook_sheets(file, data) if is_workbook(data) else [_best_split(file, decoded(file, data), wanted)]
    tables, notes = [], []
    for sheet in sheets:
        check_time()
        found = [
            table for part in parts_of(with_serial_dates_written(sheet), wanted) if (table := _table_of(part, wanted))
        ]
        tables += found
        if sheet.rows and not found:
            note = Message("{source} was left out: no header row over years was found in it.", source=sheet.source)
            notes.append(note)
    if not tables and any(UNCALCULATED in row.cells for sheet in sheets for row in sheet.rows):
        raise InputError(never_calculated(file))
    if not tables:
        message = Message(
            "{file} holds no table that could be found. It needs a header row, such as: year, catch, cpue; "
            "and under it a row for each year.",
            file=file,
        )
        raise InputError(message)
    return tables, notes


def _orientation(sheet: Sheet, wanted: Wanted) -> Header | YearRow | None:
    header, across = find_header(sheet.rows, wanted), find_year_row(sheet.rows)
    runs_down = header and (not across or (header.named and header.index < across.index))
    return header if runs_down else across


def _table_of(sheet: Sheet, wanted: Wanted) -> Table | None:
    found = _orientation(sheet, wanted)
    if found is None:
        return None
    table = _table_down(sheet, found, wanted) if isinstance(found, Header) else table_across(sheet, found)
    if table is None or not (len(table.lines) or table.fault):
        return None
    return table if wanted.fractions or table.fault else reshaped(table)


def _best_split(file: str, lines: list[str], wanted: Wanted) -> Sheet:
    """The separator under which the most rows have a year beneath a header, and as many cells as it has."""

    head = [line[:_SCORED] for line in lines[:SEARCHED]]

    def score(way: tuple[str, bool]) -> int:
        try:
            sheet = with_serial_dates_written(split(file, head, way[0], phrases=way[1]))
        except InputError:
            return 1  # better than finding nothing, so that its complaint is heard
        found = _orientation(sheet, replace(wanted, year_header=None)) or _orientation(sheet, wanted)
        if not isinstance(found, Header):
            return len(found.years) * (2 + (way[0] != SPACES)) if found else 0
        header, *rows = sheet.rows[found.index :]
        dated = [row for row in rows if Wanted(fractions=True).is_year(row.at(found.year_column))]
        return sum(2 + _lines_up(row, header, way[0]) for row in dated)

    ways = [(one, False) for one in SEPARATORS if any(one in line for line in head)]
    separator, phrases = max([*ways, (SPACES, True)], key=score)
    return split(file, lines, separator, phrases=phrases)


def _lines_up(row: Row, header: Row, separator: str) -> bool:
    """Tabs may be mixed with spaces, and then they leave names or numbers together in one cell."""
    if separator == SPACES:
        return len(row.cells) == len(header.cells)
    if separator != "\t":
        return True
    texts = [cell for cell in row.cells if isinstance(cell, str) and " " in cell and not readings(cell)]
    return not any(row.cells[len(header.cells) :]) and not any(all(map(readings, text.split())) for text in texts)


def _table_down(sheet: Sheet, header: Header, wanted: Wanted) -> Table:
    names, first, after = full_names(sheet.rows, header)
    head, body = sheet.rows[header.index], sheet.rows[after:]
    if has_row_names(head, body[:5]):
        body = [Row(row.number, row.cells[1:], row.spans[1:]) for row in body]
    layout, fault = _Layout(sheet.source, sheet.separator, names, header.year_column, head.spans), None
    try:
        rows, skipped = _sorted_out(layout, body, wanted)
    except InputError as error:
        rows, skipped, fault = [row for row in body if wanted.is_year(row.at(header.year_column))], [], error.message
    width = min(max([len(names), *(len(row.cells) for row in rows)]), MOST_COLUMNS)
    check_size(sheet.file, 0, len(rows) * width)
    cells = np.full((len(rows), width), "", object)
    for line, row in zip(cells, rows, strict=True):
        line[: len(row.cells)] = row.cells[:width]
    names += [""] * (width - len(names))
    used = [c for c in range(width) if c == header.year_column or names[c] or (cells[:, c] != "").any()]
    above = sheet.rows[:first]
    return Table(
        *(sheet.file, sheet.name, sheet.separator),
        headers=distinct_headers([names[c] or f"({c + 1})" for c in used]),
        year_column=used.index(header.year_column),
        cells=cells if len(used) == width else cells[:, used],
        lines=np.array([row.number for row in rows], int),
        notes=skipped_notes(sheet.source, [(row.number, row.cells) for row in (*above, *skipped)]),
        title=" ".join(shown_cell(cell) for row in above for cell in row.cells[:5] if cell != ""),
        hidden=sheet.hidden,
        fault=fault,
        remarks=remarks_in([row.cells for row in (*above, *skipped)]),
    )


def _sorted_out(table: _Layout, body: Sequence[Row], wanted: Wanted) -> tuple[list[Row], list[Row]]:
    """The rows of data, and the rest."""
    if any(table.names[MOST_COLUMNS:]):
        raise InputError(
            Message("{file} has more than {limit} columns. Remove some.", file=table.source, limit=MOST_COLUMNS)
        )
    end = _end_of_table(table, body)
    body, below = body[:end], body[end:]
    dated = [wanted.is_year(row.at(table.year_column)) for row in body]
    last = max((i + 1 for i, has_year in enumerate(dated) if has_year), default=0)
    parts = [column for column, name in enumerate(table.names) if kind_of(name) in ("part", "stock")]
    rows: list[Row] = []
    skipped: list[Row] = []
    for i, row in enumerate(body):
        if not i % 1000:
            check_time()
        if _is_comment(row):
            skipped.append(row)
        elif dated[i] and not (i >= last - 3 and _is_footnote(table, row, rows)):
            rows.append(_fitted(table, row))
        elif rows and _continues_year(table, row, parts):
            cells = [*row.cells, *[""] * (table.year_column + 1 - len(row.cells))]
            cells[table.year_column] = rows[-1].cells[table.year_column]
            rows.append(_fitted(table, Row(row.number, cells)))
        else:
            if not dated[i]:
                _refuse_if_data(table, row, rows if i < last + _MOST_TOTALS else (), at_foot=i >= last)
            skipped.append(row)
    return rows, [*skipped, *below]


def _end_of_table(table: _Layout, body: Sequence[Row]) -> int:
    """Settings may stand under calendar years, after an empty row or a title. A number among them is no year."""
    counts = (
        (i, sum(bool(readings(cell)) for c, cell in enumerate(body[i].cells) if c != table.year_column))
        for i in reversed(range(len(body)))
        if is_calendar(body[i].at(table.year_column))
    )
    last, count = next((one for one in counts if one[1]), (len(body), 0))
    for i in range(last + 1, len(body)):
        row, year = body[i], shown_cell(body[i].at(table.year_column))
        numbers = sum(bool(readings(cell)) for c, cell in enumerate(row.cells) if c != table.year_column)
        is_prose = not numbers and UNCALCULATED not in row.cells and not is_calendar(year)
        if is_prose or row.number > body[i - 1].number + 1:
            is_mistyped = numbers >= count and len(year) in (3, 4, 5) and year[0] in "12" and "." not in year
            if not is_mistyped and UNCALCULATED not in row.cells and (year or not numbers):
                return i
    return len(body)


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    return isinstance(first, str) and first.startswith(("#", "//")) and not re.fullmatch(r"#[A-Z/0]+[!?]?", first)


def _continues_year(table: _Layout, row: Row, parts: Sequence[int]) -> bool:
    """A year that is merged over the rows of its months or gears is saved in the first of them alone."""
    labels = [shown_cell(row.at(column)) for column in parts if row.at(column) != ""]
    return (
        row.at(table.year_column) == ""
        and bool(labels)
        and not any(says(_SUMMARY, label) or is_total(label) for label in labels)
        and any(readings(cell) for column, cell in enumerate(row.cells) if column not in parts)
    )


def _is_footnote(table: _Layout, row: Row, above: Sequence[Row]) -> bool:
    """A footnote may begin with the year that it is about."""
    year, others = row.at(table.year_column), [c for i, c in enumerate(row.cells) if i != table.year_column]
    is_prose = not any(readings(c) or c == UNCALCULATED for c in others) and not all(map(is_missing, others))
    return is_prose and any(other.at(table.year_column) == year for other in above)


def _refuse_if_data(table: _Layout, row: Row, above: Sequence[Row], *, at_foot: bool) -> None:
    """A row with numbers and no readable year is refused, unless it is plainly a total or a note."""
    year = shown_cell(row.at(table.year_column))
    numbers = {i: ways for i, cell in enumerate(row.cells) if i != table.year_column and (ways := readings(cell))}
    label = next((cell for cell in row.cells if isinstance(cell, str) and cell), "")
    place = f"{table.source}, row {row.number}, column {shown(table.names[table.year_column])}"
    if year == UNCALCULATED:
        raise InputError(never_calculated(place))
    if not numbers or says(_SUMMARY, label) or (row.spans and 2 * len(numbers) < len(row.cells) - 1):
        return
    if at_foot and not is_missing(year) and re.fullmatch(r"\D+(?:\d\d?%?)?", year):  # a total or a setting
        return
    for column, ways in numbers.items() if at_foot and not year else ():
        for mark, value in ways.items():
            if math.isclose(value, sum(readings(one.at(column)).get(mark, 0) for one in above), rel_tol=0.01):
                return
    message = Message(
        "{place}: {value} is not a year. Write it as 1997 or 1997/98, or remove the row.",
        place=place,
        value=shown(year),
    )
    raise InputError(message)


def _fitted(table: _Layout, row: Row) -> Row:
    """The row with each cell under its own header, or a refusal where that cannot be told."""
    surplus = row.cells[len(table.names) :]
    if row.spans and len(row.cells) < len(table.names):
        under = [[i for i, (a, b) in enumerate(table.spans) if a < end and start < b] for start, end in row.spans]
        aligned = any(b[0] - a[1] > 1 for spans in (table.spans, row.spans) for a, b in itertools.pairwise(spans))
        if aligned and all(len(one) == 1 for one in under) and len({one[0] for one in under}) == len(under):
            cells = dict(zip((one[0] for one in under), row.cells, strict=True))
            return Row(row.number, [cells.get(i, "") for i in range(len(table.names))])
    elif table.separator not in (",", SPACES) or not any(readings(cell) for cell in surplus):
        return row
    message = Message(
        "{source}, row {row} (year {year}) has {count} cells under {headers} headers, so its columns cannot be told "
        "apart. Write NA in each gap, and put quotes around a number that holds a comma or a space.",
        source=table.source,
        row=row.number,
        year=shown_cell(row.at(table.year_column)),
        count=len(row.cells),
        headers=len(table.names),
    )
    raise InputError(message)
