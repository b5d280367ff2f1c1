"""What the user has changed in records that were already read. It outlasts the files, and applies to next year's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import is_missing, readings
from fishery_core.tables.layout.names import Role
from fishery_core.tables.records import FEWEST_VALUES, MAX_YEARS, Effort, Records

CATCH, EFFORT, INDEX = "catch", "effort", "index:"  # a series' key; an index's name follows the last
Cells = Mapping[str, Mapping[int, str]]


@dataclass(frozen=True)
class Corrections:
    """`cells` has her text by series and year, and `roles` her choice by header."""

    cells: Cells = field(default_factory=dict)
    roles: Mapping[str, Role] = field(default_factory=dict)


def series_of(records: Records) -> dict[str, Array]:
    """Each series that was counted, and not derived, by its key."""
    effort = records.effort
    derived = effort.rate_name if effort else None
    return {
        CATCH: records.catch,
        **({EFFORT: effort.values} if effort else {}),
        **{INDEX + name: values for name, values in records.indices.items() if name != derived},
    }


def name_of(records: Records, key: str) -> str:
    return records.effort.name if key == EFFORT and records.effort else key.removeprefix(INDEX)


def typed_value(text: str, column: Array) -> float | None:
    """NaN for an empty cell, and None for no number. The rest of its column settles what 1,234 means."""
    if is_missing(text := text.strip()):
        return math.nan
    values = [value for value in readings(text).values() if 0 <= value < 1e15]
    if len(values) > 1 and all(values) and (column > 0).any():
        usual = float(np.median(column[column > 0]))
        return min(values, key=lambda value: abs(math.log(value / usual)))
    return next(iter(values), None)


def corrected(records: Records, corrections: Corrections) -> Records:
    """Raises `InputError` for a cell that cannot be used."""
    records = with_roles(records, corrections.roles)
    return _with_cells(records, corrections.cells) if any(corrections.cells.values()) else records


def with_roles(records: Records, chosen: Mapping[str, Role]) -> Records:
    """As far as can be done without the files: to confirm a guess, leave a series out, or call it a survey."""
    roles = dict(chosen)
    for guess in records.guesses:
        roles |= {header: chosen[key] for header, key in zip(guess.headers, guess.keys, strict=False) if key in chosen}
    surveys = {name: values for name, values in records.survey_like.items() if roles.get(name) == "survey"}
    indices = {name: values for name, values in {**records.indices, **surveys}.items() if roles.get(name) != "skip"}
    effort = records.effort
    if effort and roles.get(effort.name) == "skip":
        indices.pop(effort.rate_name, None)
        effort = None
    guesses = [
        guess
        for guess in records.guesses
        if not all(
            chosen.get(key) == guess.role or (chosen.get(key) == "skip" and guess.role != "catch") for key in guess.keys
        )
    ]
    found = replace(
        records,
        indices=indices,
        effort=effort,
        surveys=tuple(
            name for name in indices if roles.get(name, "survey" if name in records.surveys else "") == "survey"
        ),
        survey_like={name: values for name, values in records.survey_like.items() if name not in roles},
        guesses=tuple(guesses),
    )
    return found if indices.keys() == records.indices.keys() else _with_rate(found)


def _with_cells(records: Records, cells: Cells) -> Records:
    first = int(records.years[0])
    edited = [year for own in cells.values() for year in own if first <= year < first + MAX_YEARS]
    years = np.arange(first, max([int(records.years[-1]), *edited]) + 1.0)

    def padded(values: Array) -> Array:
        return np.append(values, np.full(len(years) - len(values), np.nan))

    series = {EFFORT: padded(np.empty(0))} | {key: padded(values) for key, values in series_of(records).items()}
    for key, values in series.items():
        column = values.copy()
        for year, text in cells.get(key, {}).items():
            if year in edited:
                values[year - first] = _number(name_of(records, key), year, text, column)
    filled = tuple(year for year in records.filled if year not in cells.get(CATCH, {}))
    catch = _whole_catch(years, series.pop(CATCH), filled)
    kept, counts = len(catch), series.pop(EFFORT)[: len(catch)]
    effort = None
    if np.isfinite(counts).any():
        old = records.effort or Effort(EFFORT, "", counts)
        with np.errstate(all="ignore"):  # a sample's own catch stays as it was
            rate = None if old.rate is None else (padded(old.rate * old.values)[:kept] / counts)
        effort = replace(old, values=counts, rate=rate)
    return _with_rate(
        replace(
            records,
            years=years[:kept],
            catch=catch,
            indices={key.removeprefix(INDEX): _positive(values[:kept]) for key, values in series.items()},
            effort=effort,
            survey_like={
                name: series.get(INDEX + name, padded(own))[:kept] for name, own in records.survey_like.items()
            },
            filled=tuple(year for year in filled if year < first + kept),
        )
    )


def _number(name: str, year: int, text: str, column: Array) -> float:
    if (value := typed_value(text, column)) is None:
        message = Message(
            "The {name} of {year} is {text}. Type a number of 0 or more.", name=name, year=year, text=shown(text)
        )
        raise InputError(message)
    return value


def _whole_catch(years: Array, catch: Array, filled: tuple[int, ...]) -> Array:
    """To the last year that has one. Filled years follow their neighbours."""
    is_filled = np.isin(years, filled)
    if not (known := np.flatnonzero(np.isfinite(catch) & ~is_filled)).size:
        raise InputError(Message("No year has a catch. Type the catches again, or undo your corrections."))
    catch = np.where(is_filled, np.interp(years, years[known], catch[known]), catch)[: known[-1] + 1]
    if np.isnan(catch).any():
        year = int(years[np.isnan(catch).argmax()])
        raise InputError(Message("The catch of {year} is empty. Type it, with 0 if nothing was caught.", year=year))
    return catch


def _positive(values: Array) -> Array:
    return np.where((values > 0) & (values < np.inf), values, np.nan)


def _with_rate(records: Records) -> Records:
    """Drops indices that have become too short, and works catch ÷ effort out again."""
    effort = records.effort
    indices = {
        name: values
        for name, values in records.indices.items()
        if np.isfinite(values).sum() >= (1 if name in records.surveys else FEWEST_VALUES)
        and not (effort and name == effort.rate_name)
    }
    surveys = tuple(name for name in records.surveys if name in indices)
    if effort:
        rate = effort.rate
        if effort.is_whole and (rate is not None or len(surveys) == len(indices)):
            with np.errstate(all="ignore"):
                rate = np.where(np.isin(records.years, records.filled), np.nan, records.catch / effort.values)
        is_usable = rate is not None and np.isfinite(_positive(rate)).sum() >= FEWEST_VALUES
        effort = replace(effort, rate=_positive(rate) if rate is not None and is_usable else None)
        if effort.rate is not None and not indices:
            indices = {effort.rate_name: effort.rate}
    from_effort = bool(effort and effort.is_whole and effort.rate_name in indices)
    return replace(records, indices=indices, surveys=surveys, effort=effort, from_effort=from_effort)
