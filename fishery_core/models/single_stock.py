"""One stock with surplus production: Pella–Tomlinson, from Fox's model to Schaefer's and beyond."""

from fishery_core.equations.model import Fitted, Fleet, Model, Parameter, Preset, Span, State
from fishery_core.models import common

SINGLE_STOCK = Model(
    name="single-stock",
    title="One stock",
    family="Textbook",
    story=(
        "One stock and one fleet: the surplus-production model that fishery offices fit to their own records. "
        "A stock below its capacity grows, and that surplus can be caught year after year. Shape 1 is Schaefer's "
        "model. Shape 0 is Fox's, in which growth is r B ln(K/B)."
    ),
    assumptions=(
        "The stock is one pool of biomass, with no ages, sizes or places.",
        "Catch is in proportion to effort and to the stock.",
        "Growth depends on the size of the stock alone.",
    ),
    source="The standard surplus-production model of Schaefer, of Fox, and of Pella and Tomlinson.",
    states=(State("B", "fish", "fish", "-r*B*boxcox(log(B/K), shape) - q*E*B", 1000, Span(0, 2000)),),
    parameters=common.illustrative(
        common.effort("E", "Fishing effort", 20, Span(0, 80)),
        common.catchability("q", "Catchability", 0.01, 0.05),
        common.price("p", "Price", 10, 50),
        common.cost("w", "Cost of effort", 20, 120),
        common.growth("r", "Growth rate", 0.5, 2),
        common.capacity("K", "Carrying capacity", 1000, 10, 5000),
        Parameter("shape", "Shape", 1, Span(0, 4), "exponent", "1 is Schaefer's growth curve, and 0 is Fox's."),
    ),
    fleets=(Fleet("fleet", "E", "q", "B", "p", "w"),),
    presets=(
        Preset("Schaefer's curve"),
        Preset("Fox's curve", {"shape": 0}),
        Preset("Overfished", {"E": 40}),
        Preset("Fished to nothing", {"E": 60}),
        Preset("Rebuilding", {"E": 10}, {"B": 100}),
    ),
    fitted=Fitted("r", "K", "shape"),
)
