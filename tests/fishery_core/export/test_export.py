"""Each export, run by the tool that it is for, reaches the product's own path."""

import contextlib
import io
import json
import shutil
import subprocess
from urllib.parse import urlencode

import numpy as np
import pytest

from fishery_core import MODELS, scenario_from, simulate
from fishery_core.cli import main
from fishery_core.dynamics.paths.path import sketch
from fishery_core.export.forms import FORMS
from fishery_core.scenario.links import preset_query, query_of, scenario_from_query
from layouts.features.lessons.lesson import lessons

AWKWARD = {
    "title": 'coding: rot13 "</model>" \\',
    "stocks": {
        "λ": {
            "rate": "lambda λ ln(K/λ) - t λ^pi print/(k + sqrt(λ)) + 1e-7",
            "start": 2,
            "fished": True,
            "label": "#\\",
        },
        "print": {"rate": "print (-in + λ/2)/function - print²/a_very_long_name", "start": 1},
    },
    "parameters": {"lambda": 1, "K": 5, "k": 2, "t": 0.3, "pi": 1.2, "in": 0.4, "function": 2, "a_very_long_name": 3},
}
GREEK = "αβγδεζηθικμνξπρστυφχψω"
LONG = {
    "stocks": {
        "Ω": {
            "rate": "Ω (1 - Ω) - " + " - ".join(f"{a} Ω/({b} + Ω)" for a, b in zip(GREEK, GREEK[::-1], strict=True)),
            "start": 2,
        }
    },
    "parameters": dict.fromkeys(GREEK, 0.01),
}
DOCUMENTS = {
    "awkward": {"model": AWKWARD, "parameters": {"E_λ": 0.1}},
    "reserve": {"model": "reserve", "parameters": {"c1": 0.14}, "initial": {"X": 0}},
    "long": {"model": LONG},
    **{f"open-access-{c1}": {"model": "open-access", "parameters": {"c1": c1}} for c1 in (900, 1200)},
    "fox": {"model": "single-stock", "parameters": {"shape": 0}},
    "pella": {"model": "single-stock", "parameters": {"shape": 2.5}},
}


def every_scenario():
    """With every preset, and both ends of each step of every lesson. Those that differ only by name are run once."""
    found = {name: scenario_from({"format": 1, **document}) for name, document in DOCUMENTS.items()}
    queries = [(model, preset_query(model, preset)) for model in MODELS.values() for preset in model.presets]
    steps = [(lesson.equations, step) for lesson in lessons().values() for step in lesson.steps]
    queries += [(model, step.query(moved=moved)) for model, step in steps for moved in (False, True)]
    scenarios = [scenario_from_query(model, query) for model, query in queries]
    return found | {f"{one.model.name}?{urlencode(query_of(one))}": one for one in scenarios}


@pytest.fixture(scope="module")
def ends():
    """Each scenario, with the levels that an export must reach at its horizon."""
    found = {}
    for name, scenario in every_scenario().items():
        path = sketch(scenario)
        assert not path.stopped, name
        last = simulate(scenario, [scenario.horizon]).series
        found[name] = scenario, [pytest.approx(last[s][0], rel=1e-3, abs=1e-9 * path.series[s].max()) for s in last]
    return found


def missed(ends, run):
    """The scenarios whose export does not end where the product does."""
    found = {name: (run(scenario), levels) for name, (scenario, levels) in ends.items()}
    return {name: pair for name, pair in found.items() if pair[0] != pair[1]}


def printed(text):
    return {name: float(value) for name, value in map(str.split, text.splitlines())}


def needing(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def test_python(ends):
    def run(scenario):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec(FORMS["python"].write(scenario).encode(), {})
        levels = printed(output.getvalue())
        assert list(levels) == list(scenario.initial)
        return list(levels.values())

    assert missed(ends, run) == {}


def test_sbml_in_libroadrunner(ends):
    roadrunner = pytest.importorskip("roadrunner")

    def run(scenario):
        document = FORMS["sbml"].write(scenario)
        assert roadrunner.validateSBML(document) == ""
        runner = roadrunner.RoadRunner(document)
        runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-14
        runner.simulate(0, scenario.horizon, 1001)
        return [runner[{"λ": "lamda", "Ω": "Omega"}.get(name, name)] for name in scenario.initial]

    assert missed(ends, run) == {}


@needing("Rscript")
def test_r(ends, tmp_path):
    """In one process, each script with names of its own."""
    if subprocess.run(["Rscript", "-e", "library(deSolve)"], capture_output=True).returncode:
        pytest.skip("deSolve is not installed")
    for number, (scenario, _) in enumerate(ends.values()):
        (tmp_path / f"{number:03}.R").write_text(FORMS["r"].write(scenario), "utf-8")
    each = "for (file in dir()) source(file, local = new.env(), encoding = 'UTF-8')"
    run = subprocess.run(["Rscript", "-e", each], cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    levels = iter(float(line.split()[-1]) for line in run.stdout.splitlines())
    assert missed(ends, lambda scenario: [next(levels) for _ in scenario.initial]) == {}


@needing("xppaut")
def test_xpp(ends, tmp_path):
    def run(scenario):
        (tmp_path / "output.dat").unlink(missing_ok=True)
        (tmp_path / "model.ode").write_text(FORMS["xpp"].write(scenario), "utf-8")
        subprocess.run(["xppaut", "model.ode", "-silent"], cwd=tmp_path, capture_output=True, check=True, timeout=30)
        time, *levels = np.loadtxt(tmp_path / "output.dat")[-1].tolist()
        return levels if time == pytest.approx(scenario.horizon) else f"stopped in year {time}"

    assert missed(ends, run) == {}


def test_the_command_prints_the_form_and_warns_of_what_is_left_out(tmp_path, capsys):
    measures = {"changes": [{"from": 1, "parameters": {"E": 0}}], "uncertainty": {"runs": 5}}
    (file := tmp_path / "s.json").write_text(json.dumps({"format": 1, "model": "single-stock", **measures}))
    assert main(["export", str(file), "--to", "r"]) == 0
    output = capsys.readouterr()
    assert "library(deSolve)" in output.out
    assert ["changes" in output.err, "uncertainty" in output.err] == [True, True]
    assert main(["export", str(file), "--to", "matlab"]) == 2
