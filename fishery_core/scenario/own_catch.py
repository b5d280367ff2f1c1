"""A catch that a user wrote into a rate herself, such as - q E x, where a fleet would take it."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from fishery_core.equations.formula import (
    Formula,
    Name,
    Number,
    Place,
    Product,
    Sum,
    names_in,
    rebuilt,
    substituted,
    value_of,
    walk,
    without_zeros,
)
from fishery_core.equations.printing import text_of
from fishery_core.scenario.own_description import ParameterSchema, plain_form

_EFFORT = re.compile(r"q?E(_.+|\d+|[a-z])?|[Ee]ffort.*")
_FISHING_RATE = re.compile(r"[FHh](_.+|\d+)?|(?i:harvest|fishing|catch(?!ab)).*")
_CATCHABILITY = re.compile(r"q(_.+|\d+|[a-z])?|(?i:catchability).*")
_LABEL = re.compile(r"\b(effort|fishing|harvest)", re.IGNORECASE)


@dataclass(frozen=True)
class OwnCatch:
    """`per_effort` is the share of the stock that a unit of effort takes, or None if no fleet could stand in."""

    effort: str
    catchability: str | None
    per_effort: float | None
    place: Place
    rest: str  # the rate without it


def own_catch(
    stock: str, text: str, rate: Formula, stocks: Collection[str], parameters: Mapping[str, ParameterSchema]
) -> OwnCatch | None:
    """A loss that vanishes with a parameter whose name, label or company says that it is fishing."""
    terms = [part for whole in walk(rate) if isinstance(whole, Sum) for part in whole.parts]
    for effort in (name for name in names_in(rate) if name in parameters and not _is(_CATCHABILITY, name)):
        term = next((part for part in terms if Name(effort) in _factors(part)), None)
        others = [name for name in names_in(term) if name in parameters and name != effort] if term else []
        is_effort = _is(_EFFORT, effort) or bool(_LABEL.search(parameters[effort].label))
        has_company = len(others) == 1 and _is(_CATCHABILITY, others[0])
        if not (is_effort or has_company or _is(_FISHING_RATE, effort)):
            continue
        values = {name: one.value for name, one in parameters.items()}
        # A catchability of 0 would hide the term.
        shares = _shares_taken(stock, rate, effort, stocks, {name: value or 1.0 for name, value in values.items()})
        if not shares or min(shares) <= 0:
            continue
        is_fleet = math.isclose(min(shares), max(shares), rel_tol=1e-6)
        if is_fleet or (term and is_effort and stock in names_in(term)):
            alone = len(others) == 1 and math.isclose(shares[0], values[others[0]] or 1.0, rel_tol=1e-6)
            share = values[others[0]] if alone else float(f"{shares[0]:.10g}")
            place = (term or next(part for part in walk(rate) if part == Name(effort))).place
            rest = _without(text, rate, effort, term)
            return OwnCatch(effort, others[0] if alone else None, share if is_fleet else None, place, rest)
    return None


def _is(pattern: re.Pattern[str], name: str) -> bool:
    return bool(pattern.fullmatch(plain_form(name)))


def _factors(term: Formula) -> list[Formula]:
    if not isinstance(term, Product):
        return [term]
    return [
        one for part, divides in zip(term.parts, term.inverse, strict=True) if not divides for one in _factors(part)
    ]


def _shares_taken(
    stock: str, rate: Formula, effort: str, stocks: Collection[str], values: Mapping[str, float]
) -> list[float]:
    """Of the stock, by a unit of effort, at a few unrelated levels. Empty if the rate has no value there."""
    shares = []
    for level, amount in ((0.37, 1e3), (1.9, 7e3), (4.3, 2e4)):
        point = {**values, **{name: level * (1 + level * i / 7) for i, name in enumerate(stocks)}}
        try:
            idle, fished = (value_of(rate, point | {effort: one}) for one in (0.0, amount))
        except (ArithmeticError, ValueError, KeyError):
            return []
        shares.append((idle - fished) / (amount * point[stock]))
    return shares if all(map(math.isfinite, shares)) else []


def _without(text: str, rate: Formula, effort: str, term: Formula | None) -> str:
    """Her own text less the term, where it can simply be cut out."""
    is_alone = sum(part == Name(effort) for part in walk(rate)) == 1
    if term and is_alone and (sign := re.search(r"\s*[-+−–]\s*\Z", text[: term.place[0]])):
        before = text[: sign.start()]
        if before and before[-1] not in "([{=":
            return before + text[term.place[1] :]
    return text_of(rebuilt(substituted(rate, {effort: Number(0)}), without_zeros))
