"""What is asked of an assessment: the records, the three answers, and the settings that an expert may change."""

from dataclasses import dataclass, field

import numpy as np

from fishery_core.assessment.priors import Answers, Priors, priors_from
from fishery_core.errors import InputError, Message, unknown_name
from fishery_core.production.curve import Shape
from fishery_core.scenario.uncertainty import DEFAULT_SEED, whole_number
from fishery_core.tables.records import FEWEST_VALUES, MAX_INDICES, MAX_YEARS, Records

SHAPES = ("schaefer", "fox")
_CATCHES = (1e-12, 1e15)  # the largest one must lie between these


@dataclass(frozen=True)
class Question:
    """`vouched` has the marks of values that look mistyped, but that the user has confirmed."""

    records: Records
    answers: Answers = field(default_factory=Answers)
    shape: Shape = "schaefer"
    seed: int = DEFAULT_SEED
    vouched: tuple[str, ...] = ()

    @property
    def priors(self) -> Priors:
        return priors_from(self.answers, self.shape, float(self.records.catch.max()))

    def random(self, *purpose: int) -> np.random.Generator:
        """Each part of the work has its own stream, so that none depends on where or whether another is run."""
        return np.random.default_rng([self.seed, *purpose])

    def refuse_unless_answerable(self) -> None:
        records = self.records
        whole_number("seed", self.seed, 0, 2**64 - 1)
        if self.shape not in SHAPES:
            raise unknown_name(self.shape, "shape", SHAPES, "shape")
        if len(records.years) > MAX_YEARS or len(records.indices) > MAX_INDICES:
            message = Message(
                "An assessment takes {years} years and {indices} indices at most. Leave some out.",
                years=MAX_YEARS,
                indices=MAX_INDICES,
            )
            raise InputError(message)
        if (fished := int((records.catch > 0).sum())) < FEWEST_VALUES:
            message = Message(
                "The record is too short: an assessment needs {fewest} years with a catch, and it has {count}. "
                "Add earlier years, even as estimates. Fifteen or more are best.",
                count=fished,
                fewest=FEWEST_VALUES,
            )
            raise InputError(message)
        if not _CATCHES[0] < records.catch.max() < _CATCHES[1]:
            message = Message(
                "The largest catch is {value:g}, which cannot be a weight of fish. Check its cell and its unit.",
                value=records.catch.max(),
            )
            raise InputError(message)
        if not records.indices and self.answers.range_of("end") is None:
            message = Message(
                "Catch alone cannot tell how the stock is now. Say how it was at the end of the record "
                "(--end healthy, reduced, low or very-low), or add an index such as CPUE."
            )
            raise InputError(message, "end")
