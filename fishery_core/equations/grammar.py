"""The one reader of rates, typed or built in: recursive descent over this grammar.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      a factor with no sign before it multiplies
signed  = {"+" | "-"} power
power   = atom ["^" signed]
atom    = number | name | function bracket | bracket | fraction bracket bracket
"""

import re
from collections.abc import Collection
from dataclasses import replace

from fishery_core.equations.formula import Call, Formula, Name, Number, Power, Product, Sum, value_of
from fishery_core.equations.tokens import RateError, Token, tokens_of
from fishery_core.errors import Message, shown

MAX_RATE_LENGTH = 500
MAX_DEPTH = 20
LARGEST_NUMBER = 1e30
FUNCTIONS = {"exp": "exp", "log": "log", "ln": "log", "sqrt": "sqrt"}
_DECLARED_FUNCTIONS = ("boxcox", "at_least_one")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def formula_of(text: str, *, declared: bool = False, known: Collection[str] = ()) -> Formula:
    """Raises `RateError` at the first fault. A `declared` rate is the product's own, and has no limit of size."""
    if len(text) > MAX_RATE_LENGTH and not declared:
        message = Message(
            "It has {length:,} characters, and the limit is {limit}. Shorten it.",
            length=len(text),
            limit=MAX_RATE_LENGTH,
        )
        raise RateError((MAX_RATE_LENGTH, len(text)), message)
    return _Reader(tokens_of(text, declared=declared, known=known), declared).whole()


def constant_value(formula: Formula) -> float | None:
    """The value of a formula that holds no name."""
    try:
        return value_of(formula, {})
    except KeyError:
        return None


class _Reader:
    def __init__(self, tokens: list[Token], declared: bool) -> None:
        self._tokens = tokens
        self._at = 0
        self._declared = declared
        self._depth = {"brackets": 0, "powers": 0}

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _since(self, first: Token) -> tuple[int, int]:
        return first.place[0], self._tokens[self._at - 1].place[1]

    def whole(self) -> Formula:
        if self._next.kind == "end":
            raise RateError((0, 0), Message("It is empty. Type the change in a year, such as r x (1 - x/K)."))
        formula = self._sum()
        if self._next.kind != "end":
            raise RateError(self._next.place, Message("This bracket was never opened. Remove it, or open it."))
        return formula

    def _sum(self) -> Formula:
        first, parts, inverse = self._next, list[Formula](), list[bool]()
        while not parts or self._next.kind in ("+", "-"):
            inverse.append(self._signs())
            parts.append(self._product())
        if inverse == [False]:
            return parts[0]
        return _checked(Sum(tuple(parts), tuple(inverse), self._since(first)))

    def _signs(self) -> bool:
        """Whether the signs that stand here come to a minus."""
        negative = False
        while self._next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        return negative

    def _product(self) -> Formula:
        first, parts, inverse = self._next, [self._power()], [False]
        while self._next.kind in ("*", "/", "number", "name", "fraction", *_CLOSING):
            self._refuse_split_number()
            inverse.append(self._next.kind in ("*", "/") and self._take().kind == "/")
            parts.append(self._signed())
            if inverse[-1] and constant_value(parts[-1]) == 0:
                raise RateError(parts[-1].place, _BY_ZERO)
        return parts[0] if len(parts) == 1 else _checked(Product(tuple(parts), tuple(inverse), self._since(first)))

    def _refuse_split_number(self) -> None:
        """1 000 and 1.2.3 are more likely one number, badly written, than a product."""
        last, following = self._tokens[self._at - 1], self._next
        touching = last.place[1] == following.place[0] and following.text.startswith(".")
        thousands = last.kind == "number" and re.match(r"\d{3}\b", following.text)
        if following.kind == "number" and (touching or thousands):
            message = Message("This is not one number. Write it with no space and one point, or put * between two.")
            raise RateError((last.place[0], following.place[1]), message)

    def _signed(self) -> Formula:
        first, negative = self._next, self._signs()
        formula = self._power()
        return Sum((formula,), (True,), self._since(first)) if negative else formula

    def _power(self) -> Formula:
        first, base = self._next, self._atom()
        if self._next.kind != "^":
            return base
        self._descend("powers", self._take())
        exponent = self._signed()
        self._depth["powers"] -= 1
        return _checked(Power((base, exponent), self._since(first)))

    def _atom(self) -> Formula:
        token = self._next
        if token.kind in _CLOSING:
            return replace(self._bracket()[0], place=self._since(token))
        if token.kind == "fraction":
            return self._fraction()
        if token.kind not in ("number", "name"):
            place = self._tokens[self._at - 1].place if token.kind == "end" else token.place
            raise RateError(place, Message("A number or a name is missing here. Add one, or remove the sign."))
        self._take()
        if token.kind == "number":
            underflows = not float(token.text) and re.match(r"[0.]*[1-9]", token.text)
            return _checked(Number(float("inf" if underflows else token.text), token.place))
        called = self._next.kind in _CLOSING
        if called and (token.text in FUNCTIONS or (self._declared and token.text in _DECLARED_FUNCTIONS)):
            return _checked(Call(FUNCTIONS.get(token.text, token.text), self._bracket(), self._since(token)))
        if token.text in FUNCTIONS:
            raise RateError(token.place, Message("{name} needs brackets, as in {name}(x).", name=token.text))
        return Name(token.text, token.place)

    def _fraction(self) -> Formula:
        first, parts = self._take(), list[Formula]()
        for _ in range(2):
            if self._next.kind != "{":
                raise RateError(first.place, Message("A fraction needs two parts, each in curly brackets."))
            parts.append(self._atom())
        if constant_value(parts[1]) == 0:
            raise RateError(parts[1].place, _BY_ZERO)
        return _checked(Product(tuple(parts), (False, True), self._since(first)))

    def _bracket(self) -> tuple[Formula, ...]:
        opening = self._take()
        self._descend("brackets", opening)
        inside = [self._sum()]
        while self._next.kind == ",":
            self._take()
            inside.append(self._sum())
        if self._take().kind != (closing := _CLOSING[opening.kind]):
            raise RateError(opening.place, Message("This bracket is left open. Close it with {sign}.", sign=closing))
        self._depth["brackets"] -= 1
        return tuple(inside)

    def _descend(self, kind: str, token: Token) -> None:
        self._depth[kind] += 1
        if self._depth[kind] > MAX_DEPTH and not self._declared:
            message = Message("Brackets or powers are more than {limit} deep here. Use fewer.", limit=MAX_DEPTH)
            raise RateError(token.place, message)


_BY_ZERO = Message("This is a division by zero. Divide by something else.")


def _checked(formula: Formula) -> Formula:
    """Arithmetic on numbers alone is tried in floating point, where a tower of powers overflows at once."""
    try:
        value = constant_value(formula)
    except OverflowError:
        value = float("inf")
    except (ValueError, ZeroDivisionError):
        message = Message("{part} has no value for this number. Change it.", part=_kind_of(formula))
        raise RateError(formula.place, message) from None
    if value and not 1 / LARGEST_NUMBER <= abs(value) <= LARGEST_NUMBER:
        raise RateError(formula.place, Message("This number is out of range. Keep numbers from 1e-30 to 1e30."))
    return formula


def _kind_of(formula: Formula) -> str:
    return formula.function if isinstance(formula, Call) else shown("^")
