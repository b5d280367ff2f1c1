"""Observed series of a model's states, from the user's tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Array, Model
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.tables.cells import without_unit
from fishery_core.tables.columns import numbers_in
from fishery_core.tables.reading import (
    Choices,
    matching,
    on_chosen_sheet,
    quoted,
    roles_of,
    rows_of_stock,
    skipped_notes,
)
from fishery_core.tables.records import distinct_years, gaps_note
from fishery_core.tables.tables import Table

MAX_TIMES = 2000


@dataclass(frozen=True)
class Observations:
    """Rising years. A series is NaN where it has no value."""

    years: Array
    series: Mapping[str, Array]
    notes: Sequence[Message] = ()


def value_headers(tables: Sequence[Table]) -> list[str]:
    return list(dict.fromkeys(h for table in tables for i, h in enumerate(table.headers) if i != table.year_column))


def usual_columns(model: Model, tables: Sequence[Table]) -> dict[str, str]:
    """The header of each state that a column is plainly named for, by its symbol or by its label."""
    names = {without_unit(header).casefold(): header for header in value_headers(tables)}
    return {
        s.name: found for s in model.states if (found := names.get(s.name.casefold()) or names.get(s.label.casefold()))
    }


def observations_from(
    model: Model, tables: Sequence[Table], columns: Mapping[str, str], choices: Choices
) -> Observations:
    """`columns` gives the header of each state that is observed."""
    used = on_chosen_sheet(tables, choices.sheet)
    notes, found = [note for table in used for note in skipped_notes(table)], {}
    headers = {state: matching(wanted, value_headers(used), "column") for state, wanted in columns.items()}
    for state, header in headers.items():
        if state not in model.starts:
            raise unknown_name(state, "--column", model.state_names)
        table, *others = [table for table in used if header in table.headers]
        if others:
            message = Message(
                "{name} stands in several tables: {sources}. Choose one (--sheet NAME).",
                name=shown(header),
                sources=quoted([t.source for t in (table, *others)]),
            )
            raise InputError(message)
        rows = rows_of_stock(table, roles_of(table, dict.fromkeys(headers.values(), "index")), choices.stock)
        values = numbers_in(table, rows, table.headers.index(header), choices.decimal, notes)
        series = dict(zip(distinct_years(table, rows, fractions=True), values.tolist(), strict=True))
        found[state] = {year: value for year, value in series.items() if value > 0}
        if gaps := series.keys() - found[state].keys():
            notes.append(gaps_note(header, gaps))
        if len(found[state]) < 3:
            raise InputError(
                Message("{name} has fewer than three values above 0, which is too few.", name=shown(header))
            )
    if unused := [header for header in value_headers(used) if header not in headers.values()]:
        notes.append(Message("These columns were left out: {names}.", names=quoted(unused)))
    years = sorted({year for series in found.values() for year in series})
    if len(years) > MAX_TIMES:
        raise InputError(
            Message("There are {count:,} times. The limit is {limit:,}.", count=len(years), limit=MAX_TIMES)
        )
    return Observations(
        np.array(years), {s: np.array([one.get(y, np.nan) for y in years]) for s, one in found.items()}, notes
    )
