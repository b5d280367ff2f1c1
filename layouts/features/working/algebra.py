"""Each line of the working as MathML, in the lists of `editor/typeset.py`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fishery_core.dynamics.equilibria.hurwitz import hurwitz_places
from fishery_core.equations.formula import Formula, Name
from fishery_core.equations.printing import text_of
from fishery_core.findings.working import Working
from layouts.features.editor.typeset import Maths, maths_of
from layouts.language.wording import number

_FIGURES = 5
_WIDEST = 64  # characters in a row of the Jacobian, beyond which its long entries are set out beneath it
_EQUALS, _LAMBDA = ["mo", "="], ["mi", "λ"]
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789−")


@dataclass(frozen=True)
class Algebra:
    """`symbols` is empty if the Jacobian was too long to derive, and the last three if there is no polynomial."""

    state: list[Maths]
    symbols: list[Maths]
    numbers: Maths
    eigenvalues: list[Maths]
    polynomial: list[Maths]
    coefficients: list[Maths]
    conditions: list[tuple[Maths, bool]]  # and whether each holds


def algebra_of(working: Working, formulas: Sequence[Sequence[Formula]] | None) -> Algebra:
    found, test = working.equilibrium, working.test
    degree = len(test.minors) if test.is_defined else 0
    return Algebra(
        state=[_equation(maths_of(Name(name)), _number(level)) for name, level in found.state.items()],
        symbols=_in_symbols(formulas) if formulas else [],
        numbers=_equation(["mi", "J"], _matrix([list(map(_number, row)) for row in working.jacobian.tolist()])),
        eigenvalues=_eigenvalues(found.eigenvalues),
        polynomial=[_polynomial(degree)] if degree else [],
        coefficients=[_equation(_indexed("a", i), _number(test.polynomial[i])) for i in range(1, degree + 1)],
        conditions=[(_condition(i, degree, minor), minor > 0) for i, minor in enumerate(test.minors[:degree], 1)],
    )


def _equation(first: Maths, *others: Maths) -> Maths:
    return ["mrow", first, *(part for other in others for part in (_EQUALS, other))]


def _indexed(letter: str, index: object) -> Maths:
    return ["msub", ["mi", letter], ["mn", str(index)]]


def _number(value: float) -> Maths:
    if math.isnan(value):
        return ["mtext", number(value)]
    digits, _, power = number(value, _FIGURES).partition("×10")
    ten = ["msup", ["mn", "10"], ["mn", power.translate(_SUPERSCRIPTS)]]
    return ["mrow", ["mn", digits], ["mo", "×"], ten] if power else ["mn", digits]


def _matrix(rows: Sequence[Sequence[Maths]], kind: str = "matrix") -> Maths:
    return [f"mtable.{kind}", *(["mtr", *(["mtd", cell] for cell in row)] for row in rows)]


def _in_symbols(formulas: Sequence[Sequence[Formula]]) -> list[Maths]:
    lengths = [[len(text_of(entry)) for entry in row] for row in formulas]
    fits = sum(map(max, zip(*lengths, strict=True))) <= _WIDEST
    cells = [list(map(maths_of, row)) for row in formulas]
    beneath = []
    for i, row in enumerate(cells):
        for j, cell in enumerate(row):
            if not fits and lengths[i][j] > _WIDEST / len(cells) and len(cells) > 1:
                row[j] = _indexed("J", f"{i + 1}{j + 1}")
                beneath.append(_equation(row[j], cell))
    return [_equation(["mi", "J"], _matrix(cells)), *beneath]


def _polynomial(degree: int) -> Maths:
    def power(times: int) -> list[Maths]:
        return [["msup", _LAMBDA, ["mn", str(times)]]] if times > 1 else [_LAMBDA] * times

    terms = [part for i in range(1, degree + 1) for part in (["mo", "+"], _indexed("a", i), *power(degree - i))]
    inside = [["mo.fence", "("], _LAMBDA, ["mi", "I"], ["mo", "−"], ["mi", "J"], ["mo.fence", ")"]]
    return _equation(["mrow", ["mi", "det"], *inside], ["mrow", *power(degree), *terms])


def _condition(size: int, degree: int, minor: float) -> Maths:
    """The short forms are those of the textbooks. A longer minor is shown as its determinant."""
    if size == 1:
        form = _indexed("a", 1)
    elif size == degree:
        form = ["mrow", _indexed("a", size), _indexed("Δ", size - 1)]
    elif size == 2:
        form = ["mrow", _indexed("a", 1), _indexed("a", 2), ["mo", "−"], _indexed("a", 3)]
    else:
        corner = [row[:size] for row in hurwitz_places(degree)[:size]]
        cells = [[_indexed("a", i) if i else ["mn", "0" if i is None else "1"] for i in row] for row in corner]
        form = _matrix(cells, "determinant")
    sign = [["mo", ">" if minor > 0 else "<"], ["mn", "0"]] if minor else []
    return [*_equation(_indexed("Δ", size), form, _number(minor)), *sign]


def _eigenvalues(values: Sequence[complex]) -> list[Maths]:
    lines, count = [], 0
    for value in (value for value in values if value.imag >= 0):
        count += 2 if value.imag else 1
        swing = [["mo", "±"], _number(value.imag), ["mi", "i"]] if value.imag else []
        name = _indexed("λ", f"{count - 1},{count}" if value.imag else count)
        lines.append(_equation(name, ["mrow", _number(value.real), *swing]))
    return lines
