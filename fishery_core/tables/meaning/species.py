"""Finds the stocks of a table: in a column of their names, or as a column each."""

import re
from collections.abc import Sequence

from fishery_core.errors import Message
from fishery_core.tables.files.cells import shown_cell
from fishery_core.tables.layout.names import is_total, kind_of
from fishery_core.tables.layout.words import WEIGHT, says, without_unit, words_of
from fishery_core.tables.meaning.choices import match
from fishery_core.tables.meaning.fish import is_fish
from fishery_core.tables.meaning.kinds import is_head_count
from fishery_core.tables.meaning.table_roles import Doubt, TableRoles

_MOST_NAMES = 400


def find_stock_column(plan: TableRoles, asked: str | None) -> None:
    """Of a stock, a species and their codes, the name that tells the most stocks apart."""
    table = plan.table
    free = [c for c, role in enumerate(plan.roles) if role == "skip" and c not in plan.chosen and table.filled(c)]
    found = [c for c in free if plan.kinds[c] == "stock"] or [c for c in free if _names_stocks(plan, c, asked)]

    def rank(column: int) -> tuple[bool, int, bool]:
        return table.numeric[column], -len(table.distinct(column)), says("code|id|scientific", table.headers[column])

    if found and not plan.having("stock"):
        plan.roles[min(found, key=rank)] = "stock"


def _names_stocks(plan: TableRoles, column: int, asked: str | None) -> bool:
    """Text that repeats the years under each of its values, if one was asked for, or they are fish."""
    table = plan.table
    if plan.kinds[column] not in (None, "part") or table.numeric[column]:
        return False
    names = [shown_cell(cell) for cell in table.distinct(column)[:_MOST_NAMES] if cell != ""]
    if len(names) > 1 and len(table.distinct(table.year_column)) == len(table.lines):
        return False
    if asked and match(asked, names):
        return True
    is_open = plan.kinds[column] is None or says("code|id|key", table.headers[column])
    return is_open and len(names) > 1 and 3 * sum(map(is_fish, names[:30])) >= len(names[:30])


def stock_in(header: str) -> str:
    """`Catch of Nile perch (t)` is about Nile perch."""
    words = re.split(r"[\s_]+", without_unit(header))
    kept = [w for w in words if kind_of(w) != "catch" and not re.fullmatch(rf"{WEIGHT}|of|de|in|", words_of(w))]
    return " ".join(kept).strip(":,")


def find_species_columns(plan: TableRoles, asked: str | None, *, catch_elsewhere: bool) -> None:
    """They are species if any is a fish's name, or is the stock that was asked for."""
    table, chosen = plan.table, plan.having("catch")
    if plan.having("stock") or len(chosen) > 1 or plan.topic not in ("catch", None):
        return
    columns = [c for c, role in enumerate(plan.roles) if table.numeric[c] and (c not in plan.chosen or role == "catch")]
    columns = [c for c in columns if not is_total(table.headers[c]) and not is_head_count(table.headers[c])]
    named = [c for c in columns if plan.kinds[c] == "catch"]
    unknown = [c for c in columns if plan.kinds[c] is None]
    is_asked = bool(asked and match(asked, [table.headers[c] for c in unknown]))
    is_free = is_asked or not (named or (catch_elsewhere and not plan.topic))
    names = {c: name for c in sorted(named + unknown * is_free) if (name := stock_in(table.headers[c]))}
    is_asked = is_asked or bool(asked and match(asked, [*names.values(), *(table.headers[c] for c in names)]))
    if not (is_asked or (any(is_fish(table.headers[c]) for c in names) and (len(names) > 1 or not named))):
        return
    if len({name.casefold() for name in names.values()}) < len(names) or set(chosen) - set(names):
        return
    plan.species |= {column: (name, "catch") for column, name in names.items()}
    plan.rivals = [] if chosen or len(names) == 1 else list(names)
    if not (chosen or named or plan.topic or says(WEIGHT, " ".join(table.headers[c] for c in names))):
        for column in names:
            reason = Message("No column is named as a catch, so {name} was taken as one.", name=plan.names([column]))
            plan.doubts.append(Doubt("catch", (column,), reason))


def stock_names(plans: Sequence[TableRoles]) -> list[str]:
    """Those that have a catch, as columns or as rows."""
    rows = (plan.table.filled(c) for plan in plans if plan.has_catch for c in plan.having("stock"))
    return [*(name for plan in plans for name in plan.stocks), *(shown_cell(cell) for own in rows for cell in own)]


def owner_of(header: str, stocks: Sequence[str]) -> str:
    """The stock that an index or an effort is named for, or nothing if it serves them all."""
    words = f" {words_of(header)} "
    if own := [name for name in stocks if words_of(name) and f" {words_of(name)} " in words]:
        return max(own, key=len)
    if len(stocks) < 2 or not is_fish(header):
        return ""
    fish = [word for word in words.split() if is_fish(word)]
    near = {name for name in stocks if set(fish) & set(words_of(name).split())}
    return near.pop() if len(near) == 1 else header
