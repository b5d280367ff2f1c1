"""The years of a table's rows, and how a message lists them."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import InputError, Message
from fishery_core.tables.files.cells import year_of
from fishery_core.tables.layout.table import Table

Series = dict[float, float]


def years_text(years: Iterable[float]) -> str:
    """Years in order, with long runs shortened: 1950–1977, 2005."""
    runs: list[list[float]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(f"{r[0]:g}–{r[-1]:g}" if len(r) > 4 else ", ".join(f"{y:g}" for y in r) for r in runs)


def years_in(table: Table, *, fractions: bool = False) -> NDArray[np.float64]:
    return table.mapped(table.year_column, lambda cell: year_of(cell, fractions=fractions), float)


def given_twice(table: Table, first: int, second: int, year: float) -> InputError:
    message = Message(
        "{source}: the year {year:g} is given twice, in rows {first} and {second}. Keep one row for each year, "
        "or add a column such as month or gear that tells them apart.",
        source=table.source,
        year=year,
        first=table.lines[first],
        second=table.lines[second],
    )
    return InputError(message)
