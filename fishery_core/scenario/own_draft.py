"""The editor's rows as they were typed, and the changes that reach across them: a rename, and a catch made a fleet."""

from contextlib import suppress
from typing import Any

from pydantic import Field

from fishery_core.equations.grammar import MAX_RATE_LENGTH
from fishery_core.equations.tokens import tokens_of
from fishery_core.errors import InputError
from fishery_core.scenario.links import number_text
from fishery_core.scenario.own_catch import OwnCatch
from fishery_core.scenario.own_description import ParameterSchema, check_name, fleet_names, plain_form
from fishery_core.scenario.own_renaming import fleets_renamed, renamed_rate
from fishery_core.scenario.validation import Strict, typed_number


class Row(Strict):
    name: str = Field(max_length=1000)
    number: str  # a stock's start, or a parameter's value
    rate: str = ""
    more: dict[str, Any] = Field(default_factory=dict)
    spelt: str = ""  # its name in the rates, which follow a rename
    was: str = ""  # its name in the model that is in force

    def but(self, **changes: Any) -> "Row":
        return self.model_copy(update=changes)


class Draft(Strict):
    more: dict[str, Any] = Field(default_factory=dict)
    stocks: list[Row] = Field(max_length=20)
    parameters: list[Row] = Field(max_length=100)

    @property
    def rows(self) -> list[Row]:
        return [*self.stocks, *self.parameters]

    @property
    def fished(self) -> list[Row]:
        return [row for row in self.stocks if row.more.get("fished")]

    @property
    def fleet_names(self) -> list[str]:
        return [name for row in self.fished for name in fleet_names(row.name)]

    @property
    def names(self) -> list[str]:
        return [row.name for row in self.rows if row.name] + self.fleet_names

    @property
    def used(self) -> set[str]:
        """The plain form of each name in the rates, whether or not they can be read."""
        known = self.names + [row.spelt for row in self.rows if row.spelt]
        tokens = (
            one for row in self.stocks for one in tokens_of(row.rate[:MAX_RATE_LENGTH], known=known, lenient=True)
        )
        return {plain_form(token.text) for token in tokens if token.kind == "name"}

    @property
    def values(self) -> dict[str, ParameterSchema]:
        """Of the parameters whose numbers can be read."""
        found = {}
        for row in self.parameters:
            with suppress(InputError, ValueError):
                value = typed_number(row.name, row.number)
                found[row.name] = ParameterSchema(value=value, label=str(row.more.get("label", "")))
        return found

    @property
    def renamings(self) -> dict[str, str]:
        """From the names of the model in force to these."""
        names = {row.was: row.name for row in self.rows if row.was}
        names |= fleets_renamed({row.was: row.name for row in self.fished if row.was})
        return {old: new for old, new in names.items() if old != new}


def respelt(draft: Draft) -> Draft:
    """With each new name put into the rates and the fleets, once all names are sound.

    A name that the rates hold already is not taken up: on the way to `adults`, `a` must not become the stock.
    """
    if not _has_sound_names(draft) or any(len(row.rate) > MAX_RATE_LENGTH for row in draft.stocks):
        return draft
    moved = [row for row in draft.fished if row.name and {row.was, row.spelt} - {"", row.name}]
    by_was = fleets_renamed({row.was: row.name for row in moved if row.was})
    by_name = fleets_renamed({row.spelt: row.name for row in moved if row.spelt})
    parameters = [row.but(name=by_was.get(row.was) or by_name.get(row.name, row.name)) for row in draft.parameters]
    old = [row.spelt or row.name for row in draft.rows]
    old += [name for row in draft.fished for name in fleet_names(row.spelt or row.name)]
    strangers = draft.used - set(map(plain_form, old))
    names = {
        row.spelt: row.name
        for row in (*draft.stocks, *parameters)
        if row.spelt not in ("", row.name) and row.name and plain_form(row.name) not in strangers
    }
    names = fleets_renamed({row.spelt: row.name for row in draft.fished if row.spelt in names}) | names

    def followed(row: Row) -> Row:
        more = dict(row.more)
        if isinstance(species := more.get("species"), str) and species in names:
            more["species"] = names[species]
        return row.but(spelt=names.get(row.spelt, row.spelt), rate=renamed_rate(row.rate, names, old), more=more)

    return Draft(more=draft.more, stocks=[*map(followed, draft.stocks)], parameters=[*map(followed, parameters)])


def _has_sound_names(draft: Draft) -> bool:
    seen: list[str] = []
    try:
        for row in (row for row in draft.rows if row.name):
            check_name(row.name, "", seen)
            seen.append(row.name)
    except InputError:
        return False
    return True


def with_fleet(draft: Draft, index: int, catch: OwnCatch) -> Draft:
    """The stock is fished in place of its own catch term, at the same effort and catchability."""
    stocks = list(draft.stocks)
    stock = stocks[index] = stocks[index].but(rate=catch.rest, more=stocks[index].more | {"fished": True})
    used = Draft(stocks=stocks, parameters=draft.parameters).used
    effort, catchability, *_ = fleet_names(stock.name)
    rows = list(draft.parameters)
    level = next((row.number for row in rows if row.name == catch.effort), "0")
    share = number_text(1.0 if catch.per_effort is None else catch.per_effort)
    for old, new, number in ((catch.effort, effort, level), (catch.catchability, catchability, share)):
        if old == new:
            continue
        rows = [row for row in rows if row.name != new]
        if old and plain_form(old) not in used and any(row.name == old for row in rows):
            rows = [row.but(name=new, spelt=new) if row.name == old else row for row in rows]
        else:
            rows.append(Row(name=new, spelt=new, number=number))
    return Draft(more=draft.more, stocks=stocks, parameters=rows)
