"""Cells that look mistyped: a lone value far from the years on both sides of it."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import Message
from fishery_core.tables.corrections import name_of, series_of
from fishery_core.tables.records import FEWEST_VALUES, Records

_FACTOR = 4  # an extra or a missing digit is a factor of ten, less the year's real change
_TRIFLING = 0.03  # of the largest value: among values this small, no slip moves the advice
_USUAL_STEPS = 6  # median changes from one value to the next: four standard deviations


@dataclass(frozen=True)
class Slip:
    series: str  # its key
    name: str
    year: int
    value: float
    usual: float

    @property
    def mark(self) -> str:
        """What is kept of it once the user has vouched for the value."""
        return f"{self.series}:{self.year}:{self.value:.6g}"

    @property
    def finding(self) -> Message:
        return Message(
            "The {name} of {year} is {value:,.6g}, but the years beside it have about {usual:,.6g}. Is it mistyped?",
            name=self.name,
            year=self.year,
            value=self.value,
            usual=float(f"{self.usual:.3g}"),
        )


def slips_in(records: Records, vouched: Collection[str] = ()) -> list[Slip]:
    found = [
        Slip(key, name_of(records, key), int(records.years[place]), float(values[place]), usual)
        for key, values in series_of(records).items()
        for place, usual in _outliers(values)
    ]
    return [slip for slip in found if slip.mark not in vouched]


def _outliers(values: Array) -> Iterator[tuple[int, float]]:
    """Each one's place, and the level of its neighbours. A small first value is a fishery's beginning."""
    places = np.flatnonzero(values > 0)
    if len(places) < FEWEST_VALUES:
        return
    logs = np.log(values[places])
    least = max(math.log(_FACTOR), _USUAL_STEPS * float(np.median(np.abs(np.diff(logs)))))
    for i, own in enumerate(logs):
        neighbours = logs[[j for j in (i - 2, i - 1, i + 1, i + 2) if 0 <= j < len(logs)]]
        if max(own, neighbours.max()) < logs.max() + math.log(_TRIFLING):
            continue
        if own - neighbours.max() > least or (i and neighbours.min() - own > least):
            yield int(places[i]), float(np.exp(np.median(neighbours)))
