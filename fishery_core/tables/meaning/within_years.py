"""Several rows a year: which are totals, what tells the rest apart, and which years lack months."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import Message
from fishery_core.tables.files.cells import is_missing, month_named, months_of, shown_cell
from fishery_core.tables.layout.names import MONTH, is_total
from fishery_core.tables.layout.table import Table, quoted
from fishery_core.tables.layout.words import says
from fishery_core.tables.meaning.table_roles import TableRoles
from fishery_core.tables.meaning.unfinished import is_period
from fishery_core.tables.meaning.years import given_twice, years_text

if TYPE_CHECKING:
    import pandas as pd

_NUMBERING = "^(?:id|key|code|trip)$|(?:row|record) id"  # these differ in every row, a repeated one too
_USUAL = 0.9  # of the years: a month that so many have is missed when it is not there
_LOGBOOK = 0.1  # of the rows: so many with the same labels are separate landings, and not a slip


@dataclass(frozen=True)
class Rows:
    """`values` are the rows that add up to whole years, and `totals` the widest totals over them.

    `telling` are the columns, beside the year's, that tell a year's rows apart.
    """

    values: "pd.DataFrame"
    totals: "pd.DataFrame"
    telling: list[int]


def counted_as_nothing(table: Table, years: Iterable[float]) -> Message:
    return Message(
        "{source}: part of the catch is empty in {years}, and was counted as 0.",
        source=table.source,
        years=years_text(years),
    )


def rows_of(plan: TableRoles, table: Table, values: "pd.DataFrame", notes: list[Message]) -> Rows:
    """The rows that add up to whole years, or a refusal if they cannot be told from repeats."""
    import pandas as pd

    if not values["year"].duplicated().any():
        return Rows(values, values[:0], [])
    labels = pd.DataFrame(
        {c: table.mapped(c, lambda cell: shown_cell(cell).casefold()) for c in plan.parts}, values.index
    )
    labels.columns = labels.columns.astype(object)  # pandas misplaces a new column amid evenly spaced numbers
    marked = np.zeros(labels.shape, bool)
    for i, column in enumerate(labels):
        marked[:, i] = table.mapped(column, lambda cell: isinstance(cell, str) and is_total(cell), bool)
    is_sum = _totals(table, labels, marked, values, notes)
    widths = np.where(marked.any(axis=1), marked.sum(axis=1) + (labels == "").sum(axis=1), 0)
    values, totals = values[~is_sum], values[widths == max(widths.max(), 1)]
    months = pd.Series(_months(plan, table))[values.index]
    labels = labels.loc[values.index]
    labels = labels.where(labels != "").ffill().fillna("")  # merged cells
    dates = pd.Series(table.cells[:, table.year_column])[values.index]
    labels[table.year_column] = dates.where(months > 0, "")
    if table.spread:
        labels["series"] = values.drop(columns=["year", "catch"]).notna().dot(2.0 ** np.arange(values.shape[1] - 2))
        values, labels, months = (one[labels["series"] > 0] for one in (values, labels, months))
    telling = _telling(plan, table, labels, values, months)
    if not (names := [table.headers[column] for column in telling if column != "series"]):
        return Rows(values, totals, [])
    note = Message(
        "{source} has several rows a year, by {names}. Catch and effort were summed by year, and any index averaged.",
        source=table.source,
        names=quoted(names),
    )
    notes.append(note)
    counted = values["catch"].notna() if plan.having("catch") else values.drop(columns="year").notna().any(axis=1)
    unfinished = _unfinished(table, values["year"][counted], months[counted], notes)
    values = values[~values["year"].isin(unfinished)]
    gaps = values["year"][values["catch"].isna() & values["year"].isin(values["year"][values["catch"].notna()])]
    if len(gaps) and not table.spread:
        notes.append(counted_as_nothing(table, gaps))
    return Rows(values, totals[~totals["year"].isin(unfinished)], [c for c in telling if c in plan.parts])


def _totals(
    table: Table, labels: "pd.DataFrame", marked: NDArray[np.bool_], values: "pd.DataFrame", notes: list[Message]
) -> NDArray[np.bool_]:
    """Rows such as the gear Total, where the rows that they add up are there too. `marked` labels name a total."""
    is_sum, found = marked.any(axis=1), np.zeros(len(labels), bool)
    given = ~marked & (labels != "").to_numpy(bool)
    for pattern in np.unique(given[is_sum], axis=0)[:50] if is_sum.any() else ():
        keys = [values["year"], *(labels[column] for column in labels.columns[pattern])]
        has_parts = values["year"].where(~is_sum).groupby(keys).transform("count").to_numpy() > 0
        found |= is_sum & has_parts & (given == pattern).all(axis=1)
    if found.any():
        note = Message("{source}: {count} rows of totals were left out.", source=table.source, count=int(found.sum()))
        notes.append(note)
        stated, added = values[found].groupby("year")["catch"].max(), values[~found].groupby("year")["catch"].sum()
        if len(short := stated.index[stated > 1.01 * added.reindex(stated.index)]):
            note = Message(
                "{source}: the rows add up to less than their stated total in {years}. Check them.",
                source=table.source,
                years=years_text(short),
            )
            notes.append(note)
    return found


def _months(plan: TableRoles, table: Table) -> NDArray[np.int_]:
    """Each row's month or quarter, or 0: from a date, or from a column that is named for one."""
    best = np.zeros(len(table.lines), int)
    for column in (table.year_column, *plan.parts):
        cells = table.distinct(column)
        months = dict(zip(cells, months_of(cells), strict=True))
        if column != table.year_column:
            months = {cell: month or month_named(shown_cell(cell)) or 0 for cell, month in months.items()}
            if says(f"{MONTH}|half|period", table.headers[column]) or all(map(is_period, map(shown_cell, cells[:20]))):
                months = {cell: month or _small_number(shown_cell(cell)) for cell, month in months.items()}
                if not any(months.values()) and len(cells) <= 12:  # such as Jan–Mar, or II
                    months = {cell: place * (not is_missing(cell)) for place, cell in enumerate(cells, 1)}
            if 2 * sum(map(bool, months.values())) < len(table.filled(column)):
                continue
        if len(set(months.values()) - {0}) > len(set(best) - {0}):
            best = table.mapped(column, months.__getitem__, int)
    return best


def _small_number(text: str) -> int:
    digits = text.upper().lstrip("QTMHS ").removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 3 else 0


def _telling(
    plan: TableRoles, table: Table, labels: "pd.DataFrame", values: "pd.DataFrame", months: "pd.Series"
) -> list[Any]:
    """The labels that tell a year's rows apart. A stray word beside one repeated year is not such a label."""
    years = values["year"]
    varies = labels.groupby(years).nunique() > 1
    is_known = [c == "series" or (plan.kinds[c] and not says(_NUMBERING, table.headers[c])) for c in labels]
    telling = [c for c, known in zip(labels, is_known, strict=True) if varies[c].mean() > (0 if known else 0.3)]
    keys = labels[telling].assign(year=years)
    repeats = keys.duplicated()
    undated = (months == 0) & years.isin(years[months > 0]) & (telling == [table.year_column])
    versions = [c for c, kind in enumerate(plan.kinds) if kind == "version" and len(table.distinct(c)) > 1]
    if repeats.any() and set(telling) - {"series"} and not versions:
        copies = keys.join(values.add_prefix("value ")).duplicated()
        by_day = (labels[table.year_column].groupby([years, months]).nunique() > 1).mean() > 0.5
        if by_day or (repeats.mean() > _LOGBOOK and copies.sum() < repeats.sum() / 2):
            repeats &= False
    if repeats.any():
        second = repeats.idxmax()
        raise given_twice(table, (keys == keys.loc[second]).all(axis=1).idxmax(), second, years[second])
    if undated.any():
        first = undated.idxmax()
        raise given_twice(table, first, ((years == years[first]) & (months > 0)).idxmax(), years[first])
    return telling


def _unfinished(table: Table, years: "pd.Series", months: "pd.Series", notes: list[Message]) -> list[float]:
    """A first or last year that lacks months which the others have. Such a year in between gets a warning."""
    import pandas as pd

    dated = months > 0
    has = pd.crosstab(years[dated], months[dated]) > 0
    if len(has) < 3 or has.sum(axis=1).median() < 2:
        return []
    usual = has.iloc[1:-1].mean() >= _USUAL
    lacking = has.index[~has.loc[:, usual].all(axis=1)].tolist()
    ends = [year for year in lacking if year in (years.min(), years.max())]
    if ends:
        notes.append(
            Message(
                "{source}: {years} lacks months that the other years have, and was left out.",
                source=table.source,
                years=years_text(ends),
            )
        )
    if inner := set(lacking) - set(ends):
        notes.append(
            Message(
                "{source}: {years} lacks months that the other years have, so its total may be too low.",
                source=table.source,
                years=years_text(inner),
            )
        )
    return ends
