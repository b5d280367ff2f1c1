"""Scenarios as the query of a link: `c1=0.14&initial.X=15`. Only changed values appear.

Numbers have keys of their own, such as `limits.X` and `uncertainty.yearly.r1`. The lists and rules
of a scenario are JSON, under the keys that a file gives them. So is a typed model, under `model`.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any
from urllib.parse import urlencode

from fishery_core.equations.model import Model, Preset
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.scenario.files import json_value
from fishery_core.scenario.scenario import FORMAT, Scenario, checked_discount, default_scenario, scenario_from
from fishery_core.scenario.uncertainty import usual_uncertainty
from fishery_core.scenario.validation import typed_number

INITIAL, LIMITS, BASELINE = "initial.", "limits.", "baseline."
DOUBT, YEARLY = "uncertainty.parameters.", "uncertainty.yearly."
ASSESSMENT, RUNS, SEED = "uncertainty.assessment", "uncertainty.runs", "uncertainty.seed"
DISCOUNT = "economics.discount"  # a typed model may have a parameter called discount
USUAL_SITE = "http://127.0.0.1:8050"
_LONGEST_QUERY = 7000
_AS_JSON = ("changes", "rules", "compare", "assessed")
MODEL, PARAMETERS = "model", "parameters."
# Keys that mean something else in a link, or to every object in JavaScript.
_TAKEN = {MODEL, "name", "horizon", "view", *_AS_JSON, "constructor", "toString", "valueOf", "__proto__"}


def parameter_key(name: str) -> str:
    return PARAMETERS + name if name in _TAKEN or name.startswith(("utm_", "mc_")) else name


def model_query(model: Model) -> dict[str, str]:
    """What a link needs, besides its path, to name the model."""
    return {MODEL: model.typed} if model.typed else {}


def scenario_from_query(model: Model, query: Mapping[str, str]) -> Scenario:
    document: dict[str, Any] = {"format": FORMAT, "model": model}
    document |= {key: {} for key in ("parameters", "initial", "limits", "baseline")}
    if any(key.startswith("uncertainty.") for key in query):
        document["uncertainty"] = asdict(usual_uncertainty(model))
    for key, text in query.items():
        family = next((start for start in (INITIAL, LIMITS, BASELINE, DOUBT, YEARLY) if key.startswith(start)), None)
        name = key.removeprefix(PARAMETERS)
        if key == "name":
            document[key] = text
        elif key == DISCOUNT:
            document["discount"] = checked_discount(typed_number(key, text, share=True), key)
        elif key in _AS_JSON:
            document[key] = json_value(text, key)
        elif key != "horizon" and (name in model.defaults or key in model.starts):
            share = name in model.defaults and model.parameter(name).domain.is_share
            document["parameters"][name] = typed_number(key, text, share=share)
        elif family or key in ("horizon", ASSESSMENT, RUNS, SEED):
            *path, last = key.split(".", family.count(".") if family else 1)
            place = document
            for part in path:
                place = place[part]
            whole, share = (
                key == SEED and text.isdecimal() and len(text) < 30,
                key.startswith((DOUBT, YEARLY, ASSESSMENT)),
            )
            place[last] = int(text) if whole else typed_number(key, text, share=share)
        else:
            known = [*model.defaults, *(INITIAL + s for s in model.starts), "horizon", DISCOUNT]
            raise unknown_name(key, "link", known, key)
    return scenario_from(document)


def query_of(scenario: Scenario) -> dict[str, str]:
    numbers, defaults = numbers_of(scenario), numbers_of(default_scenario(scenario.model))
    numbers |= {key: 0.0 for key in defaults if key not in numbers}  # a usual spread that is switched off
    query = {key: number_text(value) for key, value in numbers.items() if value != defaults.get(key)}
    query |= {BASELINE + name: number_text(effort) for name, effort in scenario.baseline.items()}
    if scenario.changes or scenario.rules or scenario.compare or scenario.assessed:
        document = scenario.document()
        query |= {key: json.dumps(document[key], separators=(",", ":")) for key in _AS_JSON if document.get(key)}
    return query | ({"name": scenario.name} if scenario.name else {})


def checked_site(site: str) -> str:
    if not re.fullmatch(r"https?://[^\s<>\"]{1,500}", site):
        raise InputError(
            Message(
                "The site is {value}, but it must be a web address, such as {usual}.",
                value=shown(site),
                usual=USUAL_SITE,
            )
        )
    return site.rstrip("/")


def link_to(scenario: Scenario, site: str) -> str:
    """A query too long for a server's request line goes after the #, where the page reads it too."""
    query = urlencode(model_query(scenario.model) | query_of(scenario), safe=",:")
    return f"{checked_site(site)}/{scenario.model.name}" + (
        query and ("#?" if len(query) > _LONGEST_QUERY else "?") + query
    )


def changes_between(before: Scenario, after: Scenario) -> dict[str, str | None]:
    """The keys of a link that differ, with None for one that is no longer needed."""
    old, new = query_of(before), query_of(after)
    return {key: new.get(key) for key in {**old, **new} if old.get(key) != new.get(key)}


def preset_query(model: Model, preset: Preset) -> dict[str, str]:
    document = {"parameters": dict(preset.parameters), "initial": dict(preset.initial), "horizon": preset.horizon}
    return query_of(scenario_from({"format": FORMAT, "model": model, **document}))


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(value if isinstance(value, int) else float(value)).removesuffix(".0")


def numbers_of(scenario: Scenario) -> dict[str, float]:
    """Every number of the scenario, by its key in a link."""
    doubt = scenario.uncertainty
    families = {INITIAL: scenario.initial, LIMITS: scenario.limits, DOUBT: doubt.parameters, YEARLY: doubt.yearly}
    return {
        **{parameter_key(name): value for name, value in scenario.parameters.items()},
        **{start + name: value for start, values in families.items() for name, value in values.items()},
        "horizon": scenario.horizon,
        DISCOUNT: scenario.discount,
        ASSESSMENT: doubt.assessment,
        RUNS: doubt.runs,
        SEED: doubt.seed,
    }
