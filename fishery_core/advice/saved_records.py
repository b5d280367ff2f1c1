"""Records as a saved file or a link holds them."""

import json
import math
from typing import Any

import numpy as np
from pydantic import Field

from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message
from fishery_core.scenario.files import json_value
from fishery_core.scenario.validation import Strict, checked_name, parsed
from fishery_core.tables.layout.names import Role
from fishery_core.tables.records import FEWEST_VALUES, MAX_INDICES, MAX_YEARS, Effort, Guess, Records

_Series = list[float | None]


class _EffortSchema(Strict):
    name: str
    unit: str = ""
    values: _Series
    rate: _Series | None = None
    is_whole: bool = True


class _GuessSchema(Strict):
    role: Role
    headers: list[str]
    keys: list[str]
    reason: str


class RecordsSchema(Strict):
    name: str = ""
    unit: str = ""
    first_year: int = Field(ge=-9999, le=9999)
    catch: list[float] = Field(min_length=1, max_length=MAX_YEARS)
    indices: dict[str, _Series] = Field(default_factory=dict, max_length=MAX_INDICES)
    effort: _EffortSchema | None = None
    surveys: list[str] = Field(default_factory=list)
    survey_like: dict[str, _Series] = Field(default_factory=dict, max_length=MAX_INDICES)
    filled: list[int] = Field(default_factory=list)
    guesses: list[_GuessSchema] = Field(default_factory=list, max_length=2 * MAX_INDICES)


def _listed(values: Array) -> _Series:
    return [
        None if math.isnan(value) else int(value) if value % 1 == 0 and value < 1e15 else value
        for value in values.tolist()
    ]


def records_document(records: Records) -> dict[str, Any]:
    effort = records.effort
    optional = {
        "effort": effort
        and vars(effort)
        | {"values": _listed(effort.values), "rate": None if effort.rate is None else _listed(effort.rate)},
        "surveys": records.surveys,
        "survey_like": {name: _listed(values) for name, values in records.survey_like.items()},
        "filled": [int(year) for year in records.filled],
        "guesses": [vars(guess) | {"reason": str(guess.reason)} for guess in records.guesses],
    }
    return {
        "name": records.name,
        "unit": records.unit,
        "first_year": int(records.years[0]),
        "catch": _listed(records.catch),
        "indices": {name: _listed(values) for name, values in records.indices.items()},
        **{key: value for key, value in optional.items() if value},
    }


def compact(document: object) -> str:
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False)


def records_text(records: Records) -> str:
    return compact(records_document(records))


def records_from_text(text: str) -> Records:
    return checked_records(parsed(RecordsSchema, json_value(text, "records"), "records"))


def checked_records(saved: RecordsSchema) -> Records:
    def series(values: _Series | list[float], fewest: int, *, zeros: bool = False) -> Array:
        found = np.array(values, float)
        seen = found[~np.isnan(found)]
        is_sound = ((seen >= 0 if zeros else seen > 0) & (seen < np.inf)).all()
        if not (is_sound and len(found) == len(saved.catch) and len(seen) >= fewest):
            message = Message(
                "The saved records are damaged: each year needs a catch of 0 or more, and each index a place for every "
                "year, with five or more values above 0. Give the original table again."
            )
            raise InputError(message)
        return found

    effort = None
    if own := saved.effort:
        rate = None if own.rate is None else series(own.rate, FEWEST_VALUES)
        effort = Effort(own.name, tidy_label(own.unit), series(own.values, 0, zeros=True), rate, own.is_whole)
    years = saved.first_year + np.arange(len(saved.catch), dtype=float)
    return Records(
        years,
        series(saved.catch, len(years), zeros=True),
        {name: series(own, 1 if name in saved.surveys else FEWEST_VALUES) for name, own in saved.indices.items()},
        name=tidy_label(saved.name),
        unit=tidy_label(saved.unit),
        effort=effort,
        surveys=tuple(name for name in saved.indices if name in saved.surveys),
        survey_like={name: series(own, 1) for name, own in saved.survey_like.items()},
        filled=tuple(int(year) for year in years if year in saved.filled),
        guesses=tuple(
            Guess(one.role, tuple(one.headers), tuple(one.keys), Message("{text}", text=one.reason))
            for one in saved.guesses
        ),
    )


def tidy_label(text: str) -> str:
    """A name or a unit on one line, and short enough for a title."""
    return checked_name(" ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:80])
