"""A stock that was estimated from records: what it is called, and the joint draws of what is not known of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from fishery_core.equations.model import Model
from fishery_core.errors import InputError, Message
from fishery_core.scenario.validation import Strict, checked_name

MAX_DRAWS = 5000
PER_UNIT = 1000  # draws are whole thousandths, which keeps a link short
_LARGEST = 30 * PER_UNIT


@dataclass(frozen=True)
class Assessed:
    """The four tuples have a place for each draw, in thousandths.

    `growth`, `capacity` and `start` shift the logarithms of the scenario's values, so its sliders still act.
    `sigma` is the deviation of the process error. `values` are those that the records gave, by name.
    `advice` is the catch that was advised for the first year.
    """

    name: str
    unit: str
    first_year: int
    weak: bool
    values: Mapping[str, float]
    growth: tuple[int, ...]
    capacity: tuple[int, ...]
    start: tuple[int, ...]
    sigma: tuple[int, ...]
    advice: float | None = None

    def document(self) -> dict[str, Any]:
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in vars(self).items()
            if value is not None
        }


class AssessedSchema(Strict):
    name: str = ""
    unit: str = ""
    first_year: int = Field(ge=-9999, le=10_000)
    weak: bool
    values: dict[str, float] = Field(default_factory=dict)
    growth: list[int]
    capacity: list[int]
    start: list[int]
    sigma: list[int]
    advice: float | None = Field(None, ge=0)


def checked_assessed(model: Model, shape: AssessedSchema) -> Assessed:
    if model.fitted is None:
        raise InputError(Message("assessed belongs to the model single-stock alone. Remove it."), "assessed")
    rows = [tuple(row) for row in (shape.growth, shape.capacity, shape.start, shape.sigma)]
    is_whole = 0 < len(shape.growth) <= MAX_DRAWS and all(len(row) == len(shape.growth) for row in rows)
    if not is_whole or any(abs(value) > _LARGEST for row in rows for value in row):
        message = Message("The draws of the assessed stock are damaged. Carry it over from Your stock again.")
        raise InputError(message, "assessed")
    growth, capacity, start, sigma = rows
    return Assessed(
        checked_name(shape.name),
        checked_name(shape.unit),
        shape.first_year,
        shape.weak,
        shape.values,
        growth,
        capacity,
        start,
        sigma,
        shape.advice,
    )
