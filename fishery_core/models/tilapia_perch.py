"""Tilapia and Nile perch in polluted water, fed by clean reserves."""

from dataclasses import replace

from fishery_core.equations.model import PER_YEAR, Arrow, Fleet, Model, Parameter, Preset, Span, State, Study, Tally
from fishery_core.models import common

_STOCK = Span(0, 800_000)
_EFFORT = Span(0, 1e6, log_from=0.1)
_TILAPIA_RENT = "mu1*(p1*q1*x - c1)*E1"
_PERCH_RENT = "mu2*(p2*q2*y - c2)*E2"

_TILAPIA = "gamma1*x*(1 - x/k1) - q1*E1*x - beta1*x*y/(A + x) - (d1 + sigma1)*x + phi1*xR"
_PERCH = "gamma2*y*(1 - y/k2) - q2*E2*y + beta2*x*y/(A + x) - (d2 + sigma2)*y + phi2*yR"
_RESERVE_TILAPIA = "gamma3*xR*(1 - xR/k3) - (phi1 + sigma3)*xR"
_RESERVE_PERCH = "gamma4*yR*(1 - yR/k4) - (phi2 + sigma4)*yR"

_STOCKS = (
    State("x", "open-water tilapia", "tilapia", _TILAPIA, 40_000, _STOCK, "published"),
    State("y", "open-water perch", "Nile perch", _PERCH, 40_000, _STOCK, "published"),
    State("xR", "reserve tilapia", "tilapia", _RESERVE_TILAPIA, 40_000, _STOCK, "published", "reserve"),
    State("yR", "reserve perch", "Nile perch", _RESERVE_PERCH, 40_000, _STOCK, "published", "reserve"),
)

_SPILLOVER = "How fast fish leave the reserve for open water."
_POLLUTION = "How fast pollution kills fish in open water."
_STIFFNESS = "How strongly the fleet responds to its rent."
_PER_MONEY = "effort per unit of money"
_RARE = Span(0, 5, log_from=1e-7)

_EFFORTS = (
    common.effort("E1", "Effort on tilapia", 1.2, _EFFORT),
    common.effort("E2", "Effort on perch", 1.5, _EFFORT),
)
_OTHER_PARAMETERS = (
    Parameter("phi1", "Spillover of tilapia", 0.5, Span(0, 1), PER_YEAR, _SPILLOVER, "management"),
    Parameter("phi2", "Spillover of perch", 0.5, Span(0, 1), PER_YEAR, _SPILLOVER, "management"),
    Parameter("d1", "Pollution toll on tilapia", 0.2, Span(0, 1), PER_YEAR, _POLLUTION, "management"),
    Parameter("d2", "Pollution toll on perch", 0.2, Span(0, 1), PER_YEAR, _POLLUTION, "management"),
    common.catchability("q1", "Catchability of tilapia", 5e-6, 5e-5),
    common.catchability("q2", "Catchability of perch", 1.2e-5, 5e-5),
    common.price("p1", "Price of tilapia", 750, 2000),
    common.price("p2", "Price of perch", 700, 2000),
    common.cost("c1", "Cost of tilapia effort", 500, 4000),
    common.cost("c2", "Cost of perch effort", 500, 4000),
    Parameter("mu1", "Stiffness, tilapia fleet", 0.1, Span(0, 0.5), _PER_MONEY, _STIFFNESS, "economics"),
    Parameter("mu2", "Stiffness, perch fleet", 0.12, Span(0, 0.5), _PER_MONEY, _STIFFNESS, "economics"),
    common.growth("gamma1", "Growth of open-water tilapia", 0.8, 2),
    common.growth("gamma2", "Growth of open-water perch", 0.65, 2),
    common.growth("gamma3", "Growth of reserve tilapia", 0.9, 2),
    common.growth("gamma4", "Growth of reserve perch", 0.9, 2),
    common.capacity("k1", "Capacity for open-water tilapia", 600_000, 10_000, 2e6),
    common.capacity("k2", "Capacity for open-water perch", 500_000, 10_000, 2e6),
    common.capacity("k3", "Capacity for reserve tilapia", 600_000, 10_000, 2e6),
    common.capacity("k4", "Capacity for reserve perch", 500_000, 10_000, 2e6),
    common.deaths("sigma1", "Deaths of open-water tilapia", 0.2, 1),
    common.deaths("sigma2", "Deaths of open-water perch", 0.2, 1),
    common.deaths("sigma3", "Deaths of reserve tilapia", 0.1, 1),
    common.deaths("sigma4", "Deaths of reserve perch", 0.1, 1),
    Parameter("beta1", "Predation", 5e-6, _RARE, PER_YEAR, "The most tilapia that one unit of perch eats in a year."),
    Parameter("beta2", "Conversion", 3e-6, _RARE, PER_YEAR, "The extra growth of perch that are fully fed."),
    common.half_saturation("A", 60_000, 1000, 300_000),
)

_WATERS = (
    "Fish move one way, out of the reserves.",
    "The reserves are clean, unfished and free of predation.",
    "Pollution kills a fixed share of the open-water fish each year.",
    "Prices and costs are constant.",
)

BIOECONOMIC = Model(
    name="bioeconomic",
    title="Managed",
    family="Tilapia and perch",
    story=(
        "Tilapia and Nile perch live in polluted open water, where two fleets fish them, and in clean reserves. "
        "Fish spill out of the reserves and restock the fishing ground; too much spillover drains the reserves "
        "themselves. A manager sets each fleet's effort. The published efforts are almost no fishing, so the "
        "effort sliders here run on a logarithmic scale."
    ),
    assumptions=(*_WATERS, "Each fleet's effort is set by a manager."),
    source=(
        "A. Umar and S. Musa, On the stability of the interior equilibrium point of a bioeconomic model of "
        "prey-predator interaction with constant harvesting and reserve zones."
    ),
    states=_STOCKS,
    reserve_levers=("phi1", "phi2"),
    studies=(Study("Spillover φ", ("phi1", "phi2"), (0.5, 0.6, 0.7, 0.8, 0.9)),),
    parameters=(*_EFFORTS, *_OTHER_PARAMETERS),
    tallies=(Tally("ET", "tilapia fleet", _TILAPIA_RENT), Tally("EN", "perch fleet", _PERCH_RENT)),
    fleets=(Fleet("tilapia fleet", "E1", "q1", "x", "p1", "c1"), Fleet("perch fleet", "E2", "q2", "y", "p2", "c2")),
    flows=(Arrow("xR", "x", "migration"), Arrow("yR", "y", "migration"), Arrow("x", "y", "predation")),
    presets=(
        Preset("Published values (spillover 0.5)"),
        Preset("Spillover 0.6", {"phi1": 0.6, "phi2": 0.6}),
        Preset("Spillover 0.7", {"phi1": 0.7, "phi2": 0.7}),
        Preset("Spillover 0.8, on the threshold", {"phi1": 0.8, "phi2": 0.8}),
        Preset("Spillover 0.9", {"phi1": 0.9, "phi2": 0.9}),
        Preset("Clean water", {"d1": 0, "d2": 0}),
    ),
)

OPEN_ACCESS = replace(
    BIOECONOMIC,
    name="open-access",
    title="Open access",
    story=(
        "The same waters with nobody in charge. Boats enter while fishing pays and leave when it does not, so "
        "effort booms and crashes until the stocks are just large enough to cover the cost of catching them. "
        "The source's stability analysis reads its equations in this way."
    ),
    assumptions=(*_WATERS, "Effort grows in proportion to the fleet's rent, and shrinks with its losses."),
    states=(
        *_STOCKS,
        State("E1", "tilapia boats", "tilapia", _TILAPIA_RENT, 1.2, _EFFORT, "published", "effort"),
        State("E2", "perch boats", "Nile perch", _PERCH_RENT, 1.5, _EFFORT, "published", "effort"),
    ),
    parameters=_OTHER_PARAMETERS,
    tallies=(),
    managed_as="bioeconomic",
)
