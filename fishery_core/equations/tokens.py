"""Cuts a rate, as people type it or paste it from a paper, into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from fishery_core.equations import pasted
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
    kind: str  # number, name, fraction, end, or the sign itself
    text: str
    place: Place
    raised: bool = False  # it was a superscript, and has the place of them all


_Step = tuple[list[Token], int]  # what was read, and where to read on


def is_name(text: str) -> bool:
    return bool(text) and _begins_name(text[0]) and all(map(_continues_name, text))


def tokens_of(text: str, *, declared: bool = False, known: Collection[str] = (), lenient: bool = False) -> list[Token]:
    """A `declared` rate is the product's own. It may hold commas, and names with a # that no user's can equal.

    A name in LaTeX is spelt as it is `known`. A `lenient` reading passes over what has no meaning.
    """
    at, last = (0, len(text)) if declared else pasted.right_side(text)
    is_latex = bool(re.search(r"\\|[_^]\{", text))
    line, tokens = text[:last], list[Token]()
    while at < last:
        try:
            found = _in_latex(line, at, known) if is_latex else None
            new, at = found or _plain(line, at, declared)
        except RateError as error:
            if not lenient:
                raise
            new, at = [], error.place[1]
        tokens += [
            replace(one, text=pasted.name_meant(one.text, known)) if is_latex and one.kind == "name" else one
            for one in new
        ]
    return [*tokens, Token("end", "", (last, last))]


def _plain(text: str, at: int, declared: bool) -> _Step:
    letter, end = text[at], at + 1
    if text.startswith(("**", ".*", "./", ".^"), at):
        return [Token("^" if letter == "*" else text[end], text[at : at + 2], (at, at + 2))], at + 2
    if letter in _SIGN_OF or (declared and letter == ","):
        return [Token(_SIGN_OF.get(letter, letter), letter, (at, end))], end
    if number := _NUMBER.match(text, at):
        return [Token("number", re.sub("[−–]", "-", number[0]), number.span())], number.end()
    if _is_raised(letter):
        while end < len(text) and _is_raised(text[end]):
            end += 1
        return list(_exponent(text[at:end], (at, end))), end
    if _begins_name(letter):
        while end < len(text) and (_continues_name(text[end]) or (declared and text[end] == "#")):
            end += 1
        return [Token("name", text[at:end], (at, end))], end
    if letter.isspace() or letter in _UNSEEN:
        return [], end
    cure = _CURES.get(letter, _USUAL_CURE)
    raise RateError((at, end), Message("{sign} has no meaning here. {cure}", sign=shown(letter), cure=cure))


def _in_latex(text: str, at: int, known: Collection[str]) -> _Step | None:
    """None where LaTeX writes as the grammar does."""
    if layout := pasted.LAYOUT.match(text, at):
        return [], layout.end()
    if (name := pasted.NAME.match(text, at)) and is_name(meant := pasted.name_meant(name[0], known)):
        return [Token("name", meant, name.span())], name.end()
    if text[at] in "{}":
        return [Token(text[at], text[at], (at, at + 1))], at + 1
    if not (command := pasted.COMMAND.match(text, at)):
        return None
    word, end = command[1], command.end()
    if word in pasted.SIGNS or word in pasted.FRACTIONS:
        return [Token(pasted.SIGNS.get(word, "fraction"), command[0], (at, end))], end
    has_degree = text.startswith("_", end) or (word == "sqrt" and text[end:].lstrip().startswith("["))
    if word in pasted.FUNCTIONS and not has_degree:
        return [Token("name", word, (at, end))], end
    message = Message("{command} cannot be read in this form. {cure}", command=command[0][:40], cure=_USUAL_CURE)
    raise RateError((at, end), message)


def _exponent(raised: str, place: Place) -> Iterator[Token]:
    """Superscripts, as a power with its exponent in brackets."""
    try:
        inside = tokens_of(unicodedata.normalize("NFKC", raised))[:-1]
    except RateError as error:
        raise RateError(place, error.message) from None
    for token in (Token("^", "^", place), Token("(", "(", place), *inside, Token(")", ")", place)):
        yield replace(token, place=place, raised=True)


def _is_raised(letter: str) -> bool:
    return unicodedata.decomposition(letter).startswith("<super>")


def _begins_name(letter: str) -> bool:
    return letter == "_" or (letter.isalpha() and not _is_raised(letter))


def _continues_name(letter: str) -> bool:
    return _begins_name(letter) or letter in "0123456789₀₁₂₃₄₅₆₇₈₉" or unicodedata.category(letter) in ("Mn", "Mc")
