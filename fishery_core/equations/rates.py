"""A model's equations, read once, and everything that is derived from them symbolically.

Each rate is rewritten as a sum of terms, each a constant times a function of the states. The
constants gather every operation on parameters alone. They are worked out once for a scenario,
and one whose parts cancel to rounding is exactly zero: 0.9 - 0.8 - 0.1 is a threshold, not 3e-17.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from fishery_core.equations.compiling import ON_ARRAYS, at_least_one, boxcox, function, listed, returning

_CANCELLED = 8 * np.finfo(float).eps
_Array = NDArray[np.float64]


def size(expression: sp.Expr) -> sp.Expr:
    """The sum of the sizes of the terms: the scale against which their total counts as zero."""
    return sp.Add(*(sp.Abs(term, evaluate=False) for term in sp.Add.make_args(expression)))


def termwise(expression: sp.Expr, factor: sp.Expr) -> sp.Expr:
    """The product, taken term by term so that common factors cancel."""
    return sp.Add(*(term * factor for term in sp.Add.make_args(expression)))


class Equations:
    """Rates in terms of `states` and `constants`, and numeric functions of them.

    The numeric functions take constants and states with one row for each, and a column for each
    case, so that one call serves a single scenario or a whole map.
    """

    def __init__(
        self,
        rates: Mapping[str, str],
        tallies: Mapping[str, str],
        definitions: Mapping[str, str],
        parameters: Sequence[str],
    ) -> None:
        self.states = tuple(sp.Symbol(name, positive=True) for name in rates)
        self._parameters = tuple(sp.Symbol(name, positive=True) for name in parameters)
        self._constants: dict[sp.Expr, sp.Symbol] = {}
        self._names = {symbol.name: symbol for symbol in (*self.states, *self._parameters)}
        self._names |= {"boxcox": boxcox, "at_least_one": at_least_one}
        for name, text in definitions.items():
            self._names[name] = sp.parse_expr(text, self._names)
        self.rates = tuple(self._gathered(text) for text in rates.values())
        self.tallies = tuple(self._gathered(text) for text in tallies.values())

    @property
    def constants(self) -> tuple[sp.Symbol, ...]:
        return tuple(self._constants.values())

    def _constant(self, expression: sp.Expr) -> sp.Expr:
        if expression.is_number:
            return expression
        return self._constants.setdefault(expression, sp.Symbol(f"_k{len(self._constants)}", real=True))

    def _terms(self, expression: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
        """Multiplies out, into pairs of a factor free of the states and a factor that is not."""
        if not expression.has(*self.states):
            return [(expression, sp.S.One)]
        if expression.is_Add:
            return [term for part in expression.args for term in self._terms(part)]
        if expression.is_Mul:
            terms = [(sp.S.One, sp.S.One)]
            for factor in expression.args:
                terms = [(a * b, x * y) for a, x in terms for b, y in self._terms(factor)]
            return terms
        if expression.is_Symbol:
            return [(sp.S.One, expression)]
        return [(sp.S.One, expression.func(*map(self._collected, expression.args)))]

    def _collected(self, expression: sp.Expr) -> sp.Expr:
        factors: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
        for constant, varying in self._terms(expression):
            factors[varying] += constant
        return sp.Add(*(self._constant(constant) * varying for varying, constant in factors.items()))

    def _gathered(self, text: str) -> sp.Expr:
        return self._collected(sp.expand_log(sp.parse_expr(text, self._names)))

    @cached_property
    def divisors(self) -> list[tuple[int, ...]]:
        """Groups of states, by index, that leave the model undefined when all are zero."""
        bases = {power.base for rate in self.rates for power in rate.atoms(sp.Pow) if power.exp.is_negative}
        empty = dict.fromkeys(self.states, sp.S.Zero)
        return [
            tuple(i for i, state in enumerate(self.states) if base.has(state))
            for base in bases
            if base.xreplace(empty) == 0
        ]

    @cached_property
    def _constant_values(self) -> Callable[..., list[Any]]:
        outputs = [*self._constants, *map(size, self._constants)]
        return function("_p", [f"{listed(self._parameters)} = _p", *returning(outputs)], ON_ARRAYS)

    def constants_at(self, parameters: Mapping[str, ArrayLike]) -> _Array:
        """The constants, from parameter values that are numbers or arrays of one length."""
        values = [np.float64(parameters[symbol.name]) for symbol in self._parameters]  # type: ignore[arg-type]
        with np.errstate(all="ignore"):
            table = _stacked(self._constant_values(values), max(value.size for value in values))
        constants, sizes = table[: len(self._constants)], table[len(self._constants) :]
        constants[np.abs(constants) < _CANCELLED * sizes] = 0.0
        return constants

    def _evaluator(self, *blocks: Sequence[sp.Expr]) -> Callable[[_Array, _Array], _Array]:
        """A function whose result has the shape (block, state, case)."""
        head = [f"{listed(self.constants)} = _k", f"{listed(self.states)} = _x"]
        compiled = function("_k, _x", head + returning([e for block in blocks for e in block]), ON_ARRAYS)

        def evaluate(constants: _Array, states: _Array) -> _Array:
            with np.errstate(all="ignore"):
                rows = compiled(constants[:, 0] if constants.shape[1] == 1 else constants, states)
            return _stacked(rows, states.shape[1]).reshape(len(blocks), *states.shape)

        return evaluate

    @cached_property
    def balance(self) -> Callable[[_Array, _Array], _Array]:
        """The rates, and the sizes of their terms."""
        return self._evaluator(self.rates, [self._scale(rate) for rate in self.rates])

    def _scale(self, rate: sp.Expr) -> sp.Expr:
        """Growth and crowding cancel unseen inside log(B/K), so there the slope counts as a term."""
        inside = [state for state in self.states if rate.has(sp.log(state))]
        return sp.Add(size(rate), *(size(termwise(rate.diff(state), state)) for state in inside))

    @cached_property
    def inflow(self) -> Callable[[_Array, _Array], _Array]:
        """What each state would gain per year if it were empty, as a single block."""
        return self._evaluator(
            [
                sp.Add(*(term for term in sp.Add.make_args(rate) if term.as_powers_dict()[state] == 0))
                for rate, state in zip(self.rates, self.states, strict=True)
            ]
        )

    @cached_property
    def slopes(self) -> Callable[[_Array, _Array], _Array]:
        """The rows of the Jacobian, then three blocks about its diagonal.

        They are the size of its terms; the diagonal at a steady state where the state is present,
        which is free of the growth and loss that cancel there; and the size of those terms.
        """
        pairs = list(zip(self.rates, self.states, strict=True))
        rows = [[rate.diff(state) for state in self.states] for rate in self.rates]
        crowding = [termwise(termwise(rate, 1 / state).diff(state), state) for rate, state in pairs]
        diagonal_sizes = [size(row[i]) for i, row in enumerate(rows)]
        return self._evaluator(*rows, diagonal_sizes, crowding, [size(entry) for entry in crowding])

    def jacobian(self, constants: _Array, states: _Array) -> _Array:
        """The Jacobian matrices, with the shape (case, row, column)."""
        return self.slopes(constants, states)[: len(self.states)].transpose(2, 0, 1)


def _stacked(rows: Sequence[Any], cases: int) -> _Array:
    table = np.empty((len(rows), cases))
    for i, row in enumerate(rows):
        table[i] = row
    return table
