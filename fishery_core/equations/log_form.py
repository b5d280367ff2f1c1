"""The rates of the logarithms of the states, which is what every solver here integrates.

A stock that falls to 1e-16 and returns is then followed to the same relative accuracy as any
other, and none can turn negative. A state that is exactly zero has the logarithm -inf, and is left
out of the system until something flows into it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from fishery_core.equations.compiling import function, listed, returning
from fishery_core.equations.emptying import emptied, with_powers_gathered
from fishery_core.equations.functions import LOG_LIMIT, ON_FLOATS
from fishery_core.equations.model import Array
from fishery_core.equations.rates import Equations

_FIRST_INSTANT = 1e-13  # years of inflow that an empty stock is given to start from
_LEAST_DIVISOR = 1e-150  # the Jacobian divides by its square
_USUAL_SOURCE = 800  # characters of code that take as long as one evaluation of a built-in model


@dataclass(frozen=True)
class LogForm:
    """The system for the states that are `alive`, followed by the tallies."""

    equations: Equations
    alive: tuple[int, ...]

    @cached_property
    def states(self) -> list[sp.Symbol]:
        return [self.equations.states[i] for i in self.alive]

    @cached_property
    def logs(self) -> list[sp.Symbol]:
        return [sp.Symbol(f"_log_{state}", real=True) for state in self.states]

    @cached_property
    def rates(self) -> list[sp.Expr]:
        """In terms of both the states and their logarithms, whichever is safer in each place."""
        dead = [state for state in self.equations.states if state not in self.states]
        as_logs = {sp.log(state): log for state, log in zip(self.states, self.logs, strict=True)}
        terms = [sp.Add.make_args(emptied(self.equations.rates[i], dead)) for i in self.alive]
        growth = [
            sp.Add(*(self._with_safe_ratios(with_powers_gathered(term / state, self.states)) for term in own))
            for own, state in zip(terms, self.states, strict=True)
        ]
        return [rate.xreplace(as_logs) for rate in (*growth, *(emptied(t, dead) for t in self.equations.tallies))]

    def _with_safe_ratios(self, term: sp.Expr) -> sp.Expr:
        """One stock over another, or over a sum of others, in a form that cannot be 0/0."""
        powers = term.as_powers_dict()
        stocks = sp.Mul(*(x ** powers[x] for x in self.states))
        for base, power in powers.items():
            if power == -1 and base.is_Add and emptied(base, self.states) == 0:
                shares = [self._with_safe_ratios(part / stocks) for part in base.args]
                return term * base / stocks / sp.Add(*shares, _LEAST_DIVISOR)
        if all(powers[x] >= 0 for x in self.states):
            return term
        exponent = sum(powers[x] * log for x, log in zip(self.states, self.logs, strict=True))
        return term / stocks * sp.exp(exponent)

    @cached_property
    def bind(self) -> Callable[..., tuple[Callable[..., Any], Callable[..., Any]]]:
        """From the constants and a counter of work, the rates and their Jacobian on plain floats."""
        with self.equations.limit():
            return self._compiled()

    def _compiled(self) -> Callable[..., Any]:
        tallies = [f"_tally{i}" for i in range(len(self.equations.tallies))]
        pairs = list(zip(self.states, self.logs, strict=True))
        head = [f"{listed([*self.logs, *tallies])} = _u.tolist()"]
        head += [f"{x} = exp({u})" for x, u in pairs]
        slopes = [
            slope
            for rate in self.rates
            for slope in [rate.diff(x) * x + rate.diff(u) for x, u in pairs] + [sp.S.Zero] * len(tallies)
        ]
        *shared, result = returning(slopes)
        size = len(self.rates)
        rates_body = ["_spend()", *head, *returning(self.rates)]
        slopes_body = [*head, *shared, result.replace("return ", "return array(") + f", float).reshape({size}, {size})"]
        if self.equations.typed:  # a long rate counts as several evaluations, so that a budget still bounds the time
            for body in (rates_body, slopes_body):
                body[:0] = ["_spend()"] * (sum(map(len, body)) // _USUAL_SOURCE)
        lines = [
            f"{listed(self.equations.constants)} = _k",
            "def rates(_u, _t=0.0):",
            *(f"    {line}" for line in rates_body),
            "def slopes(_u, _t=0.0):",
            *(f"    {line}" for line in slopes_body),
            "return rates, slopes",
        ]
        # The guarded exp is a Python function, so it is called only when the plain one would not do.
        quick = rf"(fast_exp(_e) if -{LOG_LIMIT} < (_e := \1) < {LOG_LIMIT} else exp(_e))"
        lines = [re.sub(r"\bexp\(([^()]*)\)", quick, line) for line in lines]
        return function("_k, _spend", lines, {**ON_FLOATS, "array": np.array})


log_form = lru_cache(maxsize=256)(LogForm)


def logs_of(states: Array) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(states)


def primed(equations: Equations, constants: Array, logs: Array) -> Array:
    """The logarithms, with each (all but) empty stock that something flows into just begun."""
    if logs.min() > 0:  # nothing is anywhere near empty
        return logs
    for _ in equations.states:  # a newly started stock may feed another
        inflow = equations.inflow(constants, np.exp(logs))[0]
        begun = logs_of(np.where(inflow > 0, inflow, 0.0) * _FIRST_INSTANT)
        if not (begun > logs).any():
            break
        logs = np.maximum(logs, begun)
    return logs
