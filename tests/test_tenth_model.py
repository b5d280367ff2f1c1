"""The test of the design: a model that is declared in one place gets everything else."""

import pytest

from app import build
from callbacks import PANELS
from fishery_core import MODELS, reference_points, scenario_from, tipping_points
from fishery_core.equations.model import Arrow, Fleet, Model, Preset, Span, State
from fishery_core.jobs.threads import Threads
from fishery_core.models import common
from scripts.page_requests import ask

NURSERY = Model(
    name="nursery",
    title="Nursery",
    family="Test",
    story="Adults struggle to breed when they are few, and shed young into a nursery.",
    assumptions=("Growth has an Allee effect.",),
    source="Made up for this test.",
    states=(
        State("N", "adults", "fish", "r*N*(N/A - 1)*(1 - N/K) - q*E*N", 80, Span(0, 150)),
        State("J", "young", "young", "N - d*J", 10, Span(0, 150)),
    ),
    parameters=(
        common.effort("E", "Effort", 1, Span(0, 20)),
        common.catchability("q", "Catchability", 0.1, 1),
        common.price("p", "Price", 1, 5),
        common.cost("w", "Cost", 7, 20),
        common.growth("r", "Growth", 1, 3),
        common.capacity("K", "Capacity", 100, 50, 200),
        common.capacity("A", "Allee threshold", 20, 1, 50),
        common.deaths("d", "Deaths of young", 1, 3),
    ),
    fleets=(Fleet("fleet", "E", "q", "N", "p", "w"),),
    flows=(Arrow("N", "J", "migration"),),
    presets=(Preset("Standard"),),
)


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    monkeypatch.setitem(MODELS, NURSERY.name, NURSERY)


def test_it_has_a_working_tab():
    client = build(workers=Threads(1)).server.test_client()
    assert client.get("/nursery").status_code == 200
    assert '"model":"nursery"' in client.get("/_dash-layout").text
    answers = {panel: str(ask(client, panel, "nursery", {})) for panel in ("answer", *PANELS.keys() - {"plan", "loop"})}
    assert [panel for panel, text in answers.items() if "'problems'" in text or "'content': None" in text] == []
    assert "the start decides" in answers["answer"]
    assert "Allee threshold" in answers["workspace"]
    assert "collapse if the effort E passes 8." in answers["nearest"]


def test_it_has_tipping_points_and_reference_points():
    scenario = scenario_from({"format": 1, "model": "nursery"})
    (fold,) = tipping_points(scenario, "E", 0, 20)
    assert (fold.kind, fold.value, fold.state["N"]) == ("fold", pytest.approx(8), pytest.approx(60))
    found, peak = reference_points(scenario), (120 + (120**2 - 3 * 2000) ** 0.5) / 3
    assert found.msy.point.state["N"] == pytest.approx(peak, rel=1e-6)
    assert found.open_access.point.effort["E"] == pytest.approx(10 * (70 / 20 - 1) * 0.3)
