"""Typed models that are valid but probably not meant, and the right values at their thresholds."""

import json

import pytest

from fishery_core.cli import main
from fishery_core.errors import InputError
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.own_cautions import cautions
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.scenario import scenario_from
from fishery_core.tipping.points import tipping_points


def fished(rate, **parameters):
    return {"stocks": {"x": {"rate": rate, "start": 0.5, "fished": True}}, "parameters": parameters}


@pytest.mark.parametrize(
    ("rate", "parameters", "words"),
    [
        ("x(1)*(1 - x(2))", {}, "name of its own"),
        ("x (1 - x(t - tau))", {"t": 2, "tau": 1}, "delay"),
        ("x (1 - tanh(x))", {"tanh": 1}, "not a function"),
        ("x (1 - x) - q E x", {"q": 1, "E": 0}, "caught twice"),
        ("x (1 - x - (M + F))", {"M": 0.1, "F": 0.1}, "caught twice"),
        ("x (1 - x) - q_x E_x x", {}, "caught twice"),
        ("x (1 - x) - E x/(1 + x)", {"E": 0.1}, "caught twice"),
        ("x (1 - x) - M x - x^2/(h + x)", {"M": 0.1, "h": 1}, None),
        ("E x (1 - x)", {"E": 1}, None),
    ],
)
def test_what_is_probably_not_meant_gets_one_warning(rate, parameters, words):
    found = [str(one) for one in cautions(model_from(fished(rate, **parameters)))]
    assert [words in one for one in found] == ([True] if words else [])


def test_no_classic_gets_a_warning():
    assert not any(cautions(model_from(one)) for one in GALLERY.values())


@pytest.mark.parametrize(
    ("rate", "words"),
    [("x(t) (1 - x)", "write x alone"), ("x tanh(x)", "Write tanh"), ("x max(1 - x, 0)", "smooth form")],
)
def test_a_refusal_gives_the_true_cure(rate, words):
    with pytest.raises(InputError, match=words):
        model_from(fished(rate))


@pytest.mark.parametrize("words", [["run"], ["targets"], ["tipping", "E_x", "0", "2"], ["export", "--to", "r"]])
def test_the_command_line_warns_and_answers(words, tmp_path, capsys):
    (file := tmp_path / "own.json").write_text(json.dumps({"format": 1, "model": fished("x(1)*(1 - x(2))")}))
    assert main([words[0], str(file), *words[1:]]) == 0
    assert capsys.readouterr().err.count("Warning: In the rate of x") == 1


@pytest.mark.parametrize("spawning", ["b adults exp(-c adults)", "b adults/(1 + c adults)"])
def test_young_and_adults_collapse_at_one_threshold(spawning):
    stocks = {
        "young": {"rate": f"{spawning} - (g + m) young", "start": 50},
        "adults": {"rate": "g young - M adults", "start": 50, "fished": True},
    }
    values = {"b": 4, "c": 0.02, "g": 0.5, "m": 0.4, "M": 0.25}
    scenario = scenario_from({"format": 1, "model": {"stocks": stocks, "parameters": values}})
    (point,) = tipping_points(scenario, "E_adults", 0, 3)
    assert (point.kind, point.value) == ("transcritical", pytest.approx(4 * 0.5 / 0.9 - 0.25, rel=1e-8))
    assert point.value < scenario.model.parameter("E_adults").span.high < 2 * point.value


def test_a_top_predators_slider_reaches_its_collapse():
    stocks = {
        "x": {"rate": "x (1 - x/10) - 0.1 x y", "start": 1},
        "y": {"rate": "0.2 x y - 0.2 y - y z", "start": 0.5},
        "z": {"rate": "y z - 0.1 z", "start": 0.2, "fished": True},
    }
    collapse = 9 - 0.1  # with no z, x is 1 and y is 9
    assert collapse < model_from({"stocks": stocks}).parameter("E_z").span.high < 2 * collapse
