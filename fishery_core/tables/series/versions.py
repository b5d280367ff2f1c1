"""Two tables may hold one series, as last year's workbook and this year's do. It must count once."""

import itertools
import math
import re
import statistics
from collections.abc import Sequence
from typing import TypeVar

from fishery_core.errors import Message
from fishery_core.tables.layout.words import without_unit, words_of
from fishery_core.tables.meaning.yearly import Yearly
from fishery_core.tables.meaning.years import Series
from fishery_core.work import check_time

_Key = TypeVar("_Key", int, tuple[int, str])
_FEWEST_SHARED = 3  # years
_REVISED = 0.25  # of the shared years, or else two of them
_ROUNDING = 1e-3
_RECOMPUTED = 0.1  # how far a catch rate typically moves when it is standardised anew
_EDITION = re.compile(r"\b(?:(?:19|20)\d\d|v \d+|copy|new|old|final|latest|updated?|rev|revised|xlsx?|ods|csv|txt)\b")


def merge_versions(found: Sequence[Yearly], notes: list[Message]) -> None:
    """Moves each series that is there twice into the table that reaches further, whose values prevail."""
    editions = {one: _edition(one) for one in found}
    for new, old in itertools.combinations(sorted(found, key=editions.__getitem__, reverse=True), 2):
        check_time()
        revised: set[float] = set()
        same_catch = _agree(new.catch, old.catch)
        if same_catch and editions[new][:2] == editions[old][:2] and _differing(new.catch, old.catch):
            same_catch = False  # nothing says which is the later, so the user must
        if same_catch:
            revised |= _differing(new.catch, old.catch)
            for rates, year in itertools.product(old.rates.values(), revised):
                rates[year] *= new.catch[year] / old.catch[year] if old.catch[year] else math.nan
            _extend(new.catch, old.catch)
            new.unit, old.catch, old.blanks = new.unit or old.unit, {}, {}
        indices = _pairs(new, old, new.indices, old.indices, same_catch=same_catch)
        efforts = _pairs(new, old, new.efforts, old.efforts, same_catch=same_catch)
        for kept, dropped in indices:
            revised |= _differing(new.indices[kept], old.indices[dropped])
            _extend(new.indices[kept], old.indices.pop(dropped))
        for column, other in efforts:
            revised |= _differing(new.efforts[column], old.efforts[other])
            _extend(new.efforts[column], old.efforts.pop(other))
            _extend(new.rates[column], old.rates.pop(other))
        if same_catch or indices or efforts:
            notes.append(_note(new, old, revised))


def _note(new: Yearly, old: Yearly, revised: set[float]) -> Message:
    names = {"source": new.plan.table.source, "other": old.plan.table.source}
    if not revised:
        return Message("{source} repeats series of {other}. Each was used once, with every year.", **names)
    return Message(
        "{source} is a later version of {other}, and its values were used. They differ in {years}.",
        years=", ".join(f"{year:g}" for year in sorted(revised)),
        **names,
    )


def _edition(one: Yearly) -> tuple[float, str, int]:
    """How far the table reaches; then any year in its name; then how much it holds."""
    years = [year for s in (one.catch, *one.indices.values(), *one.efforts.values()) for year in _known(s)]
    named = re.findall(r"(?:19|20)\d\d", one.plan.table.source)
    return max(years, default=0), max(named, default=""), len(years)


def _known(series: Series) -> set[float]:
    return {year for year, value in series.items() if not math.isnan(value)}


def _differing(a: Series, b: Series) -> set[float]:
    return {year for year in _known(a) & _known(b) if not math.isclose(a[year], b[year], rel_tol=_ROUNDING)}


def _agree(a: Series, b: Series) -> bool:
    shared = {year for year in _known(a) & _known(b) if a[year] or b[year]}
    revised = len(_differing(a, b))
    return len(shared) - revised >= _FEWEST_SHARED and revised <= max(2, _REVISED * len(shared))


def _are_near(a: Series, b: Series) -> bool:
    gaps = [abs(math.log(a[year] / b[year])) for year in a.keys() & b.keys() if a[year] > 0 and b[year] > 0]
    return len(gaps) >= _FEWEST_SHARED and statistics.median(gaps) < _RECOMPUTED


def _title(one: Yearly) -> list[str]:
    return _EDITION.sub("", words_of(f"{one.plan.table.file} {one.plan.table.sheet}")).split()


def _name(one: Yearly, key: int | tuple[int, str]) -> tuple[str, str]:
    column, label = (key, "") if isinstance(key, int) else key
    return words_of(without_unit(one.plan.table.headers[column])), label


def _pairs(
    new: Yearly, old: Yearly, later: dict[_Key, Series], earlier: dict[_Key, Series], *, same_catch: bool
) -> list[tuple[_Key, _Key]]:
    """By their values; or by their header, where the tables are otherwise known to be versions of each other."""
    same_title, pairs = _title(new) == _title(old), []
    for key, series in earlier.items():
        for own, values in later.items():
            is_namesake = _name(new, own) == _name(old, key)
            follows = same_catch and (same_title or max(_known(values), default=0) > max(_known(series), default=0))
            is_recomputed = follows or ((same_title or same_catch) and _are_near(values, series))
            if _agree(values, series) or (is_namesake and is_recomputed):
                pairs.append((own, key))
                break
    return pairs


def _extend(later: Series, earlier: Series) -> None:
    """A value that the later version has emptied, between others that it keeps, stays empty."""
    known = _known(later)
    first, last = min(known, default=math.inf), max(known, default=0)
    if _differing(later, earlier) and not _agree(later, earlier) and not _are_near(later, earlier):
        return  # on another scale
    later.update({year: value for year, value in earlier.items() if year not in later or not first <= year <= last})
