"""Lake Victoria: haplochromines and Nile perch, with a reserve and a refuge."""

from dataclasses import replace

from fishery_core.equations.model import (
    BIOMASS,
    PER_YEAR,
    SHARE,
    Arrow,
    Domain,
    Fleet,
    Model,
    Parameter,
    Preset,
    Span,
    State,
    Study,
)
from fishery_core.models import common

_PREY = State(
    "X",
    "open-water haplochromines",
    "haplochromines",
    rate="r1*X*(1 - X/K1) - c1*g*Z - (sigma + q1*E1 + d1)*X",
    start=100,
    span=Span(0, 400),
)
_RESERVE = State(
    "Y",
    "reserve haplochromines",
    "haplochromines",
    rate="r2*Y*(1 - Y/K2) + sigma*X - d2*Y",
    start=100,
    span=Span(0, 600),
    kind="reserve",
)
_PERCH = State(
    "Z",
    "Nile perch",
    "Nile perch",
    rate="r3*Z*(1 - Z/K3) + c2*g*Z - (q2*E2 + d3)*Z",
    start=100,
    span=Span(0, 1000),
)

_PARAMETERS = (
    Parameter(
        "sigma",
        "Migration",
        0.2,
        Span(0, 2),
        PER_YEAR,
        "How fast haplochromines move from open water into the reserve.",
        "management",
    ),
    Parameter(
        "m",
        "Refuge share",
        0.3,
        Span(0, 1),
        SHARE,
        "The share of open-water haplochromines hidden from the perch.",
        "management",
        domain=Domain.SHARE,
    ),
    common.effort("E1", "Effort on haplochromines", 0.6, Span(0, 15)),
    common.effort("E2", "Effort on perch", 1.5, Span(0, 45)),
    Parameter(
        "c1",
        "Capture rate",
        0.05,
        Span(0, 1),
        PER_YEAR,
        "The most prey that one unit of perch can eat in a year.",
        "management",
        doubt=0.2,
    ),
    common.catchability("q1", "Catchability of haplochromines", 0.14, 1),
    common.catchability("q2", "Catchability of perch", 0.125, 1),
    *common.illustrative(
        common.price("p1", "Price of haplochromines", 1, 10),
        common.price("p2", "Price of perch", 3, 10),
        common.cost("w1", "Cost of haplochromine effort", 4, 40),
        common.cost("w2", "Cost of perch effort", 40, 250),
    ),
    common.growth("r1", "Growth in open water", 2.3, 6),
    common.growth("r2", "Growth in the reserve", 3, 6),
    common.growth("r3", "Growth of perch", 4.8, 8),
    common.capacity("K1", "Capacity of open water", 200, 10, 1000),
    common.capacity("K2", "Capacity of the reserve", 300, 10, 1000),
    common.capacity("K3", "Capacity for perch", 600, 10, 2000),
    common.deaths("d1", "Deaths in open water", 0.3, 3),
    common.deaths("d2", "Deaths in the reserve", 0.25, 4),
    common.deaths("d3", "Deaths of perch", 0.2, 6),
    Parameter("c2", "Conversion rate", 0.02, Span(0, 2), PER_YEAR, "The extra growth of perch that are fully fed."),
    common.half_saturation("b", 20, 1, 200),
)


def _without(*names: str) -> tuple[Parameter, ...]:
    return tuple(parameter for parameter in _PARAMETERS if parameter.name not in names)


_REFUGE = "A fixed share of open-water haplochromines hides from the perch, but not from the nets."
_SATIATION = "A perch eats more as prey grows common, up to a limit (Holling type II)."
_MIGRATION = "Haplochromines move one way, into the reserve, where neither perch nor boats follow."
_OTHER_FOOD = "Perch have other food, so they can live on without haplochromines."
_YEARS = "The source's figures label time in days. Its growth rates suit fish only per year, so time is in years here."

_STUDIES = (
    Study("Migration σ, under heavy predation", ("sigma",), (0.1, 0.2, 0.3, 0.4), {"c1": 0.14}),
    Study("Effort E₁", ("E1",), (0.6, 3, 6, 9)),
    Study("Effort E₂", ("E2",), (0.1, 1.5, 15, 30)),
    Study("Capture rate c₁", ("c1",), (0.05, 0.14, 0.3, 0.6)),
)

RESERVE = Model(
    name="reserve",
    title="Reserve",
    family="Lake Victoria",
    story=(
        "Nile perch (mbuta) hunt the small haplochromines (fulu) of Lake Victoria, and boats fish for both. "
        "Two things shelter the prey: a refuge, such as rocks and weed where perch cannot reach them, and a "
        "reserve that is closed to fishing and free of perch. The model asks how much hunting, fishing and "
        "migration the open-water stock can bear."
    ),
    assumptions=(_REFUGE, _SATIATION, _MIGRATION, _OTHER_FOOD, _YEARS),
    source=(
        "S. W. Wasike, A prey predator conservation model for a fishery with a reserve area and prey refuge: "
        "a study of Lake Victoria. MSc project, Kenyatta University, 2024, and the paper of that title."
    ),
    states=(_PREY, _RESERVE, _PERCH),
    definitions={"g": "(1 - m)*X/(b + (1 - m)*X)"},
    parameters=_PARAMETERS,
    studies=_STUDIES,
    counterpart="no-reserve",
    reserve_levers=("sigma",),
    fleets=(
        Fleet("haplochromine fleet", "E1", "q1", "X", "p1", "w1"),
        Fleet("perch fleet", "E2", "q2", "Z", "p2", "w2"),
    ),
    flows=(Arrow("X", "Y", "migration"), Arrow("X", "Z", "predation")),
    presets=(
        Preset("Published values"),
        Preset("Heavy predation", {"c1": 0.14}),
        Preset("Heavy predation, depleted start", {"c1": 0.14}, {"X": 15, "Z": 550}),
        Preset("Too much migration", {"c1": 0.14, "sigma": 0.4}),
        Preset("No perch", initial={"Z": 0}),
        Preset(
            "Perch that depend on their prey",
            {"r3": 0, "c1": 1.5, "c2": 1.2, "d3": 0.5, "E2": 1, "b": 40, "K1": 300},
        ),
    ),
)

NO_RESERVE = replace(
    RESERVE,
    name="no-reserve",
    title="No reserve",
    story=(
        "The same lake before a reserve is made. Haplochromines (fulu) have only their refuge from the Nile perch "
        "(mbuta), so if the open-water stock is lost, none are left anywhere."
    ),
    assumptions=(_REFUGE, _SATIATION, _OTHER_FOOD, _YEARS),
    states=(replace(_PREY, label="haplochromines", rate="r1*X*(1 - X/K1) - c1*g*Z - (q1*E1 + d1)*X"), _PERCH),
    parameters=_without("sigma", "r2", "K2", "d2"),
    studies=_STUDIES[1:],
    counterpart="reserve",
    reserve_levers=(),
    flows=(Arrow("X", "Z", "predation"),),
    presets=(Preset("Published values"), Preset("Heavy predation", {"c1": 0.18})),
)

CANNIBALISM = replace(
    RESERVE,
    name="cannibalism",
    title="Cannibalism",
    studies=(),
    counterpart=None,
    story=(
        "The lake with its reserve, and perch that feel the loss of their prey. The lake supports more perch when "
        "haplochromines are plentiful, and perch eat their own young when they are scarce. The source proposes "
        "this extension; its form and its four new values were chosen here."
    ),
    assumptions=(
        _REFUGE,
        _SATIATION,
        _MIGRATION,
        "The capacity for perch rises with the prey that they can reach (Leslie–Gower).",
        "Perch eat more of their own young as prey grows scarce.",
        _YEARS,
    ),
    states=(
        _PREY,
        _RESERVE,
        replace(_PERCH, rate="r3*Z*(1 - Z/(K0 + n*(1 - m)*X)) - kappa*Z**2/(h + (1 - m)*X + Z) - (q2*E2 + d3)*Z"),
    ),
    parameters=(
        *_without("K3", "c2"),
        *common.illustrative(
            common.capacity("K0", "Perch on other food", 200, 10, 1000),
            Parameter("n", "Perch per unit of prey", 4, Span(0, 10), "ratio", "The perch that a unit of prey feeds."),
            Parameter("kappa", "Cannibalism rate", 1, Span(0, 6), PER_YEAR, "How fast hungry perch eat their young."),
            Parameter(
                "h",
                "Half-saturation of cannibalism",
                100,
                Span(1, 500),
                BIOMASS,
                "With no prey, the perch stock at which cannibalism is at half its top rate.",
                domain=Domain.POSITIVE,
            ),
        ),
    ),
    presets=(Preset("Standard values"), Preset("Heavy predation", {"c1": 0.33})),
)
