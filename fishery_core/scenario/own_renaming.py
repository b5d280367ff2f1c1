"""New names for stocks and parameters, carried through the rates and through all that a link holds."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from fishery_core.equations.pasted import left_side
from fishery_core.equations.tokens import is_name, tokens_of
from fishery_core.errors import InputError
from fishery_core.scenario.files import json_value
from fishery_core.scenario.links import BASELINE, DOUBT, INITIAL, LIMITS, YEARLY, parameter_key
from fishery_core.scenario.own_description import fleet_names, plain_form

Names = Mapping[str, str]  # from the old to the new
_FAMILIES = (INITIAL, LIMITS, BASELINE, DOUBT, YEARLY)


def fleets_renamed(stocks: Names) -> dict[str, str]:
    return {a: b for old, new in stocks.items() for a, b in zip(fleet_names(old), fleet_names(new), strict=True)}


def renamed_rate(text: str, names: Names, known: Collection[str]) -> str:
    """All else stays as it was typed, mistakes too. `known` has the old names."""
    by_plain_form = {plain_form(name): name for name in known}
    pieces, done = list[str](), 0
    for token in tokens_of(text, known=known, lenient=True):
        old = token.text if token.text in known else by_plain_form.get(plain_form(token.text), "")
        first, last = token.place
        if token.kind != "name" or old not in names or first < done:
            continue
        if token.raised:
            new = f"^({renamed_rate(plain_form(text[first:last]), names, known)})"
        else:  # without a space, the new name could run into its neighbour
            new = " " * text[:first][-1:].isalnum() + names[old] + " " * is_name("_" + text[last : last + 1].ljust(1))
        pieces, done = [*pieces, text[done:first], new], last
    text = "".join(pieces) + text[done:]
    if (left := left_side(text, known)) and left[0] in names:
        return text[: left[1][0]] + names[left[0]] + text[left[1][1] :]
    return text


def renamed_query(query: Mapping[str, str], names: Names, families: Collection[str] = ()) -> dict[str, str]:
    """`families` are further beginnings of keys that end in a name."""
    keys = {parameter_key(old): parameter_key(new) for old, new in names.items()}
    keys |= {start + old: start + new for start in (*_FAMILIES, *families) for old, new in names.items()}
    kept = {key: text for key, text in query.items() if key not in keys}
    for key in ("changes", "rules", "compare"):
        if key in kept and names:
            kept[key] = _renamed_json(key, kept[key], names)
    return kept | {keys[key]: text for key, text in query.items() if key in keys}


def _renamed_json(key: str, text: str, names: Names) -> str:
    def renamed(value: Any, within: str) -> Any:
        if isinstance(value, list):
            return [renamed(one, "") for one in value]
        if not isinstance(value, dict):
            return value
        if within in ("parameters", "rules"):
            return {names.get(name, name): one for name, one in value.items()}
        return {name: renamed(one, name) for name, one in value.items()}

    try:
        return json.dumps(renamed(json_value(text, key), key), separators=(",", ":"))
    except (InputError, RecursionError):
        return text  # the gate tells what is wrong with it
