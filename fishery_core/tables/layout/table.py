"""One table, once it has been found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import Message, shown
from fishery_core.tables.files.cells import UNCALCULATED, Cell, is_missing, readings, shown_cell

MOST_COLUMNS = 200
_MOST_LISTED = 30
_SAMPLED = 400  # distinct cells

Cells = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Table:
    """Rows that all have a year, and a cell for each header.

    `lines` has each row's number in its sheet: a column's number, where the years run `across`. `title` is the text
    above the header, and `name` and `unit` are those of the stock, if the sheet gives them as settings. A `fault` is
    raised only if the table is used.
    """

    file: str
    sheet: str
    separator: str
    headers: list[str]
    year_column: int
    cells: Cells
    lines: NDArray[np.int_]
    notes: Sequence[Message] = ()
    title: str = ""
    name: str = ""
    unit: str = ""
    hidden: bool = False
    across: bool = False
    spread: bool = False  # each row fills one column of values alone
    fault: Message | None = None
    remarks: Sequence[str] = ()  # the text around the table
    _distinct: dict[int, list[Cell]] = field(default_factory=dict, init=False, repr=False)

    @property
    def source(self) -> str:
        return f"{self.file}, sheet {shown(self.sheet)}" if self.sheet else self.file

    def place(self, row: int, column: int) -> str:
        line, header = self.lines[row], shown(self.headers[column])
        if self.across:
            return f"{self.source}, row {header}, column {line}"
        return f"{self.source}, row {line}, column {header}"

    def only(self, rows: NDArray[Any]) -> "Table":
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    def distinct(self, column: int) -> list[Cell]:
        """The column's different cells, in the order in which they first come."""
        if column not in self._distinct:
            self._distinct[column] = list(dict.fromkeys(self.cells[:, column].tolist()))
        return self._distinct[column]

    def mapped(self, column: int, meaning: Callable[[Cell], object], kind: type = object) -> NDArray[Any]:
        """The meaning of each cell of a column, worked out once for each different cell."""
        meanings = {cell: meaning(cell) for cell in self.distinct(column)}
        return np.array(list(map(meanings.__getitem__, self.cells[:, column].tolist())), kind)

    def filled(self, column: int) -> list[Cell]:
        """A sample of the different cells that are not missing."""
        cells = self.distinct(column)
        return [cell for cell in cells[:: len(cells) // _SAMPLED + 1] if not is_missing(cell)]

    @cached_property
    def numeric(self) -> list[bool]:
        """For each column, whether it holds numbers and not text. An empty column holds neither."""
        samples = map(self.filled, range(len(self.headers)))
        return [
            bool(cells) and 2 * sum(cell == UNCALCULATED or bool(readings(cell)) for cell in cells) >= len(cells)
            for cells in samples
        ]


def distinct_headers(names: Sequence[str]) -> list[str]:
    return [name + f" ({i + 1})" * (name in names[:i]) for i, name in enumerate(names)]


def quoted(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:_MOST_LISTED])) + (", …" if len(names) > _MOST_LISTED else "")


def remarks_in(rows: Sequence[Sequence[Cell]]) -> list[str]:
    return [" ".join(filter(None, map(shown_cell, cells[:5]))) or " " for cells in rows[-_MOST_LISTED:]]


def skipped_notes(source: str, rows: Sequence[tuple[int, Sequence[Cell]]]) -> list[Message]:
    """For rows that are given by their number and their cells."""
    notes = [
        Message(
            "{source}: row {row} is not data, and was skipped: {text}.",
            source=source,
            row=number,
            text=shown(" ".join(filter(None, map(shown_cell, cells)))),
        )
        for number, cells in rows[:_MOST_LISTED]
    ]
    if (count := len(rows) - _MOST_LISTED) > 0:
        notes.append(Message("{source}: {count} more such rows were skipped.", source=source, count=count))
    return notes
