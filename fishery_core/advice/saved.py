"""An assessment as a file or a link holds it. The question is all that is kept, since a result repeats exactly."""

import json
import math
from dataclasses import asdict
from typing import Any, cast

import numpy as np
from pydantic import Field

from fishery_core.assessment.priors import UNKNOWN, Answers
from fishery_core.assessment.question import Question
from fishery_core.errors import InputError, Message
from fishery_core.production.curve import Shape
from fishery_core.scenario.files import MAX_SCENARIO_BYTES, decoded, json_value
from fishery_core.scenario.scenario import FORMAT
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from fishery_core.scenario.validation import Strict, checked_name, parsed
from fishery_core.tables.records import FEWEST_VALUES, Records

_KEY = "assessment"


class _Records(Strict):
    name: str = ""
    unit: str = ""
    first_year: int = Field(ge=-9999, le=9999)
    catch: list[float] = Field(min_length=1)
    indices: dict[str, list[float | None]] = Field(default_factory=dict)


class _Question(Strict):
    records: _Records
    resilience: str = UNKNOWN
    start: str = UNKNOWN
    end: str = UNKNOWN
    shape: str = "schaefer"
    seed: int = DEFAULT_SEED


class _File(Strict):
    format: int = Field(ge=FORMAT, le=FORMAT)
    assessment: _Question


def _listed(values: Any) -> list[float | None]:
    return [
        None if math.isnan(value) else int(value) if value % 1 == 0 and value < 1e15 else value
        for value in values.tolist()
    ]


def _records_document(records: Records) -> dict[str, Any]:
    return {
        "name": records.name,
        "unit": records.unit,
        "first_year": int(records.years[0]),
        "catch": _listed(records.catch),
        "indices": {name: _listed(values) for name, values in records.indices.items()},
    }


def records_text(records: Records) -> str:
    return json.dumps(_records_document(records), separators=(",", ":"), ensure_ascii=False)


def records_from_text(text: str) -> Records:
    return _checked(parsed(_Records, json_value(text, "records"), "records"))


def _checked(saved: _Records) -> Records:
    catch, indices = np.array(saved.catch), {name: np.array(values, float) for name, values in saved.indices.items()}
    is_sound = np.isfinite(catch).all() and (catch >= 0).all()
    for values in indices.values():
        seen = values[~np.isnan(values)]
        is_sound &= len(values) == len(catch) and len(seen) >= FEWEST_VALUES and ((seen > 0) & (seen < np.inf)).all()
    if not is_sound:
        message = Message(
            "The saved records are damaged: each year needs a catch of 0 or more, and each index a place for every "
            "year, with five or more values above 0. Give the original table again."
        )
        raise InputError(message)
    years = saved.first_year + np.arange(len(catch), dtype=float)
    return Records(years, catch, indices, name=tidy_label(saved.name), unit=tidy_label(saved.unit))


def tidy_label(text: str) -> str:
    """A name or a unit on one line, and short enough for a title."""
    return checked_name(" ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:80])


def question_text(question: Question) -> str:
    own = {**asdict(question.answers), "shape": question.shape, "seed": question.seed}
    document = {"format": FORMAT, _KEY: own | {"records": _records_document(question.records)}}
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def saved_question(data: bytes) -> Question | None:
    """None if this is some other kind of file."""
    try:
        text = decoded(data) if len(data) <= MAX_SCENARIO_BYTES else ""
    except InputError:
        return None
    if not (text.lstrip().startswith("{") and '"first_year"' in text and '"records"' in text):
        return None
    saved = parsed(_File, json_value(text, _KEY)).assessment
    answers = Answers(saved.resilience, saved.start, saved.end)
    return Question(_checked(saved.records), answers, cast(Shape, saved.shape), saved.seed)
