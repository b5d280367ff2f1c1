"""What a line from LaTeX or MATLAB holds besides the grammar: its frame, its commands and its ways to spell a name."""

import re
import unicodedata
from collections.abc import Collection

from fishery_core.equations.formula import Place

SIGNS = {"cdot": "*", "times": "*", "ast": "*", "div": "/", "{": "(", "}": ")"}
FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
FUNCTIONS = ("exp", "log", "ln", "sqrt")
COMMAND = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)
LAYOUT = re.compile(r"\\(?:(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle)(?![A-Za-z])|[,;:!\s\\])|[~&]")

_LETTERS = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξοπρστυφχψω"
}
_GREEK = _LETTERS | {name.title(): letter.upper() for name, letter in _LETTERS.items()}
_FONT = r"\\(?:math(?:rm|it|sf|bf)|text(?:rm|it)?|operatorname)\s*"
_LETTER = rf"\\(?:var)?(?:{'|'.join(_GREEK)})(?![A-Za-z])"
_WORD = rf"{_FONT}\{{\s*[^\W\d]\w*\s*\}}|{_LETTER}"
_SUBSCRIPT = rf"_(?:\{{(?:{_WORD}|\\(?:rm|max|min)\b|[\w\s,])+\}}|{_WORD})"
NAME = re.compile(rf"(?:{_WORD})(?:{_SUBSCRIPT}|_[^\W_])?|[^\W\d_][^\W_]*{_SUBSCRIPT}")

_D = r"(?:d|\\mathrm\{d\}|\\text\{d\})\s*"
_STOCK = r"([^=/\s]+?)\s*(?:\(t\)\s*)?"
_LEFT_SIDES = (
    rf"{_D}{_STOCK}/\s*{_D}t",
    rf"\\[dt]?frac\s*\{{\s*{_D}{_STOCK}\}}\s*\{{\s*{_D}t\s*\}}",
    r"\\dot\s*([^=\s]+?)(?:\(t\))?",
    r"([^=\s]+?)['′\u0307](?:\(t\))?",
    r"d(\w+?)_?dt",
    r"(?:d\w+|\w+dot)\s*[(\[][\d,:\s]+[)\]]",
    r"[ẋẏżṄṖ]",
)
_OPENING = re.compile(rf"\s*(?:\$\$?|\\[\[(])?\s*(?:(?:{'|'.join(_LEFT_SIDES)})\s*(?:&\s*)?=)?")
_CLOSING = re.compile(r"(?:;\s*(?:%.*)?|[,.]?\s*(?:\$\$?|\\[\])\\])\s*)\Z")


def right_side(text: str) -> Place:
    """Without a leading `dx/dt =`, a closing `;`, or the signs that enclose a formula in LaTeX."""
    opening, closing = _OPENING.match(text), _CLOSING.search(text)
    first = opening.end() if opening else 0
    return first, max(first, closing.start() if closing else len(text))


def left_side(text: str, known: Collection[str]) -> tuple[str, Place] | None:
    """The name whose change the line says that it gives, and its place."""
    opening = _OPENING.match(text)
    if not (opening and opening.lastindex):
        return None
    return name_meant(opening[opening.lastindex], known), opening.span(opening.lastindex)


def name_meant(written: str, known: Collection[str]) -> str:
    r"""`\alpha_{1}` is whichever is known of α_1, α1, alpha_1 and alpha1, or else the first."""

    def spelt(*, in_greek: bool) -> str:
        def letter(found: re.Match[str]) -> str:
            name = found[0][1:].removeprefix("var")
            return _GREEK[name] if in_greek else name

        return re.sub(r"[{},\s\\]", "", re.sub(_LETTER, letter, re.sub(rf"{_FONT}|\\rm\b", "", written)))

    forms = [
        form for whole in (spelt(in_greek=True), spelt(in_greek=False)) for form in (whole, whole.replace("_", ""))
    ]
    declared = {unicodedata.normalize("NFKC", name): name for name in known} | {name: name for name in known}
    return next((declared[form] for form in forms if form in declared), forms[0])
