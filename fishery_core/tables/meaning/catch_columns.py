"""Which of a table's columns are its catch: the only one, the total, or the fleets to be added up."""

import re
from collections.abc import Mapping, Sequence

from fishery_core.equations.model import Array
from fishery_core.errors import Message
from fishery_core.tables.layout.names import is_total, kind_of
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says, without_unit, words_of
from fishery_core.tables.meaning.evidence import (
    largest,
    parts_of_total,
    sampled,
)
from fishery_core.tables.meaning.kinds import is_head_count
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.unfinished import is_period

_OF_THE_WHOLE = r"totals?|totale|totaux|jumlah?|sum|all|annual|grand|overall|general|national|whole|of|fleets|gears"


def find_catch(plan: TableRoles, *, named_elsewhere: bool) -> None:
    table, found = plan.table, plan.named("catch")
    if plan.has_catch:
        return
    by_fleet = plan.topic == "catch"
    if not found and plan.topic != "index":
        found = plan.named("weight")
        if by_fleet and not named_elsewhere and all(is_total(table.headers[column]) for column in found):
            found = [column for column in plan.named("weight", None) if not is_head_count(table.headers[column])]
    names = {words_of(without_unit(table.headers[column])): column for column in found}
    plain = [column for name, column in names.items() if name in ("catch", "catches")]
    if len(found) < 2:
        plan.give("catch", found)
    elif _take_total(plan, found):
        return
    elif len(names) == len(found) == 2 and len(plain) == 1 and "landings" in names:
        plan.roles[plain[0]], plan.fallback = "catch", names["landings"]
    elif not by_fleet or not _are_fleets([table.headers[column] for column in found]):
        plan.rivals = found
    elif all(is_period(table.headers[column]) for column in found):
        plan.give("catch", found)
    else:
        reason = Message("{names} were taken as fleets that fish one stock, and added up.", names=plan.names(found))
        plan.guess("catch", found, reason)


def find_lone_total(plan: TableRoles) -> None:
    """For records in which nothing else is a catch."""
    totals = [column for column in plan.named(None) if is_total(plan.table.headers[column])]
    totals = [column for column in totals if not is_head_count(plan.table.headers[column])]
    if totals and plan.topic is None and (total := largest(sampled(plan.table, totals))) is not None:
        reason = Message("No column is named as a catch, so {name} was taken as one.", name=plan.names([total]))
        plan.guess("catch", [total], reason)


def _take_total(plan: TableRoles, found: list[int]) -> bool:
    """Of several totals, named so or not, the one that holds the rest."""
    table = plan.table
    beside = [c for c in plan.named(None, "weight") if c not in found and is_total(table.headers[c])]
    values = sampled(table, found + beside)
    top = largest(values)
    parts = [] if top is None else parts_of_total(table, values, top)
    totals = [column for column in found if is_total(table.headers[column])]
    rest = [column for column in values if column != top and column not in parts]
    if top is not None and parts and (not rest or (top in totals + beside and not _is_subtotal(table.headers[top]))):
        plan.give("catch", [top])
        return True
    if top is not None and parts and _are_in_parts(table, values, top, parts, rest):
        plan.give("catch", [top])
        return True
    if len(totals) == 1:
        _take_only_total(plan, {column: values[column] for column in found}, totals[0])
        return True
    if top in totals and not _is_subtotal(table.headers[top]):
        reason = Message("{name} was taken as the catch, since it is the largest total.", name=plan.names([top]))
        plan.guess("catch", [top], reason)
        return True
    return False


def _is_subtotal(header: str) -> bool:
    """`Lakeside total` may be one, and `Grand total (t)` is not."""
    words = words_of(without_unit(header)).split()
    return any(word.startswith(("sub", "sous")) or not (kind_of(word) or says(_OF_THE_WHOLE, word)) for word in words)


def _are_in_parts(table: Table, values: Mapping[int, Array], top: int, parts: list[int], rest: list[int]) -> bool:
    """Whether the columns that the total does not add up are subtotals of those that it does."""
    among = {column: values[column] for column in parts}
    return all(parts_of_total(table, among | {column: values[column]}, column) for column in rest)


def _take_only_total(plan: TableRoles, values: Mapping[int, Array], total: int) -> None:
    parts = parts_of_total(plan.table, values, total)
    outside = [column for column in values if column != total and column not in parts]
    headers = [plan.table.headers[column] for column in outside]
    if parts and outside and _is_subtotal(plan.table.headers[total]) and _are_fleets(headers):
        reason = Message(
            "{total} does not include {names}, so they were added to it.",
            total=plan.names([total]),
            names=plan.names(outside),
        )
        plan.guess("catch", sorted([total, *outside]), reason)
    else:
        plan.give("catch", [total])


def _are_fleets(headers: Sequence[str]) -> bool:
    """Not one catch in two units or two versions, and with no subtotal among them."""
    bare = [
        h
        for h in headers
        if re.fullmatch(r"(?:catch|catches|landings|yield|ct)(?: \w{1,2})?", words_of(h).replace(" tonnes", ""))
    ]
    rivals = r"numbers?|official|reported|estimated?|revised|corrected|adjusted|reconstructed|old|new|alt|smoothed|mean"
    return (
        len({unit_of(header) for header in headers} - {""}) < 2
        and not any(is_total(header) or says(rivals, header) for header in headers)
        and not any(kind_of(header) == "catch" and len(words_of(without_unit(header)).split()) == 1 for header in bare)
    )
