"""Finds the table in a sheet: its header, its rows, and what stands around them."""

import itertools
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.cells import is_missing, readings, role_of, shown_cell, words_of, year_of
from fishery_core.tables.sheets import (
    SEPARATORS,
    SPACES,
    Cell,
    Row,
    Sheet,
    decoded,
    is_workbook,
    split,
    workbook_sheets,
)

_SEARCHED = 200  # rows in which a header is looked for
_MOST_COLUMNS = 200
_SUMMARY = re.compile(r"\b(?:sub)?(?:totals?|sum|mean|average|avg|median|min|max|all|jumla|gesamt|summe)\b")


@dataclass(frozen=True)
class Table:
    """Rows that all have a year, and a cell for each header. `source` names the file, and any sheet."""

    source: str
    sheet: str
    separator: str
    headers: list[str]
    year_column: int
    rows: list[Row]
    skipped: list[Row]

    def place(self, row: Row, column: int) -> str:
        return f"{self.source}, row {row.number}, column {shown(self.headers[column])}"


def tables_in(file: str, data: bytes, *, year_header: str | None = None, fractions: bool = False) -> list[Table]:
    """One for a text file, and one for each sheet of a workbook that holds a table."""
    sheets = (
        workbook_sheets(file, data) if is_workbook(file, data) else [_best_split(file, decoded(file, data), fractions)]
    )
    tables = []
    for sheet in (part for whole in sheets for part in _side_by_side(whole, year_header, fractions)):
        for layout in (sheet, _transposed(sheet)):
            if layout and (found := _header(layout.rows, year_header, fractions)):
                tables.append(_table(layout, *found, fractions))
                break
    if not tables:
        message = Message(
            "{file} holds no table that could be found. It needs a header row, such as: year, catch, cpue; "
            "and under it a row for each year.",
            file=file,
        )
        raise InputError(message)
    return tables


def _side_by_side(sheet: Sheet, year_header: str | None, fractions: bool) -> list[Sheet]:
    """A header that names the year twice stands over two tables, whose rows need not be of the same years."""
    found = None if sheet.separator == SPACES else _header(sheet.rows, year_header, fractions)
    names = [shown_cell(cell).casefold() for cell in sheet.rows[found[0]].cells[:_MOST_COLUMNS]] if found else []
    again = [i for i, name in enumerate(names) if found and i > found[1] and name and name == names[found[1]]]
    if not again:
        return [sheet]
    parts = ([Row(row.number, row.cells[a:b]) for row in sheet.rows] for a, b in itertools.pairwise([0, *again, None]))
    return [replace(sheet, rows=[row for row in rows if any(cell != "" for cell in row.cells)]) for rows in parts]


def _at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def _best_split(file: str, lines: list[str], fractions: bool) -> Sheet:
    """The separator under which the most rows have a year beneath a header, and as many cells as it has."""

    def score(way: tuple[str, bool]) -> int:
        try:
            sheet = split(file, lines[:_SEARCHED], way[0], phrases=way[1])
        except InputError:
            return 1  # better than finding nothing, so that its complaint is heard
        for layout in (sheet, _transposed(sheet)):
            if layout and (found := _header(layout.rows, None, fractions)):
                header, *rows = layout.rows[found[0] :]
                dated = [row for row in rows if year_of(_at(row, found[1]), fractions=fractions) is not None]
                return sum(2 + (way[0] != SPACES or len(row.cells) == len(header.cells)) for row in dated)
        return 0

    separator, phrases = max([*((one, False) for one in SEPARATORS), (SPACES, True)], key=score)
    return split(file, lines, separator, phrases=phrases)


def _is_calendar(cell: Cell) -> bool:
    return 1700 <= (year_of(cell) or 0) <= 2200


def _header(rows: Sequence[Row], year_header: str | None, fractions: bool) -> tuple[int, int] | None:
    """The index of the header row, and of its year column: by name, or else by the years beneath it."""
    texts = [[cell if isinstance(cell, str) else "" for cell in row.cells[:_MOST_COLUMNS]] for row in _leading(rows)]
    # Of a title, a header and a row of units, the header knows the most names; of equals, the last is it.
    order = sorted(range(len(texts)), key=lambda i: (-sum(bool(role_of(name)) for name in texts[i]), -i))
    for by_name in (True, False):
        for i in order:
            row, names = rows[i], texts[i]
            if sum(bool(name) and not readings(name) for name in names) < 1 + by_name:
                continue
            columns = sorted(
                range(len(names)), key=lambda c: (names[c] != year_header, "year" not in words_of(names[c]))
            )
            for column in columns:
                shift = bool(row.spans) and _has_row_names(row, rows[i + 1 : i + 6])
                below = [_at(one, column + shift) for one in rows[i + 1 : i + 6]]
                if by_name and (names[column] == year_header or role_of(names[column]) == "year"):
                    if any(year_of(cell, fractions=fractions) is not None for cell in below):
                        return i, column
                elif not by_name and len(below) > 2 and all(map(_is_calendar, below[:3])):
                    return i, column
    return None


def _leading(rows: Sequence[Row]) -> list[Row]:
    """The rows above the first run of data."""

    def is_data(row: Row) -> bool:
        filled = [cell for cell in row.cells[:_MOST_COLUMNS] if not is_missing(cell)]
        return 2 * sum(bool(readings(cell)) or _is_calendar(cell) for cell in filled) >= max(len(filled), 2)

    flags = [is_data(row) for row in rows[:_SEARCHED]]
    first = next((i for i in range(len(flags)) if all(flags[i : i + 3])), len(flags))
    return list(rows[:first])


def _has_row_names(header: Row, rows: Sequence[Row]) -> bool:
    """R writes a number before each row, and no header for it."""
    return bool(rows) and all(
        len(r.cells) == len(header.cells) + 1 and r.cells[0] == str(i) for i, r in enumerate(rows, 1)
    )


def _transposed(sheet: Sheet) -> Sheet | None:
    """The sheet on its side, if its years run across."""
    for i, row in enumerate(sheet.rows[:20]):
        first = next((c for c in (1, 2, 3) if _is_calendar(_at(row, c))), 0)  # a column of units may come between
        years = [year_of(cell) or 0 for cell in row.cells[first : first + 6]]
        if first and len(years) > 4 and {b - a for a, b in itertools.pairwise(years)} in ({1}, {-1}):
            block = [one.cells for one in sheet.rows[i : i + _MOST_COLUMNS] if sum(c != "" for c in one.cells) > 1]
            columns = [list(cells) for cells in itertools.zip_longest(*block, fillvalue="")]
            columns[0][0] = "year"
            return replace(sheet, rows=[Row(n, cells) for n, cells in enumerate(columns, 1)])
    return None


def _table(sheet: Sheet, header_index: int, year_column: int, fractions: bool) -> Table:
    header, body = sheet.rows[header_index], sheet.rows[header_index + 1 :]
    if header.spans and _has_row_names(header, body[:5]):
        body = [Row(row.number, row.cells[1:], row.spans[1:]) for row in body]
    names = [shown_cell(cell).lstrip("# ") for cell in header.cells]
    if (merged := _with_subheaders(names, body[0])) is not None:
        names, header, body = merged, Row(header.number, list(merged)), body[1:]
    source = f"{sheet.file}, sheet {shown(sheet.name)}" if sheet.name else sheet.file
    if len(names) > _MOST_COLUMNS and any(names[_MOST_COLUMNS:]):
        raise InputError(
            Message("{file} has more than {limit} columns. Remove some.", file=source, limit=_MOST_COLUMNS)
        )
    dated = [year_of(_at(row, year_column), fractions=fractions) is not None for row in body]
    last = len(dated) - dated[::-1].index(True)
    rows: list[Row] = []
    skipped = list(sheet.rows[:header_index])
    table = Table(source, sheet.name, sheet.separator, names, year_column, [], [])
    for i, row in enumerate(body):
        if shown_cell(row.cells[0]).startswith(("#", "//")) and not re.fullmatch(
            r"#[A-Z/0]+[!?]?", shown_cell(row.cells[0])
        ):
            skipped.append(row)
        elif dated[i] and not (i >= last - 3 and _is_footnote(table, row, rows)):
            rows.append(_fitted(table, header, row))
        else:
            if not dated[i]:
                _refuse_if_data(table, row, rows, at_foot=i >= last)
            skipped.append(row)
    width = min(max([len(names), *(len(row.cells) for row in rows)]), _MOST_COLUMNS)
    used = [c for c in range(width) if c == year_column or any(_at(row, c) != "" for row in (header, *rows))]
    headers = [(names[c] if c < len(names) else "") or f"({c + 1})" for c in used]
    headers = [name + f" ({i + 1})" * (name in headers[:i]) for i, name in enumerate(headers)]
    rows = [Row(row.number, [_at(row, c) for c in used]) for row in rows]
    return Table(source, sheet.name, sheet.separator, headers, used.index(year_column), rows, skipped)


def _with_subheaders(names: list[str], below: Row) -> list[str] | None:
    """The full names, where a merged header such as Catch stands over Artisanal, Industrial and Total."""
    pairs = list(itertools.zip_longest(names, map(shown_cell, below.cells), fillvalue=""))
    if (
        below.spans
        or any(readings(sub) or year_of(sub) for _, sub in pairs)
        or not any(sub and not top for top, sub in pairs)
    ):
        return None
    full, parent = [], ""
    for top, sub in pairs:
        parent = top or parent
        full.append(f"{parent} {sub}".strip() if sub else top)
    return full


def _is_footnote(table: Table, row: Row, above: Sequence[Row]) -> bool:
    """A footnote may begin with the year that it is about."""
    year, others = _at(row, table.year_column), [c for i, c in enumerate(row.cells) if i != table.year_column]
    is_prose = not any(map(readings, others)) and not all(map(is_missing, others))
    return is_prose and any(_at(other, table.year_column) == year for other in above)


def _refuse_if_data(table: Table, row: Row, above: Sequence[Row], *, at_foot: bool) -> None:
    """A row with numbers and no readable year is refused, unless it is plainly a total or a note."""
    year = shown_cell(_at(row, table.year_column))
    numbers = {i: ways for i, cell in enumerate(row.cells) if i != table.year_column and (ways := readings(cell))}
    words = words_of(next((cell for cell in row.cells if isinstance(cell, str) and cell), ""))
    if not numbers or _SUMMARY.search(words) or (row.spans and 2 * len(numbers) < len(row.cells) - 1):
        return
    if at_foot and not is_missing(year) and not re.search(r"\d", year):  # a label, such as a total in another language
        return
    for column, ways in numbers.items() if at_foot and not year else ():
        for mark, value in ways.items():
            if math.isclose(value, sum(readings(_at(one, column)).get(mark, 0) for one in above), rel_tol=0.01):
                return
    message = Message(
        "{place}: {value} is not a year. Write it as 1997 or 1997/98, or remove the row.",
        place=table.place(row, table.year_column),
        value=shown(year),
    )
    raise InputError(message)


def _fitted(table: Table, header: Row, row: Row) -> Row:
    """The row with each cell under its own header, or a refusal where that cannot be told."""
    surplus = row.cells[len(header.cells) :]
    if row.spans and len(row.cells) < len(header.cells):
        under = [[i for i, (a, b) in enumerate(header.spans) if a < end and start < b] for start, end in row.spans]
        aligned = any(b[0] - a[1] > 1 for spans in (header.spans, row.spans) for a, b in itertools.pairwise(spans))
        if aligned and all(len(one) == 1 for one in under) and len({one[0] for one in under}) == len(under):
            cells = dict(zip((one[0] for one in under), row.cells, strict=True))
            return Row(row.number, [cells.get(i, "") for i in range(len(header.cells))])
    elif table.separator not in (",", SPACES) or not any(readings(cell) for cell in surplus):
        return row
    message = Message(
        "{source}, row {row} (year {year}) has {count} cells under {headers} headers, so its columns cannot be told "
        "apart. Write NA in each gap, and put quotes around a number that holds a comma or a space.",
        source=table.source,
        row=row.number,
        year=shown_cell(_at(row, table.year_column)),
        count=len(row.cells),
        headers=len(header.cells),
    )
    raise InputError(message)
