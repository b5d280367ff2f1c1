"""What a plan is, and how it is written: `effort=60%,over=3,closed=2,obeyed=80%`, `catch=2500` or `advice,every=2`."""

import math
import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fishery_core.advice.effort import EffortAdvice
from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.scenario.scenario import USUAL_DISCOUNT
from fishery_core.scenario.validation import typed_number

YEARS, MONTHS = 20, 12
CARRY_ON, FOLLOW = "carry-on", "advice"
_MOST_EFFORT = 100  # times today's
_Kind = Literal["effort", "catch", "advice"]
_WORDS: dict[_Kind, tuple[str, ...]] = {
    "effort": ("effort", "over", "closed", "obeyed"),
    "catch": ("catch", "obeyed"),
    "advice": (FOLLOW, "every", "obeyed"),
}


@dataclass(frozen=True)
class Plan:
    """`share` is of today's effort. It is reached `over` so many years, with `closed` months from the first."""

    name: str = field(compare=False)
    kind: _Kind = "effort"
    share: float = 1.0
    over: int = 1
    closed: float = 0.0
    obeyed: float = 1.0
    catch: float = 0.0
    every: int = 1

    @property
    def licensed(self) -> Array:
        """As a share of today's effort, in each year."""
        return 1 + (self.share - 1) * np.minimum(np.arange(1, YEARS + 1) / self.over, 1.0)

    @property
    def fishing(self) -> Array:
        """What takes place of it, in a full year's units."""
        return self.as_obeyed(self.licensed * (1 - self.closed / MONTHS), 1.0)

    def as_obeyed(self, allowed: Array | float, unchecked: Array | float) -> Array:
        """A cut takes place only in part. A rise does in full."""
        return np.asarray(allowed + (1 - self.obeyed) * np.maximum(unchecked - allowed, 0.0))


@dataclass(frozen=True)
class Prices:
    """Hers or absent. `cost` is that of a year of one unit of effort, and `crew` the people in one."""

    price: float | None = None
    cost: float | None = None
    crew: float | None = None
    discount: float = USUAL_DISCOUNT

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                _within(name, value, 0, 1 if name == "discount" else 1e15)
        if (self.price is None) != (self.cost is None):
            missing = "cost" if self.cost is None else "price"
            raise InputError(Message("Income needs both a price and a cost. Give the other too; it may be 0."), missing)


def _within(name: str, value: float, low: float, high: float, *, whole: bool = False) -> float:
    if math.isfinite(value) and low <= value <= high and not (whole and value % 1):
        return value
    gaps = {"name": name, "value": shown(float(value)), "low": low, "high": high}
    if whole:
        raise InputError(
            Message("{name} is {value}, but it must be a whole number from {low:g} to {high:g}.", **gaps), name
        )
    raise InputError(Message("{name} is {value}, but it must be from {low:g} to {high:g}.", **gaps), name)


def plan_from(text: str, effort: EffortAdvice) -> Plan:
    if text.strip().lower() == CARRY_ON:
        return Plan(text)
    parts = [part.partition("=") for part in re.split(r"[,;]\s*(?=[^\W\d])|\s+(?=\w+\s*=)", text.strip(" ,").lower())]
    given = {word.strip(): value.strip(" ,") for word, _, value in parts}
    known = list(dict.fromkeys(word for words in _WORDS.values() for word in words))
    for word in given.keys() - set(known):
        raise unknown_name(word, "plan", [*known, CARRY_ON], "plan")
    kind: _Kind = "advice" if FOLLOW in given else "catch" if "catch" in given else "effort"
    if len(given) < len(parts) or given.keys() - set(_WORDS[kind]) or given.get(FOLLOW):
        message = Message(
            "The plan {text} cannot be followed. With {kind}, give each of these once at most: {words}.",
            text=shown(text),
            kind=kind,
            words=", ".join(_WORDS[kind][1:]),
        )
        raise InputError(message, "plan")

    def number(word: str, usual: float, low: float, high: float, *, whole: bool = False) -> float:
        return _within(word, typed_number(word, given[word]), low, high, whole=whole) if word in given else usual

    return Plan(
        text,
        kind,
        _share_of(given["effort"], effort) if "effort" in given else 1.0,
        int(number("over", 1, 1, YEARS, whole=True)),
        number("closed", 0, 0, MONTHS),
        _obeyed(given.get("obeyed", "1")),
        number("catch", 0, 0, 1e15),
        int(number("every", 1, 1, YEARS, whole=True)),
    )


def _obeyed(text: str) -> float:
    if not 0 <= (share := typed_number("obeyed", text, share=True)) <= 1:
        raise InputError(Message("obeyed is {value}, but it must be from 0% to 100%.", value=shown(text)), "obeyed")
    return share


def _share_of(text: str, effort: EffortAdvice) -> float:
    if text.endswith("%"):
        return _within("effort", typed_number("effort", text[:-1]), 0, 100 * _MOST_EFFORT) / 100
    if not effort.is_counted:
        message = Message(
            "effort is {value}, but the records count none. Give a share, such as 60%.", value=shown(text)
        )
        raise InputError(message, "effort")
    return _within("effort", typed_number("effort", text), 0, _MOST_EFFORT * effort.now) / effort.now
