"""The one gate for input. Files, links and controls all become a `Scenario` here."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import Field

from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.model import Array, Domain, Model, Span
from fishery_core.models import model_named
from fishery_core.validation import Strict, checked, parsed

FORMAT = 1
MAX_HORIZON = 10_000
MAX_NAME_LENGTH = 200


@dataclass(frozen=True)
class Scenario:
    """A model with every value filled in and checked. Make one with `scenario_from`."""

    model: Model
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    horizon: float
    name: str = ""

    @cached_property
    def constants(self) -> Array:
        return self.model.equations.constants_at(self.parameters)

    @property
    def start(self) -> Array:
        return np.array([self.initial[name] for name in self.model.state_names])

    def with_parameters(self, values: Mapping[str, float]) -> "Scenario":
        return replace(self, parameters={**self.parameters, **checked_parameters(self.model, values)})

    def reach(self, name: str) -> Span:
        """The range of a parameter's slider, widened to hold its present value with room to spare."""
        parameter, value = self.model.parameter(name), self.parameters[name]
        span = parameter.span
        high = span.high if value < span.high else 1.0 if parameter.domain.is_share else min(2 * value, 1e300)
        return replace(span, low=span.low if value > span.low else value / 2, high=high)

    def as_model(self, model: Model) -> "Scenario":
        """Another variant, with the values and starts that it shares with this one."""
        parameters = {name: self.parameters.get(name, value) for name, value in model.defaults.items()}
        initial = {name: self.initial.get(name, value) for name, value in model.starts.items()}
        return Scenario(model, parameters, initial, self.horizon, self.name)

    def until(self, horizon: float) -> "Scenario":
        return replace(self, horizon=horizon)

    def document(self) -> dict[str, Any]:
        """The scenario as a file holds it: every value, so that new defaults cannot change it."""
        return {
            "format": FORMAT,
            "name": self.name,
            "model": self.model.name,
            "parameters": dict(self.parameters),
            "initial": dict(self.initial),
            "horizon": self.horizon,
        }


class _Document(Strict):
    format: int
    model: str
    name: str = ""
    parameters: dict[str, float] = Field(default_factory=dict)
    initial: dict[str, float] = Field(default_factory=dict)
    horizon: float | None = None


def scenario_from(document: object) -> Scenario:
    """The scenario that a JSON document describes. Raises `InputError` at the first fault."""
    _check_format(document)
    fields = parsed(_Document, document)
    model = model_named(fields.model)
    return Scenario(
        model,
        {**model.defaults, **checked_parameters(model, fields.parameters)},
        _checked_start(model, fields.initial),
        _checked_horizon(model.horizon if fields.horizon is None else fields.horizon),
        _checked_name(fields.name),
    )


def checked_parameters(model: Model, values: Mapping[str, float]) -> dict[str, float]:
    for name in values:
        if name in model.starts:
            message = Message(
                "{name} is a state of {model}, not a parameter. Give its starting value as initial.{name}.",
                name=name,
                model=model.name,
            )
            raise InputError(message, name)
        if name not in model.defaults:
            raise unknown_name(name, "parameters", model.defaults, name)
    return {name: checked(name, value, model.parameter(name).domain) for name, value in values.items()}


def _check_format(document: object) -> None:
    """Comes first, because a later format may have keys that this release does not know."""
    version = document.get("format", FORMAT) if isinstance(document, dict) else FORMAT
    if version != FORMAT:
        message = Message(
            "format is {value}, but this release reads format {known} only. "
            "Set format to {known}, or open the file with the release that saved it.",
            value=shown(version),
            known=FORMAT,
        )
        raise InputError(message, "format")


def _checked_start(model: Model, values: Mapping[str, float]) -> dict[str, float]:
    start = dict(model.starts)
    for name, value in values.items():
        if name not in start:
            raise unknown_name(name, "initial", start, f"initial.{name}")
        start[name] = checked(f"initial.{name}", value, Domain.NON_NEGATIVE)
    for group in model.equations.divisors:
        names = [model.state_names[i] for i in group]
        if not any(start[name] for name in names):
            message = Message(
                "The initial values give {total} = 0, where this model is undefined. Start one of them above 0.",
                total=" + ".join(names),
            )
            raise InputError(message, f"initial.{names[0]}")
    return start


def _checked_horizon(horizon: float) -> float:
    if not 0 < horizon <= MAX_HORIZON:
        message = Message(
            "horizon is {value}, but it must be above 0 and at most {limit:,} years.",
            value=shown(horizon),
            limit=MAX_HORIZON,
        )
        raise InputError(message, "horizon")
    return float(horizon)


def _checked_name(name: str) -> str:
    if len(name) > MAX_NAME_LENGTH:
        message = Message(
            "name has {length:,} characters. Shorten it to {limit} or fewer.", length=len(name), limit=MAX_NAME_LENGTH
        )
        raise InputError(message, "name")
    return name
