"""The user's files, read once: their tables, the role of each column, and the stocks that they hold."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import is_missing, shown_cell
from fishery_core.tables.layout.headers import Wanted
from fishery_core.tables.layout.search import tables_in
from fishery_core.tables.layout.table import Table, quoted
from fishery_core.tables.meaning.choices import Choices, match, matching
from fishery_core.tables.meaning.roles import plans_for
from fishery_core.tables.meaning.table_roles import TableRoles

File = tuple[str, bytes]  # a name and the contents
MAX_FILES = 10
_MOST_TABLES = 200


@dataclass(frozen=True)
class Column:
    """A column that was used. Its role is one of `ROLES`, or the name of the state that it observes.

    It is not `sure` if its role is a guess.
    """

    file: str
    sheet: str | None
    header: str
    role: str
    sure: bool = True

    @staticmethod
    def of(table: Table, column: int, role: str, *, sure: bool = True) -> "Column":
        return Column(table.file, table.sheet or None, table.headers[column], role, sure)


@dataclass(frozen=True)
class Reading:
    """`notes` name the sheets that hold no table. The records of any stock follow without reading again."""

    plans: Sequence[TableRoles]
    choices: Choices
    notes: Sequence[Message]

    @property
    def stocks(self) -> list[str]:
        """The names in the tables of catch; if those have none, the names in any."""
        names = [name for plan, rows in self._rows if plan.has_catch for name in (*rows, *plan.stocks)]
        names = names or [name for _, rows in self._rows for name in rows]
        return list({name.casefold(): name for name in reversed(names)}.values())[::-1]

    @cached_property
    def _rows(self) -> list[tuple[TableRoles, dict[str, NDArray[np.int_]]]]:
        return [(plan, _rows_by_stock(plan)) for plan in self.plans if not plan.aside]

    def tables_of(
        self, stock: str | None, plans: Sequence[TableRoles], notes: list[Message]
    ) -> tuple[str, list[tuple[TableRoles, Table]]]:
        """The stock's name as the files spell it, and its rows of each of these plans' tables."""
        tables = [(plan, rows) for plan, rows in self._rows if plan in plans]
        if not stock and any(len(rows) > 1 for _, rows in tables) and len(self.stocks) == 1:
            stock = self.stocks[0]  # the only one with a catch
        if not stock and any(plan.stocks for plan in plans):
            stock = self._only_species()
        name = self._spelling(stock, tables) if stock else _only_stock(tables)
        found = []
        for whole, rows in tables:
            plan, table = whole.of_stock(name), whole.table
            if table.fault:
                raise InputError(table.fault)
            if not rows or not stock:
                found.append((plan, table))
            elif own := name if name in rows else match(name, list(rows)) or match(stock, list(rows)):
                found.append((plan, table.only(rows[own])))
                if count := len(table.lines) - len(rows[own]):
                    note = Message(
                        "{source}: {count} rows of other stocks were left out.", source=table.source, count=count
                    )
                    notes.append(note)
            else:
                note = Message(
                    "{source} has no rows for {name}, and was left out.", source=table.source, name=shown(name)
                )
                notes.append(note)
        return name, found

    def _only_species(self) -> str:
        """The one whose column the user has chosen as the catch, if there are several."""
        plans = [plan for plan in self.plans if plan.stocks]
        names = [plan.species[c][0] for plan in plans for c in plan.having("catch") if c in plan.chosen] or self.stocks
        if len(set(names)) > 1:
            message = Message(
                "{source} holds {count} stocks: {names}. Choose one (--stock NAME).",
                source=plans[0].table.source,
                count=len(names),
                names=quoted(names),
            )
            raise InputError(message)
        return names[0]

    def _spelling(self, stock: str, tables: Sequence[tuple[TableRoles, dict[str, NDArray[np.int_]]]]) -> str:
        """A stock may be asked for by its code or its scientific name too."""
        names = [name for plan, rows in tables for name in (*rows, *plan.stocks)]
        if stock in names:
            return stock
        if species := _species_named(stock, self.plans):
            return species
        if not names:
            if own := match(stock, [plan.table.name for plan, _ in tables]):
                return own
            message = Message(
                "The stock {name} was asked for, but no column is named stock or species.", name=shown(stock)
            )
            raise InputError(message)
        if own := match(stock, self.stocks) or match(stock, names):
            return own
        for plan, rows in tables:
            for column in (c for c, kind in enumerate(plan.kinds) if kind == "stock"):
                asked = plan.table.mapped(column, lambda cell: shown_cell(cell).casefold() == stock.casefold(), bool)
                if len(owners := [name for name, own_rows in rows.items() if asked[own_rows].any()]) == 1:
                    return owners[0]
        return matching(stock, names, "stock")


def read_files(files: Sequence[File], choices: Choices | None = None, *, fractions: bool = False) -> Reading:
    """With `fractions`, a time may fall within a year, as an observation's does."""
    choices = choices or Choices()
    if len(files) > MAX_FILES:
        raise InputError(Message("There are {count} files. Give {limit} at most.", count=len(files), limit=MAX_FILES))
    wanted = Wanted(next((header for header, role in choices.roles.items() if role == "year"), None), fractions)
    found = [tables_in(name, data, wanted) for name, data in files]
    tables = [table for own, _ in found for table in own]
    if len(tables) > _MOST_TABLES:
        message = Message("There are {count} tables. Give {limit} at most.", count=len(tables), limit=_MOST_TABLES)
        raise InputError(message)
    sheets = [table.sheet for table in tables if table.sheet]
    if choices.sheet is not None:
        is_stale = choices.one_by_one and choices.sheet not in sheets
        choices = replace(choices, sheet=None if is_stale else matching(choices.sheet, sheets, "sheet"))
    plans = plans_for(tables, choices)
    if fractions:  # each column of observations is a state of one model, so none is a stock to choose
        plans = [replace(plan, species={}) for plan in plans]
    elif choices.stock and (name := _species_named(choices.stock, plans)):
        plans = [plan.of_stock(name) for plan in plans]
    return Reading(plans, choices, [note for _, notes in found for note in notes])


def _species_named(stock: str, plans: Sequence[TableRoles]) -> str | None:
    """Of the stocks that stand as columns, by its name or by its header."""
    names = {
        spelling: name
        for plan in plans
        for column, (name, role) in plan.species.items()
        for spelling in (name, plan.table.headers[column])
        if role == "catch"
    }
    found = match(stock, list(names.values())) or match(stock, list(names))
    return names[found] if found else None


def _rows_by_stock(plan: TableRoles) -> dict[str, NDArray[np.int_]]:
    """An empty cell continues the name above it, as merged cells do."""
    import pandas as pd

    if not plan.having("stock"):
        return {}
    column = plan.having("stock")[0]
    spelling = {name.casefold(): name for name in map(shown_cell, reversed(plan.table.distinct(column)))}
    names = plan.table.mapped(column, lambda cell: None if is_missing(cell) else spelling[shown_cell(cell).casefold()])
    filled = pd.Series(names, dtype=object).ffill().fillna("")
    return dict(filled.groupby(filled, sort=False).indices)


def _only_stock(tables: Sequence[tuple[TableRoles, dict[str, NDArray[np.int_]]]]) -> str:
    for plan, rows in tables:
        if len(rows) > 1:
            message = Message(
                "{source} holds {count} stocks: {names}. Choose one (--stock NAME).",
                source=plan.table.source,
                count=len(rows),
                names=quoted(list(rows)),
            )
            raise InputError(message)
    return next((name for plan, rows in tables for name in (*rows, plan.table.name) if name), "")
