"""One catch for each year, from the tables that hold one."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.yearly import Yearly
from fishery_core.tables.meaning.years import Series, years_text
from fishery_core.tables.records import MAX_YEARS

_LONGEST_GAP = 3  # years in a row
_MOST_FILLED = 0.25  # of the record


@dataclass(frozen=True)
class Catch:
    """`values` has the `counted` years and the `filled` ones. It `is_sum` if each of its `tables` holds a part."""

    years: list[float]
    values: Array
    counted: Series
    filled: tuple[int, ...]
    unit: str
    tables: list[Yearly]
    is_sum: bool


def catch_of(found: Sequence[Yearly], notes: list[Message], *, fill_gaps: bool, one_by_one: bool) -> Catch:
    tables = _catches_that_count([one for one in found if one.catch], notes, one_by_one=one_by_one)
    counted = _joined_catch(tables, notes)
    blanks = {year: cell for one in tables for year, cell in one.blanks.items()}
    years = _years_of(counted, blanks, notes, fill_gaps=fill_gaps)
    values = np.interp(years, sorted(counted), [counted[year] for year in sorted(counted)])
    if not values.any():
        raise InputError(
            Message(
                "Every catch is 0, so the size of the stock cannot be estimated. "
                "If the catch is a formula, recalculate it in a spreadsheet program and save it again."
            )
        )
    filled = tuple(int(year) for year in years if year not in counted)
    unit = next((one.unit for one in tables if one.unit), "")
    return Catch(years, values, counted, filled, unit, tables, _are_parts(tables))


def refuse_unless_catch_is_clear(plans: Sequence[TableRoles]) -> None:
    chosen = any("catch" in plan.chosen.values() for plan in plans)
    for plan in plans:
        if plan.rivals and not plan.species and not chosen:
            message = Message(
                "{source} has several catch columns: {names}. Choose one, or several to be added up "
                "(--column catch=HEADER for each).",
                source=plan.table.source,
                names=plan.names(plan.rivals),
            )
            raise InputError(message)
    if any(plan.has_catch for plan in plans):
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


def _catches_that_count(found: Sequence[Yearly], notes: list[Message], *, one_by_one: bool) -> list[Yearly]:
    """Tables of different years are joined. A catch that stands beside effort or an index is often only a sample."""
    chosen = [one for one in found if "catch" in one.plan.chosen.values()]
    covered = {year for one in chosen for year in one.catch}
    counted = [one for one in found if not chosen or one in chosen or (one_by_one and covered.isdisjoint(one.catch))]
    sheets = list(dict.fromkeys(one.plan.table.sheet for one in counted if one.plan.table.sheet))
    overlap = sum(len(one.catch) for one in counted) > len({year for one in counted for year in one.catch})
    if overlap and not _are_parts(counted) and (len(sheets) > 1 or _first_conflict(counted)):
        alone = [one for one in counted if not {"index", "survey", "effort"} & set(one.plan.roles)]
        longest = max(counted, key=lambda one: (len(one.catch), one in alone))
        if (
            len(alone) == 1
            and (len(counted) == 2 or all(len(alone[0].catch) > len(o.catch) for o in counted if o is not alone[0]))
        ) or all(len(one.catch) < len(longest.catch) and _is_logbook(one) for one in counted if one is not longest):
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


def _is_logbook(one: Yearly) -> bool:
    return bool(one.efforts) and not one.plan.having("index")


def _are_parts(found: Sequence[Yearly]) -> bool:
    """Whether the user named a catch column in each of these tables, one by one, and they differ."""
    names = [one.plan.asked.get(one.plan.having("catch")[0]) for one in found]
    return len(found) > 1 and None not in names and len(set(names)) == len(names) and bool(_first_conflict(found))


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


def _years_of(catch: Series, blanks: Mapping[float, str], notes: list[Message], *, fill_gaps: bool) -> list[float]:
    """From the first year with a catch to the last."""
    if not catch:
        raise InputError(Message("This stock has no catch in any year. Choose another, or fill its catch in."))
    years: list[float] = np.arange(min(catch), max(catch) + 1).tolist()
    if gaps := [year for year in years if year not in catch]:
        if not fill_gaps:
            raise InputError(_no_catch(gaps, blanks))
        runs = [list(run) for is_counted, run in itertools.groupby(years, catch.__contains__) if not is_counted]
        too_long = [year for run in runs if len(run) > _LONGEST_GAP for year in run]
        if too_long or len(gaps) > _MOST_FILLED * len(years):
            message = Message(
                "There is no catch for {years}. At most three years in a row, and a quarter of the record, can be "
                "filled. Give a catch for them, with 0 if nothing was caught, or start the record after them.",
                years=years_text(too_long or gaps),
            )
            raise InputError(message)
        notes.append(
            Message("There is no catch for {years}, so it was filled in a straight line.", years=years_text(gaps))
        )
    if len(years) > MAX_YEARS:
        raise InputError(
            Message("The record has {count} years. The limit is {limit}.", count=len(years), limit=MAX_YEARS)
        )
    if empty := [year for year in blanks if year not in catch]:
        notes.append(Message("There is no catch for {years}, which lies outside the record.", years=years_text(empty)))
    return years


def _no_catch(gaps: Sequence[float], blanks: Mapping[float, str]) -> Message:
    if gaps[0] in blanks:
        return Message(
            "The year {year:g} has no catch ({cell}). Fill it in, with 0 if nothing was caught.",
            year=gaps[0],
            cell=blanks[gaps[0]],
        )
    return Message(
        "There is no catch for {years}. Every year needs one, with 0 if nothing was caught.", years=years_text(gaps)
    )
