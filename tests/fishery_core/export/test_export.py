"""Each export, run by the tool that it is for, reaches the product's own path."""

import contextlib
import io
import json
import shutil
import subprocess

import numpy as np
import pytest

from fishery_core import scenario_from, simulate
from fishery_core.cli import main
from fishery_core.export.forms import FORMS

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
SCENARIOS = {
    "awkward": {"model": AWKWARD, "parameters": {"E_λ": 0.1}},
    "reserve": {"model": "reserve", "parameters": {"c1": 0.14}, "initial": {"X": 0}},
    "open-access": {"model": "open-access"},
    "fox": {"model": "single-stock", "parameters": {"shape": 0}},
    "pella": {"model": "single-stock", "parameters": {"shape": 2.5}},
}


@pytest.fixture(params=SCENARIOS)
def scenario(request):
    return scenario_from({"format": 1, "horizon": 3, **SCENARIOS[request.param]})


def end_of(scenario, rel=1e-6):
    return {name: pytest.approx(levels[0], rel=rel) for name, levels in simulate(scenario, [3]).series.items()}


def printed(text):
    return {name: float(value) for name, value in map(str.split, text.splitlines())}


def needing(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def test_python(scenario):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(FORMS["python"].write(scenario).encode(), {})
    assert printed(output.getvalue()) == end_of(scenario)


def test_sbml_in_libroadrunner(scenario):
    roadrunner = pytest.importorskip("roadrunner")
    document = FORMS["sbml"].write(scenario)
    assert roadrunner.validateSBML(document) == ""
    runner = roadrunner.RoadRunner(document)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-14
    runner.simulate(0, 3, 4)
    levels = {name: runner["lamda" if name == "λ" else name] for name in scenario.initial}
    assert levels == end_of(scenario)


@needing("Rscript")
def test_r(scenario, tmp_path):
    if subprocess.run(["Rscript", "-e", "library(deSolve)"], capture_output=True).returncode:
        pytest.skip("deSolve is not installed")
    (tmp_path / "model.R").write_text(FORMS["r"].write(scenario), "utf-8")
    run = subprocess.run(["Rscript", "model.R"], cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    assert list(printed(run.stdout).values()) == list(end_of(scenario).values())


@needing("xppaut")
def test_xpp(scenario, tmp_path):
    (tmp_path / "model.ode").write_text(FORMS["xpp"].write(scenario), "utf-8")
    subprocess.run(["xppaut", "model.ode", "-silent"], cwd=tmp_path, capture_output=True, check=True, timeout=30)
    time, *levels = np.loadtxt(tmp_path / "output.dat")[-1]
    assert (time, levels) == (pytest.approx(3), list(end_of(scenario, 1e-5).values()))


def test_the_command_prints_the_form_and_warns_of_what_is_left_out(tmp_path, capsys):
    measures = {"changes": [{"from": 1, "parameters": {"E": 0}}], "uncertainty": {"runs": 5}}
    (file := tmp_path / "s.json").write_text(json.dumps({"format": 1, "model": "single-stock", **measures}))
    assert main(["export", str(file), "--to", "r"]) == 0
    output = capsys.readouterr()
    assert "library(deSolve)" in output.out
    assert ["changes" in output.err, "uncertainty" in output.err] == [True, True]
    assert main(["export", str(file), "--to", "matlab"]) == 2
