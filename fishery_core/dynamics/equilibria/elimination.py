"""Reduces the steady-state equations to polynomials in one state at a time.

A face is a choice of which states are present. On each, resultants eliminate the states one by
one (Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, chapter 3). Which eliminations are
valid depends on which constants are zero, so there is one plan for each such pattern.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.polys.rings import PolyElement

from fishery_core.equations.bounded import TooInvolvedError
from fishery_core.equations.compiling import function, listed
from fishery_core.equations.rates import Equations

Coefficients = Callable[[Any, Any], list[Any]]

_PLANNING_SECONDS = 1.5
# Past these sizes a polynomial is slow to form, and its roots are lost in rounding.
_MOST_TERMS, _HIGHEST_DEGREE, _MOST_PRODUCTS = 600, 16, 200_000


@dataclass(frozen=True)
class Step:
    """How to find one state from those found before it.

    Every polynomial that holds the state is kept. Any one may be badly conditioned, as when
    predation is very weak, but not all at once. With none, the state is free: a line of steady
    states. It is `idle` if it does not affect the others either.
    """

    state: int
    polynomials: tuple[Coefficients, ...]
    idle: bool


@lru_cache(maxsize=512)
def plan(equations: Equations, zero: tuple[bool, ...]) -> list[list[Step]] | None:
    """The steps for each face that can hold a steady state, when the marked constants are zero.

    None if the rates are not rational, or if elimination would take too long.
    """
    try:
        with equations.limit(_PLANNING_SECONDS):
            return _faces(equations, zero) if equations.is_rational else None
    except TooInvolvedError:
        return None


def _faces(equations: Equations, zero: tuple[bool, ...]) -> list[list[Step]]:
    count = len(equations.states)
    ring = sp.ring([*equations.states, *equations.constants], sp.QQ)[0]
    vanishing = dict.fromkeys(itertools.compress(equations.constants, zero), sp.S.Zero)
    numerators = [ring(sp.numer(sp.together(rate.xreplace(vanishing)))) for rate in equations.rates]
    head = (f"{listed(equations.constants)} = _k", f"{listed(equations.states)} = _x")
    faces = []
    for present in itertools.product((False, True), repeat=count):
        if any(not any(present[i] for i in group) for group in equations.divisors):
            continue
        absent = [i for i in range(count) if not present[i]]
        on_face = [
            _stripped(ring({powers: c for powers, c in whole.items() if not any(powers[i] for i in absent)}))
            for whole in numerators
        ]
        order = _eliminated(on_face, [i for i in range(count) if present[i]], equations.typed)
        if order is not None:
            faces.append(
                [
                    Step(i, tuple(_compiled(head, p, i) for p in holders), idle=not _holding(on_face, i))
                    for i, holders in order
                ]
            )
    return faces


def _stripped(polynomial: PolyElement) -> PolyElement:
    """Without the factors common to all terms, none of which is zero on the face."""
    if not polynomial:
        return polynomial
    common = tuple(map(min, zip(*polynomial, strict=True)))
    return polynomial.quo_term((common, polynomial.ring.domain.one))


def _holding(polynomials: list[PolyElement], state: int) -> list[PolyElement]:
    """The polynomials in which the state appears, simplest first."""
    return sorted((p for p in polynomials if p.degree(state) > 0), key=lambda p: (p.degree(state), len(p)))


def _eliminated(
    polynomials: list[PolyElement], states: list[int], wary: bool
) -> list[tuple[int, list[PolyElement]]] | None:
    """The states in the order of solving, each with its polynomials; None if there is no solution.

    Equations that nobody has studied call for being `wary`: of size, and of a resultant that vanishes
    through a shared factor, which would hide isolated solutions behind a line.
    """
    if any(len(polynomial) == 1 for polynomial in polynomials):
        return None
    if not states:
        return []

    def difficulty(state: int) -> tuple[bool, int, int]:
        degrees = [p.degree(state) for p in _holding(polynomials, state)]
        return len(degrees) > 1, min(degrees, default=0), sum(degrees)

    state = min(states, key=difficulty)
    holders = _holding(polynomials, state)
    rest = [p for p in polynomials if p.degree(state) <= 0]
    if wary and _too_large(holders, state):
        raise TooInvolvedError
    resultants = [_stripped(_resultant(holders[0], other, state)) for other in holders[1:]]
    if wary and not all(resultants):
        raise TooInvolvedError
    rest += resultants
    earlier = _eliminated(rest, [other for other in states if other != state], wary)
    return None if earlier is None else [*earlier, (state, holders)]


def _too_large(holders: list[PolyElement], state: int) -> bool:
    if any(len(p) > _MOST_TERMS or p.degree(state) > _HIGHEST_DEGREE for p in holders):
        return True
    first = holders[:1]
    return any(
        len(a) ** b.degree(state) * len(b) ** a.degree(state) > _MOST_PRODUCTS for a in first for b in holders[1:]
    )


def _coefficients(polynomial: PolyElement, state: int) -> list[PolyElement]:
    return [polynomial.coeff_wrt(state, power) for power in range(polynomial.degree(state) + 1)]


def _resultant(first: PolyElement, second: PolyElement, state: int) -> PolyElement:
    ring = first.ring
    if first.degree(state) > 1:
        return ring(sp.resultant(first.as_expr(), second.as_expr(), ring.symbols[state]))
    # The linear case is a substitution, and far quicker than SymPy's dense resultant.
    constant, slope = _coefficients(first, state)
    total, power = ring.zero, ring.one
    for coefficient in reversed(_coefficients(second, state)):
        total, power = coefficient * power - total * constant, power * slope
    return total


@lru_cache(maxsize=2048)
def _compiled(head: tuple[str, ...], polynomial: PolyElement, state: int) -> Coefficients:
    return function("_k, _x", [*head, f"return {listed(_coefficients(polynomial, state))}"], {})
