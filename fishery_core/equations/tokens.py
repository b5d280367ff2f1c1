"""Cuts a rate, as people type it or paste it from a paper, into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from fishery_core.equations.formula import Place
from fishery_core.errors import InputError, Message, shown

_SIGNS = {"+": "+", "-": "-−–—‐‑", "*": "*·×⋅∙•∗", "/": "/÷∕⁄", "^": "^", "(": "(", ")": ")", "[": "[", "]": "]"}
_SIGN_OF = {letter: sign for sign, letters in _SIGNS.items() for letter in letters}
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−–]?[0-9]+)?")
_UNSEEN = "\u200b\u2060\u2061\u2062\ufeff"  # what typeset formulas leave between their letters
_CURES = {
    ",": Message("Write a decimal with a point, as in 0.5, and thousands with no separator."),
    "=": Message("Give only what stands to the right of the equals sign."),
    "{": Message("Use round or square brackets."),
    "√": Message("Write a root as sqrt(x)."),
}
_USUAL_CURE = Message("A rate holds numbers, names, brackets, + - * / ^, and exp, log and sqrt.")


class RateError(InputError):
    """A fault at one place in a rate."""

    def __init__(self, place: Place, message: Message, **more: Any) -> None:
        super().__init__(message, **more)
        self.place = place


@dataclass(frozen=True)
class Token:
    kind: str  # number, name, end, or the sign itself
    text: str
    place: Place


def is_name(text: str) -> bool:
    return bool(text) and _begins_name(text[0]) and all(map(_continues_name, text))


def tokens_of(text: str, *, declared: bool = False) -> list[Token]:
    """A `declared` rate is the product's own. It may hold commas, and names with a # that no user's can equal."""
    return [*_tokens(text, declared), Token("end", "", (len(text), len(text)))]


def _tokens(text: str, declared: bool) -> Iterator[Token]:
    at = 0
    while at < len(text):
        letter, end = text[at], at + 1
        if text.startswith("**", at):
            end += 1
            yield Token("^", "**", (at, end))
        elif letter in _SIGN_OF or (declared and letter == ","):
            yield Token(_SIGN_OF.get(letter, letter), letter, (at, end))
        elif number := _NUMBER.match(text, at):
            end = number.end()
            yield Token("number", re.sub("[−–]", "-", number[0]), (at, end))
        elif _is_raised(letter):
            while end < len(text) and _is_raised(text[end]):
                end += 1
            yield from _exponent(text[at:end], (at, end))
        elif _begins_name(letter):
            while end < len(text) and (_continues_name(text[end]) or (declared and text[end] == "#")):
                end += 1
            yield Token("name", text[at:end], (at, end))
        elif not letter.isspace() and letter not in _UNSEEN:
            cure = _CURES.get(letter, _USUAL_CURE)
            raise RateError((at, end), Message("{sign} has no meaning here. {cure}", sign=shown(letter), cure=cure))
        at = end


def _exponent(raised: str, place: Place) -> Iterator[Token]:
    """Superscripts, as a power with its exponent in brackets."""
    try:
        inside = list(_tokens(unicodedata.normalize("NFKC", raised), declared=False))
    except RateError as error:
        raise RateError(place, error.message) from None
    for token in (Token("^", "^", place), Token("(", "(", place), *inside, Token(")", ")", place)):
        yield replace(token, place=place)


def _is_raised(letter: str) -> bool:
    return unicodedata.decomposition(letter).startswith("<super>")


def _begins_name(letter: str) -> bool:
    return letter == "_" or (letter.isalpha() and not _is_raised(letter))


def _continues_name(letter: str) -> bool:
    return _begins_name(letter) or letter in "0123456789₀₁₂₃₄₅₆₇₈₉" or unicodedata.category(letter) in ("Mn", "Mc")
