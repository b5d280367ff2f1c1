"""One stock's catch, effort and indices, by year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import Message
from fishery_core.tables.layout.names import Role
from fishery_core.tables.meaning.reading import Column

if TYPE_CHECKING:
    import pandas as pd


FEWEST_VALUES = 5
MAX_YEARS, MAX_INDICES = 300, 30


@dataclass(frozen=True)
class Effort:
    """As it was counted, in the office's own `unit`, such as boats. `values` is NaN in a year with no count.

    `rate` is catch ÷ effort, where that says something that no index does. If the effort `is_whole`, it is that of
    the whole catch. Otherwise it is a sample's, and the rate rests on the sample's own catch.
    """

    name: str
    unit: str
    values: Array
    rate: Array | None = None
    is_whole: bool = True

    @property
    def rate_name(self) -> str:
        return f"catch ÷ {self.name}"


@dataclass(frozen=True)
class Guess:
    """Columns that were given a role on thin evidence. Choosing that role for each of the `keys` confirms it."""

    role: Role
    headers: tuple[str, ...]
    keys: tuple[str, ...]
    reason: Message


@dataclass(frozen=True)
class Records:
    """Consecutive years. An index is NaN in a year that has none, and there may be no index at all.

    `notes` say what was left out or added up, and `columns` what was used. `name` and `unit` are the stock's and the
    catch's, or empty if the files do not say. `indices` holds catch ÷ effort only if there is no other index.

    `surveys` names the indices that measure the whole stock in the catch's unit. `survey_like` has, by header, the
    columns that look like one but whose role nobody has chosen. `filled` lists the years whose catch is interpolated.
    """

    years: Array
    catch: Array
    indices: Mapping[str, Array]
    from_effort: bool = False
    notes: Sequence[Message] = ()
    columns: Sequence[Column] = ()
    name: str = ""
    unit: str = ""
    effort: Effort | None = None
    surveys: tuple[str, ...] = ()
    survey_like: Mapping[str, Array] = field(default_factory=dict)
    filled: tuple[int, ...] = ()
    guesses: tuple[Guess, ...] = ()

    def with_every_index(self) -> "Records":
        """As the tested method uses them: catch ÷ effort stands beside the other indices."""
        if self.effort is None or self.effort.rate is None:
            return self
        return replace(self, indices={**self.indices, self.effort.rate_name: self.effort.rate})

    def with_plain_indices(self) -> "Records":
        """As `fit` and the standard method use them: a survey is an index like any other, and needs as many values."""
        usable = {name: values for name, values in self.indices.items() if np.isfinite(values).sum() >= FEWEST_VALUES}
        if not usable and self.effort is not None and self.effort.rate is not None:
            rate = {self.effort.rate_name: self.effort.rate}
            return replace(self, indices=rate, from_effort=self.effort.is_whole, surveys=())
        return replace(self, indices=usable, surveys=())

    def until(self, last_year: float) -> "Records":
        """The same records as they stood in an earlier year."""
        kept = self.years <= last_year

        def cut(values: Array | None, fewest: int) -> Array | None:
            return values[kept] if values is not None and np.isfinite(values[kept]).sum() >= fewest else None

        indices = {name: cut(one, 1 if name in self.surveys else FEWEST_VALUES) for name, one in self.indices.items()}
        effort = self.effort
        if effort is not None:
            effort = replace(effort, values=effort.values[kept], rate=cut(effort.rate, FEWEST_VALUES))
        return replace(
            self,
            years=self.years[kept],
            catch=self.catch[kept],
            indices={name: values for name, values in indices.items() if values is not None},
            effort=effort if effort is not None and np.isfinite(effort.values).any() else None,
            surveys=tuple(name for name in self.surveys if indices.get(name) is not None),
            survey_like={name: own for name, one in self.survey_like.items() if (own := cut(one, 1)) is not None},
            filled=tuple(year for year in self.filled if year <= last_year),
        )

    def to_frame(self, *, effort: bool = False) -> "pd.DataFrame":
        """A row for each year: the catch, each index, and if asked the effort. `read_records` takes it back."""
        import pandas as pd

        own = self.effort if effort else None
        counts = {own.name: own.values} if own else {}
        values = np.column_stack([self.catch, *self.indices.values(), *counts.values()])
        frame = pd.DataFrame(values, pd.Index(self.years.astype(int), name="year"), ["catch", *self.indices, *counts])
        roles = {name: "survey" if name in self.surveys else "index" for name in self.indices}
        if own is not None:
            roles[own.name] = "effort"
            if own.rate is not None and not (abs(own.rate * own.values - self.catch) > 1e-9 * self.catch).any():
                roles[own.rate_name] = "skip"  # it follows from the other columns, as they then stand
        frame.attrs["records"] = {"name": self.name, "unit": self.unit, "roles": {"catch": "catch", **roles}}
        frame.attrs["filled"] = {year: float(self.catch[self.years == year][0]) for year in self.filled}
        return frame
