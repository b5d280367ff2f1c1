"""The parts of the gate that all others share: shapes of documents, names, domains and typed numbers."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from fishery_core.equations.model import Domain, Model, Parameter
from fishery_core.errors import InputError, Message, shown, unknown_name

MAX_NAME_LENGTH = 200


class Strict(BaseModel):
    """A part of a document. Unknown keys are refused, and text is never taken for a number."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)


_Shape = TypeVar("_Shape", bound=Strict)

_OUTSIDE_DOMAIN = {
    Domain.NON_NEGATIVE: Message("{field} is {value}, but it must be a finite number, 0 or more."),
    Domain.POSITIVE: Message("{field} is {value}, but it must be a finite number above 0."),
    Domain.SHARE: Message("{field} is {value}, but it must be a number from 0 to 1."),
    Domain.OPEN_SHARE: Message("{field} is {value}, but it must be a number above 0 and below 1."),
}
_NOT_AN_OBJECT = Message("{field} is {value}, but it must be an object: names and values in braces.")
_WRONG_TYPE = {
    "float_type": Message("{field} is {value}, but it must be a finite number, written without quotes."),
    "int_type": Message("{field} is {value}, but it must be a whole number, written without quotes."),
    "string_type": Message("{field} is {value}, but it must be text in quotes."),
    "bool_type": Message("{field} is {value}, but it must be true or false."),
    "list_type": Message("{field} is {value}, but it must be a list in square brackets."),
    "dict_type": _NOT_AN_OBJECT,
    "model_type": _NOT_AN_OBJECT,
    "missing": Message("{field} is required, but it is missing. Add it."),
}
_UNACCEPTABLE = Message("{field} is {value}, which cannot be accepted: {reason}.")

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")


def checked(field: str, value: float, domain: Domain) -> float:
    if not domain.holds(value):
        raise InputError(Message(_OUTSIDE_DOMAIN[domain].template, field=field, value=shown(value)), field)
    return float(value) + 0.0  # turns -0.0 into 0.0


def checked_parameters(model: Model, values: Mapping[str, float], place: str = "") -> dict[str, float]:
    """`place` is what stands before each name in a message, such as `changes.1.parameters.`."""
    return {
        name: checked(place + name, value, known_parameter(model, name, place).domain) for name, value in values.items()
    }


def known_parameter(model: Model, name: str, place: str = "") -> Parameter:
    refuse_free_effort(model, name, place + name)
    if name in model.starts:
        message = Message(
            "{name} is a state of {model}, not a parameter. Give its starting value as initial.{name}.",
            name=name,
            model=model.name,
        )
        raise InputError(message, place + name)
    if name not in model.defaults:
        raise unknown_name(name, place.rstrip(".") or "parameters", model.defaults, place + name)
    return model.parameter(name)


def refuse_free_effort(model: Model, name: str, field: str) -> None:
    if name in model.starts and any(fleet.effort == name for fleet in model.fleets):
        message = Message(
            "{field}: in {model} nobody sets effort, so {name} has only a starting value, initial.{name}. "
            "To manage effort, use the model {managed}.",
            field=field,
            name=name,
            model=model.name,
            managed=model.managed_as,
        )
        raise InputError(message, field)


def checked_name(name: str) -> str:
    if len(name) > MAX_NAME_LENGTH:
        message = Message(
            "name has {length:,} characters. Shorten it to {limit} or fewer.", length=len(name), limit=MAX_NAME_LENGTH
        )
        raise InputError(message, "name")
    if any(ord(letter) < 32 or 0xD800 <= ord(letter) <= 0xDFFF for letter in name):
        raise InputError(Message("name holds a line break or another control character. Remove it."), "name")
    return name


def typed_number(field: str, text: str, *, share: bool = False) -> float:
    """A number as a person types it. A comma is taken wherever it has only one meaning, and a `share` may be 14%."""
    plain = "".join(text.split()).replace("−", "-")
    if share and plain.endswith("%") and (figure := plain[:-1]):
        return float(f"{typed_number(field, figure) / 100:.15g}")
    if not plain:
        raise InputError(Message("{field} is empty. Type a number, or reset it.", field=field), field)
    if _THOUSANDS.fullmatch(plain):
        if plain.count(",") == 1 and "." not in plain:
            message = Message(
                "{field} is {value}, which could mean two things. Type {whole} or {decimal}.",
                field=field,
                value=shown(text),
                whole=plain.replace(",", ""),
                decimal=plain.replace(",", "."),
            )
            raise InputError(message, field)
        plain = plain.replace(",", "")
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        message = Message("{field} is {value}, but it must be a number, such as 0.25.", field=field, value=shown(text))
        raise InputError(message, field)
    return float(plain)


def parsed(shape: type[_Shape], document: object, place: str = "") -> _Shape:
    try:
        return shape.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the more useful to hear of.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise _refusal(shape, fault, [place] if place else []) from None


def _refusal(shape: type[Strict], fault: ErrorDetails, within: list[str]) -> InputError:
    path = within + [str(part + 1) if isinstance(part, int) else part for part in fault["loc"]]
    path = [part for part in path if part not in ("int", "float")]  # pydantic's names for the sides of a union
    field = ".".join(path) or "scenario"
    if fault["type"] == "extra_forbidden":
        return unknown_name(path[-1], ".".join(path[:-1]) or "scenario", _keys_at(shape, path[:-1]), field)
    template = _WRONG_TYPE.get(fault["type"], _UNACCEPTABLE).template
    return InputError(Message(template, field=field, value=shown(fault["input"]), reason=fault["msg"]), field)


def _keys_at(shape: type[Strict], path: list[str]) -> list[str]:
    """The keys that are accepted at this place in a document."""
    shapes = [shape]
    for key in path:
        fields = [known.model_fields[key] for known in shapes if key in known.model_fields]
        shapes = [inner for field in fields for inner in _shapes_in(field.annotation)] or shapes
    return list(dict.fromkeys(field.alias or name for known in shapes for name, field in known.model_fields.items()))


def _shapes_in(annotation: Any) -> list[type[Strict]]:
    if arguments := get_args(annotation):
        return [shape for argument in arguments for shape in _shapes_in(argument)]
    return [annotation] if isinstance(annotation, type) and issubclass(annotation, Strict) else []
