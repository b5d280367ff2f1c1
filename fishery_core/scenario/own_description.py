"""The description of a typed model: its shape, its limits, its names, and the reading of its rates."""

import difflib
import math
import unicodedata
from collections.abc import Collection, Mapping
from typing import Any

from pydantic import Field, field_validator

from fishery_core.equations.formula import Formula, Name, rebuilt
from fishery_core.equations.grammar import FUNCTIONS, MAX_RATE_LENGTH, formula_of
from fishery_core.equations.lookalikes import lookalikes
from fishery_core.equations.model import Domain
from fishery_core.equations.tokens import RateError, is_name
from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.validation import Strict, checked, parsed

MAX_STOCKS, MAX_PARAMETERS = 6, 40
_LONGEST_NAME, _LONGEST_LABEL, _LONGEST_TITLE, _LONGEST_DESCRIPTION = 40, 80, 200, 2000
_EXCERPT = 24  # characters on each side of a fault
_NOT_PRINTABLE = ("Cc", "Cs", "Cn", "Zl", "Zp")


class StockSchema(Strict):
    rate: str
    start: float
    fished: bool = False
    label: str = ""
    species: str = ""  # stocks of one species share a colour
    reserve: bool = False
    effort: bool = False  # it is boats, not fish


class ParameterSchema(Strict):
    value: float
    label: str = ""
    unit: str = ""
    range: list[float] | None = Field(default=None, min_length=2, max_length=2)
    lever: bool = False  # a manager sets it
    share: bool = False  # it lies from 0 to 1


class Description(Strict):
    title: str = ""
    description: str = ""
    stocks: dict[str, StockSchema]
    parameters: dict[str, ParameterSchema] = Field(default_factory=dict)

    @field_validator("parameters", mode="before")
    @classmethod
    def _in_full(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {name: one if isinstance(one, dict) else {"value": one} for name, one in given.items()}

    @property
    def fleet_names(self) -> list[str]:
        return [name for stock, shape in self.stocks.items() if shape.fished for name in fleet_names(stock)]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.stocks, *self.parameters, *self.fleet_names]))

    def document(self) -> dict[str, Any]:
        """As short as it can be written."""
        document = self.model_dump(exclude_defaults=True)
        for name, one in document.get("parameters", {}).items():
            document["parameters"][name] = one if len(one) > 1 else one["value"]
        return document


class UnknownNameError(RateError):
    def __init__(self, name: Name, known: Collection[str]) -> None:
        self.name, self.guess = name.name, _guess(name.name, known)
        if name.name == "e" and not self.guess:
            message = Message("e is not known. Add it as a parameter, or for a power of e write exp(x).")
        elif self.guess:
            message = Message(
                "{name} is not known. Did you mean {guess}? If not, add it as a parameter.",
                name=name.name,
                guess=self.guess,
            )
        elif name.name == "t":
            message = Message("t is not known. A rate cannot depend on time: give seasons as changes.")
        else:
            message = Message("{name} is not known. Add it as a parameter.", name=name.name)
        super().__init__(name.place, message)


def fleet_names(stock: str) -> tuple[str, str, str, str]:
    """The effort, catchability, price and cost of the fleet on a fished stock."""
    return f"E_{stock}", f"q_{stock}", f"p_{stock}", f"w_{stock}"


def described(document: object) -> Description:
    """Checks all but the rates."""
    found = parsed(Description, document, "model")
    if all(stock.effort for stock in found.stocks.values()):
        raise InputError(Message("The model has no stock. Add one, with its rate and start."), "model.stocks")
    if found.fleet_names and any(stock.effort for stock in found.stocks.values()):
        message = Message("In this model effort has a rate of its own, so no stock may be marked as fished as well.")
        raise InputError(message, "model.stocks")
    own = set(found.parameters) - set(found.fleet_names)
    for kind, count, limit in (("stocks", len(found.stocks), MAX_STOCKS), ("parameters", len(own), MAX_PARAMETERS)):
        if count > limit:
            message = Message(
                "The model has {count} {kind}, and the limit is {limit}. Use fewer.",
                count=count,
                kind=kind,
                limit=limit,
            )
            raise InputError(message, f"model.{kind}")
    _check_text("model.title", found.title, _LONGEST_TITLE)
    _check_text("model.description", " ".join(found.description.split()), _LONGEST_DESCRIPTION)
    for name, stock in found.stocks.items():
        check_name(name, field := f"model.stocks.{name}", [*found.parameters, *found.fleet_names])
        checked(f"{field}.start", stock.start, Domain.NON_NEGATIVE)
        _check_text(f"{field}.label", stock.label, _LONGEST_LABEL)
        _check_text(f"{field}.species", stock.species, _LONGEST_LABEL)
    for name, parameter in found.parameters.items():
        if name in own:
            check_name(name, f"model.parameters.{name}")
        _check_parameter(f"model.parameters.{name}", parameter)
    return found


def check_name(name: str, field: str, taken: Collection[str] = ()) -> None:
    if not is_name(name) or len(name) > _LONGEST_NAME:
        message = Message(
            "{name} cannot be a name. Use up to {limit} letters, digits and _, beginning with a letter.",
            name=shown(name),
            limit=_LONGEST_NAME,
        )
    elif name in FUNCTIONS:
        message = Message("{name} is a function. Choose another name.", name=name)
    elif name in taken:
        message = Message("{name} names two things. Rename one of them.", name=name)
    else:
        return
    raise InputError(message, field)


def _check_parameter(field: str, parameter: ParameterSchema) -> None:
    if parameter.value < 0:
        message = Message(
            "{field} is {value}, but it must be 0 or more. Put the minus sign in the rate.",
            field=field,
            value=shown(parameter.value),
        )
        raise InputError(message, field)
    checked(field, parameter.value, Domain.SHARE if parameter.share else Domain.NON_NEGATIVE)
    _check_text(f"{field}.label", parameter.label, _LONGEST_LABEL)
    _check_text(f"{field}.unit", parameter.unit, _LONGEST_LABEL)
    if parameter.range and not 0 <= parameter.range[0] < parameter.range[1] < math.inf:
        message = Message("{field} must be two finite numbers, 0 or more, the lower first.", field=f"{field}.range")
        raise InputError(message, f"{field}.range")


def _check_text(field: str, text: str, limit: int) -> None:
    if len(text) > limit or any(unicodedata.category(letter) in _NOT_PRINTABLE for letter in text):
        raise InputError(
            Message("{field} must be one line of up to {limit:,} characters.", field=field, limit=limit), field
        )


def read_rate(text: str, known: Collection[str]) -> Formula:
    """With each name spelt as it is declared: x₁ is x1, and a paper's italic letters are plain ones."""
    by_plain_form = {plain_form(name): name for name in known}

    def resolved(part: Formula) -> Formula:
        if not isinstance(part, Name) or part.name in known:
            return part
        if plain_form(part.name) not in by_plain_form:
            raise UnknownNameError(part, known)
        return Name(by_plain_form[plain_form(part.name)], part.place)

    return rebuilt(formula_of(text, known=known), resolved)


def read_rates(description: Description) -> Mapping[str, Formula]:
    rates = {}
    for name, stock in description.stocks.items():
        try:
            rates[name] = read_rate(stock.rate, description.names)
        except RateError as refusal:
            error = explained(refusal, stock.rate, description.stocks, description.names)
            message = Message(
                "The rate of {stock}, at character {place} ({excerpt}): {fault}",
                stock=name,
                place=error.place[0] + 1,
                excerpt=_excerpt(stock.rate, *error.place),
                fault=error.message,
            )
            raise InputError(message, rate_field(name)) from None
    return rates


def explained(error: RateError, text: str, stocks: Collection[str], known: Collection[str]) -> RateError:
    """A fault within x(t) or max(x, 0) is told as what it is, and not as an unknown name or a stray comma."""
    at = error.place[0]
    for one in lookalikes(text[:MAX_RATE_LENGTH], stocks, known):
        if one.place[0] <= at < one.place[1] or (one.place[0] < at and text[at : at + 1] == ","):
            return RateError(one.place, one.message)
    return error


def rate_field(stock: str) -> str:
    return f"model.stocks.{stock}.rate"


def plain_form(name: str) -> str:
    return unicodedata.normalize("NFKC", name)


def _excerpt(text: str, first: int, last: int) -> str:
    last = min(last, first + _EXCERPT)
    before, after = text[max(first - _EXCERPT, 0) : first], text[last : last + _EXCERPT]
    marked = f"{'…' * (first > _EXCERPT)}{before}»{text[first:last]}«{after}{'…' * (len(text) > last + _EXCERPT)}"
    return "".join(letter if letter.isprintable() else " " for letter in marked)


def _guess(name: str, known: Collection[str]) -> str | None:
    """The same name in another case, or known names run together, or else the nearest."""
    by_lower_case = {one.lower(): one for one in known}
    if name.lower() in by_lower_case:
        return by_lower_case[name.lower()]
    spelt: dict[int, list[str]] = {0: []}
    for at in range(len(name)):
        for one in known if at in spelt else ():
            if name.startswith(one, at):
                spelt.setdefault(at + len(one), [*spelt[at], one])
    if len(name) in spelt:
        return " ".join(spelt[len(name)])
    close = difflib.get_close_matches(name[:60].lower(), by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None
