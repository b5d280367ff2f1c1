"""From a formula to a SymPy expression that holds none of its text, in a form that is accurate near empty stocks."""

from collections.abc import Callable, Mapping

import sympy as sp

from fishery_core.equations.formula import Call, Formula, Name, Power, Product, Sum
from fishery_core.equations.functions import at_least_one, boxcox, exprel, logrel, powered, raised
from fishery_core.equations.grammar import constant_value

_LARGEST_INTEGER = 12
_HIGHEST_DEGREE = 12  # of whole powers inside one another
_DECLARED = {"boxcox": boxcox, "at_least_one": at_least_one}


class Translator:
    """`meanings` has an expression for each name, and `number` gives a symbol for a positive number."""

    def __init__(self, meanings: Mapping[str, sp.Expr], number: Callable[[float], sp.Symbol]) -> None:
        self._meanings = meanings
        self._number = number

    def expression(self, formula: Formula, degree: int = _HIGHEST_DEGREE) -> sp.Expr:
        if (value := constant_value(formula)) is not None:
            if value == int(value) and abs(value) <= _LARGEST_INTEGER:
                return sp.Integer(int(value))
            return self._number(value) if value > 0 else -self._number(-value)
        match formula:
            case Name(name):
                return self._meanings[name]
            case Sum(parts, inverse):
                terms = [self.expression(part, degree) for part in parts]
                return _without_cancellation(
                    sp.Add(*(-t if minus else t for t, minus in zip(terms, inverse, strict=True)))
                )
            case Product(parts, inverse):
                factors = [self.expression(part, degree) for part in parts]
                return sp.Mul(*(_whole_power(f, -1) if under else f for f, under in zip(factors, inverse, strict=True)))
            case Power((base, exponent)):
                whole = constant_value(exponent)
                if whole is not None and whole == int(whole) and abs(whole) <= degree:
                    return _whole_power(self.expression(base, degree // max(abs(int(whole)), 1)), int(whole))
                return _power(self.expression(base, degree), self.expression(exponent))
            case Call(function, parts):
                return self._call(function, [self.expression(part, degree) for part in parts])
        raise AssertionError(formula)

    def _call(self, function: str, arguments: list[sp.Expr]) -> sp.Expr:
        if function in _DECLARED:
            return _DECLARED[function](*arguments)
        if function == "sqrt":
            return _power(arguments[0], self._number(0.5))
        return raised(arguments[0]) if function == "exp" else _logarithm(arguments[0])


def _whole_power(base: sp.Expr, exponent: int) -> sp.Expr:
    """A divisor is put over one denominator: 1/(1 + x/y) is y/(y + x), which is defined at y = 0."""
    if exponent < 0 and any(part.exp.is_negative and part.base.has(*_states(base)) for part in base.atoms(sp.Pow)):
        base = sp.together(base)
    return base**exponent


def _states(expression: sp.Expr) -> list[sp.Symbol]:
    return [symbol for symbol in expression.free_symbols if symbol.name.startswith("_x")]


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """Each positive factor is raised on its own, so that a stock's powers can be gathered."""
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(base)]
    apart = [(part, times) for part, times in factors if part.is_Symbol]
    rest = sp.Mul(*(part**times for part, times in factors if not part.is_Symbol))
    apart += [(rest, sp.S.One)] * (rest != 1)
    return sp.Mul(*(powered(sp.log(part), times * exponent) for part, times in apart))


def _logarithm(argument: sp.Expr) -> sp.Expr:
    if argument.is_Add and 1 in argument.args and _states(argument):
        return (argument - 1) * logrel(argument - 1)
    return sp.expand_log(sp.log(argument))


def _without_cancellation(total: sp.Expr) -> sp.Expr:
    """1 - exp(-u) loses all its digits as a stock empties. As u exprel(-u) it shows its factor u."""
    for term in sp.Add.make_args(total):
        for factor in sp.Mul.make_args(term):
            if isinstance(factor, raised) and -term / factor in sp.Add.make_args(total):
                (inside,) = factor.args
                total += term / factor - term + term / factor * inside * exprel(inside)
                break
    return total
