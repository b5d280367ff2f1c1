"""Turns SymPy expressions into plain Python functions, on floats or on arrays.

`lambdify` is not used, because the solvers need closures over constants and guarded exponentials.
Only model declarations are ever compiled: no text from a user reaches this module.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
import sympy as sp
from sympy.printing.str import StrPrinter

LOG_LIMIT = 700.0  # exp stays finite and above zero within this range
LOG_OF_ZERO = -1e300  # finite, so that 0 * log(0) is 0


class boxcox(sp.Function):  # type: ignore[misc]
    """(exp(s L) - 1)/s, continued to L at s = 0. With L = log(x) it is the Box-Cox transform."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        if argindex != 1:
            raise sp.ArgumentIndexError(self, argindex)
        return sp.exp(self.args[0] * self.args[1], evaluate=False)


class at_least_one(sp.Function):  # type: ignore[misc]
    """max(x, 1), with a derivative that the printer can write."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.Function("above_one")(self.args[0])


def _exp(x: float) -> float:
    return math.exp(x if -LOG_LIMIT < x < LOG_LIMIT else math.copysign(LOG_LIMIT, x))


def _boxcox(log: float, power: float) -> float:
    return math.expm1(min(power * log, LOG_LIMIT)) / power if power > 1e-200 else log


def _array_boxcox(log: Any, power: Any) -> Any:
    regular = power > 1e-200
    return np.where(regular, np.expm1(power * log) / np.where(regular, power, 1.0), log)


ON_FLOATS = {
    "exp": _exp,
    "fast_exp": math.exp,
    "log": math.log,
    "boxcox": _boxcox,
    "at_least_one": lambda x: x if x > 1 else 1.0,
    "above_one": lambda x: x > 1,
}
ON_ARRAYS: dict[str, Any] = {
    "exp": np.exp,
    "log": lambda x: np.maximum(np.log(x), LOG_OF_ZERO),
    "boxcox": _array_boxcox,
    "at_least_one": lambda x: np.maximum(x, 1.0),
    "above_one": lambda x: 1.0 * (x > 1),
    **{operation.__name__: operation for operation in (np.add, np.subtract, np.multiply, np.divide)},
}


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Abs(self, expression: sp.Abs) -> str:
        return f"abs({self._print(expression.args[0])})"

    def _print_Pow(self, power: sp.Pow, rational: bool = False) -> str:
        if power.exp == 2:  # a float's ** raises on overflow, where * gives infinity
            base = self._print(power.base)
            return f"(({base})*({base}))"
        return str(super()._print_Pow(power, rational))


def source_of(expression: sp.Expr) -> str:
    return str(_Printer({"order": "none"}).doprint(expression))


def listed(names: Iterable[object]) -> str:
    """Source for a list of names, to build or to unpack into."""
    return "[" + ", ".join(map(str, names)) + "]"


def returning(outputs: Sequence[sp.Expr]) -> list[str]:
    """Lines that compute the outputs, shared parts once, and return them as a list."""
    shared, results = sp.cse(list(outputs), symbols=sp.numbered_symbols("_s", real=True), order="none")
    return [f"{name} = {source_of(value)}" for name, value in shared] + [f"return {listed(map(source_of, results))}"]


def function(arguments: str, body: Sequence[str], names: dict[str, Any]) -> Callable[..., Any]:
    """The function with these arguments and lines, which may call the functions in `names`."""
    scope = dict(names)
    exec("\n    ".join([f"def compiled({arguments}):", *body]), scope)
    compiled: Callable[..., Any] = scope["compiled"]
    return compiled
