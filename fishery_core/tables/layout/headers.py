"""Finds the header of a table whose years run down, and joins a header that is written on several rows."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from fishery_core.tables.files.cells import Cell, is_calendar, is_missing, readings, shown_cell, year_of
from fishery_core.tables.files.sheets import Row
from fishery_core.tables.layout.names import is_unit, kind_of
from fishery_core.tables.layout.table import MOST_COLUMNS
from fishery_core.tables.layout.words import says, without_unit, words_of

SEARCHED = 200  # rows in which a header is looked for
_MOST_WORDS = 5  # in a name that stands over others; more make a title


@dataclass(frozen=True)
class Wanted:
    """The header that the user gave for the year, if any; and whether a year may have a fraction."""

    year_header: str | None = None
    fractions: bool = False

    def is_year_header(self, name: str) -> bool:
        wanted = (self.year_header or "").strip().casefold()
        spellings = (name.casefold(), without_unit(name).casefold())
        return bool(name) and (wanted in spellings or wanted.endswith(f": {spellings[0]}"))

    def is_year(self, cell: Cell) -> bool:
        return year_of(cell, fractions=self.fractions) is not None


@dataclass(frozen=True)
class Header:
    """Its place among the rows, its column of years, and whether that column is named as one."""

    index: int
    year_column: int
    named: bool


def find_header(rows: Sequence[Row], wanted: Wanted) -> Header | None:
    """By the name of its year column, or else by the years beneath it."""
    names = [[_name(cell) for cell in row.cells[:MOST_COLUMNS]] for row in rows[:SEARCHED]]
    start = _first_data(rows[:SEARCHED])
    # Of a title, a header and a row of units, the header knows the most names; of equals, the last is it.
    above = sorted(range(start), key=lambda i: (-sum(bool(name and kind_of(name)) for name in names[i]), -i))
    after_settings = (i for i in range(start, len(names)) if not any(map(readings, rows[i].cells[:MOST_COLUMNS])))
    for named, candidates in ((True, above), (False, above), (True, after_settings)):
        for i in candidates:
            if (column := _year_column(rows, i, names[i], wanted, named=named)) is not None:
                return Header(i, column, named)
    return None


def _name(cell: Cell) -> str:
    return cell.lstrip("# ") if isinstance(cell, str) and not is_missing(cell) and not readings(cell) else ""


def _first_data(rows: Sequence[Row]) -> int:
    """Where three rows running are mostly numbers, or have a year in the same column whatever else they hold."""
    marks = []
    for row in rows:
        filled = [cell for cell in row.cells[:MOST_COLUMNS] if not is_missing(cell)]
        years = {column for column, cell in enumerate(row.cells[:MOST_COLUMNS]) if is_calendar(cell)}
        numbers = sum(bool(readings(cell)) or is_calendar(cell) for cell in filled)
        marks.append((years if numbers > 1 else set()) | ({-1} if 2 * numbers >= max(len(filled), 2) else set()))
    return next((i for i in range(len(rows)) if set.intersection(*marks[i : i + 3])), len(rows))


def _year_column(rows: Sequence[Row], index: int, names: Sequence[str], wanted: Wanted, *, named: bool) -> int | None:
    header, below = rows[index], rows[index + 1 : index + 6]
    shift = has_row_names(header, below)
    is_comment = shown_cell(header.cells[0]).startswith("#")
    if is_comment and header.spans and all(len(row.cells) != len(header.cells) for row in below):
        return None
    found = []
    for column, name in enumerate(names):
        cells = [row.at(column + shift) for row in below]
        if named and (wanted.is_year_header(name) or kind_of(name) == "year"):
            dated = any(map(wanted.is_year, cells)) or (says("time [cie]", name) and any(map(readings, cells)))
        else:
            dated = not named and len(cells) > 2 and is_calendar(cells[0]) and _go_on_as_years(cells[1:3], below[1:3])
        if dated and any(other for c, other in enumerate(names) if c != column):
            found.append(column)
    sample = rows[index + 1 :: len(rows) // 2000 + 1]

    def rank(column: int) -> tuple[bool, ...]:
        cells, name = {row.at(column + shift) for row in sample}, names[column]
        return (
            not wanted.is_year_header(name),
            says("assessment|advice|publication|report|class|cohort|time [ie]", name),
            len({year_of(cell, fractions=True) for cell in cells} - {None}) < 2 and len(cells) < len(sample),
            kind_of(name) == "year" and len(words_of(name).split()) > 2 and not _are_consecutive(cells),
            "year" not in words_of(name),
            not any(map(is_calendar, cells)),
        )

    calendars = [column for column in found if rank(column)[-1] is False or not rank(column)[0]]
    return min(found if wanted.fractions or not calendars else calendars, key=rank, default=None)


def _are_consecutive(cells: set[Cell]) -> bool:
    years = {year for cell in cells if (year := year_of(cell)) is not None}
    return 2 * sum(year + 1 in years for year in years) >= len(years) > 0


def _go_on_as_years(cells: Sequence[Cell], rows: Sequence[Row]) -> bool:
    return all(is_calendar(cell) for cell in cells) and all(len(row.cells) > 1 for row in rows)


def has_row_names(header: Row, rows: Sequence[Row]) -> bool:
    """R writes a number before each row, and no header for it."""
    return bool(rows) and all(
        len(r.cells) == len(header.cells) + 1 and r.cells[0] == str(i) for i, r in enumerate(rows, 1)
    )


def full_names(rows: Sequence[Row], header: Header) -> tuple[list[str], int, int]:
    """The name of each column, with the index of the header's first row and of the first row after it."""
    names = [shown_cell(cell).lstrip("# ") for cell in rows[header.index].cells]
    first, after = header.index, header.index + 1
    while after < min(header.index + 3, len(rows) - 1) and _continues(names, rows[after], header.year_column):
        names, after = _joined(names, _texts(rows[after]), header.year_column, main=0), after + 1
    while first > max(header.index - 2, 0) and _stands_over(rows[first - 1], names, header.year_column):
        names, first = _joined(_texts(rows[first - 1]), names, header.year_column, main=1), first - 1
    return names, first, after


def _texts(row: Row) -> list[str]:
    return ["" if is_missing(cell) else shown_cell(cell) for cell in row.cells[: MOST_COLUMNS + 1]]


def _is_words(row: Row, names: Sequence[str]) -> bool:
    texts = _texts(row)
    in_line = not row.spans or len(texts) == len(names)
    return in_line and not texts[0].startswith("#") and not any(readings(t) or year_of(t) for t in texts if t)


def _continues(names: Sequence[str], row: Row, year_column: int) -> bool:
    """Whether a row under the header holds its units, or the parts of its merged cells."""
    pairs = list(itertools.zip_longest(names, _texts(row), fillvalue=""))
    subs = [(top, sub) for column, (top, sub) in enumerate(pairs) if sub and column != year_column]
    return _is_words(row, names) and (len(subs) > 1 or any(is_unit(sub) or not top for top, sub in subs))


def _stands_over(row: Row, names: Sequence[str], year_column: int) -> bool:
    """Whether a row above the header holds names, and not a title."""
    tops, corner = _texts(row), shown_cell(row.at(year_column))
    pairs = [(top, name) for top, name in zip(tops, names, strict=False) if top]
    if not pairs or not _is_words(row, names) or any(top.endswith(":") for top in tops):
        return False
    if any(len(without_unit(top).split()) > _MOST_WORDS for top in tops):
        return False
    if corner:
        return len(pairs) > 1 and (kind_of(corner) == "year" or all(is_unit(name) for _, name in pairs[1:]))
    return len(pairs) > 1 or is_unit(pairs[0][1]) or (kind_of(pairs[0][0]) is not None and not kind_of(pairs[0][1]))


def _joined(upper: Sequence[str], lower: Sequence[str], year_column: int, *, main: int) -> list[str]:
    """A merged cell, such as Catch over Artisanal and Total, is saved once and reaches to the next name."""
    names, parent = [], ""
    for column, (top, sub) in enumerate(itertools.zip_longest(upper, lower, fillvalue="")):
        reaches = kind_of(parent) not in ("companion", "skip")
        parent = "" if column == year_column else top or parent * reaches
        if column == year_column:
            names.append((top, sub)[main] or top or sub)
        elif not (sub and parent) or sub == parent:
            names.append(top or sub)
        elif is_unit(sub) and (top or sub[0] in "([") and not (kind_of(sub) == "companion" and kind_of(top) == "index"):
            names.append(f"{parent} {sub}" if sub[0] in "([" else f"{parent} ({sub})")
        else:
            names.append(_under(parent, sub))
    return names


def _under(parent: str, sub: str) -> str:
    """A name that speaks for itself is not overruled by its neighbour above."""
    stem = without_unit(parent)
    joined = f"{stem} {sub}{parent.removeprefix(stem)}"
    own, together = kind_of(sub), kind_of(joined)
    speaks = own not in (None, "weight", together) and together not in ("companion", "skip")
    return sub if speaks else joined
