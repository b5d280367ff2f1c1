"""What is asked of an assessment: the records, the three answers, and the settings that an expert may change."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fishery_core.assessment.priors import Answers, Curve, Method, Priors, priors_from
from fishery_core.errors import InputError, Message, unknown_name
from fishery_core.production.curve import Shape
from fishery_core.scenario.uncertainty import DEFAULT_SEED, whole_number
from fishery_core.tables.records import FEWEST_VALUES, MAX_INDICES, MAX_YEARS, Records

SHAPES, METHODS = ("schaefer", "fox"), ("tested", "standard")
_CATCHES = (1e-12, 1e15)  # the largest one must lie between these


@dataclass(frozen=True)
class Question:
    """With no `method` it is the standard one, as it was released. With no `shape` it is the method's own.

    `vouched` has the marks of values that look mistyped, but that the user has confirmed.
    """

    records: Records
    answers: Answers = field(default_factory=Answers)
    shape: Shape | None = None
    seed: int = DEFAULT_SEED
    vouched: tuple[str, ...] = ()
    method: Method | None = None

    @property
    def method_used(self) -> Method:
        return self.method or "standard"

    @property
    def is_tested(self) -> bool:
        return self.method == "tested"

    @property
    def curve(self) -> Curve:
        return self.shape or ("uncertain" if self.is_tested else "schaefer")

    @cached_property
    def used(self) -> Records:
        """The records, with the indices that this method takes."""
        return self.records.with_every_index() if self.is_tested else self.records.with_plain_indices()

    def by(self, method: Method) -> "Question":
        """Every file of the standard method names Schaefer's curve, whether or not anybody chose it."""
        is_renewed = method == "tested" and not self.is_tested and self.shape == "schaefer"
        return replace(self, method=method, shape=None if is_renewed else self.shape)

    @property
    def priors(self) -> Priors:
        return priors_from(self.answers, self.curve, float(self.records.catch.max()), self.method_used)

    def random(self, *purpose: int) -> np.random.Generator:
        """Each part of the work has its own stream, so that none depends on where or whether another is run."""
        return np.random.default_rng([self.seed, *purpose])

    def refuse_unless_answerable(self) -> None:
        records = self.used
        whole_number("seed", self.seed, 0, 2**64 - 1)
        if self.shape not in (None, *SHAPES):
            raise unknown_name(str(self.shape), "shape", SHAPES, "shape")
        if self.method not in (None, *METHODS):
            raise unknown_name(str(self.method), "method", METHODS, "method")
        if len(records.years) > MAX_YEARS or len(self.records.indices) > MAX_INDICES:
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
