"""What becomes of a rate as stocks empty: which terms vanish, which have a limit, and which have none."""

import itertools
from collections.abc import Collection, Sequence

import sympy as sp

from fishery_core.equations.functions import LOG_OF_ZERO, powered

ALL_BUT_EMPTY = 1e-150  # stands in for zero where only a limit is defined; its square is still a number


def with_powers_gathered(expression: sp.Expr, states: Sequence[sp.Symbol]) -> sp.Expr:
    """Each term's powers of one stock as a single power, so that x^s/x is not 0/0 at x = 0."""
    if not expression.has(powered):
        return expression
    return sp.Add(*(_gathered(term, states) for term in sp.Add.make_args(expression)))


def _gathered(term: sp.Expr, states: Sequence[sp.Symbol]) -> sp.Expr:
    for state in states:
        factors = term.as_powers_dict()
        own = [base for base in factors if isinstance(base, powered) and base.args[0] == sp.log(state)]
        if own:
            exponent = sp.Add(factors[state], *(factors[base] * base.args[1] for base in own))
            rest = sp.Mul(*(base**times for base, times in factors.items() if base != state and base not in own))
            term = rest * powered(sp.log(state), exponent)
    return term


def vanishes(expression: sp.Expr, empty: Collection[sp.Symbol]) -> bool:
    """Whether it is zero when these symbols are. The exponent of a power is taken to be positive."""
    if expression.is_Add:
        return all(vanishes(part, empty) for part in expression.args)
    if expression.is_Mul:
        return any(vanishes(part, empty) for part in expression.args)
    if expression.is_Pow:
        return bool(expression.exp.is_positive) and vanishes(expression.base, empty)
    if isinstance(expression, powered):
        return isinstance(expression.args[0], sp.log) and vanishes(expression.args[0].args[0], empty)
    return expression in empty


def emptied(rate: sp.Expr, empty: Collection[sp.Symbol]) -> sp.Expr:
    """The rate with these stocks at zero, or at its limit there."""
    terms = []
    for term in sp.Add.make_args(rate):
        if any(term.as_powers_dict()[state] > 0 for state in empty):
            continue
        plain = term.xreplace(dict.fromkeys(empty, sp.S.Zero))
        if plain.has(sp.zoo, sp.nan):
            logs = {sp.log(state): sp.Float(LOG_OF_ZERO) for state in empty}
            plain = term.xreplace(logs | dict.fromkeys(empty, sp.Float(ALL_BUT_EMPTY)))
        terms.append(plain)
    return sp.Add(*terms)


def undefined_groups(rates: Sequence[sp.Expr], states: Sequence[sp.Symbol]) -> list[tuple[int, ...]]:
    """The smallest groups of states, by index, that leave some rate with no value when all are zero.

    A term's own divisor does so when it vanishes. One inside a function, as in exp(-x/y), leaves a limit
    unless what it divides vanishes too.
    """
    conditions = set()
    for term in (term for rate in rates for term in sp.Add.make_args(rate)):
        conditions |= {(base,) for base, times in term.as_powers_dict().items() if times.is_negative}
        conditions |= {ratio.as_numer_denom() for ratio in term.atoms(sp.Mul) if ratio != term and _divides(ratio)}
    groups: list[tuple[int, ...]] = []
    for size in range(1, len(states) + 1) if conditions else ():
        for group in itertools.combinations(range(len(states)), size):
            empty = [states[i] for i in group]
            fresh = not any(set(smaller) <= set(group) for smaller in groups)
            if fresh and any(all(vanishes(part, empty) for part in parts) for parts in conditions):
                groups.append(group)
    return groups


def _divides(product: sp.Expr) -> bool:
    return any(factor.is_Pow and factor.exp.is_negative for factor in product.args)
