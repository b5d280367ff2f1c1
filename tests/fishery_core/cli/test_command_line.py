"""Exit codes and reports, and reference cases that were computed apart from the product."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from fishery_core.cli import main

HERE = Path(__file__).parent
CASES = [case for file in sorted(HERE.glob("cases/*.json")) for case in json.loads(file.read_text(encoding="utf-8"))]


def matches(want, got, rtol, atol):
    """Extra keys are allowed. Lists of numbers match in order, and other lists in any order."""
    if isinstance(want, dict) and "between" in want:
        return got is not None and want["between"][0] <= got <= want["between"][1]
    if isinstance(want, dict):
        return all(k in got and matches(v, got[k], rtol, 1e-200 if k == "series" else atol) for k, v in want.items())
    if isinstance(want, list):
        if not isinstance(got, list) or len(got) != len(want):
            return False
        if all(isinstance(item, int | float) for item in want):
            return got == pytest.approx(want, rel=rtol, abs=atol)
        unused = list(got)
        for item in want:
            partners = [i for i, other in enumerate(unused) if matches(item, other, rtol, atol)]
            if not partners:
                return False
            del unused[partners[0]]
        return True
    return got == (pytest.approx(want, rel=rtol, abs=atol) if isinstance(want, int | float) else want)


@pytest.fixture
def saved(tmp_path):
    def save(**fields):
        file = tmp_path / "scenario.json"
        file.write_text(json.dumps({"format": 1, "model": "reserve", **fields}))
        return str(file)

    return save


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_reference_case(case, tmp_path, capsys):
    file = tmp_path / "input.json"
    file.write_bytes(case.get("text", json.dumps(case.get("scenario"))).encode(case.get("encoding", "utf-8")))
    code = main([str(file) if word == "{}" else word for word in case["command"]])
    out, err = capsys.readouterr()
    if "refuse" in case:
        assert (code, out) == (2, "")
        assert [word for word in case["refuse"] if word not in err] == []
    else:
        assert code == 0
        assert matches(case["expect"], json.loads(out), case["rtol"], case["atol"])


@pytest.mark.parametrize("extra", [["--at", "51"], ["--at", "-1e-3"], ["--at", "soon"], ["--at"], ["--when", "1"]])
def test_bad_arguments_exit_with_2(extra, saved, capsys):
    assert main(["run", saved(), *extra]) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 1)


def test_a_missing_file_exits_with_2(tmp_path, capsys):
    assert main(["run", str(tmp_path / "absent.json")]) == 2
    assert "absent.json" in capsys.readouterr().err


def test_times_are_reported_in_the_order_given(saved, capsys):
    assert main(["run", saved(), "--at", "5", "0", "5"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["times"] == [5, 0, 5]
    assert report["series"]["X"][1] == 100


def test_an_unfinished_computation_exits_with_1_and_no_traceback(saved):
    file = saved(model="lotka-volterra", parameters={"b": 0, "d": 0, "e": 0}, horizon=1000)
    command = [sys.executable, "-m", "fishery_core", "run", file]
    done = subprocess.run(command, capture_output=True, text=True, cwd=HERE.parents[2], check=False)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert "too large" in done.stderr
