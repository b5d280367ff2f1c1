"""A model's equations as LaTeX, from the same text that the solvers compile."""

from functools import lru_cache

import sympy as sp
from sympy.printing.latex import LatexPrinter

from fishery_core.equations.model import Model


class _AsWritten(LatexPrinter):  # type: ignore[misc]
    """Keeps the terms in the order of the declaration, which is the order of the source."""

    def __init__(self, model: Model) -> None:
        two_letters = [name for name in (*model.state_names, *(t.name for t in model.tallies)) if name.isalpha()]
        names = {sp.Symbol(name): f"{name[0]}_{{{name[1:]}}}" for name in two_letters if len(name) == 2}
        names[sp.Symbol("shape")] = r"\mathrm{shape}"
        super().__init__({"order": "none", "symbol_names": names})

    def _print_Mul(self, product: sp.Mul) -> str:
        """SymPy's own would write the unevaluated 1 - x as 1 + (-1) x, and bracket every divisor."""
        factors = list(_factors(product))
        sign = "-" if factors.count(sp.S.NegativeOne) % 2 else ""
        below = [factor.base for factor in factors if factor.is_Pow and factor.exp == -1]
        above = [f for f in factors if f not in (1, -1) and not (f.is_Pow and f.exp == -1)]
        if not below:
            return sign + self._row(above, alone=False)
        return rf"{sign}\frac{{{self._row(above)}}}{{{self._row(below)}}}"

    def _row(self, factors: list[sp.Expr], alone: bool = True) -> str:
        bare = alone and len(factors) == 1
        parts = [rf"\left({self._print(f)}\right)" if f.is_Add and not bare else self._print(f) for f in factors]
        return r"\,".join(parts) or "1"

    def _print_Add(self, total: sp.Add, order: None = None) -> str:
        return " + ".join(self._print(term) for term in total.args).replace("+ -", "- ")

    def _print_Function(self, call: sp.Function, exp: str | None = None) -> str:
        if call.func.__name__ != "boxcox":
            return str(super()._print_Function(call, exp))
        base, power = self._print(call.args[0].args[0]), self._print(call.args[1])
        return rf"\frac{{\left({base}\right)^{{{power}}} - 1}}{{{power}}}"


def _factors(product: sp.Expr) -> list[sp.Expr]:
    return [inner for factor in product.args for inner in _factors(factor)] if product.is_Mul else [product]


@lru_cache(maxsize=64)
def equations_latex(model: Model) -> list[str]:
    printer = _AsWritten(model)
    known = (*model.state_names, *model.defaults, *model.definitions)
    names = {name: sp.Symbol(name) for name in known}

    def typeset(text: str) -> str:
        return str(printer.doprint(sp.parse_expr(text, names, evaluate=False)))

    rates = [(one.name, one.rate) for one in model.states] + [(one.name, one.rate) for one in model.tallies]
    return [rf"\frac{{d{printer.doprint(sp.Symbol(name))}}}{{dt}} &= {typeset(rate)}" for name, rate in rates] + [
        f"{typeset(name)} &= {typeset(text)}" for name, text in model.definitions.items()
    ]
