import numpy as np
import pytest

from fishery_core import reference_points, scenario_from
from fishery_core.production.curve import (
    FOX,
    SCHAEFER,
    bmsy_over_k,
    density_dependence,
    fmsy_over_r,
    growth_rate,
    next_depletion,
)
from fishery_core.production.kobe import quadrant_of

DEPLETION = np.linspace(0.01, 1.5, 14901)


@pytest.mark.parametrize("n", [0.6, FOX, 1.0001, SCHAEFER, 3.5])
def test_the_curve_peaks_at_bmsy_and_fmsy_holds_the_stock_there(n):
    surplus, peak = DEPLETION * growth_rate(n, DEPLETION), np.array(bmsy_over_k(n))
    assert DEPLETION[surplus.argmax()] == pytest.approx(peak, abs=1e-4)
    assert next_depletion(n, peak, 0.4, 0.4 * fmsy_over_r(n) * peak) == pytest.approx(peak)
    fall = (growth_rate(n, DEPLETION * np.exp(-1e-4)) - growth_rate(n, DEPLETION * np.exp(1e-4))) / 2e-4
    assert fall == pytest.approx(density_dependence(n, DEPLETION), rel=1e-5)


@pytest.mark.parametrize("n", [FOX, SCHAEFER])
def test_the_named_cases_are_the_general_curve(n):
    assert growth_rate(n, DEPLETION) == pytest.approx(growth_rate(np.array(n), DEPLETION), abs=1e-12)
    assert next_depletion(n, np.array([0.0, 0.1]), 0.4, 0.5).tolist() == [0, 0]


@pytest.mark.parametrize("n", [FOX, SCHAEFER, 3.0])
def test_the_one_stock_model_declares_the_same_curve(n):
    scenario = scenario_from(
        {"format": 1, "model": "single-stock", "parameters": {"shape": n - 1, "r": 0.5, "K": 1000}}
    )
    assert reference_points(scenario).msy.point.catch == pytest.approx(500 * fmsy_over_r(n) * bmsy_over_k(n))


def test_each_quadrant_and_a_point_on_the_lines():
    points = [(2, 0.5), (0.5, 0.5), (2, 2), (0.5, 2), (1 - 1e-9, 1 + 1e-9)]
    assert [quadrant_of(*point) for point in points] == ["green", "yellow", "orange", "red", "green"]
