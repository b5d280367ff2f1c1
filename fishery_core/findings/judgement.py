"""Whether a fishery is safe."""

from fishery_core.dynamics.equilibria.unfished import depletion_limits
from fishery_core.dynamics.fate.analysis import Analysis


def depleted_stocks(analysis: Analysis) -> tuple[str, ...]:
    """The stocks that persist, but stay below their limits."""
    outcome = analysis.outcome
    levels = outcome.cycle.high if outcome.cycle else outcome.state or {}
    fished = any(effort.any() for effort in analysis.path.effort.values())
    limits = depletion_limits(analysis.scenario) if levels and fished else analysis.scenario.limits
    return tuple(name for name, limit in limits.items() if 0 < levels.get(name, 0) < limit * (1 - 1e-9))
