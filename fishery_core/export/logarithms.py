"""Which stocks an export solves for by their logarithms, as the product does.

A solver that steps the stock itself lets it pass through zero on its way to 1e-16, and it then never comes back.
"""

import math

from fishery_core.dynamics.paths.path import sketch
from fishery_core.scenario.scenario import Scenario

LEAST_LOG = -300  # under this a stock's growth per head is taken as it is there, so that nothing is divided by 0
REASON = "Stocks can fall to 1e-16 and come back, so their logarithms are solved for."
_DEEP = math.log(1e-6)  # of a stock's peak


def in_need_of_one(scenario: Scenario) -> list[str]:
    """Those that fall very low on this path. The rest stay as they are, for tools that analyse the equations."""
    depths = dict(zip(scenario.model.state_names, sketch(scenario.base).logs.T, strict=True))
    return [
        name
        for name, start in scenario.initial.items()
        if start > 0 and depths[name].min() < depths[name].max() + _DEEP
    ]
