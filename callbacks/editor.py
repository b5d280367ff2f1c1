"""The commands of the equation editor. A draft is the editor's rows, as they were typed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from pydantic import Field

from callbacks.address import Address
from callbacks.files import file_name
from callbacks.replies import download
from fishery_core.equations.formula import Name, names_in, walk
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.tokens import RateError
from fishery_core.errors import InputError, Message
from fishery_core.export.forms import FORMS, left_out
from fishery_core.scenario.files import json_value
from fishery_core.scenario.links import INITIAL, model_query, number_text, parameter_key
from fishery_core.scenario.own_description import UnknownNameError, check_name, fleet_names, plain_form
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.scenario import scenario_from
from fishery_core.scenario.validation import Strict, parsed, typed_number
from fishery_core.scenario.written_out import description_of
from layouts.features.editor.typeset import Maths, rate_equation
from layouts.kit import ids
from layouts.language.wording import say, told

_MOST_OFFERS = 8
Faults = dict[str, dict[str, Any]]  # by the place of a box in the draft, such as stocks.0.rate


class _Row(Strict):
    name: str = Field(max_length=1000)
    number: str  # a stock's start, or a parameter's value
    rate: str = ""
    more: dict[str, Any] = Field(default_factory=dict)


class _Draft(Strict):
    more: dict[str, Any] = Field(default_factory=dict)
    stocks: list[_Row] = Field(max_length=20)
    parameters: list[_Row] = Field(max_length=100)

    @property
    def fleet_names(self) -> list[str]:
        return [name for row in self.stocks if row.more.get("fished") for name in fleet_names(row.name)]


def read_draft(address: Address) -> dict[str, Any]:
    """Typesets each rate and marks every mistake, without compiling anything."""
    draft, faults = _draft_of(address), Faults()
    known = [row.name for row in (*draft.stocks, *draft.parameters) if row.name] + draft.fleet_names
    _description(draft, faults)
    typeset, used = list[Maths | None](), set(draft.fleet_names)
    for i, row in enumerate(draft.stocks):
        try:
            rate = formula_of(row.rate)
        except RateError as error:
            faults[f"stocks.{i}.rate"] = {"text": told(error.message), "places": [error.place]}
            typeset.append(None)
            used.update(known)
            continue
        typeset.append(rate_equation(row.name, rate))
        used.update(map(plain_form, names_in(rate)))
        plain = set(map(plain_form, known))
        if new := [part for part in walk(rate) if isinstance(part, Name) and plain_form(part.name) not in plain]:
            faults[f"stocks.{i}.rate"] = _offer(new, known)
    unused = [row.name for row in draft.parameters if row.name and not {row.name, plain_form(row.name)} & used]
    return {"typeset": typeset, "faults": faults, "unused": unused}


def _offer(new: list[Name], known: list[str]) -> dict[str, Any]:
    first = list({part.name: part for part in new}.values())[:_MOST_OFFERS]
    guesses = {part.name: UnknownNameError(part, known).guess for part in first}
    hints = [
        say("For {name}, did you mean {guess}?", name=name, guess=guess) for name, guess in guesses.items() if guess
    ]
    hints += [told(UnknownNameError(part, ()).message) for part in first if part.name == "t"]
    text = " ".join([say("Not known yet: {names}.", names=", ".join(guesses)), *hints])
    return {"text": text, "places": [part.place for part in new], "offers": list(guesses)}


def build_draft(address: Address) -> dict[str, Any]:
    """The keys that put the draft in force. Its values replace the sliders', and others stay if they fit."""
    draft, faults = _draft_of(address), Faults()
    description = _description(draft, faults)
    if faults:
        return {"faults": faults}
    try:
        model = scenario_from({"format": 1, "model": description}).model
    except InputError as error:
        return {
            "faults": {
                _box_of(draft, error.field or ""): {"text": told(error.message).replace("model.parameters.", "")}
            }
        }
    dropped = [INITIAL + row.name for row in draft.stocks] + [parameter_key(row.name) for row in draft.parameters]
    kept = replace(address, model=model, query={k: text for k, text in address.query.items() if k not in dropped})
    dropped += [fault.field for fault in kept.faults() if fault.field]
    try:
        kept.nested(ids.PIN)
    except InputError:
        dropped.append(ids.PIN)
    return {"set": dict.fromkeys([*dropped, ids.LESSON]) | model_query(model)}


def _draft_of(address: Address) -> _Draft:
    return parsed(_Draft, json_value(address.query.get(ids.DRAFT, ""), ids.DRAFT))


def _description(draft: _Draft, faults: Faults) -> dict[str, Any]:
    """Adds to `faults` each name and number that cannot be read. A row that is still blank is passed over."""
    description: dict[str, Any] = draft.more | {"stocks": {}, "parameters": {}}
    seen: list[str] = []
    for kind, rows, key in (("stocks", draft.stocks, "start"), ("parameters", draft.parameters, "value")):
        for i, row in enumerate(rows):
            if not (row.name or row.rate):
                continue
            with _noting(faults, f"{kind}.{i}.name"):
                check_name(row.name, kind, seen)
            seen.append(row.name)
            with _noting(faults, f"{kind}.{i}.number"):
                number = typed_number(say("The start") if key == "start" else row.name, row.number)
                description[kind][row.name] = row.more | {key: number} | ({"rate": row.rate} if key == "start" else {})
    return description


@contextmanager
def _noting(faults: Faults, box: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults[box] = {"text": told(error.message)}


def _box_of(draft: _Draft, field: str) -> str:
    for kind, rows in (("stocks", draft.stocks), ("parameters", draft.parameters)):
        for i, row in enumerate(rows):
            if f"{field}.".startswith(f"model.{kind}.{row.name}."):
                return f"{kind}.{i}." + ("rate" if field.endswith(".rate") else "number")
    return "model"


def edit_equations(address: Address) -> dict[str, Any]:
    scenario = address.scenario
    description = description_of(scenario) | {"title": say("{title}, edited", title=say(scenario.model.title))}
    try:
        model = model_from(description)
    except InputError as error:
        raise InputError(Message("These equations cannot be edited. {reason}", reason=error.message)) from None
    horizon = {"horizon": number_text(scenario.horizon)} if scenario.horizon != model.horizon else {}
    keys = {**model_query(model), **horizon, ids.EDIT: "1", ids.VIEW: None, ids.PIN: None, ids.LESSON: None}
    return {"go": {"model": ids.OWN, "fresh": True, "set": keys}}


def give_export(name: str, address: Address) -> dict[str, Any]:
    scenario, form = address.scenario, FORMS[name]
    title = scenario.name or (scenario.model.title if scenario.model.typed else "")
    file = download(file_name(title, scenario.model.name, form.ending), form.write(scenario).encode())
    return file | {"note": " ".join(map(told, left_out(scenario)))}
