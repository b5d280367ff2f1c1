"""The one gate for input. Files, links and controls all become a `Scenario` here."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import Field

from fishery_core.equations.model import Array, Domain, Model, Span
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.scenario.assessed import Assessed, AssessedSchema, checked_assessed
from fishery_core.scenario.own_checks import check_values
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.policy import (
    Change,
    Policy,
    PolicySchema,
    Rule,
    checked_comparison,
    checked_policy,
    measures_document,
)
from fishery_core.scenario.uncertainty import Uncertainty, UncertaintySchema, checked_uncertainty, usual_uncertainty
from fishery_core.scenario.validation import checked, checked_parameters, parsed

FORMAT = 1
MAX_HORIZON = 10_000
USUAL_DISCOUNT = 0.05


@dataclass(frozen=True)
class Scenario:
    """A model with every value filled in and checked. Make one with `scenario_from`.

    `baseline` has today's efforts, for the fleets whose effort a policy may have changed. `discount` is the
    yearly rate at which later money counts for less.
    """

    model: Model
    parameters: Mapping[str, float]
    initial: Mapping[str, float]
    horizon: float
    uncertainty: Uncertainty
    name: str = ""
    changes: tuple[Change, ...] = ()
    rules: Mapping[str, Rule] = field(default_factory=dict)
    limits: Mapping[str, float] = field(default_factory=dict)
    compare: tuple[Policy, ...] = ()
    assessed: Assessed | None = None
    baseline: Mapping[str, float] = field(default_factory=dict)
    discount: float = USUAL_DISCOUNT

    @property
    def is_managed(self) -> bool:
        """Whether anything changes over time."""
        return bool(self.changes or self.rules)

    @property
    def base(self) -> "Scenario":
        return replace(self, changes=(), rules={}) if self.is_managed else self

    @property
    def policy(self) -> Policy:
        """What a manager chooses: the management parameters, the changes and the rules."""
        return Policy(self.name, {name: self.parameters[name] for name in self.model.levers}, self.changes, self.rules)

    @property
    def today(self) -> "Scenario":
        """The fishery that policies are compared with: no measures, at the baseline's efforts."""
        return self.base.with_parameters(self.baseline)

    def anchored(self) -> "Scenario":
        """With today's efforts noted, so that they stay the baseline when the efforts are changed."""
        return replace(
            self, baseline={name: self.parameters[name] for name in self.model.efforts} | dict(self.baseline)
        )

    def under(self, policy: Policy) -> "Scenario":
        return replace(
            self.with_parameters(policy.parameters), name=policy.name, changes=policy.changes, rules=policy.rules
        )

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
        return Scenario(
            model, parameters, initial, self.horizon, usual_uncertainty(model), self.name, discount=self.discount
        )

    def until(self, horizon: float) -> "Scenario":
        return replace(self, horizon=horizon)

    def __reduce__(self) -> tuple[Any, ...]:
        """A model holds compiled code, so a scenario goes to another process as its document."""
        return scenario_from, (self.document(),)

    def document(self) -> dict[str, Any]:
        """The scenario as a file holds it: every value, so that new defaults cannot change it."""
        return {
            "format": FORMAT,
            "name": self.name,
            "model": json.loads(self.model.typed) if self.model.typed else self.model.name,
            "parameters": dict(self.parameters),
            "initial": dict(self.initial),
            "horizon": self.horizon,
            "discount": self.discount,
            **measures_document(self.changes, self.rules),
            "limits": dict(self.limits),
            "uncertainty": asdict(self.uncertainty),
            **({"compare": [policy.document() for policy in self.compare]} if self.compare else {}),
            **({"assessed": self.assessed.document()} if self.assessed else {}),
            **({"baseline": dict(self.baseline)} if self.baseline else {}),
        }


class _Document(PolicySchema):
    format: float
    model: Any
    initial: dict[str, float] = Field(default_factory=dict)
    horizon: float | None = None
    discount: float = USUAL_DISCOUNT
    limits: dict[str, float] = Field(default_factory=dict)
    uncertainty: UncertaintySchema | None = None
    compare: list[PolicySchema] = Field(default_factory=list)
    assessed: AssessedSchema | None = None
    baseline: dict[str, float] = Field(default_factory=dict)


def scenario_from(document: object) -> Scenario:
    """The scenario that a JSON document describes. Raises `InputError` at the first fault."""
    _check_format(document)
    fields = parsed(_Document, document)
    model = fields.model if isinstance(fields.model, Model) else model_from(fields.model)
    horizon = _checked_horizon(model.horizon if fields.horizon is None else fields.horizon)
    policy = checked_policy(model, fields, horizon)
    scenario = Scenario(
        model,
        {**model.defaults, **policy.parameters},
        _checked_start(model, fields.initial),
        horizon,
        usual_uncertainty(model) if fields.uncertainty is None else checked_uncertainty(model, fields.uncertainty),
        policy.name,
        policy.changes,
        policy.rules,
        _checked_limits(model, fields.limits),
        checked_comparison(model, fields.compare, horizon),
        assessed=checked_assessed(model, fields.assessed) if fields.assessed else None,
        baseline=_checked_baseline(model, fields.baseline),
        discount=checked_discount(fields.discount),
    )
    if model.typed:
        check_values(model, scenario.parameters, scenario.start, [change.parameters for change in scenario.changes])
    return scenario


def default_scenario(model: Model) -> Scenario:
    return Scenario(model, model.defaults, model.starts, model.horizon, usual_uncertainty(model))


def checked_discount(rate: float, field: str = "discount") -> float:
    if not 0 <= rate <= 1:
        message = Message(
            "discount is {value}, but it must be a yearly rate from 0 to 1. For 5%, give 0.05.", value=shown(rate)
        )
        raise InputError(message, field)
    return float(rate)


def _checked_limits(model: Model, limits: Mapping[str, float]) -> dict[str, float]:
    for name in limits:
        if name not in (stocks := [stock.name for stock in model.stocks]):
            raise unknown_name(name, "limits", stocks, f"limits.{name}")
    return {name: checked(f"limits.{name}", level, Domain.NON_NEGATIVE) for name, level in limits.items()}


def _checked_baseline(model: Model, baseline: Mapping[str, float]) -> dict[str, float]:
    for name in baseline:
        if name not in model.efforts:
            raise unknown_name(name, "baseline", model.efforts, f"baseline.{name}")
    return {name: checked(f"baseline.{name}", effort, Domain.NON_NEGATIVE) for name, effort in baseline.items()}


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
