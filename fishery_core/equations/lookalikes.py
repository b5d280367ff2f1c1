"""Notation that reads as a product, but is meant as something else: x(2), x(t - tau), tanh(y)."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from fishery_core.equations.formula import Place
from fishery_core.equations.pasted import name_meant, right_side
from fishery_core.errors import Message

_CURES = {
    "tanh": Message("Write tanh(u) as (1 - 2/(exp(2 u) + 1))."),
    "sinh": Message("Write sinh(u) as (exp(u) - exp(-u))/2."),
    "cosh": Message("Write cosh(u) as (exp(u) + exp(-u))/2."),
    "log10": Message("Write log10(u) as log(u)/log(10)."),
    "log2": Message("Write log2(u) as log(u)/log(2)."),
    "abs": Message("Write abs(u) as sqrt(u^2)."),
    **dict.fromkeys(("pow", "power"), Message("Write a power with ^.")),
    **dict.fromkeys(("sin", "cos"), Message("Give seasons as changes.")),
    **dict.fromkeys(
        ("min", "max", "pmin", "pmax", "heaviside", "heav", "sign", "ifelse"),
        Message("Use a smooth form, such as x/(h + x), or give a harvest rule."),
    ),
    **dict.fromkeys(
        ("exp", "log", "ln", "sqrt", "tan", "cot", "sech", "coth", "asin", "acos", "atan", "arctan", "arcsin"),
        Message("The functions are exp, log and sqrt, in small letters."),
    ),
    **dict.fromkeys(
        ("arccos", "erf", "floor", "ceil", "round", "mod"), Message("The functions are exp, log and sqrt.")
    ),
}
_OF_THE_GRAMMAR = ("exp", "log", "ln", "sqrt")
_BEFORE_A_BRACKET = re.compile(r"(\\?[^\W\d]\w*(?:(?<=_)\{\w+\})?)(?=(\s*)(?:\\left\s*)?[(\[{]([^()\[\]{}]*)([)\]}]?))")
_INDEX = re.compile(r"\s*[0-9]+\s*(?:,\s*[0-9:]+\s*)?")
_TIME = re.compile(r"\s*t\s*([-+−–].*)?", re.DOTALL)


@dataclass(frozen=True)
class Lookalike:
    place: Place
    message: Message


def lookalikes(text: str, stocks: Collection[str], known: Collection[str]) -> Iterator[Lookalike]:
    """It reads the bare text, so that it serves for a rate that the grammar refuses too."""
    for found in _BEFORE_A_BRACKET.finditer(text, *right_side(text)):
        name, inside = name_meant(found[1], known).removeprefix("\\"), found[3].removesuffix("\\right")
        whole = found.start(), found.end(4)
        holds_a_stock = any(word in stocks for word in re.findall(r"\w+", inside))
        written = " ".join(text[slice(*whole)].split())
        if name in _OF_THE_GRAMMAR or (found[1].startswith("\\") and name in ("left", "frac", "cdot", "times")):
            continue
        if name.lower() in _CURES and name not in stocks:
            message = Message("{name} is not a function here. {cure}", name=name, cure=_CURES[name.lower()])
            if name in known:
                message = Message(
                    "{name} is not a function here, so it multiplies. {cure}", name=name, cure=_CURES[name.lower()]
                )
            yield Lookalike(found.span(1), message)
        elif not found[4] or (found[2] and name not in stocks):
            continue
        elif _INDEX.fullmatch(inside):
            message = Message(
                "{written} is read as {name} times {number}. Give each stock and parameter a name of its own, "
                "such as {name}{number}. To multiply, write *.",
                written=written,
                name=name,
                number=inside.split(",")[0].strip(),
            )
            yield Lookalike(whole, message)
        elif (name in stocks or "t" not in known) and (time := _TIME.fullmatch(inside)) and not holds_a_stock:
            yield Lookalike(whole, _of_time(written, name, delayed=bool(time[1])))


def one_of_each_kind(found: Iterable[Lookalike]) -> list[Message]:
    first: dict[str, Message] = {}
    for one in found:
        first.setdefault(one.message.template, one.message)
    return list(first.values())


def _of_time(written: str, name: str, *, delayed: bool) -> Message:
    if delayed:
        return Message(
            "{written} is read as a product: a rate cannot hold a delay. Write {name}, or add a stock for the young.",
            written=written,
            name=name,
        )
    return Message(
        "{written} is read as {name} times t. A rate cannot depend on time: write {name} alone.",
        written=written,
        name=name,
    )
