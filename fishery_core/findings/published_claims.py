"""What each source reports, beside what its own equations give. Every figure on the second side is computed."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Literal

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibrium, find_equilibria
from fishery_core.dynamics.equilibria.parameter_sweep import sweep
from fishery_core.dynamics.fate.analysis import analyse
from fishery_core.dynamics.paths.portrait import rates_at
from fishery_core.equations.model import Model
from fishery_core.errors import Message
from fishery_core.models import lake_victoria, lotka_volterra, protected_area, tilapia_perch
from fishery_core.scenario.scenario import Scenario, default_scenario
from fishery_core.tipping.points import tipping_points


@dataclass(frozen=True)
class Claim:
    """`scenario` shows the point: in the branch diagram of `parameter` if one is named, else in the Overview."""

    says: Message
    gives: Message
    standing: Literal["holds", "in part", "differs"]
    scenario: Scenario = field(repr=False)
    parameter: str | None = None


def _at(model: Model, **values: float) -> Scenario:
    return default_scenario(model).with_parameters(values)


def _from(scenario: Scenario, **start: float) -> Scenario:
    return replace(scenario, initial={**scenario.initial, **start})


def _with_only(scenario: Scenario, *present: str) -> Equilibrium:
    return next(found for found in find_equilibria(scenario).isolated if found.present == present)


def _edges(scenario: Scenario, parameter: str, high: float) -> list[float]:
    return [point.value for point in tipping_points(scenario, parameter, 0, high)]


def _lowest_stable(scenario: Scenario, parameter: str, high: float) -> Mapping[str, float]:
    found = sweep(scenario, {parameter: np.linspace(0, high, 400)})
    return scenario.model.named(found.states[:, found.stable].min(axis=1))


def _lake() -> Iterator[Claim]:
    lake, heavy = _at(lake_victoria.RESERVE), _at(lake_victoria.RESERVE, c1=0.14)
    p, equilibria = lake.parameters, find_equilibria(lake).isolated
    together, no_perch = equilibria[0].state, _with_only(lake, "X", "Y")
    recovery, collapse = _edges(lake, "c1", 1)
    yield Claim(
        Message("The stocks (X, Y, Z) coexist at (105, 267.1389, 527.6226)."),
        Message("They do coexist, stably, at ({X:.3f}, {Y:.3f}, {Z:.3f}).", **together),
        "in part",
        lake,
    )
    yield Claim(
        Message("A state with no perch, (175.6667, 261.5682, 0), is stable."),
        Message(
            "It lies at ({X:.3f}, {Y:.3f}, 0), and holds only while there are no perch at all. "
            "A few would invade, with a growth rate of {rate:.2f} a year.",
            rate=no_perch.eigenvalues[-1].real,
            **no_perch.state,
        ),
        "differs",
        _from(lake, Z=0.001).until(10),
    )
    yield Claim(
        Message("There are three equilibria."),
        Message(
            "There are {count}. One more is (0, {Y:.0f}, {Z:.2f}): unstable at these values, "
            "and where the lake goes at those that lose the open-water prey.",
            count=len(equilibria),
            **_with_only(lake, "Y", "Z").state,
        ),
        "in part",
        lake,
    )
    yield Claim(
        Message("Coexistence needs σ of 0.3 or less, and the prey is lost at 0.4."),
        Message(
            "Coexistence lasts until σ is {edge:.4f}. With c₁ at 0.14, the capture rate in the source's scaled "
            "table, it ends at {heavy:.4f}, which agrees with the source's figures.",
            edge=_edges(lake, "sigma", 2)[-1],
            heavy=_edges(heavy, "sigma", 2)[-1],
        ),
        "in part",
        heavy,
        "sigma",
    )
    yield Claim(
        Message("Coexistence needs c₁ below 0.6."),
        Message(
            "It ends sooner, at {collapse:.5f}. Above {recovery:.5f}, a stock that falls low enough cannot recover.",
            collapse=collapse,
            recovery=recovery,
        ),
        "differs",
        lake,
        "c1",
    )
    yield Claim(
        Message("The prey is lost when E₂ is 0.1."),
        Message("It persists at every E₂, and never settles below {X:.1f}.", **_lowest_stable(lake, "E2", 45)),
        "differs",
        _at(lake.model, E2=0.1),
        "E2",
    )
    yield Claim(
        Message("Coexistence that is locally stable is globally stable."),
        Message(
            "Not for c₁ from {recovery:.5f} to {collapse:.5f}, where the start decides.",
            collapse=collapse,
            recovery=recovery,
        ),
        "in part",
        _from(heavy, X=15, Z=550),
    )
    yield Claim(
        Message(
            "Scaled values: r₃ − d₃ − q₂E₂ is 4.5925, r₂/K₂ is 0.1, and the feeding rates ω₁ and ω₂ are 0.14 and 0.35."
        ),
        Message(
            "They come to {net:.4f}, {crowding:g}, {c1:g} and {c2:g}: in the scaled form, each ω equals its c.",
            net=p["r3"] - p["d3"] - p["q2"] * p["E2"],
            crowding=p["r2"] / p["K2"],
            c1=p["c1"],
            c2=p["c2"],
        ),
        "differs",
        lake,
    )
    yield Claim(
        Message("Perch die out without their prey."),
        Message("They settle at {Z:.2f}, on their own logistic growth.", **_with_only(lake, "Z").state),
        "differs",
        _from(lake, X=0, Y=0),
    )
    yield Claim(
        Message("A reserve conserves the prey."),
        Message(
            "The reserve settles at {floor:.0f} or more, whatever happens outside it. Open water holds "
            "{beside:.1f} with the reserve, and {without:.1f} with none.",
            floor=_with_only(lake, "Y").state["Y"],
            beside=together["X"],
            without=_with_only(_at(lake_victoria.NO_RESERVE), "X", "Z").state["X"],
        ),
        "holds",
        _at(lake.model, E1=15),
    )
    yield Claim(
        Message("The stocks stay positive and bounded, and total extinction is unstable."),
        Message(
            "Crowding caps each stock, and near extinction the slowest of them still grows at {rate:.2f} a year.",
            rate=_with_only(lake).eigenvalues[0].real,
        ),
        "holds",
        _from(lake, X=0.01, Y=0.01, Z=0.01).until(20),
    )


def _tilapia() -> Iterator[Claim]:
    managed, free = _at(tilapia_perch.BIOECONOMIC), _at(tilapia_perch.OPEN_ACCESS)
    leaky = _at(free.model, phi1=0.7, phi2=0.7)
    half, more = (find_equilibria(scenario).stable[0].state for scenario in (free, leaky))
    rates = np.linspace(0.001, 0.799, 799)
    found = sweep(managed, {"phi1": rates})
    spillover = rates * found.states[managed.model.state_names.index("xR"), found.stable]
    yield Claim(
        Message("The interior equilibrium is locally stable."),
        Message("Under open access it is, at x {x:,.0f}, y {y:,.0f}, E₁ {E1:,.0f} and E₂ {E2:,.0f}.", **half),
        "holds",
        free,
    )
    yield Claim(
        Message("Optimal rent is 20 billion at φ 0.5, and rises in a line to 40 billion at φ 1."),
        Message(
            "At that equilibrium rent is zero, and the quantity is effort: {half:,.0f} at φ 0.5 and {more:,.0f} "
            "at 0.7. The table seems to leave out a division by the stock, and to keep the reserve's size fixed.",
            half=half["E1"],
            more=more["E1"],
        ),
        "differs",
        leaky,
    )
    yield Claim(
        Message("A spillover φ of 0.7 is best."),
        Message(
            "The flow of fish to open water, and so the catch, peaks at φ {best:.2g}. "
            "At 0.7 the reserves hold {share:.0%} of what they hold at 0.5.",
            best=float(rates[spillover.argmax()]),
            share=more["xR"] / half["xR"],
        ),
        "differs",
        managed,
        "phi1",
    )
    yield Claim(
        Message("Beyond φ 0.7 the reserves decline for good."),
        Message("Nearly so: they empty at φ {edge:.4g}.", edge=_edges(managed, "phi1", 1)[0]),
        "in part",
        _at(managed.model, phi1=0.8, phi2=0.8),
    )


def _lotka_volterra() -> Iterator[Claim]:
    first = _at(lotka_volterra.LOTKA_VOLTERRA)
    third = _at(first.model, **first.model.presets[2].parameters)
    inside = _with_only(first, "x", "y")
    yield Claim(
        Message("The interior point has x = −(af + bc)/(bd + ef)."),
        Message("The sign is plus. At the first preset the point is ({x:.4g}, {y:.4g}).", **inside.state),
        "in part",
        first,
    )
    yield Claim(
        Message("There are four critical points."),
        Message(
            "One of them, (0, {y:g}), has a negative stock, so {count} are listed here.",
            y=-first.parameters["c"] / first.parameters["f"],
            count=len(find_equilibria(first).isolated),
        ),
        "holds",
        first,
    )
    yield Claim(
        Message("Competition turns the closed orbits into convergence."),
        Message(
            "At the first preset the swings fade at {rate:.2g} a year. "
            "At the third the predator is lost, and prey settle at {x:.2g}.",
            rate=-inside.eigenvalues[-1].real,
            x=find_equilibria(third).stable[0].state["x"],
        ),
        "holds",
        third,
    )


def _protected_area() -> Iterator[Claim]:
    sea = _at(protected_area.AS_PRINTED)
    found = find_equilibria(sea).isolated
    at_p4, late = _from(sea, x=3, y=0, z=473), _from(sea, x=2.47, y=3.15, z=0.014).until(6000)
    yield Claim(
        Message("P0 to P3 are unstable nodes."),
        Message(
            "All {unstable} are unstable. P0 is a node, and {saddles} are saddles.",
            unstable=sum(one.stability == "unstable" for one in found),
            saddles=sum(one.kind == "saddle" for one in found),
        ),
        "in part",
        sea,
    )
    yield Claim(
        Message("P4, near (3, 0, 473), is an equilibrium."),
        Message("Protected prey fall there by {rate:.0f} a year.", rate=-float(rates_at(at_p4, at_p4.start)[0])),
        "differs",
        at_p4,
    )
    yield Claim(
        Message("An interior point P5 is stable."),
        Message(
            "There is none while γ is below {edge:.5f}. The long calm is a slow passage: from (2.47, 3.15, 0.014) "
            "both prey are all but gone by year {year:,.0f}, and the predators grow without bound.",
            edge=_edges(sea, "gamma", 1)[0],
            year=round(max(year or 0.0 for year in analyse(late).outcome.lost.values()), -2),
        ),
        "differs",
        late,
    )


_BY_SOURCE: dict[str, Callable[[], Iterator[Claim]]] = {
    lake_victoria.RESERVE.source: _lake,
    tilapia_perch.BIOECONOMIC.source: _tilapia,
    lotka_volterra.LOTKA_VOLTERRA.source: _lotka_volterra,
    protected_area.AS_PRINTED.source: _protected_area,
}


@cache
def claims_of(source: str) -> tuple[Claim, ...]:
    return tuple(_BY_SOURCE[source]()) if source in _BY_SOURCE else ()
