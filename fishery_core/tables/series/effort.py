"""The effort as it was counted, and catch ÷ effort where that adds to the indices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.layout.names import is_catch_rate, is_total
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.layout.units import effort_unit_of
from fishery_core.tables.layout.words import says
from fishery_core.tables.meaning.table_roles import Doubt
from fishery_core.tables.meaning.yearly import Yearly
from fishery_core.tables.meaning.years import Series
from fishery_core.tables.records import FEWEST_VALUES, Effort
from fishery_core.tables.series.catch import Catch
from fishery_core.tables.series.indices import Place, gathered, usable

_PROPORTIONAL = 0.03  # the deviation of the log ratio that rounding can explain
_FINEST_FIRST = ("effort", "hours|hooks", "days|boatdays", "trips")


@dataclass(frozen=True)
class FoundEffort:
    """`places` are the columns behind it, a sample's own catch among them."""

    effort: Effort | None = None
    places: list[Place] = field(default_factory=list)


def effort_of(
    found: Sequence[Yearly], catch: Catch, indices: Mapping[str, Array], notes: list[Message], *, alone: bool
) -> FoundEffort:
    """With `alone`, the user has said that the `indices` are the only ones."""
    series, where = gathered(found, [{(column, ""): s for column, s in one.efforts.items()} for one in found])
    counts = {name: np.array([own.get(year, np.nan) for year in catch.years]) for name, own in series.items()}
    if not (counts := {name: values for name, values in counts.items() if (values > 0).any()}):
        if series:
            notes.append(Message("{names} has no effort in the years of the catch.", names=quoted(list(series))))
        return FoundEffort()
    name = _the_one(counts, where, notes, has_index=bool(indices))
    sampled = [one for one, _ in where[name] if one.catch and one not in catch.tables]
    rates = {y: rate for one, c in where[name] for y, rate in _rates(one, c, catch, sampled=one in sampled).items()}
    rate, rate_name = None, f"catch ÷ {name}"
    named = any(map(is_catch_rate, indices))
    if not indices or not (alone or named):
        rate = usable(rate_name, rates, catch.years, notes)
    if rate is not None and any(_are_proportional(rate, values) for values in indices.values()):
        rate = None
    if indices and rate is None:
        notes.append(Message("{name} is kept as effort, and catch ÷ effort is not an index.", name=shown(name)))
    header = where[name][0][0].plan.table.headers[where[name][0][1]]
    samples = [(one, column) for one in sampled for column in one.plan.having("catch") if rate is not None]
    return FoundEffort(Effort(name, effort_unit_of(header), counts[name], rate, not sampled), where[name] + samples)


def _the_one(
    counts: Mapping[str, Array], where: Mapping[str, list[Place]], notes: list[Message], *, has_index: bool
) -> str:
    names = [name for name, values in counts.items() if (values > 0).sum() >= FEWEST_VALUES] or list(counts)
    totals = [name for name in names if is_total(name)]
    name = min(totals or names, key=lambda one: [*(says(words, one) for words in _FINEST_FIRST), True].index(True))
    if len(totals or names) > 1:
        if not has_index and (counts[name] > 0).sum() >= FEWEST_VALUES:
            message = Message(
                "Several columns hold effort: {names}. Choose one (--column effort=HEADER).", names=quoted(names)
            )
            raise InputError(message)
        reason = Message("Several columns hold effort, and {name} was taken.", name=shown(name))
        for one, column in where[name]:
            one.doubts.append(Doubt("effort", (column,), reason))
    if others := [other for other in counts if other != name]:
        notes.append(Message("The effort is {name}, so {names} was left out.", name=shown(name), names=quoted(others)))
    return name


def _rates(one: Yearly, column: int, catch: Catch, *, sampled: bool) -> Series:
    """From the table's own rows where it has the catch too. An interpolated catch gives no rate."""
    own = {} if catch.is_sum else one.rates[column]
    if sampled:
        return own
    whole = {y: catch.counted.get(y, np.nan) / e if e > 0 else np.nan for y, e in one.efforts[column].items()}
    return whole | {year: rate for year, rate in own.items() if not np.isnan(rate)}


def _are_proportional(a: Array, b: Array) -> bool:
    ratios = np.log(a / b)[np.isfinite(a) & np.isfinite(b)]
    return len(ratios) >= FEWEST_VALUES and bool(ratios.std() < _PROPORTIONAL)
