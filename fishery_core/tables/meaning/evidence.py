"""What the values of columns say of them, whatever their names."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.tables.files.cells import readings, year_of
from fishery_core.tables.layout.names import is_total
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.words import says

_SAMPLED = 300  # rows
_SAME_SUM = 0.005
_MOSTLY = 0.8  # of the rows
_MOST_SEARCHED = 12  # columns, of which every subset is tried as the parts of a total
_FEWEST_SHARED = 5  # rows
_WITHIN, _TOGETHER = 12, 0.65  # about a factor of ten; a correlation of about 0.7
_NUMBERING = r"(?:no|nr|num|number|id|code|serial|seq)$|^(?:no|nr|id)"


def values_of(table: Table, column: int) -> Array:
    """Near enough to judge a column by, before its decimal mark is settled."""
    return table.mapped(column, lambda cell: next(iter(readings(cell).values()), np.nan), float)


def sampled(table: Table, columns: Sequence[int]) -> dict[int, Array]:
    few = table.only(np.arange(0, len(table.lines), len(table.lines) // _SAMPLED + 1))
    return {column: values_of(few, column) for column in columns}


def is_row_number(table: Table, column: int) -> bool:
    """Whole numbers that go up by one, in whatever order; or, before the year, that are all different and only rise."""
    if len(table.distinct(column)) < max(len(table.lines), 3):
        return False
    values = values_of(table, column)
    rising = column == 0 and (np.diff(values) > 0).all() and np.median(np.diff(values)) == 1
    return bool((values % 1 == 0).all() and (rising or (np.diff(np.sort(values)) == 1).all()))


def is_counter(table: Table, column: int) -> bool:
    """It counts up in equal steps: by the row, by the year, or by each value. A numbering may skip some."""
    if is_row_number(table, column):
        return True
    head = table.only(np.arange(min(len(table.lines), 4 * _SAMPLED)))
    years, values = head.mapped(head.year_column, year_of, float), values_of(head, column)
    years, values = years[np.isfinite(values)], values[np.isfinite(values)]
    order = np.lexsort((values, years))
    steps, is_whole = np.diff(values[order]), not (values % 1).any()
    if len(set(values)) < 4:
        return False
    if is_whole and _are_equal(np.diff(values)):
        return True
    if (steps < 0).any():
        return False
    if is_whole and says(_NUMBERING, table.headers[column]) and steps.max() <= 10 * np.median(steps[steps > 0]) <= 30:
        return True
    apart = np.diff(years[order])
    return _are_equal(steps[apart > 0]) or (bool(apart.all()) and _are_equal(steps / apart))


def _are_equal(steps: Array) -> bool:
    return len(steps) > 2 and steps[0] > 0 and bool(np.allclose(steps, steps[0], rtol=1e-9, atol=0))


def holds_years(table: Table, column: int) -> bool:
    """Whether a column keeps near the table's years, as another way of dating its rows does."""
    years, own = (table.mapped(c, year_of, float) for c in (table.year_column, column))
    return bool((np.abs(own - years) < 100).mean() > _MOSTLY) or len(table.distinct(column)) < len(set(years)) / 2


def parts_of_total(table: Table, values: Mapping[int, Array], total: int) -> list[int]:
    """The most of the other columns that add up to this one, or none if no two or more do."""
    others = [column for column in values if column != total]
    rows = values[total] > 0
    if len(others) < 2 or rows.sum() < 3:
        return []
    parts, whole = np.nan_to_num([values[column][rows] for column in others]), values[total][rows]
    if len(others) <= _MOST_SEARCHED:
        subsets = np.array(list(itertools.product((0, 1), repeat=len(others))))
    else:
        named = np.array([is_total(table.headers[column]) for column in others])
        place = np.array(others)
        since = place > max((c for c in place[named] if c < total), default=-1)
        subsets = np.array([named | ~named, ~named, named, since & (place < total), named | since], int)
    sizes = subsets.sum(axis=1)
    rounding = 0.5 * sizes[:, None] * (np.median(whole) > 100)
    adds_up = (np.abs(subsets @ parts - whole) <= np.maximum(_SAME_SUM * whole, rounding)).mean(axis=1) > _MOSTLY
    sizes *= adds_up
    return list(itertools.compress(others, subsets[sizes.argmax()])) if sizes.max() > 1 else []


def largest(values: Mapping[int, Array]) -> int | None:
    """The column that no other exceeds, in nearly every row where it has a value."""
    top = max(values, key=lambda column: (np.nan_to_num(values[column]).mean(), -column))
    rows = np.isfinite(values[top])
    others = np.nan_to_num([own[rows] for own in values.values()])
    return top if rows.any() and (others.max(axis=0) <= values[top][rows] * 1.001).mean() > _MOSTLY else None


def move_together(a: Array, b: Array) -> bool:
    both = (a > 0) & (b > 0)
    x, y = np.log(a[both]), np.log(b[both])
    if both.sum() < _FEWEST_SHARED or not (x.std() > 0 and y.std() > 0):
        return False
    return bool(abs(np.median(x - y)) <= np.log(_WITHIN) and np.corrcoef(x, y)[0, 1] >= _TOGETHER)


def ordered_run(values: Mapping[int, Array]) -> list[int]:
    """The most columns that keep one order in every row, lie within a factor of about ten, and move together."""
    levels = {column: np.median(own[own > 0]) for column, own in values.items() if (own > 0).any()}
    runs: list[list[int]] = []
    for column in sorted(levels, key=levels.__getitem__):
        own = values[column]
        below = [
            run
            for run in runs
            if levels[column] <= _WITHIN * levels[run[0]]
            and not ((own > 0) & (values[run[-1]] > own)).any()
            and move_together(values[run[-1]], own)
        ]
        runs.append([*max(below, key=len, default=[]), column])
    return max(runs, key=len, default=[])
