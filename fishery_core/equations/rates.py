"""A model's equations, read once, and everything that is derived from them symbolically.

Each rate is rewritten as a sum of terms, each a constant times a function of the states. The
constants gather every operation on parameters alone. They are worked out once for a scenario,
and one whose parts cancel to rounding is exactly zero: 0.9 - 0.8 - 0.1 is a threshold, not 3e-17.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from fishery_core.equations.bounded import bounded
from fishery_core.equations.compiling import function, listed, returning
from fishery_core.equations.emptying import ALL_BUT_EMPTY, emptied, undefined_groups, with_powers_gathered
from fishery_core.equations.functions import ON_ARRAYS, logrel
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.symbolic import Translator

DERIVING_SECONDS = 3.0
_MOST_TERMS = 48  # that a product is multiplied out to
_NEGLIGIBLE = 1e-60  # beside an all but empty stock, a value this small has the limit 0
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
    case, so that one call serves a single scenario or a whole map. Equations that a user `typed`
    are derived within a limit of time and memory.
    """

    def __init__(
        self,
        rates: Mapping[str, str],
        tallies: Mapping[str, str],
        definitions: Mapping[str, str],
        parameters: Sequence[str],
        *,
        typed: bool = False,
    ) -> None:
        self.typed = typed
        self.states = tuple(sp.Symbol(f"_x{i}", positive=True) for i in range(len(rates)))
        self._parameters = {name: sp.Symbol(f"_p{i}", positive=True) for i, name in enumerate(parameters)}
        self._numbers: dict[float, sp.Symbol] = {}
        self._constants: dict[sp.Expr, sp.Symbol] = {}
        meanings = dict(zip(rates, self.states, strict=True)) | self._parameters
        translator = Translator(meanings, self._number)

        def read(text: str) -> sp.Expr:
            return translator.expression(formula_of(text, declared=True))

        with self.limit():
            for name, text in definitions.items():
                meanings[name] = read(text)
            self.rates = tuple(self._collected(read(text)) for text in rates.values())
            self.tallies = tuple(self._collected(read(text)) for text in tallies.values())
        self.is_rational = not any(rate.atoms(sp.Function) for rate in self.rates)

    def limit(self, seconds: float = DERIVING_SECONDS) -> AbstractContextManager[None]:
        return bounded(seconds) if self.typed else nullcontext()

    def has_value(self, state: int) -> bool:
        """False for a rate that is undefined whatever the values, such as 1/(x - x), or that holds a vast number."""
        rate = self.rates[state]
        parts = [rate, *(meaning for meaning, symbol in self._constants.items() if rate.has(symbol))]
        vast = any(max(abs(n.p), n.q) > 10**30 for part in parts for n in part.atoms(sp.Rational))
        return not vast and not any(part.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I, sp.pi) for part in parts)

    def _number(self, value: float) -> sp.Symbol:
        return self._numbers.setdefault(value, sp.Symbol(f"_n{len(self._numbers)}", positive=True))

    @property
    def constants(self) -> tuple[sp.Symbol, ...]:
        return tuple(self._constants.values())

    def _constant(self, expression: sp.Expr) -> sp.Expr:
        if expression.is_Rational:
            return expression
        return self._constants.setdefault(expression, sp.Symbol(f"_k{len(self._constants)}", real=True))

    def _terms(self, expression: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
        """Multiplies out, into pairs of a factor free of the states and a factor that is not."""
        if not expression.has(*self.states):
            return [(expression, sp.S.One)]
        if expression.is_Add:
            return [term for part in expression.args for term in self._terms(part)]
        if expression.is_Mul or (expression.is_Pow and expression.exp.is_positive and expression.base.is_Add):
            terms = [(sp.S.One, sp.S.One)]
            for factor in expression.args if expression.is_Mul else [expression.base] * int(expression.exp):
                parts = self._terms(factor)
                if len(terms) * len(parts) > _MOST_TERMS:
                    parts = [(sp.S.One, self._summed(parts))]
                terms = [(a * b, x * y) for a, x in terms for b, y in parts]
            return terms
        if expression.is_Symbol:
            return [(sp.S.One, expression)]
        return [(sp.S.One, expression.func(*map(self._collected, expression.args)))]

    def _collected(self, expression: sp.Expr) -> sp.Expr:
        return self._summed(self._terms(expression))

    def _summed(self, terms: Sequence[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
        factors: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
        for constant, varying in terms:
            factors[self._regular(varying)] += constant
        return sp.Add(*(self._constant(constant) * varying for varying, constant in factors.items()))

    def _regular(self, expression: sp.Expr) -> sp.Expr:
        return with_powers_gathered(expression, self.states)

    @cached_property
    def divisors(self) -> list[tuple[int, ...]]:
        """Groups of states, by index, that leave the model undefined when all are zero."""
        return undefined_groups(self.rates, self.states)

    @cached_property
    def _constant_values(self) -> Callable[..., list[Any]]:
        outputs = [*self._constants, *map(size, self._constants)]
        given = listed([*self._parameters.values(), *self._numbers.values()])
        return function("_p", [f"{given} = _p", *returning(outputs)], ON_ARRAYS)

    def constants_at(self, parameters: Mapping[str, ArrayLike]) -> _Array:
        """The constants, from parameter values that are numbers or arrays of one length."""
        values = [np.float64(parameters[name]) for name in self._parameters]  # type: ignore[arg-type]
        values += map(np.float64, self._numbers)
        with np.errstate(all="ignore"):
            table = _stacked(self._constant_values(values), max((value.size for value in values), default=1))
        constants, sizes = table[: len(self._constants)], table[len(self._constants) :]
        constants[np.abs(constants) < _CANCELLED * sizes] = 0.0
        return constants

    def _evaluator(self, *blocks: Sequence[sp.Expr], limited: int | None = None) -> Callable[[_Array, _Array], _Array]:
        """A function whose result has the shape (block, state, case). The first `limited` blocks need their limits."""
        head = [f"{listed(self.constants)} = _k", f"{listed(self.states)} = _x"]
        compiled = function("_k, _x", head + returning([e for block in blocks for e in block]), ON_ARRAYS)

        def evaluate(constants: _Array, states: _Array) -> _Array:
            with np.errstate(all="ignore"):
                rows = compiled(constants[:, 0] if constants.shape[1] == 1 else constants, states)
            return _stacked(rows, states.shape[1]).reshape(len(blocks), *states.shape)

        def with_limits(constants: _Array, states: _Array) -> _Array:
            """What has no value at an empty stock is given its limit."""
            values = evaluate(constants, states)
            open_cases = np.flatnonzero(np.isnan(values[:limited]).any(axis=(0, 1)) & (states == 0).any(axis=0))
            if open_cases.size:
                own = constants if constants.shape[1] == 1 else constants[:, open_cases]
                near = evaluate(own, np.maximum(states[:, open_cases], ALL_BUT_EMPTY))
                near[np.abs(near) < _NEGLIGIBLE] = 0.0
                values[..., open_cases] = np.where(np.isnan(values[..., open_cases]), near, values[..., open_cases])
            return values

        return evaluate if self.is_rational else with_limits

    @cached_property
    def balance(self) -> Callable[[_Array, _Array], _Array]:
        """The rates, and the sizes of their terms."""
        return self._evaluator(self.rates, [self._scale(rate) for rate in self.rates])

    def _scale(self, rate: sp.Expr) -> sp.Expr:
        """Growth and crowding cancel unseen inside log(B/K) or a bracket, so there the slope counts as a term."""
        factors = [f.as_base_exp() for term in sp.Add.make_args(rate) for f in sp.Mul.make_args(term)]
        closed = [base for base, times in factors if (base.is_Add and times.is_positive) or base.has(sp.log, logrel)]
        inside = [state for state in self.states if any(part.has(state) for part in closed)]
        return sp.Add(size(rate), *(size(self._regular(termwise(rate.diff(state), state))) for state in inside))

    @cached_property
    def inflow(self) -> Callable[[_Array, _Array], _Array]:
        """What each state would gain per year if it were empty, as a single block."""
        return self._evaluator(
            [
                emptied(sp.Add(*(t for t in sp.Add.make_args(rate) if t.as_powers_dict()[state] == 0)), [state])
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
        rows = [[self._regular(rate.diff(state)) for state in self.states] for rate in self.rates]
        crowding = [self._regular(termwise(self._regular(termwise(rate, 1 / x)).diff(x), x)) for rate, x in pairs]
        diagonal_sizes = [size(row[i]) for i, row in enumerate(rows)]
        return self._evaluator(*rows, diagonal_sizes, crowding, [size(entry) for entry in crowding], limited=-2)

    def jacobian(self, constants: _Array, states: _Array) -> _Array:
        """The Jacobian matrices, with the shape (case, row, column)."""
        return self.slopes(constants, states)[: len(self.states)].transpose(2, 0, 1)


def _stacked(rows: Sequence[Any], cases: int) -> _Array:
    table = np.empty((len(rows), cases))
    for i, row in enumerate(rows):
        table[i] = row
    return table
