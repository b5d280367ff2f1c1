"""Scenarios as the query of a link: `c1=0.14&initial.X=15`. Only changed values appear."""

from collections.abc import Mapping
from typing import Any

from fishery_core.errors import unknown_name
from fishery_core.model import Model, Preset
from fishery_core.scenario import FORMAT, Scenario, scenario_from
from fishery_core.validation import typed_number

INITIAL = "initial."


def scenario_from_query(model: Model, query: Mapping[str, str]) -> Scenario:
    document: dict[str, Any] = {"format": FORMAT, "model": model.name, "parameters": {}, "initial": {}}
    for key, text in query.items():
        if key == "name":
            document[key] = text
        elif key == "horizon":
            document[key] = typed_number(key, text)
        elif key.startswith(INITIAL):
            document["initial"][key.removeprefix(INITIAL)] = typed_number(key, text)
        elif key in model.defaults or key in model.starts:
            document["parameters"][key] = typed_number(key, text)
        else:
            raise unknown_name(key, "link", [*default_values(model), "name"], key)
    return scenario_from(document)


def query_of(scenario: Scenario) -> dict[str, str]:
    defaults = default_values(scenario.model)
    values = _by_key(scenario.parameters, scenario.initial, scenario.horizon)
    query = {key: number_text(value) for key, value in values.items() if value != defaults[key]}
    return query | ({"name": scenario.name} if scenario.name else {})


def preset_query(model: Model, preset: Preset) -> dict[str, str]:
    parameters, initial = {**model.defaults, **preset.parameters}, {**model.starts, **preset.initial}
    return query_of(Scenario(model, parameters, initial, preset.horizon or model.horizon))


def default_values(model: Model) -> dict[str, float]:
    """The value that each numeric key has when a link leaves it out."""
    return _by_key(model.defaults, model.starts, model.horizon)


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def _by_key(parameters: Mapping[str, float], initial: Mapping[str, float], horizon: float) -> dict[str, float]:
    return {**parameters, **{INITIAL + name: value for name, value in initial.items()}, "horizon": horizon}
