"""Gives each column its role. A column is used only on evidence: its name, its table's name, or the user's word."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from fishery_core.errors import Message
from fishery_core.tables.layout.names import Kind, is_total, topic_of
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.words import words_of
from fishery_core.tables.meaning.catch_columns import find_catch, find_lone_total
from fishery_core.tables.meaning.choices import Choices, match, matching
from fishery_core.tables.meaning.evidence import (
    values_of,
)
from fishery_core.tables.meaning.index_columns import find_indices, has_plain_index
from fishery_core.tables.meaning.kinds import kinds_of
from fishery_core.tables.meaning.species import find_species_columns, find_stock_column, owner_of, stock_names
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.years import years_in


def plans_for(tables: Sequence[Table], choices: Choices) -> list[TableRoles]:
    plans = [TableRoles(table, _keys(table, tables), {}, kinds_of(table), _topic(table, tables)) for table in tables]
    for plan in plans:
        plan.aside = _reason_to_set_aside(plan, plans, choices)
    _apply(choices, plans)
    active = [plan for plan in plans if not plan.aside]
    for plan in plans:
        roles = [plan.chosen.get(column, "skip") for column in range(len(plan.kinds))]
        plan.roles = [
            "year" if c == plan.table.year_column else "skip" if r == "year" else r for c, r in enumerate(roles)
        ]
        if plan.is_used or not plan.aside:
            plan.aside = None
            find_stock_column(plan, choices.stock)
            _find_parts(plan)
    _find_catches(active, choices.stock)
    stocks, plain_anywhere = stock_names(active), any(map(has_plain_index, active))
    for plan in active:
        if "effort" not in choices.roles.values():
            plan.give("effort", plan.named("effort") or _effort_by_topic(plan))
        if not choices.names_every_index:
            find_indices(plan, stocks, plain_anywhere=plain_anywhere)
        for column in plan.having("effort") if not plan.having("stock") else ():
            if stock := owner_of(plan.table.headers[column], stocks):
                plan.species[column] = stock, "effort"
    return plans


def _find_catches(plans: Sequence[TableRoles], stock: str | None) -> None:
    named = [plan for plan in plans if plan.named("catch") or plan.having("catch")]
    known = [plan for plan in plans if plan in named or plan.topic == "catch" or plan.named("weight")]
    has_rows_of_stocks = any(plan.having("stock") for plan in plans)
    for plan in plans:
        if not known and not plan.topic and topic_of(plan.table.title) == "catch":
            plan.topic = "catch"
        elsewhere = any(other is not plan for other in known)
        if plan in known or not elsewhere:
            find_species_columns(plan, None if has_rows_of_stocks and elsewhere else stock, catch_elsewhere=elsewhere)
        find_catch(plan, named_elsewhere=plan.topic == "catch" and any(_outranks(other, plan) for other in named))
    for plan in plans:
        if not any(other.has_catch or "catch" in other.kinds for other in plans):
            find_lone_total(plan)


def _outranks(named: TableRoles, plan: TableRoles) -> bool:
    """Whether a column that is named as a catch makes this table's fleets needless. A shorter sample's does not."""
    own, other = (len(set(years_in(one.table))) for one in (plan, named))
    return named is not plan and bool(named.named("catch")) and not (named.named("effort", "index") and other < own)


def _label(table: Table) -> str:
    return table.sheet or table.file


def _keys(table: Table, tables: Sequence[Table]) -> list[str]:
    """A header that another table has too is told from it by the name of its sheet or file."""
    others = [other for other in tables if other is not table]
    shared = {header for other in others for header in other.headers}
    twin_sheets = any(other.sheet == table.sheet and other.file != table.file for other in others) and table.sheet
    label = f"{table.file} {table.sheet}" if twin_sheets else _label(table)
    return [f"{label}: {header}" if header in shared else header for header in table.headers]


def _topic(table: Table, tables: Sequence[Table]) -> Kind | None:
    """By the sheet's name, or by the file's if it holds nothing else. JABBA's `sebet.csv` goes with `cpuebet.csv`."""
    stem = PurePath(table.file).stem
    if any(
        re.sub("cpue|index", mark, o.file.lower()) == table.file.lower() != o.file.lower()
        for o in tables
        for mark in ("se", "cv")
    ):
        return "companion"
    alone = all(other is table or other.file != table.file for other in tables)
    in_one_sheet = sum((other.file, other.sheet) == (table.file, table.sheet) for other in tables) > 1
    if in_one_sheet and (titled := topic_of(table.title)):
        return titled
    return topic_of(table.sheet) or (topic_of(stem) if alone or words_of(stem) in ("se", "cv") else None)


def _reason_to_set_aside(plan: TableRoles, plans: Sequence[TableRoles], choices: Choices) -> Message | None:
    table = plan.table
    if table.sheet and choices.sheet is not None:
        if table.sheet == choices.sheet:
            return None
        return Message("{source} was left out, since another sheet was chosen.", source=table.source)
    if table.hidden:
        return Message("{source} is hidden, and was left out. To use it, unhide it or choose it.", source=table.source)
    # SE may be a region, in the name of the only table with a catch.
    others = any(other.named("catch") or other.topic == "catch" for other in plans if other.topic != "companion")
    if plan.topic == "companion" and (others or not plan.named("catch", "weight")):
        return Message("{source} is named for standard errors or CVs, and was left out.", source=table.source)
    return None


def _apply(choices: Choices, plans: Sequence[TableRoles]) -> None:
    """A bare header means that column in every table, but in one that is set aside only if no other has it."""
    places: dict[str, list[tuple[TableRoles, int]]] = {}
    for group in ([plan for plan in plans if not plan.aside], [plan for plan in plans if plan.aside]):
        taken = set(places)
        for plan in group:
            for column, header in enumerate(plan.table.headers):
                for name in {header, plan.keys[column], f"{_label(plan.table)}: {header}"} - taken:
                    places.setdefault(name, []).append((plan, column))
    for wanted, role in choices.roles.items():
        if choices.one_by_one and wanted not in places:
            continue
        headers = [header for plan in plans for header in plan.table.headers]
        for plan, column in places[match(wanted, list(places)) or matching(wanted, headers, "column")]:
            plan.chosen[column], plan.asked[column] = role, wanted


def _find_parts(plan: TableRoles) -> None:
    table = plan.table
    free = [column for column, role in enumerate(plan.roles) if role == "skip" and table.filled(column)]
    plan.parts = [c for c in free if plan.kinds[c] == "part" or (plan.kinds[c] is None and not table.numeric[c])]
    known = [table.year_column, *plan.having("stock"), *plan.parts]
    if table.spread or not plan.named(None) or len(set(map(tuple, table.cells[:, known].tolist()))) == len(table.lines):
        return
    for column in plan.named(None):  # whole numbers that come again and again are codes, such as those of areas
        if (
            1 < len(table.distinct(column)) <= min(len(table.lines) / 4, 60)
            and not (values_of(table, column) % 1).any()
        ):
            plan.kinds[column] = "part"
            plan.parts.append(column)


def _effort_by_topic(plan: TableRoles) -> list[int]:
    found = plan.named(None) if plan.topic == "effort" and not plan.has_catch else []
    return [column for column in found if is_total(plan.table.headers[column])] or found
