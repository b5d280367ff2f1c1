"""The commands of the equation editor. A draft is the editor's rows, as they were typed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from callbacks.address import Address
from callbacks.files import file_name
from callbacks.replies import download
from fishery_core.errors import InputError, Message
from fishery_core.export.forms import FORMS, left_out
from fishery_core.scenario.files import json_value
from fishery_core.scenario.links import INITIAL, model_query, parameter_key, scenario_from_query
from fishery_core.scenario.own_description import check_name, plain_form
from fishery_core.scenario.own_draft import Draft, respelt
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.own_renaming import Names, renamed_query
from fishery_core.scenario.scenario import scenario_from
from fishery_core.scenario.validation import parsed, typed_number
from fishery_core.scenario.written_out import description_of, query_as_typed, usual_names
from layouts.features.editor.marks import marks_of
from layouts.features.editor.view import NAMED_KEYS, WITHOUT_DRAWS
from layouts.kit import ids
from layouts.language.wording import say, told

Faults = dict[str, dict[str, Any]]  # by the place of a box in the draft, such as stocks.0.rate
_MEASURES = ("changes", "rules", "compare", ids.PIN)


def read_draft(address: Address) -> dict[str, Any]:
    """Typesets each rate and marks every mistake, without compiling anything. After a rename it is `respelt`."""
    typed, faults = _draft_of(address), Faults()
    draft = respelt(typed)
    _description(draft, faults)
    marks = {f"stocks.{i}.rate": marks_of(draft, i) for i in range(len(draft.stocks))}
    used = draft.used | set(map(plain_form, draft.fleet_names))
    is_read = not faults and all(one.typeset and not one.fault for one in marks.values())
    return {
        "typeset": [one.typeset for one in marks.values()],
        "faults": faults | {box: one.fault for box, one in marks.items() if one.fault},
        "cautions": {box: one.caution for box, one in marks.items() if one.caution},
        "unused": [row.name for row in draft.parameters if is_read and row.name and plain_form(row.name) not in used],
        **({"respelt": draft.model_dump()} if draft != typed else {}),
    }


def build_draft(address: Address) -> dict[str, Any]:
    """The keys that put the draft in force. Its values replace the sliders', and others stay if they fit.

    `drops` says that a measure or a kept policy did not fit.
    """
    draft, faults = respelt(_draft_of(address)), Faults()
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
    query = _renamed(address, draft.renamings)
    dropped = [INITIAL + row.name for row in draft.stocks] + [parameter_key(row.name) for row in draft.parameters]
    kept = replace(address, model=model, query={key: text for key, text in query.items() if key not in dropped})
    dropped += [fault.field for fault in kept.faults() if fault.field]
    try:
        kept.nested(ids.PIN)
    except InputError:
        dropped.append(ids.PIN)
    moved = {key: query.get(key) for key in {**address.query, **query} if query.get(key) != address.query.get(key)}
    return {
        "set": moved | dict.fromkeys([*dropped, ids.LESSON]) | model_query(model),
        "drops": any(key in dropped for key in _MEASURES),
    }


def _renamed(address: Address, names: Names) -> dict[str, str]:
    query = renamed_query(address.query, names, NAMED_KEYS)
    if names and ids.PIN in query:
        query[ids.PIN] = "?" + urlencode(renamed_query(dict(parse_qsl(query[ids.PIN].removeprefix("?"))), names))
    return query


def _draft_of(address: Address) -> Draft:
    return parsed(Draft, json_value(address.query.get(ids.DRAFT, ""), ids.DRAFT))


def _description(draft: Draft, faults: Faults) -> dict[str, Any]:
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


def _box_of(draft: Draft, field: str) -> str:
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
        query = query_as_typed(scenario, model)
        scenario_from_query(model, query)
    except InputError as error:
        raise InputError(Message("These equations cannot be edited. {reason}", reason=error.message)) from None
    caps = {key: text for key, text in address.query.items() if key.startswith(ids.TYPED_CAP)}
    pinned = address.nested(ids.PIN)
    keys = {
        **model_query(model),
        **query,
        **renamed_query(caps, usual_names(scenario.model), NAMED_KEYS),
        ids.PIN: "?" + urlencode(query_as_typed(pinned, model)) if pinned else None,
        ids.EDIT: WITHOUT_DRAWS if scenario.assessed else "1",
        ids.VIEW: None,
        ids.LESSON: None,
    }
    return {"go": {"model": ids.OWN, "fresh": True, "clear": [ids.TYPED_CAP], "set": keys}}


def give_export(name: str, address: Address) -> dict[str, Any]:
    scenario, form = address.scenario, FORMS[name]
    title = scenario.name or (scenario.model.title if scenario.model.typed else "")
    file = download(file_name(title, scenario.model.name, form.ending), form.write(scenario).encode())
    return file | {"note": " ".join(map(told, left_out(scenario)))}
