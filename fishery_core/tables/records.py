"""The catch and the indices of one stock, joined on the year from the user's tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.cells import shown_cell, year_of
from fishery_core.tables.columns import numbers_in
from fishery_core.tables.reading import (
    Choices,
    on_chosen_sheet,
    quoted,
    roles_of,
    rows_of_stock,
    skipped_notes,
    years_text,
)
from fishery_core.tables.sheets import Row
from fishery_core.tables.tables import Table

FEWEST_VALUES = 5
MAX_YEARS, MAX_INDICES = 300, 30

_Series = dict[float, float]


@dataclass(frozen=True)
class Records:
    """Consecutive years. An index is NaN in a year that has none. `notes` say what was left out."""

    years: Array
    catch: Array
    indices: Mapping[str, Array]
    from_effort: bool = False
    notes: Sequence[Message] = ()

    def until(self, last_year: float) -> "Records":
        """The same records as they stood in an earlier year."""
        kept = self.years <= last_year
        indices = {name: values[kept] for name, values in self.indices.items()}
        usable = {name: values for name, values in indices.items() if np.isfinite(values).sum() >= FEWEST_VALUES}
        return Records(self.years[kept], self.catch[kept], usable, self.from_effort)


@dataclass
class _Gathered:
    catch: _Series = field(default_factory=dict)
    blanks: dict[float, str] = field(default_factory=dict)  # what stood where a catch is missing
    indices: dict[str, _Series] = field(default_factory=dict)
    efforts: dict[str, _Series] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)


def records_from(tables: Sequence[Table], choices: Choices) -> Records:
    found, used = _Gathered(), on_chosen_sheet(tables, choices.sheet)
    sheets = [table for table in used if table.sheet and "catch" in roles_of(table, choices.roles)]
    if len({table.sheet for table in sheets}) > 1:
        names = quoted([table.sheet for table in sheets])
        raise InputError(Message("Several sheets hold a catch: {names}. Choose one (--sheet NAME).", names=names))
    if choices.stock and not any("stock" in roles_of(table, choices.roles) for table in used):
        message = Message(
            "The stock {name} was asked for, but no column is named stock or species.", name=shown(choices.stock)
        )
        raise InputError(message)
    for table in used:
        _gather(table, choices, found)
    if not found.catch and not found.blanks:
        message = Message(
            "No catch column was found among {headers}. Name one catch or landings, "
            "or choose it (--column catch=HEADER).",
            headers=quoted([header for table in used for header in table.headers]),
        )
        raise InputError(message)
    years = _years_of(found)
    catch = np.array([found.catch[year] for year in years])
    if not catch.any():
        raise InputError(Message("Every catch is 0, so the size of the stock cannot be estimated."))
    indices = _usable(found.indices, years, found.notes)
    if from_effort := not indices:
        efforts = _usable(found.efforts, years, found.notes)
        if len(efforts) > 1:
            message = Message(
                "Several columns hold effort: {names}. Choose one (--column effort=HEADER).",
                names=quoted(list(efforts)),
            )
            raise InputError(message)
        rates = {f"catch ÷ {name}": dict(zip(years, catch / effort, strict=True)) for name, effort in efforts.items()}
        indices = _usable(rates, years, found.notes)
    elif found.efforts:
        found.notes.append(Message("There is an index, so {names} was left out.", names=quoted(list(found.efforts))))
    if not 0 < len(indices) <= MAX_INDICES:
        message = Message(
            "There are {count} usable columns of index, and a fit needs from 1 to {most}. Give a column named index, "
            "cpue or effort, with values for {fewest} years or more.",
            count=len(indices),
            most=MAX_INDICES,
            fewest=FEWEST_VALUES,
        )
        raise InputError(message)
    return Records(np.array(years), catch, indices, from_effort, found.notes)


def distinct_years(table: Table, rows: Sequence[Row], *, fractions: bool = False) -> list[float]:
    seen: dict[float, Row] = {}
    for row in rows:
        year = year_of(row.cells[table.year_column], fractions=fractions) or 0.0
        if year in seen:
            message = Message(
                "{source}: the year {year:g} is given twice, in rows {first} and {second}. Keep one row for each year.",
                source=table.source,
                year=year,
                first=seen[year].number,
                second=row.number,
            )
            raise InputError(message)
        seen[year] = row
    return list(seen)


def _gather(table: Table, choices: Choices, found: _Gathered) -> None:
    roles = roles_of(table, choices.roles)
    rows = rows_of_stock(table, roles, choices.stock)
    years = distinct_years(table, rows)
    if roles.count("catch") > 1:
        message = Message(
            "{source} has several catch columns: {names}. Add them up in one, or choose one (--column catch=HEADER).",
            source=table.source,
            names=quoted([header for header, role in zip(table.headers, roles, strict=True) if role == "catch"]),
        )
        raise InputError(message)
    found.notes += skipped_notes(table)
    if others := len(table.rows) - len(rows):
        found.notes.append(
            Message("{source}: {count} rows of other stocks were left out.", source=table.source, count=others)
        )
    if unused := [header for header, role in zip(table.headers, roles, strict=True) if role == "skip"]:
        found.notes.append(
            Message("{source}: these columns were left out: {names}.", source=table.source, names=quoted(unused))
        )
    for column, (header, role) in enumerate(zip(table.headers, roles, strict=True)):
        if role not in ("catch", "index", "effort"):
            continue
        values = numbers_in(table, rows, column, choices.decimal, found.notes, relative=role == "index")
        series = dict(zip(years, values.tolist(), strict=True))
        if role != "catch":
            family = found.indices if role == "index" else found.efforts
            overlaps = family.get(header, {}).keys() & series.keys()
            family.setdefault(f"{header} ({table.source})" if overlaps else header, {}).update(series)
            continue
        for (year, value), row in zip(series.items(), rows, strict=True):
            if np.isnan(value):
                found.blanks[year] = f"{table.place(row, column)}: {shown(shown_cell(row.cells[column]))}"
            elif found.catch.setdefault(year, value) != value:
                message = Message(
                    "The catch of the year {year:g} is given twice, and differs in {source}.",
                    year=year,
                    source=table.source,
                )
                raise InputError(message)


def _years_of(found: _Gathered) -> list[float]:
    """From the first year with anything in it to the last. Each must have a catch."""
    observed = [y for series in (*found.indices.values(), *found.efforts.values()) for y, v in series.items() if v > 0]
    filled = [*found.catch, *observed] or list(found.blanks)
    years = np.arange(min(filled), max(filled) + 1).tolist()
    if gaps := [year for year in years if year not in found.catch]:
        if gaps[0] in found.blanks:
            message = Message(
                "The year {year:g} has no catch ({cell}). Fill it in, with 0 if nothing was caught.",
                year=gaps[0],
                cell=found.blanks[gaps[0]],
            )
        else:
            message = Message(
                "There is no catch for {years}. Every year needs one, with 0 if nothing was caught.",
                years=years_text(gaps),
            )
        raise InputError(message)
    if len(years) > MAX_YEARS:
        raise InputError(
            Message("The record has {count} years. The limit is {limit}.", count=len(years), limit=MAX_YEARS)
        )
    if empty := [year for year in found.blanks if year not in found.catch]:
        found.notes.append(Message("There is nothing for {years}, outside the record.", years=years_text(empty)))
    return list(years)


def gaps_note(name: str, years: Iterable[float]) -> Message:
    return Message("{name} is empty, NA or zero, and left out, in {years}.", name=shown(name), years=years_text(years))


def _usable(columns: Mapping[str, _Series], years: list[float], notes: list[Message]) -> dict[str, Array]:
    usable = {}
    for name, series in columns.items():
        values = np.array([series.get(year, np.nan) for year in years])
        values[~((values > 0) & (values < np.inf))] = np.nan
        if np.isfinite(values).sum() < FEWEST_VALUES:
            notes.append(Message("{name} has fewer than five values, and was left out.", name=shown(name)))
            continue
        if gaps := [year for year, value in zip(years, values, strict=True) if np.isnan(value) and year in series]:
            notes.append(gaps_note(name, gaps))
        usable[name] = values
    return usable
