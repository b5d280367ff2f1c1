"""Collects every text that the page can show into the catalogue: `python -m scripts.messages`."""

import ast
import dataclasses
import json
from collections.abc import Iterator
from pathlib import Path

from fishery_core import MODELS
from layouts.features.lessons.lesson import lessons
from layouts.language.wording import LOCALE

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = LOCALE / "messages.pot"
_SPEAKERS = ("say", "sentence", "Message")
_SHOWN_FIELDS = ("title", "family", "story", "assumptions", "source", "label", "unit", "help")


def _in_source() -> Iterator[str]:
    for folder in ("layouts", "callbacks", "fishery_core"):
        for file in sorted((ROOT / folder).rglob("*.py")):
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _SPEAKERS:
                    yield from (first.value for first in node.args[:1] if isinstance(first, ast.Constant))


def _declared(thing: object) -> Iterator[str]:
    for name in _SHOWN_FIELDS:
        value = getattr(thing, name, ())
        yield from [value] if isinstance(value, str) else value
    for field in dataclasses.fields(thing):
        parts = getattr(thing, field.name)
        for part in parts if isinstance(parts, tuple) else ():
            yield from _declared(part) if dataclasses.is_dataclass(part) else ()


def texts() -> set[str]:
    found = {*_in_source(), *(text for model in MODELS.values() for text in _declared(model))}
    for lesson in lessons().values():
        found |= {lesson.title, lesson.moral, *(t for s in lesson.steps for t in (s.predict, s.why, *s.choices))}
    return found - {""}


def catalogue() -> str:
    entries = (f'msgid {json.dumps(text, ensure_ascii=False)}\nmsgstr ""\n' for text in sorted(texts()))
    return "\n".join(['msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n', *entries])


if __name__ == "__main__":
    CATALOGUE.write_text(catalogue(), encoding="utf-8")
