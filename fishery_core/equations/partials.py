"""The Jacobian in symbols, for a reader: each rate is differentiated as it was written.

The solvers' own form, in `rates.py`, has gathered the parameters into constants that nobody would recognise.
"""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp

from fishery_core.equations.formula import (
    Call,
    Formula,
    Name,
    Number,
    Power,
    Product,
    Sum,
    names_in,
    rebuilt,
    substituted,
    value_of,
)
from fishery_core.equations.functions import at_least_one, raised
from fishery_core.equations.grammar import constant_value, formula_of
from fishery_core.equations.model import Model

_LARGEST_INTEGER = 12  # SymPy sees no larger number, and no higher degree, so it never works out a vast one
_FUNCTIONS = {"exp": raised, "log": sp.log, "at_least_one": at_least_one}
_Term = tuple[Formula, bool]  # and whether it is subtracted


def jacobian_formulas(model: Model, parameters: Mapping[str, float]) -> list[list[Formula]]:
    """By row and then by column. The values matter only where they choose a rate's form, as Fox's shape does.

    Raises `TooInvolvedError` if a typed model's take too long.
    """
    meanings: dict[str, Formula] = {}
    for name, text in model.definitions.items():
        meanings[name] = substituted(formula_of(text, declared=True), meanings)
    rates = [substituted(formula_of(state.rate, declared=True), meanings) for state in model.states]
    with model.equations.limit():
        return [list(_row(rebuilt(rate, lambda part: _plain(part, parameters)), model.state_names)) for rate in rates]


def _plain(formula: Formula, parameters: Mapping[str, float]) -> Formula:
    match formula:
        case Call("boxcox", (Call("log", (base,)) as logarithm, exponent)):
            curve = Product((Sum((Power((base, exponent)), Number(1)), (False, True)), exponent), (False, True))
            return curve if value_of(exponent, parameters) else logarithm
        case Call("sqrt", (argument,)):
            return Power((argument, Number(0.5)))
    return formula


@lru_cache(maxsize=256)
def _row(rate: Formula, states: tuple[str, ...]) -> tuple[Formula, ...]:
    """Term by term, so that the terms keep their order."""
    algebra = _Algebra([*(name for name in names_in(rate) if name not in states), *states])
    written = zip(rate.parts, rate.inverse, strict=True) if isinstance(rate, Sum) else [(rate, False)]
    terms = [(-1 if minus else 1) * algebra.expression(part) for part, minus in written]
    row = []
    for state in states:
        slopes = [sp.powsimp(term.diff(algebra.symbol(Name(state))), combine="exp") for term in terms]
        row.append(_sum([part for slope in slopes for part in algebra.terms(slope)]))
    return tuple(row)


def _sum(terms: list[_Term]) -> Formula:
    if not terms:
        return Number(0)
    return terms[0][0] if len(terms) == 1 and not terms[0][1] else Sum(*zip(*terms, strict=True))


class _Algebra:
    """To SymPy and back. Names and numbers cross as numbered symbols, and factors return in the order of `names`."""

    def __init__(self, names: list[str]) -> None:
        self._leaves: list[Formula] = [Name(name) for name in names]

    def symbol(self, leaf: Name | Number) -> sp.Symbol:
        if leaf not in self._leaves:
            self._leaves.append(leaf)
        return sp.Symbol(f"_{self._leaves.index(leaf):04}", positive=True)

    def _number(self, value: float, largest: int) -> sp.Expr:
        if abs(value) <= largest and value == int(value):
            return sp.Integer(int(value))
        return self.symbol(Number(value)) if value > 0 else -self.symbol(Number(-value))

    def expression(self, formula: Formula, degree: int = _LARGEST_INTEGER) -> sp.Expr:
        if (value := constant_value(formula)) is not None:
            return self._number(value, _LARGEST_INTEGER)
        match formula:
            case Name():
                return self.symbol(formula)
            case Power((base, exponent)):
                times = self.expression(exponent)
                times = self._number(float(times), degree) if times.is_Rational else times
                return self.expression(base, degree // max(abs(int(times)), 1) if times.is_Integer else 1) ** times
            case Call(function, (argument,)):
                return _FUNCTIONS[function](self.expression(argument, degree))
            case Sum(parts, inverse) | Product(parts, inverse):
                pairs = zip((self.expression(part, degree) for part in parts), inverse, strict=True)
                if isinstance(formula, Sum):
                    return sp.Add(*(-part if minus else part for part, minus in pairs))
                return sp.Mul(*(1 / part if divides else part for part, divides in pairs))
        raise AssertionError(formula)

    def terms(self, expression: sp.Expr) -> list[_Term]:
        """Those that are added come first."""
        pairs = [term.as_coeff_Mul() for term in sp.Add.make_args(expression) if term != 0]
        pairs.sort(key=lambda pair: (bool(pair[0] < 0), self._place(pair[1])))
        return [(self._product(abs(times), rest), bool(times < 0)) for times, rest in pairs]

    def _place(self, factor: sp.Expr) -> tuple[int, bool, str]:
        base = factor.as_base_exp()[0]
        return len(base.free_symbols), not (base.is_Symbol and isinstance(self._formula(base), Number)), str(base)

    def _product(self, times: sp.Rational, rest: sp.Expr) -> Formula:
        above: list[Formula] = [Number(float(times.p))] * (times.p != 1)
        below: list[Formula] = [Number(float(times.q))] * (times.q != 1)
        for factor in sorted(sp.Mul.make_args(rest), key=self._place) if rest != 1 else ():
            base, exponent = factor.as_base_exp()
            divides = exponent.is_negative
            exponent = -exponent if divides else exponent
            part = self._formula(base) if exponent == 1 else Power((self._formula(base), self._formula(exponent)))
            (below if divides else above).append(part)
        above = above or [Number(1)]
        below = [Product(tuple(below), (False,) * len(below))] if len(below) > 1 else below
        inverse = (False,) * len(above) + (True,) * len(below)
        return Product((*above, *below), inverse) if len(inverse) > 1 else above[0]

    def _formula(self, expression: sp.Expr) -> Formula:
        if expression.is_Symbol:
            return self._leaves[int(expression.name[1:])]
        if expression.is_Function:
            name = "exp" if isinstance(expression, raised) else expression.func.__name__
            return Call(name, tuple(map(self._formula, expression.args)))
        return _sum(self.terms(expression))
