"""What is not known about a fishery, as spreads of logarithms, and the gate that it passes."""

from collections.abc import Mapping
from dataclasses import dataclass

from pydantic import Field

from fishery_core.equations.model import Domain, Model
from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.validation import Strict, checked, known_parameter

MAX_RUNS = 100_000
MAX_SPREAD = 5.0  # a factor of 150 for each standard deviation
DEFAULT_RUNS, DEFAULT_SEED = 1000, 1


@dataclass(frozen=True)
class Uncertainty:
    """`parameters` are drawn once for each run, and `yearly` ones anew each year."""

    parameters: Mapping[str, float]
    yearly: Mapping[str, float]
    assessment: float = 0.0
    runs: int = DEFAULT_RUNS
    seed: int = DEFAULT_SEED


class UncertaintySchema(Strict):
    parameters: dict[str, float] = Field(default_factory=dict)
    yearly: dict[str, float] = Field(default_factory=dict)
    assessment: float = 0.0
    runs: int | float = DEFAULT_RUNS
    seed: int | float = DEFAULT_SEED


def usual_uncertainty(model: Model) -> Uncertainty:
    return Uncertainty(
        {p.name: p.doubt for p in model.parameters if p.doubt}, {p.name: p.yearly for p in model.parameters if p.yearly}
    )


def checked_uncertainty(model: Model, shape: UncertaintySchema) -> Uncertainty:
    return Uncertainty(
        _spreads(model, shape.parameters, "uncertainty.parameters"),
        _spreads(model, shape.yearly, "uncertainty.yearly"),
        _spread("uncertainty.assessment", shape.assessment),
        whole_number("uncertainty.runs", shape.runs, 1, MAX_RUNS),
        whole_number("uncertainty.seed", shape.seed, 0, 2**64 - 1),
    )


def whole_number(field: str, value: float, low: int, high: int) -> int:
    if not (low <= value <= high and value == int(value)):
        message = Message(
            "{field} is {value}, but it must be a whole number from {low} to {high:,}.",
            field=field,
            value=shown(value),
            low=low,
            high=high,
        )
        raise InputError(message, field)
    return int(value)


def _spreads(model: Model, spreads: Mapping[str, float], place: str) -> dict[str, float]:
    for name in spreads:
        known_parameter(model, name, f"{place}.")
    return {name: spread for name, spread in spreads.items() if _spread(f"{place}.{name}", spread)}


def _spread(field: str, value: float) -> float:
    if checked(field, value, Domain.NON_NEGATIVE) > MAX_SPREAD:
        message = Message(
            "{field} is {value}, but it must be from 0 to {limit:g}. For about 20%, give 0.2.",
            field=field,
            value=shown(value),
            limit=MAX_SPREAD,
        )
        raise InputError(message, field)
    return float(value)
