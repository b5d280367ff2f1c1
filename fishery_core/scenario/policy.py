"""What is done to a fishery over time: timed changes and harvest rules, and the gate that they pass."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, ClassVar

import numpy as np
from pydantic import Field

from fishery_core.equations.model import Domain, Model
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.scenario.validation import (
    Strict,
    checked,
    checked_name,
    checked_parameters,
    parsed,
    refuse_free_effort,
)

MAX_CHANGES = 2000
MAX_COMPARED = 4
_MOMENTS = 1440


@dataclass(frozen=True)
class Change:
    """Sets parameters from `start` up to but not including `until`, and again each `every` years."""

    start: float
    until: float | None
    every: float | None
    parameters: Mapping[str, float]

    @property
    def length(self) -> float:
        return math.inf if self.until is None else self.until - self.start

    @property
    def repeats(self) -> bool:
        """Repeats that touch or overlap are one change that never ends."""
        return self.every is not None and self.length < self.every

    def occurrences(self, horizon: float) -> float:
        return max(1.0, -((self.start - horizon) // self.every)) if self.every else 1.0

    def document(self) -> dict[str, Any]:
        times = {"from": self.start, "until": self.until, "every": self.every}
        return {key: time for key, time in times.items() if time is not None} | {"parameters": dict(self.parameters)}


@dataclass(frozen=True)
class HockeyStick:
    kind: ClassVar[str] = "hockey-stick"
    effort: float
    trigger: float
    limit: float


@dataclass(frozen=True)
class Quota:
    kind: ClassVar[str] = "quota"
    catch: float
    max_effort: float


Rule = HockeyStick | Quota


@dataclass(frozen=True)
class Policy:
    """A named choice of parameter values, changes and rules, to compare with others."""

    name: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    rules: Mapping[str, Rule] = field(default_factory=dict)

    def same_as(self, other: "Policy") -> bool:
        return replace(self, name=other.name) == other

    def document(self) -> dict[str, Any]:
        measures = {key: value for key, value in measures_document(self.changes, self.rules).items() if value}
        return {"name": self.name, "parameters": dict(self.parameters), **measures}


def open_share(changes: Sequence[Change], effort: str) -> float:
    """The share of each year in which no yearly closure stops this fleet, to the nearest six hours."""
    moments = (np.arange(_MOMENTS) + 0.5) / _MOMENTS
    closed = np.zeros(_MOMENTS, dtype=bool)
    for change in changes:
        if change.every == 1 and change.repeats and change.parameters.get(effort) == 0:
            closed |= (moments - change.start) % 1 < change.length
    return float(1 - closed.mean())


def measures_document(changes: Sequence[Change], rules: Mapping[str, Rule]) -> dict[str, Any]:
    return {
        "changes": [change.document() for change in changes],
        "rules": {effort: {"kind": rule.kind, **asdict(rule)} for effort, rule in rules.items()},
    }


class ChangeSchema(Strict):
    start: float = Field(alias="from")
    until: float | None = None
    every: float | None = None
    parameters: dict[str, float]


class PolicySchema(Strict):
    name: str = ""
    parameters: dict[str, float] = Field(default_factory=dict)
    changes: list[ChangeSchema] = Field(default_factory=list)
    rules: dict[str, dict[str, Any]] = Field(default_factory=dict)


class _HockeyStickSchema(Strict):
    kind: str
    effort: float
    trigger: float
    limit: float


class _QuotaSchema(Strict):
    kind: str
    catch: float
    max_effort: float


def checked_policy(model: Model, shape: PolicySchema, horizon: float, within: str = "") -> Policy:
    """`within` is the place in the document, for messages: empty at the top, or such as `compare.2.`."""
    changes = tuple(_change(model, one, f"{within}changes.{i}") for i, one in enumerate(shape.changes, 1))
    if (count := sum(change.occurrences(horizon) for change in changes)) > MAX_CHANGES:
        message = Message(
            "changes come to {count:,.0f} with their repeats, but the limit is {limit:,}. "
            "Repeat them less often, or shorten the horizon.",
            count=count,
            limit=MAX_CHANGES,
        )
        raise InputError(message, f"{within}changes")
    rules = {effort: _rule(model, effort, rule, f"{within}rules.{effort}") for effort, rule in shape.rules.items()}
    parameters = checked_parameters(model, shape.parameters, f"{within}parameters." if within else "")
    return Policy(checked_name(shape.name), parameters, changes, rules)


def checked_comparison(model: Model, shapes: Sequence[PolicySchema], horizon: float) -> tuple[Policy, ...]:
    if len(shapes) > MAX_COMPARED:
        message = Message(
            "compare holds {count} policies, but the limit is {limit}. Remove one.",
            count=len(shapes),
            limit=MAX_COMPARED,
        )
        raise InputError(message, "compare")
    return tuple(checked_policy(model, shape, horizon, f"compare.{i}.") for i, shape in enumerate(shapes, 1))


def _change(model: Model, shape: ChangeSchema, place: str) -> Change:
    start = checked(f"{place}.from", shape.start, Domain.NON_NEGATIVE)
    until = None if shape.until is None else checked(f"{place}.until", shape.until, Domain.NON_NEGATIVE)
    if until is not None and until <= start:
        message = Message(
            "{field} is {value}, but it must be later than the year it runs from, {start}.",
            field=f"{place}.until",
            value=shown(until),
            start=shown(start),
        )
        raise InputError(message, f"{place}.until")
    every = None if shape.every is None else checked(f"{place}.every", shape.every, Domain.POSITIVE)
    return Change(start, until, every, checked_parameters(model, shape.parameters, f"{place}.parameters."))


def _rule(model: Model, effort: str, document: dict[str, Any], place: str) -> Rule:
    refuse_free_effort(model, effort, place)
    if effort not in (efforts := [fleet.effort for fleet in model.fleets]):
        raise unknown_name(effort, "rules", efforts, place)
    kind = str(document.get("kind", ""))
    if kind not in (HockeyStick.kind, Quota.kind):
        raise unknown_name(kind, f"{place}.kind", [HockeyStick.kind, Quota.kind], place)
    shape = parsed(_QuotaSchema if kind == Quota.kind else _HockeyStickSchema, document, place)
    values = {key: checked(f"{place}.{key}", value, Domain.NON_NEGATIVE) for key, value in shape if key != "kind"}
    return Quota(**values) if kind == Quota.kind else HockeyStick(**values)
