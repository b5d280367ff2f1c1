"""The saved file: the dossier of one stock, or of each stock in a file."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated, Any

from pydantic import Field

from fishery_core.advice.dossier import Dossier
from fishery_core.advice.saved_records import RecordsSchema, checked_records, compact, records_document, tidy_label
from fishery_core.assessment.priors import UNKNOWN, Answers, Curve, Method
from fishery_core.assessment.question import Question
from fishery_core.errors import InputError, Message
from fishery_core.scenario.files import MAX_SCENARIO_BYTES, decoded, json_value
from fishery_core.scenario.scenario import FORMAT
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from fishery_core.scenario.validation import Strict, parsed
from fishery_core.tables.corrections import Cells, Corrections
from fishery_core.tables.layout.names import Role
from fishery_core.tables.layout.table import quoted
from fishery_core.tables.meaning.choices import matching

MAX_SAVED_BYTES = 4 * MAX_SCENARIO_BYTES
_ONE, _SEVERAL = "assessment", "assessments"
_Cells = dict[str, dict[Annotated[str, Field(pattern=r"^-?[0-9]{1,4}$")], Annotated[str, Field(max_length=60)]]]


class _CorrectionsSchema(Strict):
    cells: _Cells = Field(default_factory=dict)
    roles: dict[str, Role] = Field(default_factory=dict)


class _QuestionSchema(Strict):
    records: RecordsSchema
    resilience: str = UNKNOWN
    start: str = UNKNOWN
    end: str = UNKNOWN
    shape: Curve | None = None
    method: Method | None = None
    seed: int = DEFAULT_SEED
    vouched: list[str] = Field(default_factory=list)


class _DossierSchema(_QuestionSchema):
    corrections: _CorrectionsSchema = Field(default_factory=_CorrectionsSchema)
    earlier: _QuestionSchema | None = None
    effort_unit: str = ""
    plan: dict[str, str] = Field(default_factory=dict)


class _FileSchema(Strict):
    format: int = Field(ge=FORMAT, le=FORMAT)
    assessment: _DossierSchema | None = None
    assessments: dict[str, _DossierSchema] = Field(default_factory=dict)


def _question_document(question: Question) -> dict[str, Any]:
    settings = {**asdict(question.answers), "shape": question.curve, "seed": question.seed}
    settings |= {"method": question.method} if question.method else {}
    vouched = {"vouched": list(question.vouched)} if question.vouched else {}
    return settings | vouched | {"records": records_document(question.records)}


def _question_of(saved: _QuestionSchema) -> Question:
    answers = Answers(saved.resilience, saved.start, saved.end)
    shape = None if saved.shape == "uncertain" else saved.shape
    return Question(checked_records(saved.records), answers, shape, saved.seed, tuple(saved.vouched), saved.method)


def question_text(question: Question) -> str:
    return compact(_question_document(question))


def question_from_text(text: str) -> Question:
    return _question_of(parsed(_QuestionSchema, json_value(text, "earlier"), "earlier"))


def _cells_of(saved: _Cells) -> Cells:
    return {key: {int(year): text for year, text in own.items()} for key, own in saved.items()}


def cells_from_text(text: str) -> Cells:
    return _cells_of(parsed(_CorrectionsSchema, {"cells": json_value(text, "cells")}).cells)


def _dossier_document(dossier: Dossier) -> dict[str, Any]:
    optional = {
        "corrections": {key: dict(own) for key, own in vars(dossier.corrections).items() if own},
        "earlier": dossier.earlier and _question_document(dossier.earlier),
        "effort_unit": dossier.effort_unit,
        "plan": dict(dossier.plan),
    }
    return _question_document(dossier.as_read) | {key: value for key, value in optional.items() if value}


def _dossier_of(saved: _DossierSchema) -> Dossier:
    corrections = Corrections(_cells_of(saved.corrections.cells), saved.corrections.roles)
    earlier = _question_of(saved.earlier) if saved.earlier else None
    return Dossier(_question_of(saved), corrections, earlier, tidy_label(saved.effort_unit), saved.plan)


def saved_text(dossiers: Mapping[str, Dossier]) -> str:
    """By the stocks' names in their file. A lone stock's is empty."""
    documents = {name: _dossier_document(one) for name, one in dossiers.items()}
    if "" in documents:
        return json.dumps({"format": FORMAT, _ONE: documents[""]}, indent=1, ensure_ascii=False) + "\n"
    return compact({"format": FORMAT, _SEVERAL: documents}) + "\n"


def saved_dossiers(data: bytes) -> dict[str, Dossier] | None:
    """None if this is some other kind of file."""
    try:
        text = decoded(data) if len(data) <= MAX_SAVED_BYTES else ""
    except InputError:
        return None
    if not (text.lstrip().startswith("{") and re.search(r'"(?:assessments?"\s*:\s*\{|records"\s*:\s*\{)', text)):
        return None
    saved = parsed(_FileSchema, json_value(text, _ONE))
    if not (found := {"": saved.assessment} if saved.assessment else saved.assessments):
        raise InputError(Message("The saved file holds no stock. Give the original table again."))
    return {name: _dossier_of(one) for name, one in found.items()}


def only_dossier(dossiers: Mapping[str, Dossier], stock: str | None = None) -> Dossier:
    if stock and "" not in dossiers:
        return dossiers[matching(stock, list(dossiers), "stock")]
    if len(dossiers) > 1:
        message = Message(
            "The saved file holds {count} stocks: {names}. Choose one (--stock NAME).",
            count=len(dossiers),
            names=quoted(list(dossiers)),
        )
        raise InputError(message)
    return next(iter(dossiers.values()))
