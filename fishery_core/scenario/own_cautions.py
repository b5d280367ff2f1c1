"""What is valid in a typed model, but probably not meant. A saved file may hold it, so it is never refused."""

from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache

from fishery_core.equations.lookalikes import Lookalike, lookalikes, one_of_each_kind
from fishery_core.equations.model import Model
from fishery_core.equations.pasted import left_side
from fishery_core.errors import Message
from fishery_core.scenario.own_catch import OwnCatch, own_catch
from fishery_core.scenario.own_description import Description, ParameterSchema, read_rate


def cautions(model: Model) -> list[Message]:
    """The warnings of a model. A built-in one has none."""
    return list(_cautions(model.typed)) if model.typed else []


def has_own_catch(model: Model) -> bool:
    """Whether a rate holds a catch that a fleet could take over."""
    found = _catches(Description.model_validate_json(model.typed)) if model.typed else {}
    return any(catch.per_effort is not None for catch in found.values())


def misreadings(stock: str, text: str, stocks: Collection[str], known: Collection[str]) -> list[Lookalike]:
    found = list(lookalikes(text, stocks, known))
    if (left := left_side(text, known)) and left[0] != stock and left[0] in stocks:
        message = Message(
            "This line gives the change of {other}, but it stands under {stock}. Move it, or mend its left side.",
            other=left[0],
            stock=stock,
        )
        found.insert(0, Lookalike(left[1], message))
    return found


def caught_twice(text: str, catch: OwnCatch) -> Message:
    return Message(
        "{term} looks like a catch, and the stock is fished too, so it is caught twice. Keep only one of the two.",
        term=" ".join(text[slice(*catch.place)].split()),
    )


def with_fleets(parameters: Mapping[str, ParameterSchema], fleet_names: Collection[str]) -> dict[str, ParameterSchema]:
    """A rate may name its fleet's parameters, which need not be declared."""
    return {name: ParameterSchema(value=1) for name in fleet_names} | dict(parameters)


def _catches(description: Description) -> dict[str, OwnCatch]:
    parameters = with_fleets(description.parameters, description.fleet_names)
    found = {
        name: own_catch(name, stock.rate, read_rate(stock.rate, description.names), description.stocks, parameters)
        for name, stock in description.stocks.items()
        if not stock.effort
    }
    return {name: catch for name, catch in found.items() if catch}


@lru_cache(64)
def _cautions(typed: str) -> tuple[Message, ...]:
    description = Description.model_validate_json(typed)
    catches = _catches(description)

    def of_stock(name: str) -> Iterator[Message]:
        stock = description.stocks[name]
        found = misreadings(name, stock.rate, description.stocks, description.names)
        yield from one_of_each_kind(found)
        if stock.fished and name in catches:
            yield caught_twice(stock.rate, catches[name])

    return tuple(
        Message("In the rate of {stock}: {caution}", stock=name, caution=caution)
        for name in description.stocks
        for caution in of_stock(name)
    )
