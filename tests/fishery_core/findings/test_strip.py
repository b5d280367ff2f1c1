import itertools

import pytest

from fishery_core import judge, scenario_from, tipping_points
from fishery_core.findings.strip import strip_along


def strip_of(model, parameter, seconds=30, **more):
    return strip_along(judge(scenario_from({"format": 1, "model": model, **more})), parameter, seconds)


def test_one_stock_is_cut_where_it_is_depleted_and_where_it_is_lost():
    strip = strip_of("single-stock", "E")
    values = strip.knots[0].scenario.parameters
    collapse = values["r"] / values["q"]
    assert strip.edges == pytest.approx([0.8 * collapse, collapse], rel=1e-3)
    for (low, high), smooth in zip(itertools.pairwise(strip.values), strip.smooth, strict=True):
        assert smooth != any(low < edge < high for edge in (0.8 * collapse, collapse))


@pytest.mark.parametrize(("model", "parameter"), [("reserve", "sigma"), ("reserve", "c1"), ("no-reserve", "E1")])
def test_no_smooth_gap_holds_a_tipping_point_or_a_fate_other_than_its_ends(model, parameter):
    strip = strip_of(model, parameter)
    scenario = strip.knots[0].scenario
    points = [point.value for point in tipping_points(scenario, parameter, strip.values[0], strip.values[-1])]
    assert points
    for knot, (low, high), smooth in zip(strip.knots, itertools.pairwise(strip.values), strip.smooth, strict=False):
        if smooth:
            assert not any(low < point < high for point in points)
            assert judge(scenario.with_parameters({parameter: (low + high) / 2})).rung == knot.rung
        else:
            assert high - low < 0.03 * (strip.values[-1] - strip.values[0])


def test_there_is_no_strip_beyond_the_budget_or_under_measures():
    assert strip_of("reserve", "E2", seconds=0) is None
    assert strip_of("reserve", "E2", changes=[{"from": 5, "parameters": {"E2": 0}}]) is None
