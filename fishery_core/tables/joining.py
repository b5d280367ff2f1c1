"""The records of one stock, joined on the year from the user's tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fishery_core.errors import Message, unknown_name
from fishery_core.scenario.files import read_file
from fishery_core.tables.files.cells import Mark
from fishery_core.tables.files.sheets import MAX_TABLE_BYTES
from fishery_core.tables.frames import file_of
from fishery_core.tables.layout.names import ROLES, Role
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import Column, File, Reading, read_files
from fishery_core.tables.meaning.table_roles import Doubt, TableRoles
from fishery_core.tables.meaning.yearly import Yearly, by_year
from fishery_core.tables.records import Guess, Records
from fishery_core.tables.series.catch import catch_of, refuse_unless_catch_is_clear
from fishery_core.tables.series.effort import effort_of
from fishery_core.tables.series.indices import Place, indices_of
from fishery_core.tables.series.versions import merge_versions

if TYPE_CHECKING:
    import pandas as pd


def read_records(
    *paths: "str | PathLike[str] | pd.DataFrame",
    stock: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    roles: Mapping[str, Role] | None = None,
) -> Records:
    """The records in these files or DataFrames, as the commands read them. `roles` is by header."""
    for role in (roles or {}).values():
        if role not in ROLES:
            raise unknown_name(role, "roles", ROLES)
    files: list[File] = []
    about: dict[str, Any] = {}
    for number, one in enumerate(paths, 1):
        if isinstance(one, str | PathLike):
            files += files_at([one])
        else:
            files.append(file_of(one, "DataFrame" if len(paths) == 1 else f"DataFrame {number}"))
            about |= one.attrs.get("records", {})
    # What `to_frame` knew holds for the columns that are still there, unless the caller says otherwise.
    choices = Choices(sheet, stock, decimal, roles or about.get("roles", {}), one_by_one=not roles)
    records = records_from(read_files(files, choices if about else replace(choices, one_by_one=False)))
    return replace(records, name=records.name or about.get("name", ""), unit=records.unit or about.get("unit", ""))


def files_at(paths: Iterable[str | PathLike[str]]) -> list[File]:
    return [(Path(path).name, read_file(str(path), MAX_TABLE_BYTES)) for path in paths]


def records_from(reading: Reading, stock: str | None = None, *, fill_gaps: bool = True) -> Records:
    """Of `stock`, or else of the stock that was chosen or is the only one. A gap in the catch is filled or refused."""
    notes, plans = list(reading.notes), [plan for plan in reading.plans if plan.is_used]
    refuse_unless_catch_is_clear(reading.plans)
    name, tables = reading.tables_of(stock or reading.choices.stock, plans, notes)
    for plan in reading.plans:
        notes += [plan.aside] if plan.aside else [*plan.table.notes, *plan.notes]
    found = [by_year(plan, table, reading.choices.decimal, notes) for plan, table in tables]
    merge_versions(found, notes)
    catch = catch_of(found, notes, fill_gaps=fill_gaps, one_by_one=reading.choices.one_by_one)
    indices = indices_of(found, catch, notes)
    counted = effort_of(found, catch, indices.values, notes, alone=reading.choices.names_every_index)
    effort, series = counted.effort, indices.values
    if not series and effort is not None and effort.rate is not None:
        series = {effort.rate_name: effort.rate}
    places = [*indices.places, *counted.places, *((one, c) for one in catch.tables for c in one.plan.having("catch"))]
    doubts = _doubts(found, places)
    notes += _left_out(reading.plans, found)
    return Records(
        np.array(catch.years),
        catch.values,
        series,
        from_effort=bool(series and not indices.values and effort and effort.is_whole),
        notes=list({str(note): note for note in notes}.values()),
        columns=_columns(found, places, doubts),
        name=name,
        unit=catch.unit,
        effort=effort,
        surveys=tuple(indices.surveys),
        survey_like=indices.survey_like,
        filled=catch.filled,
        guesses=tuple(_guess(one.plan, doubt, reading.plans) for one, doubt in doubts),
    )


def _doubts(found: Sequence[Yearly], places: Sequence[Place]) -> list[tuple[Yearly, Doubt]]:
    """Those about columns that were used, and that the user has not spoken for."""
    return [
        (one, doubt)
        for one in found
        for doubt in (*one.plan.doubts, *one.doubts)
        if any((one, column) in places and column not in one.plan.chosen for column in doubt.columns)
    ]


def _guess(plan: TableRoles, doubt: Doubt, plans: Sequence[TableRoles]) -> Guess:
    """An index's or an effort's key is its bare header, unless that would give another table's column a new role."""
    headers = tuple(plan.table.headers[column] for column in doubt.columns)
    others = {
        header
        for other in plans
        for header, role in zip(other.table.headers, other.roles, strict=True)
        if role != doubt.role and not other.aside
    }
    keys = (
        plan.keys[column] if doubt.role == "catch" or header in others else header
        for column, header in zip(doubt.columns, headers, strict=True)
    )
    return Guess(doubt.role, headers, tuple(keys), doubt.reason)


def _columns(found: Sequence[Yearly], places: Sequence[Place], doubts: Sequence[tuple[Yearly, Doubt]]) -> list[Column]:
    guessed = {(one, column) for one, doubt in doubts for column in doubt.columns}
    columns = []
    for one in found:
        plan = one.plan
        if used := {column for table, column in places if table is one}:
            used |= {*one.also_used, plan.table.year_column, *plan.having("stock")}
            columns += [
                Column.of(plan.table, c, "catch" if c == plan.fallback else plan.roles[c], sure=(one, c) not in guessed)
                for c in sorted(used)
            ]
    return columns


def _left_out(plans: Sequence[TableRoles], found: Sequence[Yearly]) -> list[Message]:
    notes, read = [], {one.plan.table: one for one in found}
    for plan in plans:
        own = read.get(plan.table) or Yearly(plan)
        if not plan.aside and (unused := [column for column in own.plan.having("skip") if column not in own.also_used]):
            note = Message(
                "{source}: these columns were left out: {names}.", source=plan.table.source, names=plan.names(unused)
            )
            notes.append(note)
    return notes
