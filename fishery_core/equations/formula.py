"""A rate as a tree, in the order in which it was written, and its value in floating point."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

Place = tuple[int, int]  # the first character, and the one after the last


@dataclass(frozen=True)
class Number:
    """Never negative: a minus sign makes a `Sum` of one term."""

    value: float
    place: Place = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Name:
    name: str
    place: Place = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Sum:
    parts: tuple["Formula", ...]
    inverse: tuple[bool, ...]  # which parts are subtracted
    place: Place = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Product:
    parts: tuple["Formula", ...]
    inverse: tuple[bool, ...]  # which parts divide; the first never does
    place: Place = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Power:
    parts: tuple["Formula", ...]  # the base and the exponent
    place: Place = field(default=(0, 0), compare=False)


@dataclass(frozen=True)
class Call:
    function: str
    parts: tuple["Formula", ...]
    place: Place = field(default=(0, 0), compare=False)


Formula = Number | Name | Sum | Product | Power | Call

_FUNCTIONS: dict[str, Callable[[float], float]] = {"exp": math.exp, "log": math.log, "sqrt": math.sqrt}


def walk(formula: Formula) -> Iterator[Formula]:
    """Every part, from left to right, each before the whole that holds it."""
    if not isinstance(formula, Number | Name):
        for part in formula.parts:
            yield from walk(part)
    yield formula


def names_in(formula: Formula) -> list[str]:
    return list(dict.fromkeys(part.name for part in walk(formula) if isinstance(part, Name)))


def rebuilt(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """With `change` applied to every part, the innermost first."""
    if isinstance(formula, Number | Name):
        return change(formula)
    return change(replace(formula, parts=tuple(rebuilt(part, change) for part in formula.parts)))


def substituted(formula: Formula, meanings: Mapping[str, Formula]) -> Formula:
    return rebuilt(formula, lambda part: meanings.get(part.name, part) if isinstance(part, Name) else part)


def without_zeros(formula: Formula) -> Formula:
    """For `rebuilt`: drops each term that has a factor of 0."""
    zero = Number(0)
    if isinstance(formula, Product) and zero in formula.parts:
        return zero
    if not isinstance(formula, Sum):
        return formula
    pairs = [(part, minus) for part, minus in zip(formula.parts, formula.inverse, strict=True) if part != zero]
    if len(pairs) == 1 and not pairs[0][1]:
        return pairs[0][0]
    return Sum(*zip(*pairs, strict=True)) if pairs else zero


def value_of(formula: Formula, values: Mapping[str, float]) -> float:
    """Raises `ArithmeticError` or `ValueError` where it has no value."""
    if isinstance(formula, Number):
        return formula.value
    if isinstance(formula, Name):
        return values[formula.name]
    parts = [value_of(part, values) for part in formula.parts]
    if isinstance(formula, Power):
        return math.pow(*parts)
    if isinstance(formula, Call):
        return _FUNCTIONS[formula.function](*parts)
    pairs = list(zip(parts, formula.inverse, strict=True))
    if isinstance(formula, Sum):
        return sum(-part if subtracted else part for part, subtracted in pairs)
    result = 1.0
    for part, divides in pairs:
        result = result / part if divides else result * part
    return result
