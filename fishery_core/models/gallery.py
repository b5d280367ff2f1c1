"""Classics for a new model to start from, each written as a user would type it."""

from typing import Any


def _stock(label: str, rate: str, start: float, *, fished: bool = True) -> dict[str, Any]:
    return {"rate": rate, "start": start, "fished": fished, "label": label}


def _values(**named: tuple[float, str]) -> dict[str, Any]:
    return {name: {"value": value, "label": label} for name, (value, label) in named.items()}


GALLERY: dict[str, dict[str, Any]] = {
    "rosenzweig-macarthur": {
        "title": "Rosenzweig–MacArthur",
        "description": "Predators that can be full. Raise the capacity K, and the steady state gives way to cycles.",
        "stocks": {
            "x": _stock("prey", "r x (1 - x/K) - a x y/(h + x)", 2),
            "y": _stock("predators", "e a x y/(h + x) - d y", 0.5),
        },
        "parameters": _values(
            r=(1, "Growth of prey"),
            K=(3, "Capacity"),
            a=(2, "Top feeding rate"),
            h=(2, "Half-saturation"),
            e=(0.5, "Conversion"),
            d=(0.4, "Deaths of predators"),
        ),
    },
    "depensation": {
        "title": "Depensation",
        "description": "A stock that cannot replace itself below the threshold A. Overfished, it falls suddenly.",
        "stocks": {"x": _stock("fish", "r x (x/A - 1)(1 - x/K)", 60)},
        "parameters": {"E_x": {"value": 0.2, "range": [0, 1]}}
        | _values(r=(0.6, "Growth"), A=(20, "Threshold"), K=(100, "Capacity")),
    },
    "rivals": {
        "title": "Two rivals",
        "description": "Two fish that share their food. Fishing one makes room for the other.",
        "stocks": {
            "x": _stock("sardines", "r x (1 - (x + a y)/K)", 20),
            "y": _stock("anchovies", "s y (1 - (y + b x)/L)", 60),
        },
        "parameters": _values(
            r=(0.8, "Growth of sardines"),
            K=(100, "Capacity for sardines"),
            a=(0.6, "Crowding by anchovies"),
            s=(1.1, "Growth of anchovies"),
            L=(80, "Capacity for anchovies"),
            b=(0.5, "Crowding by sardines"),
        ),
    },
    "food-chain": {
        "title": "A food chain",
        "description": "Hastings and Powell's three levels. Raise b1 towards 3, and the swings turn chaotic.",
        "stocks": {
            "x": _stock("plankton", "x (1 - x) - a1 x y/(1 + b1 x)", 0.8, fished=False),
            "y": _stock("small fish", "a1 x y/(1 + b1 x) - a2 y z/(1 + b2 y) - d1 y", 0.2, fished=False),
            "z": _stock("large fish", "a2 y z/(1 + b2 y) - d2 z", 8),
        },
        "parameters": _values(
            a1=(5, "Grazing"),
            b1=(1.5, "Fullness of small fish"),
            a2=(0.1, "Predation"),
            b2=(2, "Fullness of large fish"),
            d1=(0.4, "Deaths of small fish"),
            d2=(0.01, "Deaths of large fish"),
        ),
    },
    "young-and-adults": {
        "title": "Young and adults",
        "description": "Adults spawn by Ricker's curve, and the young grow up. Compare fishing the one and the other.",
        "stocks": {
            "J": _stock("young fish", "b A exp(-A/K) - (g + m) J", 40),
            "A": _stock("adults", "g J - d A", 50),
        },
        "parameters": _values(
            b=(3, "Spawning"),
            K=(100, "Adults at peak spawning"),
            g=(0.4, "Growing up"),
            m=(0.6, "Deaths of young"),
        )
        | {"d": {"value": 0.3, "label": "Deaths of adults", "range": [0.05, 1]}},
    },
}
