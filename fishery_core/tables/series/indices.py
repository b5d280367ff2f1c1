"""The indices over the years of the catch, and those among them that look like a survey of the whole stock."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.layout.names import is_catch_rate
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says
from fishery_core.tables.meaning.yearly import Yearly
from fishery_core.tables.meaning.years import Series, years_text
from fishery_core.tables.records import FEWEST_VALUES, MAX_INDICES
from fishery_core.tables.series.catch import Catch

Place = tuple[Yearly, int]  # a table, and a column of it
_WHOLE_STOCK = r"biomass[ae]?|biomasa|survey\w*|\w+survey|acoustic|hydroacoustic|ssb|bt|stock ?size|standing stock"
_RELATIVE = r"relative|scaled|per(?! y)|density|numbers?|pred\w*|fit|fitted|model\w*|(?<!swept )area"
_OVER_CATCH = (0.5, 200)  # the stock, as a multiple of the usual catch


@dataclass(frozen=True)
class Indices:
    values: dict[str, Array] = field(default_factory=dict)
    places: list[Place] = field(default_factory=list)
    surveys: list[str] = field(default_factory=list)
    survey_like: dict[str, Array] = field(default_factory=dict)


def indices_of(found: Sequence[Yearly], catch: Catch, notes: list[Message]) -> Indices:
    series, where = gathered(found, [one.indices for one in found])
    indices = Indices()
    for name, own in series.items():
        one, column = where[name][0]
        is_survey = any(table.plan.roles[c] == "survey" for table, c in where[name])
        if (values := usable(name, own, catch.years, notes, is_survey=is_survey)) is not None:
            indices.values[name] = values
            indices.places.extend(where[name])
            indices.surveys.extend([name] * is_survey)
        if is_survey and (unit := unit_of(name)) and catch.unit and unit != catch.unit:
            message = Message(
                "The survey {name} is in {unit}, and the catch in {other}. "
                "Bring them to one unit, or use it as an index.",
                name=shown(name),
                unit=unit,
                other=catch.unit,
            )
            raise InputError(message)
        is_open = column not in one.plan.chosen and name == one.plan.table.headers[column]
        if is_open and _looks_like_a_survey(name, over := _over(own, catch.years), catch):
            indices.survey_like[name] = over
    for one in found if not indices.survey_like and not indices.surveys else ():
        for column, own in one.passed_over.items():
            if _looks_like_a_survey(name := one.plan.table.headers[column], over := _over(own, catch.years), catch):
                indices.survey_like[name] = over
    if len(indices.values) > MAX_INDICES:
        message = Message(
            "There are {count} columns of index, and the limit is {most}. Choose some (--column index=HEADER).",
            count=len(indices.values),
            most=MAX_INDICES,
        )
        raise InputError(message)
    return indices


def gathered(
    found: Sequence[Yearly], columns: Sequence[Mapping[tuple[int, str], Series]]
) -> tuple[dict[str, Series], dict[str, list[Place]]]:
    """Each series by name, and where it stands. The same header over other years continues a series."""
    joined: dict[str, Series] = {}
    places: dict[str, list[Place]] = {}
    for one, own in zip(found, columns, strict=True):
        for (column, label), series in own.items():
            name = f"{one.plan.table.headers[column]} {label}".strip()
            if joined.get(name, {}).keys() & series.keys():
                name = f"{name} ({one.plan.table.source})"
            joined.setdefault(name, {}).update(series)
            places.setdefault(name, []).append((one, column))
    return joined, places


def gaps_note(name: str, years: Iterable[float]) -> Message:
    return Message("{name} is empty, NA or zero, and left out, in {years}.", name=shown(name), years=years_text(years))


def _over(series: Series, years: Sequence[float]) -> Array:
    values = np.array([series.get(year, np.nan) for year in years])
    return np.where((values > 0) & (values < np.inf), values, np.nan)


def usable(
    name: str, series: Series, years: Sequence[float], notes: list[Message], *, is_survey: bool = False
) -> Array | None:
    """The values in these years, or None if they are too few. One is enough for a survey."""
    values = _over(series, years)
    if outside := [year for year, value in series.items() if value > 0 and not years[0] <= year <= years[-1]]:
        note = Message(
            "{name} was left out in {years}, outside the years of the catch.",
            name=shown(name),
            years=years_text(outside),
        )
        notes.append(note)
    if is_survey and np.isnan(values).all():
        notes.append(Message("{name} has no value in the years of the catch, and was left out.", name=shown(name)))
        return None
    if not is_survey and np.isfinite(values).sum() < FEWEST_VALUES:
        notes.append(Message("{name} has fewer than five values, and was left out.", name=shown(name)))
        return None
    if gaps := [year for year, value in zip(years, values, strict=True) if np.isnan(value) and year in series]:
        notes.append(gaps_note(name, gaps))
    return values


def _looks_like_a_survey(name: str, values: Array, catch: Catch) -> bool:
    unit, seen = unit_of(name), np.isfinite(values)
    if not seen.any() or is_catch_rate(name) or says(_RELATIVE, name) or (unit and catch.unit and unit != catch.unit):
        return False
    usual = float(np.mean(catch.values[seen])) or float(catch.values.mean())
    is_named = bool(unit) or says(_WHOLE_STOCK, name)
    return is_named and bool(_OVER_CATCH[0] <= values[seen].mean() / usual <= _OVER_CATCH[1])
