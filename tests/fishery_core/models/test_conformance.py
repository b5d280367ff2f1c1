"""What must hold for every model, judged against its declared rates as Python itself reads them."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import root

from fishery_core import MODELS, analyse, find_equilibria, scenario_from, simulate
from fishery_core.errors import FisheryError
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.own_model import model_from

# The core reads a solver's failure from its report, and pytest discards the filter that it sets.
pytestmark = pytest.mark.filterwarnings("ignore::scipy.integrate.ODEintWarning")

every_model = pytest.mark.parametrize("model", [*MODELS, *GALLERY], indirect=True)
# Seed 0 is the model's defaults.
every_seed = pytest.mark.parametrize("seed", range(4))


@pytest.fixture
def model(request):
    return model_from(GALLERY.get(request.param, request.param))


def scenario_of(model, **fields):
    return scenario_from({"format": 1, "model": model, **fields})


def drawn(model, seed):
    rng = np.random.default_rng(seed)

    def near(value, span):
        if seed == 0:
            return value
        return min(value * 2 ** rng.uniform(-1, 1), 0.95 * span.high) if value else rng.uniform(0, span.high / 20)

    return scenario_of(
        model,
        parameters={p.name: near(p.value, p.span) for p in model.parameters},
        initial={s.name: near(s.start, s.span) for s in model.states},
    )


def declared_rates(scenario):
    model = scenario.model
    definitions = {name: compile(text, name, "eval") for name, text in model.definitions.items()}
    rates = [compile(state.rate, state.name, "eval") for state in model.states]
    scope = {
        **scenario.parameters,
        "exp": np.exp,
        "log": lambda x: np.log(x or 1e-300),
        "boxcox": lambda log, power: np.expm1(power * log) / power if power else log,
    }

    def evaluate(point):
        scope.update(zip(model.state_names, point, strict=True))
        for name, code in definitions.items():
            scope[name] = eval(code, scope)
        return np.array([eval(code, scope) for code in rates])

    return evaluate


def differences(rates, point):
    """Derivatives by a complex step, which loses nothing to cancellation."""
    return np.array([rates(point + 1e-30j * unit).imag / 1e-30 for unit in np.eye(len(point))]).T


@every_model
@every_seed
def test_jacobian_agrees_with_differences(model, seed):
    scenario = drawn(model, seed)
    jacobian = model.equations.jacobian(scenario.constants, scenario.start[:, None])[0]
    np.testing.assert_allclose(jacobian, differences(declared_rates(scenario), scenario.start), rtol=1e-9)


@every_model
@every_seed
def test_each_equilibrium_is_one_and_is_listed_once(model, seed):
    scenario = drawn(model, seed)
    rates, equilibria = declared_rates(scenario), find_equilibria(scenario).isolated
    assert equilibria
    for found in equilibria:
        jacobian = differences(rates, found.point)
        assert (found.point >= 0).all()
        assert (np.abs(rates(found.point)) <= 1e-9 * (np.abs(jacobian) @ found.point)).all()
        assert sum(np.allclose(other.point, found.point, rtol=1e-7, atol=0) for other in equilibria) == 1
        assert (found.stability == "stable") == (np.linalg.eigvals(jacobian).real.max() < 0)


def searched(scenario, rng, starts):
    """Steady states that a general root finder reaches from random starts on random faces."""
    rates, highs = declared_rates(scenario), np.array([state.span.high for state in scenario.model.states])
    for _ in range(starts):
        present = rng.random(len(highs)) < 0.75
        if not present.any():
            if not scenario.model.equations.divisors and not rates(0 * highs).any():
                yield 0 * highs
            continue

        def placed(logs, present=present):
            point = np.zeros(len(highs))
            point[present] = np.exp(logs)
            return point

        guess = np.log(highs[present]) - rng.uniform(0, 5, present.sum())
        with np.errstate(all="ignore"):
            result = root(lambda logs, present=present: rates(placed(logs))[present] / np.exp(logs), guess, tol=1e-12)
            point = placed(result.x)
            inside = (np.abs(np.log(point[present] / highs[present])) < 14).all()
            if inside and (np.abs(rates(point)) <= 1e-11 * point).all():
                yield point


@every_model
@every_seed
def test_a_many_start_search_finds_no_other_equilibrium(model, seed):
    scenario = drawn(model, seed)
    listed = [found.point for found in find_equilibria(scenario).isolated]
    points = list(searched(scenario, np.random.default_rng(seed), 60))
    assert points
    assert [p for p in points if not any(np.allclose(p, known, rtol=1e-6, atol=0) for known in listed)] == []


@every_model
@every_seed
def test_path_is_non_negative_and_agrees_with_another_solver(model, seed):
    scenario = drawn(model, seed).until(5)
    rates, path = declared_rates(scenario), simulate(scenario)
    levels = np.array(list(path.series.values()))
    other = solve_ivp(lambda _, x: rates(x), (0, 5), scenario.start, "DOP853", path.times, rtol=1e-10, atol=1e-250)
    assert (levels >= 0).all()
    np.testing.assert_allclose(levels, other.y, rtol=1e-5, atol=1e-200)


def assert_answered(scenario):
    analysis = analyse(scenario)
    assert analysis.outcome.kind != "unresolved", scenario.document()
    assert all(((levels >= 0) & (levels < np.inf)).all() for levels in analysis.path.series.values())
    assert all(scenario.initial[name] > 0 for name in analysis.outcome.lost)
    return analysis


@every_model
def test_every_preset_is_answered_with_no_warning_but_that_of_a_search(model):
    for preset in model.presets:
        fields = {"parameters": dict(preset.parameters), "initial": dict(preset.initial), "horizon": preset.horizon}
        analysis = assert_answered(scenario_of(model, **fields))
        assert analysis.equilibria.searched == (not model.equations.is_rational and len(model.states) > 1)
        assert len(analysis.warnings) == analysis.equilibria.searched


@every_model
def test_both_ends_of_every_slider_give_an_answer_or_a_clear_error(model):
    sliders = [("parameters", p) for p in model.parameters] + [("initial", s) for s in model.states]
    refusals = []
    for section, slider in sliders:
        for value in (slider.span.low, slider.span.high):
            try:
                assert_answered(scenario_of(model, **{section: {slider.name: value}}))
            except FisheryError as error:
                refusals.append((slider.name, str(error)))
    assert [message for name, message in refusals if name not in message] == []


@every_model
def test_every_slider_covers_its_default(model):
    assert all(p.span.low <= p.value <= p.span.high for p in model.parameters)
    assert all(s.span.low <= s.start <= s.span.high for s in model.states)
