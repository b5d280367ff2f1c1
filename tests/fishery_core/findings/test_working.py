import numpy as np
import pytest

from fishery_core import MODELS, find_equilibria, scenario_from
from fishery_core.dynamics.equilibria.continuation import continued, place_of
from fishery_core.equations.formula import value_of
from fishery_core.equations.partials import jacobian_formulas
from fishery_core.findings.working import working_of
from fishery_core.models.gallery import GALLERY


def scenario(model, **parameters):
    return scenario_from({"format": 1, "model": model, "parameters": parameters})


def workings(given):
    equilibria = find_equilibria(given)
    return [working_of(given, found, equilibria) for found in equilibria.isolated]


@pytest.mark.parametrize("model", [*MODELS, GALLERY["depensation"]], ids=[*MODELS, "typed"])
def test_each_step_of_the_working_leads_to_the_badge(model):
    given = scenario(model)
    formulas = jacobian_formulas(given.model, given.parameters)
    for working in workings(given):
        found, size = working.equilibrium, np.abs(working.jacobian).max()
        assert (min(working.test.minors) > 0) == (found.stability == "stable")
        expected = np.poly(np.array(found.eigenvalues) / size).real
        assert working.test.polynomial / size ** np.arange(len(expected)) == pytest.approx(expected, abs=1e-8)
        if found.point.all():
            values = {**given.parameters, **found.state}
            in_symbols = np.array([[value_of(entry, values) for entry in row] for row in formulas])
            assert in_symbols == pytest.approx(working.jacobian, rel=1e-7, abs=1e-10 * size)


def test_the_elasticities_of_one_stock_have_a_closed_form():
    """B = K (1 − qE/r), and fishing takes three tenths of the growth."""
    given = scenario("single-stock", r=1, q=0.01, E=30)
    moves, names = workings(given)[0].elasticities, list(given.parameters)
    of_stock, of_catch = (dict(zip(names, row, strict=True)) for row in (moves.states["B"], moves.catch))
    assert [of_stock[name] for name in ("K", "r", "E", "p")] == pytest.approx([1, 3 / 7, -3 / 7, 0])
    assert [of_catch[name] for name in ("K", "E")] == pytest.approx([1, 4 / 7])


def test_a_fleet_under_open_access_earns_nothing_so_its_rent_has_no_elasticity():
    fullest = max(workings(scenario("open-access")), key=lambda one: len(one.equilibrium.present))
    assert np.isnan(fullest.elasticities.rent).all()
    assert np.isfinite(fullest.elasticities.catch).any()


def test_the_chosen_equilibrium_is_followed_along_its_own_branch_and_ends_at_the_fold():
    """The two branches are 1 ± √(1 − h)."""
    model = {"stocks": {"x": {"rate": "x*(2*x - x^2 - h)", "start": 1}}, "parameters": {"h": 0.19}}
    then = scenario(model)
    before = find_equilibria(then)
    lower = next(found for found in before.isolated if found.state["x"] == pytest.approx(0.1))

    def followed(h):
        now = then.with_parameters({"h": h})
        return continued(place_of(lower, before), then, now, find_equilibria(now))

    assert followed(0.96).state["x"] == pytest.approx(0.8)
    assert followed(1.1) is None
