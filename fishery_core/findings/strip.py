"""A strip: full judgements at a few values along one slider, from which the values between can be previewed.

One batched scan finds every tipping point and every crossing of a limit. A knot stands just to each side of those,
others fill the space between, and a gap whose two ends still differ in kind is halved.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from fishery_core.equations.model import Span
from fishery_core.errors import ComputationError
from fishery_core.findings.judgement import Judgement, judge
from fishery_core.scenario.scenario import Scenario
from fishery_core.tipping.stretches import scan_sliders, stretches_from
from fishery_core.work import check_time, time_limit

BUDGET = 0.6  # seconds of processor time
_CLEARANCE = 0.004  # of the slider, between an edge and its knots
_WIDEST_GAP = 0.17
_NARROWEST_HALVED = 0.03
_MOST_KNOTS = 20


@dataclass(frozen=True)
class Strip:
    """`knots` are in rising order of the parameter. `edges` are its tipping points and crossings of a limit."""

    parameter: str
    knots: list[Judgement]
    edges: list[float]

    @property
    def values(self) -> list[float]:
        return [knot.scenario.parameters[self.parameter] for knot in self.knots]

    @property
    def smooth(self) -> list[bool]:
        """For each gap, whether what lies in it is a blend of its two ends."""
        return [
            _kind(below) == _kind(above) and not any(low <= edge <= high for edge in self.edges)
            for (below, above), (low, high) in zip(
                itertools.pairwise(self.knots), itertools.pairwise(self.values), strict=True
            )
        ]


def strip_along(present: Judgement, parameter: str, seconds: float = BUDGET) -> Strip | None:
    """None if it does not fit the budget, or if there are measures: a scan cannot find their tipping points."""
    if present.scenario.is_managed:
        return None
    try:
        with time_limit(seconds):
            return _strip(present, parameter)
    except ComputationError:
        return None


def _strip(present: Judgement, parameter: str) -> Strip | None:
    scenario, span = present.scenario, present.scenario.reach(parameter)
    edges = _edges(present, parameter)
    shares = _spread([span.share(edge) for edge in edges])
    if len(shares) > _MOST_KNOTS:
        return None
    knots = {share: _judged_at(scenario, parameter, span, share) for share in shares}
    while len(knots) < _MOST_KNOTS:
        unlike = [
            (high - low, (low + high) / 2)
            for low, high in itertools.pairwise(sorted(knots))
            if high - low > _NARROWEST_HALVED and _kind(knots[low]) != _kind(knots[high])
        ]
        if not unlike:
            break
        middle = max(unlike)[1]
        knots[middle] = _judged_at(scenario, parameter, span, middle)
    return Strip(parameter, [knots[share] for share in sorted(knots)], edges)


def _edges(present: Judgement, parameter: str) -> list[float]:
    scenario = present.scenario
    (done,) = scan_sliders(scenario, [parameter], present.limits)
    met = stretches_from(scenario.model, done, present.limits, scenario.parameters[parameter])
    return sorted(stretch.far.edge for stretches in met.values() for stretch in stretches[:-1])


def _spread(edges: list[float]) -> list[float]:
    """Shares of the slider: evenly through each stretch between two edges, and just clear of them."""
    shares: list[float] = []
    for low, high in itertools.pairwise([-_CLEARANCE, *edges, 1 + _CLEARANCE]):
        if (width := high - low - 2 * _CLEARANCE) > _CLEARANCE:
            shares += np.linspace(low + _CLEARANCE, high - _CLEARANCE, 1 + math.ceil(width / _WIDEST_GAP)).tolist()
    return sorted({0.0, 1.0, *(round(share, 9) for share in shares)})


def _judged_at(scenario: Scenario, parameter: str, span: Span, share: float) -> Judgement:
    values = span.at(np.array([share, share + _CLEARANCE / 2, share - _CLEARANCE / 2])).tolist()
    value = next(filter(scenario.model.parameter(parameter).domain.holds, values))  # an end may be an open one
    judgement = judge(scenario.with_parameters({parameter: value}))
    check_time()  # a judgement that ran out of time would say that it cannot tell
    return judgement


def _kind(judgement: Judgement) -> tuple[object, ...]:
    """What must be the same at both ends of a gap, down to which of several stable states the start reaches."""
    outcome, stable = judgement.analysis.outcome, judgement.analysis.equilibria.stable
    reached = outcome.equilibrium
    lower = sum(tuple(one.point) < tuple(reached.point) for one in stable) if reached else None
    return outcome.kind, judgement.standing, judgement.rung, len(stable), lower
