"""Turns SymPy expressions into plain Python functions, on floats or on arrays.

`lambdify` is not used, because the solvers need closures over constants and guarded exponentials.
The symbols are numbered, not named, so no text from a user reaches this module.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter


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
