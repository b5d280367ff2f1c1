"""Lines from a paper or from MATLAB are read as they were meant, or marked."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fishery_core.equations.formula import value_of
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.lookalikes import lookalikes
from fishery_core.equations.tokens import RateError
from fishery_core.scenario.own_renaming import renamed_rate

VALUES = {"r": 2.0, "x": 3.0, "K": 12.0, "x1": 5.0, "x_2": 7.0, "alpha": 0.5, "β": 0.25, "a12": 4.0, "r_max": 9.0}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"\frac{dx}{dt} = r x \left(1 - \frac{x}{K}\right)", 4.5),
        (r"$\dot{x} = \alpha x_{1} \cdot \beta\,x_{2}$", 4.375),
        (r"\frac{\mathrm{d}x_{1}}{\mathrm{d}t} &= a_{12}x_{1}x_2 \\", 140),
        (r"r_{\max} x^{2} + r_\text{max}", 90),
        (r"r/\frac{x}{K} + \sqrt{K x} \exp\left[-\frac{0}{r}\right]", 14),
        (r"\frac{\frac{K}{x}}{1 + x_1} x \times 2", 4),
        ("dx/dt = r.*x.*(1 - x./K) - x.^2;", -4.5),
        ("dxdt(1) = 2.*x1.^2; % prey", 50),
        ("x' = r x", 6),
        ("d x(t) / dt = -x", -3),
    ],
)
def test_a_pasted_line_is_read_as_meant(text, value):
    assert value_of(formula_of(text, known=VALUES), VALUES) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        (r"x \frac{r}", r"\frac"),
        (r"\sqrt[3]{x}", r"\sqrt"),
        (r"\int x", r"\int"),
        (r"\frac{x}{0}", "{0}"),
        ("x; r", ";"),
    ],
)
def test_what_cannot_be_read_is_refused_in_place(text, marked):
    with pytest.raises(RateError) as refusal:
        formula_of(text)
    assert text[slice(*refusal.value.place)] == marked


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("r*x(1)*(1-x(1)/K) - p[2]", ["x(1)", "x(1)", "p[2]"]),
        ("r x(t) (1 - x(t - tau)/K)", ["x(t)", "x(t - tau)"]),
        (r"x\left(t-\tau\right)", [r"x\left(t-\tau\right)"]),
        ("x tanh(y) + Exp(x) + max(x, 0)", ["tanh", "Exp", "max"]),
        ("dx(1) = r x(1 - x/K) exp(2) + r(2.5) + gamma(1 - x) + x(1 - t)", []),
    ],
)
def test_a_product_that_is_meant_as_something_else_is_found(text, marked):
    assert [text[slice(*one.place)] for one in lookalikes(text, ["x", "y"], VALUES)] == marked


@pytest.mark.parametrize(
    ("text", "renamed"),
    [
        ("dx/dt = r x (1 - x/K) - 2x x1 + exp(x) ?", "de1/dt = r e1 (1 - e1/K) - 2 e1 x1 + exp(e1) ?"),
        (r"\frac{\alpha x}{K}\cdot x² + rˣ", r"\frac{\alpha e1}{K}\cdot e1² + r^(e1)"),
    ],
)
def test_a_rename_changes_the_name_alone(text, renamed):
    assert renamed_rate(text, {"x": "e1"}, VALUES) == renamed


PIECES = [*"x1t_^{}()$;=\\ ,.&'", r"\frac", r"\left", r"\alpha", r"\text{", r"\sqrt", "dx/dt", ".*", "tanh", "ˣ"]


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_pasted_text_is_read_or_refused_at_a_place_within_it(text):
    list(lookalikes(text, ["x"], VALUES))
    renamed_rate(text, {"x": "y"}, VALUES)
    try:
        formula_of(text, known=VALUES)
    except RateError as error:
        first, last = error.place
        assert 0 <= first <= last <= len(text)
