"""An index that has several rows a year: a series for each gear or survey that is unlike the rest, or else one."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from fishery_core.errors import Message, shown
from fishery_core.tables.files.cells import Cell, shown_cell, unaccented
from fishery_core.tables.layout.names import MONTH, is_total
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.words import says
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.within_years import Rows
from fishery_core.tables.meaning.years import Series

if TYPE_CHECKING:
    import pandas as pd

_TIMES = rf"{MONTH}|week|day|date|half"
_STRATA = r"stratum|strata|estrato|strate|depth"
_PLACES = (
    r"areas?|zone|zona|regions?|districts?|division|subarea|ports?|sites?|station|province|state|beach|village|rect\w*"
    r"|puerto|porto|provinsi|kabupaten|wilaya|mkoa|trip|id|vessel|boat|haul|tow"
)
_UNLIKE = 2  # times the level
_MOST_SERIES = 12


def index_series(
    plan: TableRoles, table: Table, rows: Rows, column: int, weights: int | None, notes: list[Message]
) -> dict[str, Series]:
    """By the label of each series, which is empty if there is one. `weights` is a column of effort."""
    values, totals = rows.values, rows.totals[rows.totals[column] > 0]
    if len(totals) and rows.telling and 2 * totals["year"].nunique() >= values["year"][values[column] > 0].nunique():
        note = Message(
            "{source}: {name} was taken from the rows of totals.", source=table.source, name=plan.names([column])
        )
        notes.append(note)
        values = totals
    apart = rows.telling + [c for c in plan.parts if c not in rows.telling and _names_successors(table, c)]
    if not apart and not values["year"].duplicated().any():
        return {"": values.set_index("year")[column].to_dict()}
    given = values[values[column] > 0]
    labels = {c: _labels(table, c).loc[values.index] for c in apart if not says(_TIMES, table.headers[c])}
    labels = {c: own for c, own in labels.items() if own[given.index].nunique() > 1}
    if len(labels) == 1 == len(rows.telling) and _is_in_parts(plan, column, table.headers[next(iter(labels))]):
        return {"": _summed(plan, table, values, column, next(iter(labels.values())), notes)}
    fleets = [c for c in labels if not says(_PLACES, table.headers[c])]
    unlike = [c for c in fleets if labels[c].nunique() <= _MOST_SERIES and _are_unlike(given, column, labels[c])]
    if not unlike:
        _warn_of_changing_mix(table, given, labels, list(labels), notes)
        return {"": _averaged(values, column, weights)}
    note = Message(
        "{source}: {name} differs in level or in years by {labels}, so each is an index of its own.",
        source=table.source,
        name=plan.names([column]),
        labels=plan.names(unlike),
    )
    notes.append(note)
    groups = values.groupby([labels[c] for c in unlike], sort=False)
    return {" ".join(key): _averaged(own, column, weights) for key, own in groups if (own[column] > 0).any()}


def _names_successors(table: Table, column: int) -> bool:
    """One gear or survey may follow another, with a row a year throughout."""
    is_named = says("gears?|fleets?|metier|survey|series", table.headers[column])
    return is_named and 3 * len(table.distinct(column)) <= len(table.distinct(table.year_column))


def _labels(table: Table, column: int) -> "pd.Series":
    import pandas as pd

    spelling: dict[str, str] = {}

    def first_spelling(cell: Cell) -> str | None:
        name = shown_cell(cell)
        return spelling.setdefault(unaccented(name).casefold().rstrip("."), name) or None

    return pd.Series(table.mapped(column, first_spelling)).ffill().fillna("")


def _are_unlike(given: "pd.DataFrame", column: int, labels: "pd.Series") -> bool:
    groups = given.groupby(labels[given.index])
    levels = groups[column].median()
    return bool(levels.max() > _UNLIKE * levels.min() or groups["year"].nunique().min() < given["year"].nunique())


def _is_in_parts(plan: TableRoles, column: int, label: str) -> bool:
    """The biomasses of strata add up to the stock's."""
    if plan.roles[column] == "survey":
        return says(f"{_STRATA}|{_PLACES}", label)
    header = plan.table.headers[column]
    return says(_STRATA, label) and says("biomass[ae]?|biomasa", header) and not says("per|index|density", header)


def _summed(
    plan: TableRoles, table: Table, values: "pd.DataFrame", column: int, strata: "pd.Series", notes: list[Message]
) -> Series:
    note = Message(
        "{source}: {name} was summed over its strata, in the years that have them all.",
        source=table.source,
        name=plan.names([column]),
    )
    notes.append(note)
    parts = values[[not is_total(name) for name in strata]]
    return dict(parts.groupby("year")[column].sum(min_count=strata[parts.index].nunique()).to_dict())


def _averaged(values: "pd.DataFrame", column: int, weights: int | None) -> Series:
    years = values["year"]
    mean = values[column].groupby(years).mean()
    if weights is not None:
        effort = values[weights].where(values[column].notna())
        total = effort.groupby(years).sum()
        mean = ((effort * values[column]).groupby(years).sum() / total.where(total > 0)).fillna(mean)
    return dict(mean.to_dict())


def _warn_of_changing_mix(
    table: Table, given: "pd.DataFrame", labels: dict[int, "pd.Series"], columns: Sequence[int], notes: list[Message]
) -> None:
    """An average over districts moves when a district comes or goes, though the stock has not."""
    for column in columns:
        own = labels[column][given.index]
        if own.groupby(given["year"]).nunique().min() < own.nunique() < _MOST_SERIES:
            note = Message(
                "{source}: not every {name} is there in every year, which can move the averaged index. "
                "If they differ much, give each a column of its own.",
                source=table.source,
                name=shown(table.headers[column]),
            )
            notes.append(note)
