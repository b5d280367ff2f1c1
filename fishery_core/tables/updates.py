"""Newer records beside older ones: whether they are of the same stock, what has changed, and what they lack."""

import csv
import io
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.tables.corrections import CATCH, EFFORT, Cells, name_of, series_of
from fishery_core.tables.records import Records

_AGREEING = 0.05  # in the logarithm: what a revision usually moves a value by
_CONTINUING = 3  # the factor by which the catch may differ across a join


@dataclass(frozen=True)
class Changes:
    """`revised` counts the values of earlier years that differ."""

    added_years: tuple[int, ...]
    revised: int
    added_series: tuple[str, ...]
    lost_series: tuple[str, ...]


def by_year(records: Records) -> dict[str, dict[int, float]]:
    """Each series' values, by its key."""
    years = records.years.astype(int).tolist()
    return {
        key: {year: value for year, value in zip(years, values.tolist(), strict=True) if not math.isnan(value)}
        for key, values in series_of(records).items()
    }


def is_same_stock(old: Records, new: Records) -> bool:
    """Most of the catches that they share agree, or the new years carry on from the old."""
    before, after = by_year(old)[CATCH], by_year(new)[CATCH]
    if len(before.keys() & after.keys()) > 2:
        return _agree(before, after, factors=(1, 1000, 0.001))
    first, second = sorted((old, new), key=lambda records: records.years[0])
    ending, beginning = first.catch[-3:].mean(), second.catch[:3].mean()
    return bool(second.years[0] <= first.years[-1] + 1 and ending / _CONTINUING <= beginning <= ending * _CONTINUING)


def _agree(one: Mapping[int, float], other: Mapping[int, float], factors: Sequence[float] | None = None) -> bool:
    """In most years, apart from a change of unit: by one of the `factors`, or else by any."""
    gaps: Array = np.log([one[year] / other[year] for year in one if one[year] > 0 and other.get(year, 0) > 0])
    if len(gaps) < 3:
        return False
    shifts = np.log(factors) if factors else [np.median(gaps)]
    return any(np.mean(np.abs(gaps - shift) < (_AGREEING if factors else _AGREEING / 5)) > 0.5 for shift in shifts)


def changes_between(old: Records, new: Records) -> Changes:
    before, after = by_year(old), by_year(new)
    revised = sum(
        not _same(before[key].get(year), after[key].get(year))
        for key in before.keys() & after.keys()
        for year in before[CATCH]
    )
    return Changes(
        tuple(year for year in after[CATCH] if year not in before[CATCH]),
        revised,
        tuple(name_of(new, key) for key in after if key not in before),
        tuple(name_of(old, key) for key in before if key not in after),
    )


def _same(one: float | None, other: float | None) -> bool:
    return one == other if one is None or other is None else math.isclose(one, other, rel_tol=1e-9)


def cells_still_needed(cells: Cells, old: Records, new: Records) -> dict[str, dict[int, str]]:
    """A correction stays until a newer file gives its cell another value. Both records are as they were read."""
    before, after = by_year(old), by_year(new)
    return {
        key: {
            year: text
            for year, text in own.items()
            if year not in after.get(key, {}) or _same(before.get(key, {}).get(year), after[key][year])
        }
        for key, own in cells.items()
    }


def header_of(records: Records, key: str) -> str:
    return f"{CATCH} ({records.unit})" if key == CATCH and records.unit else name_of(records, key)


def table_text(columns: Mapping[str, Mapping[int, float]]) -> str:
    """As CSV. Whole numbers and four decimals or more cannot be read in two ways."""
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["year", *columns])
    for year in sorted({year for own in columns.values() for year in own}):
        values = [own.get(year) for own in columns.values()]
        rows.writerow([year, *("" if v is None else np.format_float_positional(v, min_digits=4) for v in values)])
    return text.getvalue()


def lacking(old: Records, new: Records | None, headers: Collection[str]) -> list[dict[str, dict[int, float]]]:
    """Tables, by key, of what only the old records have: other years of catch, and series that are not among the
    new files' `headers` under any name. `new` is None if those files hold no catch.
    """
    before, after = by_year(old), by_year(new) if new else {CATCH: {}}
    for year in old.filled:
        del before[CATCH][year]
    continued = [key for key in before if key in after or name_of(old, key) in headers]
    absent = {
        key: own
        for key, own in before.items()
        if key not in continued
        and not any(_agree(own, other) for name, other in after.items() if name not in (CATCH, EFFORT))
    }
    years = before[CATCH].keys() - after[CATCH].keys()
    shared = {key: {year: own[year] for year in years & own.keys()} for key, own in before.items() if key in continued}
    tables = [{key: own for key, own in table.items() if own} for table in (shared, absent)]
    return [tables[0] | tables[1]] if new is None else [table for table in tables if table]
