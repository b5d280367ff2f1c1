"""Which of a table's columns are indices: one for each thing that was measured, and none of their companions."""

import re
from collections.abc import Mapping, Sequence

from fishery_core.errors import Message
from fishery_core.tables.layout.names import is_catch_rate, is_total, is_unit, kind_of
from fishery_core.tables.layout.words import GEARS, PLACES, SEASONS, WEIGHT, says, without_unit, words_of
from fishery_core.tables.meaning.evidence import (
    is_counter,
    largest,
    move_together,
    ordered_run,
    parts_of_total,
    sampled,
)
from fishery_core.tables.meaning.kinds import STATISTICS, is_head_count
from fishery_core.tables.meaning.species import owner_of
from fishery_core.tables.meaning.table_roles import Doubt, TableRoles

_ANY_INDEX = r"[cl]?pue|catch|rates?|index|per|unit|effort|of|kg|t|days?|hours?|hr|trips?"
_QUANTILE = (
    r"[pq] (?:0?5|10|20|25|75|80|90|95)|(?:top|bottom|best|worst)(?: \d+)?|(?:5|10|25|75|90|95)th|pct|pctl|deciles?"
)
_MEDIAN = rf"{STATISTICS[3]}|[pq] 50|50th|q [123]"
_DERIVED = r"pred\w*|fit|fitted|model\w*|expected|simulated|projected|forecast|smoothed|hat|area|coverage"
_AREA = r"area (?:\d+|[a-l]|[ivx]+)"  # a place, and not a size
_KNOWN = re.compile(
    rf"\b(?:{GEARS}|{SEASONS}|{PLACES}|{WEIGHT}|{_AREA}|{'|'.join(STATISTICS)}|\d+s?|[a-z]"
    r"|indices|indice|indeks|biomass[ae]?|biomasa|surveys?|bt|abundance|abondance|abundancia|ssb|stock size|stock|obs"
    r"|[cl]?pue|catch|rates?|index|unit|of|swept area"
    r"|laju tangkap|kelimpahan|fahirisi|kielezo"
    r"|total|spawning|spawner|exploitable|vulnerable|adults?|relative|relativ[ao]|observed"
    r"|acoustic|hydroacoustic|acoustique|acustic[ao]|bottom|pelagic|demersal|aerial|egg|research|scientific|fishery"
    r"|independent|dependent|logbook|observer|annual|estimates?|value|weight|numbers?|age|plus|series|fish"
    r"|ibts|bts|at|in|the|start|beginning|end|year|season|thousands?|millions?|de|del|da|do|la|ya|wa|stok)\b"
)
_APART = re.compile(
    rf"\b(?:{GEARS}|{SEASONS}|{PLACES}|survey|acoustic|biomass|ssb|(?:area|zone|region|site|port) \w+"
    r"|(?<=pue )(?:\d|[a-h])$|(?<=index )(?:\d|[a-h])$|(?<=survey )(?:\d|[a-h])|(?<=fleet )\w+|(?<=obs i )\d+)\b"
)
_MOST_COMPARED = 40  # columns


def would_be_indices(plan: TableRoles) -> tuple[list[int], bool]:
    """The columns, with any that the user chose, and whether they are named as indices."""
    table = plan.table
    is_named = any(kind == "index" and table.numeric[c] for c, kind in enumerate(plan.kinds))
    has_catch = plan.has_catch or "catch" in plan.kinds
    if is_named or has_catch or plan.topic not in ("index", None):
        found = plan.named("index")
    else:
        found = [c for c in plan.named(None, "weight") if len(table.filled(c)) > 1 or plan.topic]
        found = [column for column in found if not is_counter(table, column)]
    free = [c for c in found if plan.roles[c] == "skip" and not _counts_people_or_gear(plan, c)]
    return sorted(free + plan.having("index") + plan.having("survey")), is_named


def _counts_people_or_gear(plan: TableRoles, column: int) -> bool:
    header = plan.table.headers[column]
    if is_catch_rate(header):
        return False
    return is_head_count(header) or (
        says(r"\w*nets|traps|seines|engines", header)
        and not says(r"index", header)
        and (plan.topic != "index" or says("frame", plan.table.source))
    )


def has_plain_index(plan: TableRoles) -> bool:
    columns, is_named = would_be_indices(plan)
    return is_named and any(not says(_DERIVED, plan.table.headers[column]) for column in columns)


def find_indices(plan: TableRoles, stocks: Sequence[str], *, plain_anywhere: bool) -> None:
    table = plan.table
    columns, is_named = would_be_indices(plan)
    by_stock: dict[str, list[int]] = {}
    for column in columns:
        by_stock.setdefault("" if plan.having("stock") else owner_of(table.headers[column], stocks), []).append(column)
    for stock, own in by_stock.items():
        kept = _without_parts(plan, own)
        if plain_anywhere or not all(_is_derived(plan, column) for column in kept):
            kept = [column for column in kept if column in plan.chosen or not _is_derived(plan, column)]
        kept = _one_by_values(plan, kept)
        kept = _one_by_names(plan, [c for c in kept if c in plan.chosen or not _is_quantile(table.headers[c])])
        kept = _plainly_named(plan, kept, stock) if is_named else _unnamed(plan, kept)
        plan.give("index", [column for column in kept if column not in plan.chosen])
        plan.species |= {column: (stock, plan.roles[column]) for column in kept if stock}
    plan.give(
        "index",
        [c for c, kind in enumerate(plan.kinds) if kind == "index" and c not in plan.chosen and not table.filled(c)],
    )


def _is_derived(plan: TableRoles, column: int) -> bool:
    header = plan.table.headers[column]
    return says(_DERIVED, header) and not says(rf"{_AREA}|swept area|standardi[sz]ed|per area", header)


def _is_quantile(header: str) -> bool:
    return says(_QUANTILE, header) or bool(re.search(r"(?<!\d)(?:2\.5|5|10|25|75|90|95|97\.5) ?%", header))


def _without_parts(plan: TableRoles, columns: list[int]) -> list[int]:
    """A survey's total is preferred to its strata."""
    if not 2 < len(columns) <= _MOST_COMPARED or (total := largest(values := sampled(plan.table, columns))) is None:
        return columns
    parts = [column for column in parts_of_total(plan.table, values, total) if column not in plan.chosen]
    if len(parts) < 3 and not is_total(plan.table.headers[total]):
        return columns
    if parts:
        note = Message(
            "{source}: {used} was used, and not {names}, which add up to it.",
            source=plan.table.source,
            used=plan.names([total]),
            names=plan.names(parts),
        )
        plan.notes.append(note)
    return [column for column in columns if column not in parts]


def _one_by_values(plan: TableRoles, columns: list[int]) -> list[int]:
    """Of three or more that keep one order and move together, the first that is no quantile."""
    headers, groups = plan.table.headers, dict[frozenset[str], list[int]]()
    by_quarter = any(says("q 4", headers[column]) for column in columns)
    for column in columns if 2 < len(columns) <= _MOST_COMPARED and not plan.table.spread else ():
        words = words_of(headers[column])
        groups.setdefault(frozenset(_APART.findall(words) + re.findall(r"\bq \d", words) * by_quarter), []).append(
            column
        )
    dropped: set[int] = set()
    for group in groups.values():
        values = sampled(plan.table, group)
        while len(run := ordered_run(values)) > 2:
            middle = values[run[len(run) // 2]]
            named = [c for c in values if says("|".join((*STATISTICS, _QUANTILE)), headers[c])]
            run = sorted({*run, *(column for column in named if move_together(middle, values[column]))})
            first = min(run, key=lambda c: (c not in plan.chosen, _is_quantile(headers[c]), says(_MEDIAN, headers[c])))
            if others := [column for column in run if column != first and column not in plan.chosen]:
                reason = Message(
                    "{used} was taken as the index, since {names} look like other statistics of the same thing.",
                    used=plan.names([first]),
                    names=plan.names(others),
                )
                plan.doubts.append(Doubt("index", (first,), reason))
            dropped.update(others)
            values = {column: own for column, own in values.items() if column not in run}
    return [column for column in columns if column not in dropped]


def _one_by_names(plan: TableRoles, columns: Sequence[int]) -> list[int]:
    """Of the mean, the median and other statistics of one index, the best alone."""
    groups: dict[str, dict[int, float]] = {}
    for column in columns:
        header = plan.table.headers[column]
        stem = re.sub(rf"\b(?:{'|'.join(STATISTICS)}|{_ANY_INDEX})\b", "", words_of(header))
        rank = next((i for i, words in enumerate(STATISTICS) if says(words, header)), 0.5)
        groups.setdefault("".join(stem.split()), {})[column] = rank
    return sorted(column for ranks in groups.values() for column in _best(plan, ranks))


def _best(plan: TableRoles, ranks: Mapping[int, float]) -> list[int]:
    best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
    if others := [column for column in ranks if column not in best and column not in plan.chosen]:
        note = Message(
            "{source}: {used} was used, and not {names}, since they look like statistics of one index.",
            source=plan.table.source,
            used=plan.names(best),
            names=plan.names(others),
        )
        plan.notes.append(note)
    return best


def _is_plain(header: str, stock: str) -> bool:
    """Whether every word of a name is known. In `Catch per canoe night`, all after `per` is a unit."""
    words = re.split(r"\b(?:per|por|par|kwa)\b", words_of(without_unit(header)))[0]
    unknown = [word for word in _KNOWN.sub("", words).split() if word not in words_of(stock).split()]
    is_rate = is_catch_rate(header)
    return all(
        kind_of(word) in ("index", "catch") or (is_rate and is_unit(word)) or is_total(word) for word in unknown
    ) and not says("predicted|fitted", words)


def _plainly_named(plan: TableRoles, columns: list[int], stock: str) -> list[int]:
    """A name with an unknown qualifier is left out beside a plain index, and is a guess where there is none."""
    headers, doubted = plan.table.headers, {column for doubt in plan.doubts for column in doubt.columns}
    plain = [c for c in columns if plan.table.spread or _is_plain(headers[c], stock or plan.table.name)]
    if any(len(plan.table.filled(column)) > 2 for column in plain):
        return plain
    for column in (column for column in columns if column not in doubted and column not in plain):
        reason = Message(
            "{name} was taken as an index, though only part of its name says so.", name=plan.names([column])
        )
        plan.doubts.append(Doubt("index", (column,), reason))
    return columns


def _unnamed(plan: TableRoles, columns: list[int]) -> list[int]:
    doubted = {column for doubt in plan.doubts for column in doubt.columns}
    for column in (column for column in columns if column not in doubted and plan.topic is None):
        reason = Message(
            "{name} was taken as an index, since {source} names no catch and no index.",
            name=plan.names([column]),
            source=plan.table.source,
        )
        plan.doubts.append(Doubt("index", (column,), reason))
    return columns
