"""Observed series of a model's states, from the user's tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Array, Model
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.tables.layout.columns import numbers_in
from fishery_core.tables.layout.table import Table, quoted
from fishery_core.tables.layout.words import without_unit
from fishery_core.tables.meaning.choices import matching
from fishery_core.tables.meaning.reading import Column, Reading
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.years import given_twice, years_in
from fishery_core.tables.series.indices import gaps_note

MAX_TIMES = 2000


@dataclass(frozen=True)
class Observations:
    """Rising years. A series is NaN where it has no value."""

    years: Array
    series: Mapping[str, Array]
    notes: Sequence[Message] = ()
    columns: Sequence[Column] = ()


def _offered(reading: Reading) -> list[TableRoles]:
    return [plan for plan in reading.plans if not plan.aside]


def value_headers(reading: Reading) -> list[str]:
    tables = [plan.table for plan in _offered(reading)]
    return list(dict.fromkeys(h for table in tables for i, h in enumerate(table.headers) if i != table.year_column))


def usual_columns(model: Model, reading: Reading) -> dict[str, str]:
    """The header of each state that a column is plainly named for, by its symbol or by its label."""
    names = {without_unit(header).casefold(): header for header in value_headers(reading)}
    return {
        s.name: found for s in model.states if (found := names.get(s.name.casefold()) or names.get(s.label.casefold()))
    }


def observations_from(model: Model, reading: Reading, columns: Mapping[str, str]) -> Observations:
    """`columns` gives the header of each state that is observed."""
    notes, found, used = list(reading.notes), {}, []
    for plan in reading.plans:
        notes += [plan.aside] if plan.aside else plan.table.notes
    headers = {state: matching(wanted, value_headers(reading), "column") for state, wanted in columns.items()}
    for state, header in headers.items():
        if state not in model.starts:
            raise unknown_name(state, "--column", model.state_names)
        plan, *others = [plan for plan in _offered(reading) if header in plan.table.headers]
        if others:
            message = Message(
                "{name} stands in several tables: {sources}. Choose one (--sheet NAME).",
                name=shown(header),
                sources=quoted([one.table.source for one in (plan, *others)]),
            )
            raise InputError(message)
        column = plan.table.headers.index(header)
        ((_, table),) = reading.tables_of(reading.choices.stock, [plan], notes)[1]
        values = numbers_in(table, column, reading.choices.decimal, notes)
        series = dict(zip(_distinct_times(table), values.tolist(), strict=True))
        used += [Column.of(table, table.year_column, "year"), Column.of(table, column, state)]
        found[state] = {year: value for year, value in series.items() if value > 0}
        if gaps := series.keys() - found[state].keys():
            notes.append(gaps_note(header, gaps))
        if len(found[state]) < 3:
            raise InputError(
                Message("{name} has fewer than three values above 0, which is too few.", name=shown(header))
            )
    if unused := [header for header in value_headers(reading) if header not in headers.values()]:
        notes.append(Message("These columns were left out: {names}.", names=quoted(unused)))
    years = sorted({year for series in found.values() for year in series})
    if len(years) > MAX_TIMES:
        raise InputError(
            Message("There are {count:,} times. The limit is {limit:,}.", count=len(years), limit=MAX_TIMES)
        )
    observed = {state: np.array([one.get(year, np.nan) for year in years]) for state, one in found.items()}
    unique = list({str(note): note for note in notes}.values())
    return Observations(np.array(years), observed, unique, list(dict.fromkeys(used)))


def _distinct_times(table: Table) -> list[float]:
    seen: dict[float, int] = {}
    for row, time in enumerate(years_in(table, fractions=True).tolist()):
        if seen.setdefault(time, row) != row:
            raise given_twice(table, seen[time], row, time)
    return list(seen)
