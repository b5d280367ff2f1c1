"""From the rows of one stock in one table to a value for each year."""

import contextlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import Mark, is_missing, shown_cell, year_of
from fishery_core.tables.layout.columns import numbers_in
from fishery_core.tables.layout.table import Table, quoted
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import GEARS, PLACES, SEASONS, says
from fishery_core.tables.meaning.index_rows import index_series
from fishery_core.tables.meaning.table_roles import Doubt, TableRoles
from fishery_core.tables.meaning.unfinished import is_period, with_flagged_zeros_emptied, without_unfinished_ends
from fishery_core.tables.meaning.within_years import counted_as_nothing, rows_of
from fishery_core.tables.meaning.years import Series, years_in, years_text

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class Yearly:
    """`efforts` are by column, and `indices` by column and label.

    `rates` has catch ÷ each effort, from the rows that have both.
    """

    plan: TableRoles
    catch: Series = field(default_factory=dict)
    blanks: dict[float, str] = field(default_factory=dict)  # what stood where a catch is missing
    indices: dict[tuple[int, str], Series] = field(default_factory=dict)
    efforts: dict[int, Series] = field(default_factory=dict)
    rates: dict[int, Series] = field(default_factory=dict)
    also_used: list[int] = field(default_factory=list)  # the landings that filled gaps
    unit: str = ""
    passed_over: dict[int, Series] = field(default_factory=dict)  # biomasses that are no index, but may be a survey
    doubts: list[Doubt] = field(default_factory=list)


def by_year(plan: TableRoles, table: Table, mark: Mark | None, notes: list[Message]) -> Yearly:
    """`table` has the rows of the plan's table that are about one stock."""
    import pandas as pd

    found = Yearly(plan)
    table = _in_one_unit(found, _latest_assessment(plan, table, notes), notes)
    table = without_unfinished_ends(plan, with_flagged_zeros_emptied(plan, table, notes), notes)
    years = years_in(table)
    values = pd.DataFrame({"year": years})
    for column, role in enumerate(plan.roles):
        if role in ("catch", "index", "survey", "effort"):
            values[column] = numbers_in(table, column, mark, notes, relative=role == "index")
    values["catch"] = _catch(found, table, values, mark, notes)
    rows = rows_of(plan, table, values, notes)
    values = rows.values
    if unknown := [c for c in rows.telling if _may_name_stocks(plan, table, c)]:
        reason = Message(
            "{catch} was added up over {names}, which was taken to divide one stock, not to name several.",
            catch=plan.names(plan.having("catch")),
            names=plan.names(unknown),
        )
        found.doubts.append(Doubt("catch", tuple(plan.having("catch")), reason))
    groups, efforts = values.groupby("year"), plan.having("effort")
    catch = groups["catch"].sum(min_count=1)
    found.catch = catch.dropna().to_dict()
    for column in plan.having("catch")[:1]:
        for row, year in values["year"][values["year"].isin(catch.index[catch.isna()])].items():
            found.blanks[year] = f"{table.place(row, column)}: {shown(shown_cell(table.cells[row, column]))}"
    for column in efforts:
        found.efforts[column] = groups[column].sum(min_count=1).to_dict()
        paired = values[values["catch"].notna() & (values[column] > 0)].groupby("year")[["catch", column]].sum()
        found.rates[column] = (paired["catch"] / paired[column]).reindex(catch.index).to_dict()
    weights = efforts[0] if len(efforts) == 1 and len(values) > len(catch) else None
    for column in sorted(plan.having("index") + plan.having("survey")):
        series = index_series(plan, table, rows, column, weights, notes)
        found.indices |= {(column, label): own for label, own in series.items()}
    for column in plan.named("index") if len(years) == len(catch) else ():
        if plan.roles[column] == "skip" and column not in plan.species and says("biomass[ae]?", table.headers[column]):
            with contextlib.suppress(InputError):
                found.passed_over[column] = dict(zip(years, numbers_in(table, column, mark, []), strict=True))
    return found


def _may_name_stocks(plan: TableRoles, table: Table, column: int) -> bool:
    """Text under an unknown header, in which no word is a gear, a place or a time."""
    names = [shown_cell(cell) for cell in table.filled(column)[:30]]
    is_known = any(says(f"{GEARS}|{PLACES}|{SEASONS}", name) or is_period(name) or year_of(name) for name in names)
    return plan.kinds[column] is None and not plan.having("stock") and not is_known


def _latest_assessment(plan: TableRoles, table: Table, notes: list[Message]) -> Table:
    """An ICES export may hold the same years as each year's assessment saw them."""
    for column in (c for c, header in enumerate(table.headers) if says("^purpose$", header)):
        advice = table.mapped(column, lambda cell: shown_cell(cell).casefold() == "advice", bool)
        if advice.any() and not advice.all():
            notes.append(Message("{source}: only the rows whose purpose is advice were used.", source=table.source))
            table = table.only(advice)
    for column in (c for c in plan.named("version") if says("year", table.headers[c])):
        made = table.mapped(column, lambda cell: year_of(cell) or 0, float)
        if made.min() < made.max() and len(set(years_in(table))) < len(made):
            note = Message(
                "{source} holds several assessments. That of {year:g} was used.", source=table.source, year=made.max()
            )
            notes.append(note)
            return table.only(made == made.max())
    return table


def _in_one_unit(found: Yearly, table: Table, notes: list[Message]) -> Table:
    """Rows in numbers of animals, or in money, are never added to rows in tonnes."""
    plan = found.plan
    catches = plan.having("catch")
    named = {unit for column in catches if (unit := unit_of(table.headers[column]))}
    column = next((c for c, kind in enumerate(plan.kinds) if kind == "unit" and table.filled(c)), None)
    if catches and column is not None:
        units = table.mapped(column, lambda cell: "" if is_missing(cell) else unit_of(t := shown_cell(cell)) or t)
        weights = {unit for unit in set(units) if unit_of(unit)}
        named = weights or set(units) - {""} or named
        if len(weights) == 1 and (others := sorted(set(units) - weights - {""})):
            note = Message("{source}: rows in {units} were left out.", source=table.source, units=quoted(others))
            notes.append(note)
            table = table.only(~np.isin(units, others))
    if len(named) > 1:
        message = Message(
            "{source} gives the catch in several units: {units}. Bring them to one unit.",
            source=table.source,
            units=quoted(sorted(named)),
        )
        raise InputError(message)
    found.unit = next(iter(named), table.unit or unit_of(table.title))
    return table


def _catch(found: Yearly, table: Table, values: "pd.DataFrame", mark: Mark | None, notes: list[Message]) -> Any:
    plan = found.plan
    columns = plan.having("catch")
    catch = values[columns].sum(axis=1, min_count=1).astype(float)
    if len(columns) > 1:
        notes.append(
            Message("{source}: the catch is the sum of {names}.", source=table.source, names=plan.names(columns))
        )
        if (gaps := catch.notna() & values[columns].isna().any(axis=1)).any():
            notes.append(counted_as_nothing(table, values["year"][gaps]))
    if plan.fallback is not None and catch.isna().any():
        filled = catch.where(catch.notna(), numbers_in(table, plan.fallback, mark, notes))
        if (gaps := catch.isna() & filled.notna()).any():
            note = Message(
                "{source}: {catch} is empty in {years}, so {landings} was used for those years.",
                source=table.source,
                catch=plan.names(columns),
                years=years_text(values["year"][gaps]),
                landings=plan.names([plan.fallback]),
            )
            notes.append(note)
            found.also_used.append(plan.fallback)
        return filled
    return catch
