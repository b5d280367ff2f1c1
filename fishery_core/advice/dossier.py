"""All that the user has given about one stock. No result is kept, since each repeats exactly."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from fishery_core.assessment.question import Question
from fishery_core.tables.corrections import Corrections, corrected


@dataclass(frozen=True)
class Dossier:
    """`as_read` has the records before her `corrections`. `earlier` is what was asked before they were last renewed.

    `effort_unit` is her own word for it, if she gave one. `plan` has the settings of her plans, as she typed them.
    """

    as_read: Question
    corrections: Corrections = field(default_factory=Corrections)
    earlier: Question | None = None
    effort_unit: str = ""
    plan: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def question(self) -> Question:
        """Raises `InputError` for a correction that cannot be used."""
        records = corrected(self.as_read.records, self.corrections)
        if records.effort and self.effort_unit:
            records = replace(records, effort=replace(records.effort, unit=self.effort_unit))
        return replace(self.as_read, records=records)

    @property
    def previous(self) -> Question | None:
        """What the last advice answered. A year that she has typed in renews the records as a newer file does."""
        last = int(self.as_read.records.years[-1])
        if self.question.records.years[-1] <= last:
            return self.earlier
        cells = {key: {y: text for y, text in own.items() if y <= last} for key, own in self.corrections.cells.items()}
        return replace(self, corrections=replace(self.corrections, cells=cells)).question
