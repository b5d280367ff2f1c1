"""Documents, scenario files and links."""

import math

import pytest

from fishery_core import MODELS, InputError, load_scenario, scenario_from
from fishery_core.scenario.files import scenario_from_bytes, scenario_text
from fishery_core.scenario.links import query_of, scenario_from_query
from fishery_core.scenario.validation import typed_number

LAKE = {"format": 1, "model": "reserve"}
CHANGED = {**LAKE, "name": "Ziwa – mbuta", "parameters": {"c1": 0.1 + 0.2}, "initial": {"X": 15}, "horizon": 80}


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"parameters": {"m": 1.5}}, ["m", "1.5", "0 to 1"]),
        ({"parameters": {"K1": 0}}, ["K1", "above 0"]),
        ({"parameters": {"r1": math.inf}}, ["r1", "finite"]),
        ({"parameters": {"r1": math.nan}}, ["r1", "finite"]),
        ({"parameters": {"r1": "2"}}, ["r1", "quotes"]),
        ({"parameters": {"r1": True}}, ["r1", "number"]),
        ({"parameters": {"sigam": 1}}, ["sigam", "Did you mean sigma?"]),
        ({"parameters": {"X": 1}}, ["initial.X"]),
        ({"parameters": [1]}, ["parameters", "object"]),
        ({"initial": {"X": -5}}, ["initial.X", "-5"]),
        ({"horizon": 0}, ["horizon", "above 0"]),
        ({"horizon": 10_001}, ["horizon", "10,000"]),
        ({"horizn": 5}, ["Did you mean horizon?"]),
        ({"format": 2}, ["format", "2"]),
        ({"model": "resrve"}, ["Did you mean reserve?"]),
        ({"model": "mpa", "parameters": {"alpha": 1}}, ["alpha", "below 1"]),
        ({"model": "mpa-leslie-gower", "initial": {"x": 0, "y": 0}}, ["x + y", "undefined"]),
    ],
)
def test_a_refusal_names_the_fault(fields, words):
    with pytest.raises(InputError) as refusal:
        scenario_from(LAKE | fields)
    assert [word for word in words if word not in str(refusal.value)] == []


def test_the_edges_of_the_domains_are_accepted():
    scenario = scenario_from({**LAKE, "parameters": {"m": 1, "r1": 0}, "horizon": 10_000})
    assert (scenario.parameters["m"], scenario.parameters["r1"], scenario.horizon) == (1, 0, 10_000)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_saved_file_reads_back(encoding, tmp_path):
    scenario, file = scenario_from(CHANGED), tmp_path / "saved.json"
    file.write_bytes(scenario_text(scenario).encode(encoding))
    assert load_scenario(file) == scenario


@pytest.mark.parametrize("model", MODELS.values(), ids=list(MODELS))
def test_a_saved_file_holds_every_value_and_a_link_only_changes(model):
    scenario = scenario_from({"format": 1, "model": model.name})
    assert scenario.document()["parameters"] == model.defaults
    assert scenario.document()["initial"] == model.starts
    assert query_of(scenario) == {}


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'{"format": 1,\r\n"model": "reserve"\r\n"horizon": 5}', "line 3"),
        (b'{"format": 1, "format": 1}', "twice"),
        (b'{"format": 1}', "model is required"),
        (b'{"name": "caf\xe9"}', "UTF-8"),
        (b"", "line 1"),
        (b"[]", "object"),
        (b"[" * 100_000, "nested"),
        (b" " * 1_000_001, "1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_a_bad_file_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        scenario_from_bytes(data)


def test_a_link_reads_back_exactly():
    scenario = scenario_from(CHANGED)
    assert query_of(scenario)["initial.X"] == "15"
    assert scenario_from_query(scenario.model, query_of(scenario)) == scenario


@pytest.mark.parametrize("query", [{"sigam": "1"}, {"m": "2"}, {"m": "abc"}, {"initial.Q": "1"}, {"horizon": "1e9"}])
def test_a_bad_link_names_its_key(query):
    with pytest.raises(InputError) as refusal:
        scenario_from_query(MODELS["reserve"], query)
    assert [refusal.value.field] == list(query)


@pytest.mark.parametrize(("text", "value"), [("0,25", 0.25), ("1,000,000", 1e6), (" 5E-6 ", 5e-6), ("40 000", 4e4)])
def test_numbers_are_read_as_people_type_them(text, value):
    assert typed_number("K", text) == value


@pytest.mark.parametrize("text", ["", "1,000", "nan", "1_0", "1..2"])
def test_an_unclear_number_is_refused(text):
    with pytest.raises(InputError, match=r"^K is"):
        typed_number("K", text)
