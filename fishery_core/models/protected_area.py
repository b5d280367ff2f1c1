"""A marine protected area in two patches, as its source prints it and as its text describes it."""

from dataclasses import replace

from fishery_core.equations.model import PER_YEAR, SHARE, Arrow, Domain, Fleet, Model, Parameter, Preset, Span, State
from fishery_core.models import common

_PER_STOCK = "per biomass unit per year"
_PREDATION = "How fast one unit of predators thins the prey."
_PREY_SPAN = Span(0, 5, log_from=0.001)

_PROTECTED = State(
    "x",
    "protected prey",
    "prey",
    rate="r*x*(1 - x/(K*alpha)) - sigma*x/(alpha*K) - m*x*z",
    start=0.01,
    span=_PREY_SPAN,
    origin="published",
    kind="reserve",
)
_FISHED = State(
    "y",
    "fishing-ground prey",
    "prey",
    rate="r*y*(1 - y/(K*(1 - alpha))) + sigma*x*y/(alpha*K) - n*y*z - q*E*y",
    start=0.01,
    span=_PREY_SPAN,
    origin="published",
)
_PREDATORS = State(
    "z",
    "predators",
    "predators",
    rate="s*z*(1 - gamma*z*(x + y))",
    start=0.01,
    span=Span(0, 1000, log_from=0.001),
    origin="published",
)

_SHARED_PARAMETERS = (
    Parameter(
        "alpha",
        "Protected share",
        0.11,
        Span(0.01, 0.99),
        SHARE,
        "The share of the water that is closed to fishing.",
        "management",
        domain=Domain.OPEN_SHARE,
    ),
    Parameter(
        "sigma",
        "Mobility",
        0.08,
        Span(0, 0.3),
        "biomass units per year",
        "How readily prey leave the protected area.",
        "management",
    ),
    *common.illustrative(
        common.effort("E", "Effort on prey", 0, Span(0, 2)),
        common.catchability("q", "Catchability", 1, 3),
        common.price("p", "Price", 1, 10),
        common.cost("w", "Cost of effort", 0.1, 1),
    ),
    common.growth("r", "Growth of prey", 1, 3),
    common.capacity("K", "Capacity of all the water", 1, 0.1, 5),
    Parameter("m", "Predation inside", 0.002, Span(0, 0.02), _PER_STOCK, _PREDATION),
    Parameter("n", "Predation outside", 0.005, Span(0, 0.02), _PER_STOCK, _PREDATION),
    Parameter("s", "Growth of predators", 0.002, Span(0, 1, 1e-4), PER_YEAR, "How fast predators grow while few."),
)
_APPETITE = Parameter(
    "gamma",
    "Prey needed per predator",
    0.001,
    Span(0, 1, log_from=1e-4),
    "model units",
    "The higher it is, the fewer predators the water supports.",
)

_STARTS = (
    Preset("All scarce (published start)"),
    Preset("Full fishing ground (published start)", initial={"y": 0.89}),
    Preset("Both patches full (published start)", initial={"x": 0.03, "y": 0.909}),
    Preset("Full protected area (published start)", initial={"x": 0.03}),
    Preset("Many predators (published start)", initial={"x": 3, "z": 473}),
    Preset("Much prey (published start)", initial={"x": 2.47, "y": 3.15, "z": 0.014}),
    Preset("The long view: 6,000 years", horizon=6000),
)
_PATCHES = (
    "Prey grow at one rate in both patches, and each patch holds its share of the capacity.",
    "Predators feed in both patches and are not fished.",
    "The fishing term was added here.",
)

AS_PRINTED = Model(
    name="mpa",
    title="Runaway predator",
    family="Protected area",
    story=(
        "A share of the sea is closed to fishing. Prey drift out of it to the fishing ground, and a slow-growing "
        "predator feeds in both. These are the equations exactly as the source prints them. For centuries they "
        "look calm, while the predator builds up unnoticed."
    ),
    assumptions=(
        *_PATCHES,
        "As printed, the prey that arrive outside are not the prey that leave the protected area.",
        "As printed, the capacity for predators rises as their prey falls.",
    ),
    source=(
        "A study of a prey–predator fishery with a protected zone, IFSL, volume 12. "
        "Its title and authors are not known to us."
    ),
    states=(_PROTECTED, _FISHED, _PREDATORS),
    parameters=(*_SHARED_PARAMETERS, _APPETITE),
    fleets=(Fleet("prey fleet", "E", "q", "y", "p", "w"),),
    flows=(Arrow("x", "y", "migration"), Arrow("x", "z", "predation"), Arrow("y", "z", "predation")),
    presets=(*_STARTS, Preset("Coexistence (illustrative)", {"gamma": 0.05})),
    reserve_levers=("alpha",),
    horizon=100,
)

LESLIE_GOWER = replace(
    AS_PRINTED,
    name="mpa-leslie-gower",
    title="Limited predator",
    story=(
        "The protected area as the source's text describes it. The fish that leave the protected area are the fish "
        "that arrive on the fishing ground, and the water supports more predators when there is more prey."
    ),
    assumptions=(
        *_PATCHES,
        "Every fish that leaves the protected area arrives on the fishing ground.",
        "The capacity for predators is in proportion to their prey (Leslie–Gower), so the model needs some prey.",
    ),
    states=(
        _PROTECTED,
        replace(_FISHED, rate="r*y*(1 - y/(K*(1 - alpha))) + sigma*x/(alpha*K) - n*y*z - q*E*y"),
        replace(_PREDATORS, rate="s*z*(1 - gamma*z/(x + y))"),
    ),
    parameters=(*_SHARED_PARAMETERS, *common.illustrative(replace(_APPETITE, value=0.01))),
    presets=(*_STARTS, Preset("Fewer predators (illustrative)", {"gamma": 0.05})),
)
