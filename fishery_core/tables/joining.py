"""The catch and the indices of one stock, joined on the year from the user's tables."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.scenario.files import read_file
from fishery_core.tables.files.cells import Mark
from fishery_core.tables.files.sheets import MAX_TABLE_BYTES
from fishery_core.tables.layout.names import ROLES, Role
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import Column, File, Reading, read_files
from fishery_core.tables.meaning.roles import Plan
from fishery_core.tables.meaning.yearly import Series, Yearly, by_year, years_text
from fishery_core.tables.records import FEWEST_VALUES, MAX_INDICES, MAX_YEARS, Records

if TYPE_CHECKING:
    pass


_Place = tuple[int, int]  # a table among those of the stock, and a column of it


def read_records(
    *paths: str | PathLike[str],
    stock: str | None = None,
    sheet: str | None = None,
    decimal: Mark | None = None,
    roles: Mapping[str, Role] | None = None,
) -> Records:
    """The records in these files, as the command `fit` reads them. `roles` is by header."""
    for role in (roles or {}).values():
        if role not in ROLES:
            raise unknown_name(role, "roles", ROLES)
    return records_from(read_files(files_at(paths), Choices(sheet, stock, decimal, roles or {})))


def files_at(paths: Iterable[str | PathLike[str]]) -> list[File]:
    return [(Path(path).name, read_file(str(path), MAX_TABLE_BYTES)) for path in paths]


def records_from(reading: Reading, stock: str | None = None) -> Records:
    """Of `stock`, or else of the stock that was chosen or is the only one."""
    notes, plans = list(reading.notes), [plan for plan in reading.plans if plan.is_used]
    _refuse_unless_catch_is_clear(reading.plans)
    name, tables = reading.tables_of(stock or reading.choices.stock, plans, notes)
    for plan in reading.plans:
        notes += [plan.aside] if plan.aside else [*plan.table.notes, *plan.notes]
    found = [by_year(plan, table, reading.choices.decimal, notes) for plan, table in tables]
    catches = _catches_that_count([one for one in found if one.plan.having("catch")], notes)
    series = _joined_catch(catches, notes)
    years = _years_of(series, {year: cell for one in catches for year, cell in one.blanks.items()}, notes)
    catch = np.array([series[year] for year in years])
    if not catch.any():
        raise InputError(
            Message(
                "Every catch is 0, so the size of the stock cannot be estimated. "
                "If the catch is a formula, recalculate it in a spreadsheet program and save it again."
            )
        )
    indices, places = _usable(*_gathered(found, [one.indices for one in found]), years, notes)
    from_effort = False
    if not indices:
        indices, places, from_effort = _from_effort(found, catches, years, series, notes)
    elif efforts := [one.plan.table.headers[c] for one in found for c in one.efforts if c not in one.also_used]:
        notes.append(Message("There is an index, so {names} was left out.", names=quoted(efforts)))
    if len(indices) > MAX_INDICES:
        message = Message(
            "There are {count} columns of index, and the limit is {most}. Choose some (--column index=HEADER).",
            count=len(indices),
            most=MAX_INDICES,
        )
        raise InputError(message)
    places += [(i, c) for i, one in enumerate(found) if one in catches for c in one.plan.having("catch")]
    notes += _left_out(reading.plans, found)
    unique = list({str(note): note for note in notes}.values())
    unit = next((one.unit for one in catches if one.unit), "")
    return Records(np.array(years), catch, indices, from_effort, unique, _columns(found, places), name, unit)


def _refuse_unless_catch_is_clear(plans: Sequence[Plan]) -> None:
    chosen = any("catch" in plan.chosen.values() for plan in plans)
    for plan in plans:
        if plan.rivals and not chosen:
            message = Message(
                "{source} has several catch columns: {names}. Choose one, or several to be added up "
                "(--column catch=HEADER for each).",
                source=plan.table.source,
                names=plan.names(plan.rivals),
            )
            raise InputError(message)
    if any(plan.having("catch") for plan in plans):
        return
    for plan in plans:
        table = plan.table
        if table.fault and not plan.aside:
            raise InputError(table.fault)
        if plan.aside and plan.named("catch"):
            raise InputError(Message("No catch column was found. {reason}", reason=plan.aside))
        if empty := [c for c, kind in enumerate(plan.kinds) if kind == "catch" and not table.filled(c)]:
            message = Message(
                "{source}: the catch column {names} is empty. Fill it in. If it holds a formula, open the file in a "
                "spreadsheet program and save it again.",
                source=table.source,
                names=plan.names(empty),
            )
            raise InputError(message)
    message = Message(
        "No catch column was found among {headers}. Name one catch or landings, or choose it (--column catch=HEADER).",
        headers=quoted([header for plan in plans if not plan.aside for header in plan.table.headers]),
    )
    raise InputError(message)


def _catches_that_count(found: Sequence[Yearly], notes: list[Message]) -> list[Yearly]:
    """Tables of different years are joined. A catch that stands beside effort or an index is often only a sample."""
    chosen = [one for one in found if "catch" in one.plan.chosen.values()]
    counted = chosen or list(found)
    sheets = list(dict.fromkeys(one.plan.table.sheet for one in counted if one.plan.table.sheet))
    overlap = sum(len(one.catch) for one in counted) > len({year for one in counted for year in one.catch})
    if overlap and not _are_parts(counted) and (len(sheets) > 1 or _first_conflict(counted)):
        alone = [one for one in counted if not one.indices and not one.efforts]
        longest = max(counted, key=lambda one: (len(one.catch), not one.indices and not one.efforts))
        if len(alone) == 1 and (
            len(counted) == 2 or all(len(alone[0].catch) > len(o.catch) for o in counted if o is not alone[0])
        ):
            counted = [longest]
        elif len(sheets) > 1:
            message = Message(
                "Several sheets hold a catch: {names}. Choose one (--sheet NAME), or the columns to add up.",
                names=quoted(sheets),
            )
            raise InputError(message)
    for other in (one for one in found if one not in counted):
        note = Message(
            "The catch is taken from {source}. That in {other} serves only for catch ÷ effort.",
            source=counted[0].plan.table.source,
            other=other.plan.table.source,
        )
        notes.append(note)
    return counted


def _are_parts(found: Sequence[Yearly]) -> bool:
    """Whether the user named a catch column in each of these tables, one by one."""
    names = [one.plan.asked.get(one.plan.having("catch")[0]) for one in found]
    return len(found) > 1 and None not in names and len(set(names)) == len(names)


def _first_conflict(found: Sequence[Yearly]) -> Message | None:
    seen: Series = {}
    for one in found:
        for year, value in one.catch.items():
            if seen.setdefault(year, value) != value:
                return Message(
                    "The catch of the year {year:g} is given twice, and differs in {source}. "
                    "Leave one out, or choose the columns to add up.",
                    year=year,
                    source=one.plan.table.source,
                )
    return None


def _joined_catch(found: Sequence[Yearly], notes: list[Message]) -> Series:
    sources = ", ".join(dict.fromkeys(one.plan.table.source for one in found))
    if len(units := sorted({one.unit for one in found} - {""})) > 1:
        message = Message(
            "{source} gives the catch in several units: {units}. Bring them to one unit.",
            source=sources,
            units=quoted(units),
        )
        raise InputError(message)
    if _are_parts(found):
        notes.append(Message("The catch is the sum of those in {sources}.", sources=sources))
        years = {year for one in found for year in one.catch}
        return {year: sum(one.catch.get(year, 0.0) for one in found) for year in years}
    if conflict := _first_conflict(found):
        raise InputError(conflict)
    return {year: value for one in found for year, value in one.catch.items()}


def _years_of(catch: Series, blanks: Mapping[float, str], notes: list[Message]) -> list[float]:
    """From the first year with a catch to the last. Each must have one."""
    if not catch:
        raise InputError(Message("This stock has no catch in any year. Choose another, or fill its catch in."))
    years: list[float] = np.arange(min(catch), max(catch) + 1).tolist()
    if gaps := [year for year in years if year not in catch]:
        if gaps[0] in blanks:
            message = Message(
                "The year {year:g} has no catch ({cell}). Fill it in, with 0 if nothing was caught.",
                year=gaps[0],
                cell=blanks[gaps[0]],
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
    if empty := [year for year in blanks if year not in catch]:
        notes.append(Message("There is no catch for {years}, which lies outside the record.", years=years_text(empty)))
    return years


def _gathered(
    found: Sequence[Yearly], columns: Sequence[Mapping[int, Series]]
) -> tuple[dict[str, Series], dict[str, list[_Place]]]:
    """Each series by name, and where it stands. The same header over other years continues a series."""
    joined: dict[str, Series] = {}
    places: dict[str, list[_Place]] = {}
    for i, (one, own) in enumerate(zip(found, columns, strict=True)):
        for column, series in own.items():
            name = one.plan.table.headers[column]
            if joined.get(name, {}).keys() & series.keys():
                name = f"{name} ({one.plan.table.source})"
            joined.setdefault(name, {}).update(series)
            places.setdefault(name, []).append((i, column))
    return joined, places


def gaps_note(name: str, years: Iterable[float]) -> Message:
    return Message("{name} is empty, NA or zero, and left out, in {years}.", name=shown(name), years=years_text(years))


def _usable(
    columns: Mapping[str, Series], places: Mapping[str, list[_Place]], years: list[float], notes: list[Message]
) -> tuple[dict[str, Array], list[_Place]]:
    usable = {}
    for name, series in columns.items():
        values = np.array([series.get(year, np.nan) for year in years])
        values[~((values > 0) & (values < np.inf))] = np.nan
        if outside := [year for year, value in series.items() if value > 0 and not years[0] <= year <= years[-1]]:
            notes.append(
                Message(
                    "{name} was left out in {years}, outside the years of the catch.",
                    name=shown(name),
                    years=years_text(outside),
                )
            )
        if np.isfinite(values).sum() < FEWEST_VALUES:
            notes.append(Message("{name} has fewer than five values, and was left out.", name=shown(name)))
            continue
        if gaps := [year for year, value in zip(years, values, strict=True) if np.isnan(value) and year in series]:
            notes.append(gaps_note(name, gaps))
        usable[name] = values
    return usable, [place for name in usable for place in places[name]]


def _from_effort(
    found: Sequence[Yearly], catches: Sequence[Yearly], years: list[float], catch: Series, notes: list[Message]
) -> tuple[dict[str, Array], list[_Place], bool]:
    """Catch ÷ effort, the columns behind it, and whether the effort is that of the whole catch."""
    rates = [
        one.rates
        if one.catch and not _are_parts(catches)
        else {c: {y: catch.get(y, 1.0) / e if e > 0 else np.nan for y, e in s.items()} for c, s in one.efforts.items()}
        for one in found
    ]
    series, where = _gathered(found, rates)
    named = {f"catch ÷ {name}": name for name in series}
    indices, places = _usable(
        {n: series[e] for n, e in named.items()}, {n: where[e] for n, e in named.items()}, years, notes
    )
    if len(indices) > 1:
        message = Message(
            "Several columns hold effort: {names}. Choose one (--column effort=HEADER).",
            names=quoted([named[name] for name in indices]),
        )
        raise InputError(message)
    sampled = [i for i, _ in places if found[i].catch and found[i] not in catches]
    return (
        indices,
        places + [(i, c) for i in sampled for c in found[i].plan.having("catch")],
        bool(indices) and not sampled,
    )


def _columns(found: Sequence[Yearly], places: Sequence[_Place]) -> list[Column]:
    columns = []
    for i, one in enumerate(found):
        plan = one.plan
        if used := {column for table, column in places if table == i}:
            used |= {*one.also_used, plan.table.year_column, *plan.having("stock")}
            columns += [
                Column.of(plan.table, c, "catch" if c == plan.fallback else plan.roles[c]) for c in sorted(used)
            ]
    return columns


def _left_out(plans: Sequence[Plan], found: Sequence[Yearly]) -> list[Message]:
    notes = []
    for plan in plans:
        used = [column for one in found if one.plan is plan for column in one.also_used]
        if not plan.aside and (unused := [column for column in plan.having("skip") if column not in used]):
            notes.append(
                Message(
                    "{source}: these columns were left out: {names}.",
                    source=plan.table.source,
                    names=plan.names(unused),
                )
            )
    return notes
