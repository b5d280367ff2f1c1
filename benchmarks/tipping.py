"""The map and the branch diagram, beside one analysis at a time."""

from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import Figure, median_seconds, seconds
from fishery_core import analyse, scenario_from
from fishery_core.tipping.branches import branch_diagram
from fishery_core.tipping.regimes import outcome_map

_SIDE = 20  # single analyses along each side of the map; their time is scaled up to 100 by 100


def figures() -> Iterator[Figure]:
    lake = scenario_from({"format": 1, "model": "reserve"})
    mapped = median_seconds(lambda: outcome_map(lake, "sigma", "c1"))
    shares = (np.arange(_SIDE) + 0.5) / _SIDE
    cells = [lake.with_parameters({"sigma": 2 * across, "c1": up}) for across in shares for up in shares]
    single = seconds(lambda: [analyse(cell) for cell in cells]) * 10_000 / len(cells)
    yield Figure(
        "A 100×100 map of `reserve`",
        f"{mapped:.2f} s, 1/{single / mapped:.0f} of the peer",
        "at most 1/20; about 1 s",
        20 * mapped <= single,
        f"10,000 analyses, from {len(cells)}: {single:.0f} s",
    )
    drawn = median_seconds(lambda: branch_diagram(lake, "c1", 0, 1))
    yield Figure("A branch diagram of `reserve`", f"{drawn:.3f} s", "well under 1 s", drawn < 0.5)
