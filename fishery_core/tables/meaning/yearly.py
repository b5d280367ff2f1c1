"""From the rows of one stock in one table to a value for each year."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import Mark, is_missing, month_named, months_of, shown_cell, year_of
from fishery_core.tables.layout.columns import numbers_in
from fishery_core.tables.layout.names import MONTH, is_total
from fishery_core.tables.layout.table import Table, quoted
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says
from fishery_core.tables.meaning.plan import Doubt, Plan

if TYPE_CHECKING:
    import pandas as pd

Series = dict[float, float]
_NUMBERING = "^(?:id|key|code|trip)$|(?:row|record) id"  # these differ in every row, a repeated one too
_USUAL = 0.9  # of the years: a month that so many have is missed when it is not there
_LOGBOOK = 0.1  # of the rows: so many with the same labels are separate landings, and not a slip


@dataclass(eq=False)
class Yearly:
    """`indices` and `efforts` are by column. `rates` has catch ÷ each effort, from the rows that have both."""

    plan: Plan
    catch: Series = field(default_factory=dict)
    blanks: dict[float, str] = field(default_factory=dict)  # what stood where a catch is missing
    indices: dict[tuple[int, str], Series] = field(default_factory=dict)
    efforts: dict[int, Series] = field(default_factory=dict)
    rates: dict[int, Series] = field(default_factory=dict)
    also_used: list[int] = field(default_factory=list)  # the landings that filled gaps, and the effort that weighed
    unit: str = ""
    doubts: list[Doubt] = field(default_factory=list)


def years_text(years: Iterable[float]) -> str:
    """Years in order, with long runs shortened: 1950–1977, 2005."""
    runs: list[list[float]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(f"{r[0]:g}–{r[-1]:g}" if len(r) > 4 else ", ".join(f"{y:g}" for y in r) for r in runs)


def years_in(table: Table, *, fractions: bool = False) -> NDArray[np.float64]:
    return table.mapped(table.year_column, lambda cell: year_of(cell, fractions=fractions), float)


def given_twice(table: Table, first: int, second: int, year: float) -> InputError:
    message = Message(
        "{source}: the year {year:g} is given twice, in rows {first} and {second}. Keep one row for each year, "
        "or add a column such as month or gear that tells them apart.",
        source=table.source,
        year=year,
        first=table.lines[first],
        second=table.lines[second],
    )
    return InputError(message)


def by_year(plan: Plan, table: Table, mark: Mark | None, notes: list[Message]) -> Yearly:
    """`table` has the rows of the plan's table that are about one stock."""
    import pandas as pd

    found = Yearly(plan)
    table = _in_one_unit(found, _latest_assessment(plan, table, notes), notes)
    years = years_in(table)
    values = pd.DataFrame({"year": years})
    for column, role in enumerate(plan.roles):
        if role in ("catch", "index", "survey", "effort"):
            values[column] = numbers_in(table, column, mark, notes, relative=role == "index")
    values["catch"] = _catch(found, table, values, mark, notes)
    if values["year"].duplicated().any():
        values = _within_years(plan, table, values, notes)
    groups, efforts = values.groupby("year"), plan.having("effort")
    catch = groups["catch"].sum(min_count=1)
    found.catch = catch.dropna().to_dict()
    for column in plan.having("catch")[:1]:
        for row, year in values["year"][values["year"].isin(catch.index[catch.isna()])].items():
            found.blanks[year] = f"{table.place(row, column)}: {shown(shown_cell(table.cells[row, column]))}"
    for column in efforts:
        found.efforts[column] = groups[column].sum(min_count=1).to_dict()
        paired = values[values["catch"].notna() & (values[column] > 0)].groupby("year")[["catch", column]].sum()
        found.rates[column] = (paired["catch"] / paired[column]).reindex(catch.index).to_dict()
    weighed = len(efforts) == 1 and len(values) > len(catch)
    for column in sorted(plan.having("index") + plan.having("survey")):
        mean = groups[column].mean()
        if weighed:
            weights = values[efforts[0]].where(values[column].notna())
            total = weights.groupby(values["year"]).sum()
            mean = ((weights * values[column]).groupby(values["year"]).sum() / total.where(total > 0)).fillna(mean)
            found.also_used += efforts
        found.indices[column, ""] = mean.to_dict()
    return found


def _latest_assessment(plan: Plan, table: Table, notes: list[Message]) -> Table:
    """An ICES export may hold the same years as each year's assessment saw them."""
    for column in (c for c, header in enumerate(table.headers) if says("^purpose$", header)):
        advice = table.mapped(column, lambda cell: shown_cell(cell).casefold() == "advice", bool)
        if advice.any() and not advice.all():
            notes.append(Message("{source}: only the rows whose purpose is advice were used.", source=table.source))
            table = table.only(advice)
    for column in (c for c in plan.named("version") if says("year", table.headers[c])):
        made = table.mapped(column, lambda cell: year_of(cell) or 0, float)
        if made.min() < made.max() and len(set(years_in(table))) < len(made):
            note = Message(
                "{source} holds several assessments. That of {year:g} was used.", source=table.source, year=made.max()
            )
            notes.append(note)
            return table.only(made == made.max())
    return table


def _in_one_unit(found: Yearly, table: Table, notes: list[Message]) -> Table:
    """Rows in numbers of animals, or in money, are never added to rows in tonnes."""
    plan = found.plan
    catches = plan.having("catch")
    named = {unit for column in catches if (unit := unit_of(table.headers[column]))}
    column = next((c for c, kind in enumerate(plan.kinds) if kind == "unit" and table.filled(c)), None)
    if catches and column is not None:
        units = table.mapped(column, lambda cell: "" if is_missing(cell) else unit_of(t := shown_cell(cell)) or t)
        weights = {unit for unit in set(units) if unit_of(unit)}
        named = weights or set(units) - {""} or named
        if len(weights) == 1 and (others := sorted(set(units) - weights - {""})):
            note = Message("{source}: rows in {units} were left out.", source=table.source, units=quoted(others))
            notes.append(note)
            table = table.only(~np.isin(units, others))
    if len(named) > 1:
        message = Message(
            "{source} gives the catch in several units: {units}. Bring them to one unit.",
            source=table.source,
            units=quoted(sorted(named)),
        )
        raise InputError(message)
    found.unit = next(iter(named), table.unit or unit_of(table.title))
    return table


def _catch(found: Yearly, table: Table, values: "pd.DataFrame", mark: Mark | None, notes: list[Message]) -> Any:
    plan = found.plan
    columns = plan.having("catch")
    catch = values[columns].sum(axis=1, min_count=1).astype(float)
    if len(columns) > 1:
        notes.append(
            Message("{source}: the catch is the sum of {names}.", source=table.source, names=plan.names(columns))
        )
        if (gaps := catch.notna() & values[columns].isna().any(axis=1)).any():
            notes.append(_counted_as_nothing(table, values["year"][gaps]))
    if plan.fallback is not None and catch.isna().any():
        filled = catch.where(catch.notna(), numbers_in(table, plan.fallback, mark, notes))
        if (gaps := catch.isna() & filled.notna()).any():
            note = Message(
                "{source}: {catch} is empty in {years}, so {landings} was used for those years.",
                source=table.source,
                catch=plan.names(columns),
                years=years_text(values["year"][gaps]),
                landings=plan.names([plan.fallback]),
            )
            notes.append(note)
            found.also_used.append(plan.fallback)
        return filled
    return catch


def _counted_as_nothing(table: Table, years: Iterable[float]) -> Message:
    return Message(
        "{source}: part of the catch is empty in {years}, and was counted as 0.",
        source=table.source,
        years=years_text(years),
    )


def _within_years(plan: Plan, table: Table, values: "pd.DataFrame", notes: list[Message]) -> "pd.DataFrame":
    """The rows that add up to whole years, or a refusal if they cannot be told from repeats."""
    import pandas as pd

    labels = pd.DataFrame(
        {c: table.mapped(c, lambda cell: shown_cell(cell).casefold()) for c in plan.parts}, values.index
    )
    values = values[~_totals(table, labels, values, notes)]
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
        return values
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
        notes.append(_counted_as_nothing(table, gaps))
    if plan.having("index"):
        _warn_of_changing_mix(table, labels.loc[values.index], values["year"], telling, notes)
    return values


def _totals(table: Table, labels: "pd.DataFrame", values: "pd.DataFrame", notes: list[Message]) -> NDArray[np.bool_]:
    """Rows such as the gear Total, where the rows that they add up are there too."""
    marked = np.zeros(labels.shape, bool)
    for i, column in enumerate(labels):
        marked[:, i] = table.mapped(column, lambda cell: isinstance(cell, str) and is_total(cell), bool)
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


def _months(plan: Plan, table: Table) -> NDArray[np.int_]:
    """Each row's month or quarter, or 0: from a date, or from a column that is named for one."""
    best = np.zeros(len(table.lines), int)
    for column in (table.year_column, *plan.parts):
        cells = table.distinct(column)
        months = dict(zip(cells, months_of(cells), strict=True))
        if column != table.year_column:
            months = {cell: month or month_named(shown_cell(cell)) or 0 for cell, month in months.items()}
            if says(MONTH, table.headers[column]):
                months = {cell: month or _small_number(shown_cell(cell)) for cell, month in months.items()}
            if 2 * sum(map(bool, months.values())) < len(table.filled(column)):
                continue
        if len(set(months.values()) - {0}) > len(set(best) - {0}):
            best = table.mapped(column, months.__getitem__, int)
    return best


def _small_number(text: str) -> int:
    digits = text.upper().lstrip("QTM ").removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) < 3 else 0


def _telling(
    plan: Plan, table: Table, labels: "pd.DataFrame", values: "pd.DataFrame", months: "pd.Series"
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

    has = pd.crosstab(years[months > 0], months[months > 0]) > 0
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


def _warn_of_changing_mix(
    table: Table, labels: "pd.DataFrame", years: "pd.Series", telling: Sequence[Any], notes: list[Message]
) -> None:
    """An average over gears moves when a gear comes or goes, though the stock has not."""
    for column in telling:
        count = labels[column].nunique()
        if (
            column not in ("series", table.year_column)
            and count < 12
            and labels[column].groupby(years).nunique().min() < count
        ):
            note = Message(
                "{source}: not every {name} is there in every year, which can move the averaged index. "
                "If they differ much, give each a column of its own.",
                source=table.source,
                name=shown(table.headers[column]),
            )
            notes.append(note)
