"""How one table is read: the role of each column, and how sure that is."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from fishery_core.errors import Message
from fishery_core.tables.layout.names import Kind, Role
from fishery_core.tables.layout.table import Table, quoted


@dataclass(frozen=True)
class Doubt:
    """Columns that were given a role on thin evidence."""

    role: Role
    columns: tuple[int, ...]
    reason: Message


@dataclass(eq=False)
class TableRoles:
    """How one table is read.

    `keys` name the columns to the user. `parts` are the columns that may tell a year's rows apart, and `rivals` the
    catch columns among which the user must choose. `fallback` is the landings, for years in which the catch is empty.
    `species` has the columns that are about one stock alone, each with that stock and the role that it has there.
    """

    table: Table
    keys: list[str]
    chosen: dict[int, Role]
    kinds: list[Kind | None]
    topic: Kind | None
    asked: dict[int, str] = field(default_factory=dict)  # the user's own name for each chosen column
    roles: list[Role] = field(default_factory=list)
    parts: list[int] = field(default_factory=list)
    rivals: list[int] = field(default_factory=list)
    fallback: int | None = None
    aside: Message | None = None  # why the whole table is left out
    notes: list[Message] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    species: dict[int, tuple[str, Role]] = field(default_factory=dict)

    def give(self, role: Role, columns: Iterable[int]) -> None:
        for column in columns:
            self.roles[column] = role

    def guess(self, role: Role, columns: Sequence[int], reason: Message) -> None:
        self.give(role, columns)
        self.doubts.append(Doubt(role, tuple(columns), reason))

    def of_stock(self, name: str) -> "TableRoles":
        """With the columns of other stocks left out."""
        if not self.species:
            return self
        own = {c: role if stock.casefold() == name.casefold() else "skip" for c, (stock, role) in self.species.items()}
        return replace(self, roles=[own.get(column, role) for column, role in enumerate(self.roles)], rivals=[])

    @property
    def stocks(self) -> list[str]:
        """Those whose catches stand as columns."""
        return [stock for stock, role in self.species.values() if role == "catch"]

    @property
    def has_catch(self) -> bool:
        return bool(self.having("catch") or self.rivals or self.stocks)

    def having(self, role: Role) -> list[int]:
        return [column for column, own in enumerate(self.roles) if own == role]

    def named(self, *kinds: Kind | None) -> list[int]:
        """The columns of numbers of these kinds that the user has not spoken for."""
        return [
            c for c, kind in enumerate(self.kinds) if kind in kinds and self.table.numeric[c] and c not in self.chosen
        ]

    def names(self, columns: Sequence[int]) -> str:
        return quoted([self.table.headers[column] for column in columns])

    @property
    def is_used(self) -> bool:
        return bool(self.rivals or self.species or {"catch", "index", "survey", "effort"} & set(self.roles))
