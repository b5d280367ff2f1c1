"""Scenario files: JSON as editors really save it."""

import codecs
import json
from pathlib import Path

from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.scenario import Scenario, scenario_from

MAX_SCENARIO_BYTES = 1_000_000


def read_file(path: str | Path, limit: int) -> bytes:
    """At most one byte more than `limit`, so that a huge file is refused without being read."""
    try:
        with open(path, "rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        message = Message("{path} cannot be read: {reason}. Check the name.", path=path, reason=error.strerror)
        raise InputError(message) from None


def load_scenario(path: str | Path) -> Scenario:
    return scenario_from_bytes(read_file(path, MAX_SCENARIO_BYTES))


def scenario_from_bytes(data: bytes) -> Scenario:
    if len(data) > MAX_SCENARIO_BYTES:
        message = Message("The scenario file is larger than the limit of 1 MB. Check that it is the right file.")
        raise InputError(message)
    text = decoded(data)
    if not text.lstrip().startswith(("{", "[")):
        raise InputError(
            Message(
                "This is not a scenario file, which is JSON and has a brace on line 1. Check that it is the right file."
            )
        )
    return scenario_from(json_value(text, "scenario"))


def scenario_text(scenario: Scenario) -> str:
    return json.dumps(scenario.document(), indent=2, ensure_ascii=False) + "\n"


def json_value(text: str, field: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        message = Message(
            "{field} is not valid JSON at line {line}, column {column}: {reason}. "
            "Look there for a missing or extra comma, quote or bracket.",
            field=field,
            line=error.lineno,
            column=error.colno,
            reason=error.msg.removesuffix(" at").removesuffix(" starting"),
        )
    except RecursionError:
        message = Message("{field} is nested far too deeply. Check that it is the right file.", field=field)
    raise InputError(message, field)


def _whole_number(digits: str) -> int | float:
    return int(digits) if len(digits) < 20 else float(digits)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(Message("{name} is given twice. Remove one of them.", name=shown(key)), key)
        found[key] = value
    return found


def decoded(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        text = codecs.decode(data, encoding)
    except UnicodeDecodeError as error:
        message = Message(
            "The file is not UTF-8 or UTF-16 text at line {line}. Save it again as UTF-8.",
            line=data[: error.start].count(b"\n") + 1,
        )
        raise InputError(message) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
