"""Rates as people type them: what is read, what is refused, and that nothing else can happen."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishery_core.equations.formula import Call, Name, Number, Power, Product, Sum, value_of
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.printing import Notation, text_of
from fishery_core.equations.tokens import RateError
from layouts.features.editor.typeset import rate_equation

VALUES = {"a": 2.0, "b": 3.0, "c": 5.0, "x": 0.7, "e": 11.0, "σ": 0.25, "lambda": 13.0, "n": 4.0}
seeded = settings(max_examples=150, derandomize=True, database=None, deadline=None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a/b c", 2 / 3 * 5),
        ("a/2x", 0.7),
        ("a^b^a", 2**9),
        ("-a^2", -4),
        ("a**-b", 1 / 8),
        ("a^2b", 12),
        ("2e-3", 0.002),
        ("2e−3 a", 0.004),
        ("2e-x", 21.3),
        ("a·b × c − σ – 1", 28.75),
        ("b² + a⁻¹ + aⁿ", 25.5),
        ("a(1 - b)[c + 1](a)", -48),
        ("ln(a) - log (a) + exp(0) sqrt(n)", 2),
        ("lambda\u00a0e", 143),
        ("a * -b + --c", -1),
    ],
)
def test_a_rate_is_read_as_the_manual_says(text, value):
    assert value_of(formula_of(text), VALUES) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "marked", "words"),
    [
        ("a (1 - x/c", "(", "left open"),
        ("a [1 - x)", "[", "Close it with ]"),
        ("a - x)", ")", "never opened"),
        ("a +", "+", "missing"),
        ("x/(2 - 2)", "(2 - 2)", "division by zero"),
        ("x 9^9^9^9", "9^9^9", "out of range"),
        ("x 1e999", "1e999", "out of range"),
        ("x 1e-999", "1e-999", "out of range"),
        ("x log(0)", "log(0)", "no value"),
        ("exp x", "exp", "needs brackets"),
        ("0,5 x", ",", "point"),
        ("1 000 x", "1 000", "not one number"),
        ("dx = a", "=", "right of the equals"),
        ("x*len('abc')", "'", "no meaning"),
        ("(" * 21 + "x" + ")" * 21, "(", "20 deep"),
        ("x^" * 30 + "x", "^", "20 deep"),
        ("x" + " " * 499 + "y", "y", "500"),
        (" ", "", "empty"),
    ],
)
def test_a_refusal_marks_the_place_and_gives_the_cure(text, marked, words):
    with pytest.raises(RateError, match=words) as refusal:
        formula_of(text)
    assert text[slice(*refusal.value.place)] == marked


def _compound(inner):
    def chain(kind, first):
        pairs = st.lists(st.tuples(inner, st.booleans()), min_size=1, max_size=3)
        return st.builds(lambda *given: kind(*zip(given[0], *given[1], strict=True)), st.tuples(inner, first), pairs)

    return st.one_of(
        chain(Sum, st.booleans()),
        chain(Product, st.just(False)),
        st.builds(Sum, st.tuples(inner), st.just((True,))),
        st.builds(Power, st.tuples(inner, inner)),
        st.builds(Call, st.sampled_from(["exp", "log", "sqrt"]), st.tuples(inner)),
    )


atoms = st.sampled_from([*map(Name, VALUES), *map(Number, (1, 2, 0.5, 1e-7, 250, 3e21))])
formulas = st.recursive(atoms, _compound, max_leaves=10)


@seeded
@given(formulas)
def test_a_printed_formula_is_read_back_and_means_the_same_to_python(formula):
    try:
        read, value = formula_of(text_of(formula)), value_of(formula, VALUES)
    except (ArithmeticError, ValueError) as error:
        if re.search("missing|bracket|meaning|one number", str(error)):  # only its numbers may be at fault
            raise
        return
    assert read == formula
    in_python = Notation("**", {"lambda": "lam"}).text(formula)
    if math.isfinite(value) and "e+21" not in in_python and "250" not in in_python:
        scope = VALUES | {"lam": VALUES["lambda"], "exp": math.exp, "log": math.log, "sqrt": math.sqrt}
        assert eval(in_python, scope) == pytest.approx(value, rel=1e-9, abs=1e-12)


PIECES = [*"xab019 .e+-*/^()[]²⁻⁽ⁿ,_σ×'\\\0₁½٣", "**", "exp(", "log(", "sqrt(", "9^9", "1e300", "\ud800"]


@seeded
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20))
def test_any_text_is_read_or_refused_at_a_place_within_it(text):
    try:
        formula = formula_of(text)
    except RateError as error:
        first, last = error.place
        assert 0 <= first <= last <= len(text)
    else:
        assert formula_of(text_of(formula), declared=True) == formula
        assert rate_equation("x", formula)[0] == "mrow"


def test_a_product_in_brackets_keeps_them_when_printed():
    assert text_of(formula_of("(9^9 a)x")) == "(9^9*a)*x"


def test_the_typeset_form_shows_what_a_divisor_takes():
    _, fraction, _, last = rate_equation("x", formula_of("a/b c"))[-1]
    assert (fraction, last) == (["mfrac", ["mi", "a"], ["mi", "b"]], ["mi", "c"])
