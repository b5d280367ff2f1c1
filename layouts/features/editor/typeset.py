"""Rates as MathML, from the same trees that the solvers compile. The browser sets it, and names stay text.

An element is a list: its tag, with any class after a point, and then its children.
"""

import re
from typing import Any

from fishery_core.equations.formula import Call, Formula, Name, Number, Power, Product, Sum, walk
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.model import Model
from fishery_core.scenario.own_description import fleet_names
from layouts.language.wording import symbol

Maths = list[Any]


def model_equations(model: Model) -> list[Maths]:
    rates = [(one.name, one.rate) for one in model.states] + [(one.name, one.rate) for one in model.tallies]
    return [rate_equation(name, formula_of(rate, declared=True)) for name, rate in rates] + [
        ["mrow", _name(name), ["mo", "="], maths_of(formula_of(text, declared=True))]
        for name, text in model.definitions.items()
    ]


def rate_equation(name: str, rate: Formula, *, fished: bool = False) -> Maths:
    """If `fished`, the fleet's catch follows the rate, set apart."""
    change = ["mfrac", ["mrow", ["mi", "d"], _name(name)], ["mrow", ["mi", "d"], ["mi", "t"]]]
    effort, catchability, *_ = fleet_names(name)
    catch = maths_of(Product((Name(catchability), Name(effort), Name(name)), (False,) * 3))
    return ["mrow", change, ["mo", "="], maths_of(rate), *[["mo.fleet", "−"], ["mrow.fleet", catch]] * fished]


def _name(name: str) -> Maths:
    """What follows an underscore is a subscript, and so are closing digits."""
    parts = re.fullmatch(r"([^_]+)_(.+)", name) or re.fullmatch(r"(\D+)(\d+)", name)
    return ["msub", ["mi", symbol(parts[1])], ["mi", parts[2]]] if parts else ["mi", symbol(name)]


def maths_of(formula: Formula) -> Maths:
    match formula:
        case Number(value):
            digits, _, exponent = repr(float(value)).removesuffix(".0").partition("e")
            ten = ["msup", ["mn", "10"], ["mn", str(int(exponent or 0)).replace("-", "−")]]
            return ["mrow", ["mn", digits], ["mo", "×"], ten] if exponent else ["mn", digits]
        case Name(name):
            return _name(name)
        case Call("boxcox", (Call("log", (base,)), exponent)):
            return ["mfrac", maths_of(Sum((Power((base, exponent)), Number(1)), (False, True))), maths_of(exponent)]
        case Call("sqrt", (argument,)):
            return maths_of(Power((argument, Number(0.5))))
        case Call(function, (argument,)):
            return ["mrow", ["mi", "ln" if function == "log" else function], _bracketed(argument)]
        case Power((base, exponent)):
            return ["msup", maths_of(base) if isinstance(base, Name | Number) else _bracketed(base), maths_of(exponent)]
        case Sum(parts, inverse):
            signs = [["mo", "−" if minus else "+"] for minus in inverse]
            row = [item for sign, part in zip(signs, parts, strict=True) for item in (sign, _term(part))]
            return ["mrow", *row[not inverse[0] :]]
        case Product():
            return _product(formula)
    raise AssertionError(formula)


def _product(product: Product) -> Maths:
    """Each divisor takes all that stands before it, so a/b c shows as a fraction and then c."""
    done: list[Maths] = []
    run: list[Formula] = []
    for part, divides in zip(product.parts, product.inverse, strict=True):
        if not divides:
            run.append(part)
            continue
        above = done.pop() if not run else maths_of(run[0]) if len(run) == 1 else ["mrow", *_factors(run, first=True)]
        done, run = [*done, *[["mo.times", "·"]] * bool(done and run), ["mfrac", above, maths_of(part)]], []
    return ["mrow", *done, *_factors(run, first=not done)]


def _factors(run: list[Formula], *, first: bool) -> list[Maths]:
    row: list[Maths] = []
    for factor in run:
        if row or not first:
            row.append(
                [
                    "mo.times",
                    "·" if isinstance(next(walk(factor)), Number) and not isinstance(factor, Sum | Call) else "\u2062",
                ]
            )
        row.append(_term(factor))
    return row


def _term(formula: Formula) -> Maths:
    return _bracketed(formula) if isinstance(formula, Sum) else maths_of(formula)


def _bracketed(formula: Formula) -> Maths:
    """Not every system has a font whose brackets stretch, so tall ones are drawn by the style sheet."""
    tall = any(isinstance(part, Product) and any(part.inverse) for part in walk(formula))
    return ["mrow.tall" if tall else "mrow", ["mo.fence", "("], maths_of(formula), ["mo.fence", ")"]]
