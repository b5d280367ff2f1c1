"""Lotka–Volterra with competition within each species, and fishing."""

from fishery_core.equations.model import Arrow, Fleet, Model, Parameter, Preset, Span, State
from fishery_core.models import common

_PER_STOCK = "per biomass unit per year"
_COMPETITION = "How much each fish slows the growth of its own kind."

LOTKA_VOLTERRA = Model(
    name="lotka-volterra",
    title="Lotka–Volterra",
    family="Textbook",
    story=(
        "The simplest prey and predator. Plenty of prey feeds more predators, more predators thin the prey, and "
        "then the predators starve. With no competition the two circle for ever; with some, the swings die away. "
        "The fishing terms were added here."
    ),
    assumptions=(
        "Predators eat in proportion to the prey that they meet, and are never full.",
        "Predators have no other food.",
        "Each species competes with its own kind.",
    ),
    source=(
        "A. Wusu and O. Olabanjo, Dynamics of sustainable fisheries: a mathematical approach using Lotka-Volterra "
        "equations, 2023. doi:10.20944/preprints202309.1296.v1"
    ),
    states=(
        State("x", "prey", "prey", "a*x - b*x*y - e*x**2 - q1*E1*x", 1, Span(0, 20)),
        State("y", "predators", "predators", "-c*y + d*x*y - f*y**2 - q2*E2*y", 0.5, Span(0, 20)),
    ),
    parameters=(
        *common.illustrative(
            common.effort("E1", "Effort on prey", 0, Span(0, 3)),
            common.effort("E2", "Effort on predators", 0, Span(0, 20)),
            common.catchability("q1", "Catchability of prey", 1, 3),
            common.catchability("q2", "Catchability of predators", 1, 3),
            common.price("p1", "Price of prey", 1, 10),
            common.price("p2", "Price of predators", 3, 10),
            common.cost("w1", "Cost of prey effort", 0.2, 5),
            common.cost("w2", "Cost of predator effort", 0.2, 5),
        ),
        common.growth("a", "Growth of prey", 2, 4),
        Parameter("b", "Predation", 1.1, Span(0, 3), _PER_STOCK, "How fast one unit of predators thins the prey."),
        common.deaths("c", "Deaths of predators", 1, 3),
        Parameter("d", "Conversion", 0.9, Span(0, 3), _PER_STOCK, "How fast predators grow on one unit of prey."),
        Parameter("e", "Competition among prey", 0.1, Span(0, 3), _PER_STOCK, _COMPETITION),
        Parameter("f", "Competition among predators", 0.1, Span(0, 3), _PER_STOCK, _COMPETITION),
    ),
    fleets=(Fleet("prey fleet", "E1", "q1", "x", "p1", "w1"), Fleet("predator fleet", "E2", "q2", "y", "p2", "w2")),
    flows=(Arrow("x", "y", "predation"),),
    presets=(
        Preset("Fast growth (published)"),
        Preset("Weak predation (published)", {"a": 0.9, "b": 0.1, "c": 0.1, "d": 0.1}),
        Preset("Strong competition (published)", {"a": 0.9, "b": 0.1, "c": 0.1, "d": 0.1, "e": 2.5, "f": 1.9}),
        Preset("Classic: no competition", {"e": 0, "f": 0}),
    ),
)
