"""Gives each column its role. A column is used only on evidence: its name, its table's name, or the user's word."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath

import numpy as np

from fishery_core.errors import Message
from fishery_core.tables.files.cells import readings, shown_cell
from fishery_core.tables.layout.names import Kind, Role, is_total, kind_of, topic_of
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says, without_unit, words_of
from fishery_core.tables.meaning.choices import Choices, match, matching
from fishery_core.tables.meaning.plan import Plan

# Statistics of one index, the best first. A column with none of these words comes after the first.
_STATISTICS = (
    r"standardi[sz]ed|stand|^std|estandarizad[ao]|padronizad[ao]|standardisee?|glm",
    r"geometric|geomean|geom|geo",
    r"mean|average|avg|arithmetic|moyenne|media|promedio|rata",
    r"median|mediane|mediana",
    r"nominal|nominale|raw|unstandardi[sz]ed|ratio|catch per effort",
    r"scaled|normali[sz]ed|smoothed|fitted|predicted",
)
_ANY_INDEX = r"[cl]?pue|catch|rates?|index|per|unit|effort|of|kg|t|days?|hours?|hr|trips?"
_FISH = r"(?:fish|nmfs|taxon)(?: name)?|taxa|spp?|ikan|nama ikan|samaki|poissons?"  # over names, and not numbers
_SAME_SUM = 0.005


def plans_for(tables: Sequence[Table], choices: Choices) -> list[Plan]:
    plans = [Plan(table, _keys(table, tables), {}, _kinds(table), _topic(table, tables)) for table in tables]
    for plan in plans:
        plan.aside = _reason_to_set_aside(plan, plans, choices)
    _apply(choices, plans)
    active = [plan for plan in plans if not plan.aside]
    catch_is_named = any(plan.named("catch") or "catch" in plan.chosen.values() for plan in active)
    catch_is_known = catch_is_named or any(plan.topic == "catch" or plan.named("weight") for plan in active)
    chosen_alone = not choices.one_by_one and "index" in choices.roles.values()
    for plan in plans:
        plan.roles = [plan.chosen.get(column, "skip") for column in range(len(plan.kinds))]
        plan.roles = [
            "year" if c == plan.table.year_column else "skip" if r == "year" else r for c, r in enumerate(plan.roles)
        ]
        if plan.aside and not plan.is_used:
            continue
        _find_stock(plan)
        _find_parts(plan)
        if plan.aside:
            plan.aside = None
            continue
        if not catch_is_known and not plan.topic and topic_of(plan.table.title) == "catch":
            plan.topic = "catch"
        _find_catch(plan, named_elsewhere=catch_is_named)
        if "effort" not in choices.roles.values():
            _give(plan, "effort", plan.named("effort") or _effort_by_topic(plan))
        if not chosen_alone:
            _find_indices(plan)
    return plans


def _give(plan: Plan, role: Role, columns: Sequence[int]) -> None:
    for column in columns:
        plan.roles[column] = role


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


def _reason_to_set_aside(plan: Plan, plans: Sequence[Plan], choices: Choices) -> Message | None:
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


def _apply(choices: Choices, plans: Sequence[Plan]) -> None:
    """A bare header means that column in every table, but in one that is set aside only if no other has it."""
    places: dict[str, list[tuple[Plan, int]]] = {}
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


def _kinds(table: Table) -> list[Kind | None]:
    """What each header says, corrected by what its column holds and by its neighbours."""
    kinds = [kind_of(header) for header in table.headers]
    names = [words_of(without_unit(header)) for header in table.headers]
    stems = {" ".join(re.sub(rf"\b(?:{'|'.join(_STATISTICS)})\b", "", name).split()) for name in names}
    units = [shown_cell(cell) for c, kind in enumerate(kinds) if kind == "unit" for cell in table.filled(c)]
    for column, (kind, name) in enumerate(zip(kinds, names, strict=True)):
        numeric = table.numeric[column]
        if column == table.year_column:
            kinds[column] = "year"
        elif kind == "year":
            kinds[column] = "weight" if name == "t" else "version" if says("assessment|advice", name) else "part"
        elif kind == "stock" and numeric and 2 * len(table.distinct(column)) > len(table.lines):
            kinds[column] = None  # the size of a stock, and not its name
        elif kind is None and not numeric and re.fullmatch(_FISH, name):
            kinds[column] = "stock"
        elif name == "trip" and numeric and _is_counter(table, column):
            kinds[column] = "part"
        elif kind in ("catch", "index", "effort") and not numeric and table.filled(column):
            kinds[column] = "part" if says("site|port|area|type|gear|place|name", name) else None
        elif (
            numeric
            and (kind is None or name == "index")
            and (_is_unnamed(table.headers[column]) or _is_counter(table, column))
        ):
            kinds[column] = "skip"
        elif kind == "index" and re.sub(r" (?:n|std|count)$|^n ", "", name) in stems - {name}:
            kinds[column] = "companion"
        elif kind is None and name in ("value", "obs value", "amount", "valor") and any(map(unit_of, units)):
            kinds[column] = "weight"
    if any(
        name.replace(" ", "") in ("fishstock", "assessmentyear", "assessmentkey", "stockkeylabel") for name in names
    ):
        return _as_ices_means_them(table, kinds, names)
    return kinds


def _as_ices_means_them(table: Table, kinds: Sequence[Kind | None], names: Sequence[str]) -> list[Kind | None]:
    """Of the many series in an ICES export, only the catches, the landings and the stock size count."""
    filled = {name.replace(" ", "") for name, numeric in zip(names, table.numeric, strict=True) if numeric}
    if not (size := next((name for name in ("stocksize", "ssb") if name in filled), None)):
        return list(kinds)
    wanted = (size, "catches", "catch", "landings") if filled & {"catches", "catch", "landings"} else None
    return [
        "skip"
        if wanted
        and kind in ("catch", "index", "effort", "weight", "part", None)
        and name.replace(" ", "") not in wanted
        else kind
        for kind, name in zip(kinds, names, strict=True)
    ]


def _values(table: Table, column: int) -> np.ndarray:
    """Near enough to judge a column by, before its decimal mark is settled."""
    return table.mapped(column, lambda cell: next(iter(readings(cell).values()), np.nan), float)


def _is_unnamed(header: str) -> bool:
    return header.startswith(("(", "Unnamed"))


def _is_counter(table: Table, column: int) -> bool:
    """Whole numbers that go up by one, in whatever order; or, before the year, that are all different and only rise."""
    if len(table.distinct(column)) < max(len(table.lines), 3):
        return False
    values = _values(table, column)
    rising = column == 0 and (np.diff(values) > 0).all() and np.median(np.diff(values)) == 1
    return bool((values % 1 == 0).all() and (rising or (np.diff(np.sort(values)) == 1).all()))


def _find_stock(plan: Plan) -> None:
    """Of a stock, a species and their codes, the name that tells the most stocks apart."""
    table = plan.table
    found = [c for c, kind in enumerate(plan.kinds) if kind == "stock" and c not in plan.chosen and table.filled(c)]

    def rank(column: int) -> tuple[bool, int, bool]:
        return table.numeric[column], -len(table.distinct(column)), says("code|id|scientific", table.headers[column])

    if found and not plan.having("stock"):
        plan.roles[min(found, key=rank)] = "stock"


def _find_parts(plan: Plan) -> None:
    table = plan.table
    free = [column for column, role in enumerate(plan.roles) if role == "skip" and table.filled(column)]
    plan.parts = [c for c in free if plan.kinds[c] == "part" or (plan.kinds[c] is None and not table.numeric[c])]
    known = [table.year_column, *plan.having("stock"), *plan.parts]
    if table.spread or not plan.named(None) or len(set(map(tuple, table.cells[:, known].tolist()))) == len(table.lines):
        return
    for column in plan.named(None):  # whole numbers that come again and again are codes, such as those of areas
        if 1 < len(table.distinct(column)) <= min(len(table.lines) / 4, 60) and not (_values(table, column) % 1).any():
            plan.kinds[column] = "part"
            plan.parts.append(column)


def _find_catch(plan: Plan, *, named_elsewhere: bool) -> None:
    table, found = plan.table, plan.named("catch")
    if plan.having("catch"):
        return
    by_fleet = plan.topic == "catch"
    if not found and plan.topic != "index":
        found = plan.named("weight")
        if by_fleet and not named_elsewhere and all(is_total(table.headers[column]) for column in found):
            found = plan.named("weight", None)
    names = {words_of(without_unit(table.headers[column])): column for column in found}
    plain = [column for name, column in names.items() if name in ("catch", "catches")]
    totals = [column for column in found if is_total(table.headers[column])]
    if len(found) < 2:
        _give(plan, "catch", found)
    elif len(totals) == 1 or len(totals := _sums_of_the_rest(table, totals or found, found)) == 1:
        _give(plan, "catch", totals)
    elif len(names) == len(found) == 2 and len(plain) == 1 and "landings" in names:
        plan.roles[plain[0]], plan.fallback = "catch", names["landings"]
    elif by_fleet and _are_fleets([table.headers[column] for column in found]):
        _give(plan, "catch", found)
    else:
        plan.rivals = found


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


def _sums_of_the_rest(table: Table, candidates: Sequence[int], columns: Sequence[int]) -> list[int]:
    """A total that is not named as one."""
    parts = [column for column in columns if not is_total(table.headers[column])]
    values = {column: np.nan_to_num(_values(table, column)) for column in columns}
    whole = sum(values[column] for column in parts)
    return [
        column
        for column in candidates
        if len(parts) - (column in parts) > 1
        and np.isclose(values[column] * (1 + (column in parts)), whole, rtol=_SAME_SUM, atol=0).mean() > 0.8
    ]


def _effort_by_topic(plan: Plan) -> list[int]:
    found = plan.named(None) if plan.topic == "effort" and not plan.having("catch") else []
    return [column for column in found if is_total(plan.table.headers[column])] or found


def _find_indices(plan: Plan) -> None:
    table = plan.table
    empty = [c for c, kind in enumerate(plan.kinds) if kind == "index" and c not in plan.chosen and not table.filled(c)]
    found = plan.named("index")
    is_named = any(kind == "index" and table.numeric[c] for c, kind in enumerate(plan.kinds))
    has_catch = plan.having("catch") or plan.rivals or any(kind == "catch" for kind in plan.kinds)
    if not is_named and not has_catch and plan.topic in ("index", None):
        found = [column for column in plan.named(None, "weight") if len(table.filled(column)) > 1 or plan.topic]
        found = _one_of_each(plan, found)
        if found and plan.topic is None:
            note = Message(
                "{source} names no catch and no index, so these were taken as indices: {names}. Check that they are.",
                source=table.source,
                names=plan.names(found),
            )
            plan.guess("index", found, note)
    _give(plan, "index", [*_one_of_each(plan, found), *empty])


def _one_of_each(plan: Plan, columns: Sequence[int]) -> list[int]:
    """Of the mean, the median and other statistics of one index, the best alone."""
    groups: dict[str, dict[int, float]] = {}
    for column in columns:
        header = plan.table.headers[column]
        stem = re.sub(rf"\b(?:{'|'.join(_STATISTICS)}|{_ANY_INDEX})\b", "", words_of(header))
        rank = next((i for i, words in enumerate(_STATISTICS) if says(words, header)), 0.5)
        groups.setdefault("".join(stem.split()), {})[column] = rank
    return sorted(column for ranks in groups.values() for column in _best(plan, ranks))


def _best(plan: Plan, ranks: Mapping[int, float]) -> list[int]:
    best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
    if others := [column for column in ranks if column not in best]:
        note = Message(
            "{source}: {used} was used, and not {names}, since they look like statistics of one index.",
            source=plan.table.source,
            used=plan.names(best),
            names=plan.names(others),
        )
        plan.notes.append(note)
    return best
