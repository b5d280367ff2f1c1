"""What a model is: states, parameters, fleets, rates and presets, each declared once."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from fishery_core.equations.rates import Equations

Array = NDArray[np.float64]
Origin = Literal["published", "illustrative", "typed"]
Group = Literal["management", "economics", "biology"]

PER_YEAR = "per year"
BIOMASS = "biomass units"
EFFORT = "effort units"
SHARE = "share"


class Domain(Enum):
    """The values at which a quantity makes sense."""

    NON_NEGATIVE = "non-negative"
    POSITIVE = "positive"
    SHARE = "share"
    OPEN_SHARE = "open share"

    @property
    def is_share(self) -> bool:
        return self in (Domain.SHARE, Domain.OPEN_SHARE)

    def holds(self, value: float) -> bool:
        if self is Domain.OPEN_SHARE:
            return 0 < value < 1
        if self is Domain.SHARE:
            return 0 <= value <= 1
        return value < np.inf and (value > 0 if self is Domain.POSITIVE else value >= 0)


@dataclass(frozen=True)
class Span:
    """The useful range of a quantity, which its slider covers.

    With `log_from`, the scale is logarithmic from that value up, and `low` is its first notch.
    """

    low: float
    high: float
    log_from: float | None = None

    def at(self, shares: Array) -> Array:
        """The values at these shares of the way along the slider."""
        if self.log_from is None:
            return self.low + (self.high - self.low) * shares
        return np.asarray(self.log_from * (self.high / self.log_from) ** shares)

    def share(self, value: float) -> float:
        if self.log_from is None:
            return (value - self.low) / (self.high - self.low)
        return math.log(max(value / self.log_from, 1.0), self.high / self.log_from)


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    value: float
    span: Span
    unit: str
    help: str
    group: Group = "biology"
    origin: Origin = "published"
    domain: Domain = Domain.NON_NEGATIVE
    doubt: float = 0.0  # the usual spread of its logarithm between runs,
    yearly: float = 0.0  # and between years


@dataclass(frozen=True)
class State:
    """A quantity with a rate of its own: a fish stock, or a fleet's effort.

    `label` is a plural noun, written as it would stand inside a sentence. An effort has the
    `species` that it fishes.
    """

    name: str
    label: str
    species: str
    rate: str
    start: float
    span: Span
    origin: Origin = "illustrative"
    kind: Literal["stock", "reserve", "effort"] = "stock"

    @property
    def is_fish(self) -> bool:
        return self.kind != "effort"

    @property
    def unit(self) -> str:
        return BIOMASS if self.is_fish else EFFORT


@dataclass(frozen=True)
class Fleet:
    """Names of the quantities that make up a fleet. Its effort is a parameter or a state."""

    label: str
    effort: str
    catchability: str
    stock: str
    price: str
    cost: str

    def catch(self, values: Mapping[str, Array | float]) -> Array:
        """The catch per year, from the values of parameters and states by name."""
        return np.asarray(values[self.catchability] * values[self.effort] * values[self.stock])

    def rent(self, values: Mapping[str, Array | float]) -> Array:
        return np.asarray(values[self.price] * self.catch(values) - values[self.cost] * values[self.effort])


@dataclass(frozen=True)
class Tally:
    """A total that accumulates from 0, may be negative, and feeds back on nothing."""

    name: str
    label: str
    rate: str


@dataclass(frozen=True)
class Arrow:
    """An arrow in the diagram of a model. Fishing is drawn from the fleets."""

    source: str
    target: str
    kind: Literal["predation", "migration", "competition", "support"]


@dataclass(frozen=True)
class Preset:
    label: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    initial: Mapping[str, float] = field(default_factory=dict)
    horizon: float | None = None


@dataclass(frozen=True)
class Study:
    """A comparison that the source makes: the named parameters all take each value in turn."""

    label: str
    varied: tuple[str, ...]
    values: tuple[float, ...]
    parameters: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Fitted:
    """The parameters that a surplus-production fit to catch and an index sets."""

    growth: str
    capacity: str
    shape: str


@dataclass(frozen=True, eq=False)
class Model:
    """One model variant. Everything else in the product is derived from this declaration.

    Rates follow `grammar.py`, and may use the names in `definitions`. A model that a user `typed` keeps its
    description, as JSON. `counterpart` names a variant that is
    worth seeing beside this one, at the values that the two share. Where efforts are states, `managed_as`
    names the variant in which they are parameters. `reserve_levers` are the parameters that shape a reserve.
    """

    name: str
    title: str
    family: str
    story: str
    assumptions: tuple[str, ...]
    source: str
    states: tuple[State, ...]
    parameters: tuple[Parameter, ...]
    fleets: tuple[Fleet, ...]
    presets: tuple[Preset, ...]
    flows: tuple[Arrow, ...] = ()
    definitions: Mapping[str, str] = field(default_factory=dict)
    tallies: tuple[Tally, ...] = ()
    studies: tuple[Study, ...] = ()
    counterpart: str | None = None
    managed_as: str | None = None
    reserve_levers: tuple[str, ...] = ()
    fitted: Fitted | None = None
    horizon: float = 50.0
    typed: str | None = None

    @cached_property
    def equations(self) -> Equations:
        return Equations(
            {state.name: state.rate for state in self.states},
            {tally.name: tally.rate for tally in self.tallies},
            self.definitions,
            list(self.defaults),
            typed=self.typed is not None,
        )

    @cached_property
    def state_names(self) -> tuple[str, ...]:
        return tuple(state.name for state in self.states)

    @cached_property
    def stocks(self) -> tuple[State, ...]:
        return tuple(state for state in self.states if state.is_fish)

    @cached_property
    def defaults(self) -> Mapping[str, float]:
        return {parameter.name: float(parameter.value) for parameter in self.parameters}

    @cached_property
    def starts(self) -> Mapping[str, float]:
        return {state.name: float(state.start) for state in self.states}

    @cached_property
    def levers(self) -> tuple[str, ...]:
        """The names of the management parameters."""
        return tuple(parameter.name for parameter in self.parameters if parameter.group == "management")

    def named(self, point: Array) -> dict[str, float]:
        return dict(zip(self.state_names, point.tolist(), strict=True))

    @property
    def efforts(self) -> list[str]:
        """Those that a manager sets."""
        return [fleet.effort for fleet in self.fleets if fleet.effort in self.defaults]

    @cached_property
    def inert(self) -> frozenset[str]:
        """The prices and costs that stand in no rate, and so move no stock."""
        used = {name for state in self.states for name in re.findall(r"\w+", state.rate)}
        return frozenset(name for fleet in self.fleets for name in (fleet.price, fleet.cost)) - used

    def parameter(self, name: str) -> Parameter:
        return self.parameters[list(self.defaults).index(name)]

    def state(self, name: str) -> State:
        return self.states[self.state_names.index(name)]
