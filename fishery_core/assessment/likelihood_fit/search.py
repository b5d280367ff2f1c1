"""The global maximum of the likelihood, and profile intervals, by many descents that advance together."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri

from fishery_core.assessment.likelihood_fit.likelihood import QUANTITIES, Likelihood
from fishery_core.dynamics.equilibria.roots import Indices
from fishery_core.equations.model import Array
from fishery_core.work import check_time

_GROWTH_RATES, _FIRST_STOCKS = 36, 11
_ABOVE_THE_LEAST = np.geomspace(1e-7, 7, 44)
_DESCENTS = 48
_PULL = 1e5  # the stiffness with which a profiled quantity is drawn to its target
_LADDER = 4.0 ** -np.arange(5)
_FINEST_STEP = 2e-5
_ON_A_BOUND = 1e-4


@dataclass(frozen=True)
class Interval:
    """`open_ended` if a bound of the search, and not the data, sets either end."""

    low: float
    high: float
    open_ended: bool


def descended(model: Likelihood, trials: Array, steps: int, held: tuple[Indices, Array] | None = None) -> Array:
    """Levenberg–Marquardt within the bounds. `held` pulls one quantity of each trial to a target."""

    def assessed(points: Array) -> tuple[Array, Array, Array]:
        at = model.local(points)
        if held is None:
            return at.loss, at.gradient, at.curvature
        each = np.arange(points.shape[1])
        miss, slope = at.quantities[each, held[0]] - held[1], at.slopes[each, held[0]]
        outer = slope[:, :, None] * slope[:, None]
        return at.loss + _PULL * miss**2 / 2, at.gradient + _PULL * miss[:, None] * slope, at.curvature + _PULL * outer

    trials, identity = trials.copy(), np.eye(len(trials))
    loss, gradient, curvature = assessed(trials)
    damping, idle = np.full(trials.shape[1], 1e-2), np.zeros(trials.shape[1])
    for _ in range(steps):
        check_time()
        free = ~(((trials <= model.low) & (gradient.T > 0)) | ((trials >= model.high) & (gradient.T < 0))).T
        matrix = np.nan_to_num(curvature, posinf=0, neginf=0) * free[:, None] * free[:, :, None]
        ridge = damping + 1e-14 * matrix.trace(axis1=1, axis2=2)
        step = np.linalg.solve(matrix + ridge[:, None, None] * identity, np.nan_to_num(gradient * free)[..., None])
        moved = (trials - step[..., 0].T).clip(model.low, model.high)
        new = assessed(moved)
        better = new[0] < loss
        # A trial far behind the best is worth following only while it is catching up fast.
        enough = 1e-9 + (1e-4 if held else (loss - loss.min()) / 100)
        idle = np.where(new[0] < loss - enough, 0, idle + 1)
        trials[:, better] = moved[:, better]
        loss[better], gradient[better], curvature[better] = (part[better] for part in new)
        damping = np.where(better, damping / 5, damping * 8).clip(1e-9, 1e18)
        if (idle > 9).all():
            break
    return trials


def best_fits(model: Likelihood) -> Array:
    """Local optima as columns, the best first; none if every value in the bounds empties the stock.

    The best K often lies a hair above the least that survives the catches, so K is tried at even
    factors of its distance from that edge.
    """
    axes = [np.linspace(model.low[0, 0], model.high[0, 0], _GROWTH_RATES), model.low[1]]
    axes += [np.linspace(model.low[2, 0], model.high[2, 0], _FIRST_STOCKS)] if model.unknowns == 3 else []
    edge = np.array(np.meshgrid(*axes)).reshape(model.unknowns, -1)
    width = float(model.high[1, 0] - model.low[1, 0])
    for halving in range(1, 28):
        trial = edge + width / 2**halving * np.eye(model.unknowns)[:, 1:2]
        edge = np.where(np.isnan(model.depletion(trial)[-1]), trial, edge)
    grid = np.repeat(edge[..., None], len(_ABOVE_THE_LEAST), axis=2)
    grid[1] = np.minimum(grid[1] + _ABOVE_THE_LEAST, model.high[1])
    losses = np.array([model.loss(grid[..., i]) for i in range(grid.shape[2])]).T
    # Each dip along K is a start of its own.
    padded = np.pad(losses, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = (losses < padded[:, :-2]) & (losses <= padded[:, 2:])
    starts = grid[:, dips][:, np.argsort(losses[dips])[: 6 * _DESCENTS]]
    for keep, steps in ((_DESCENTS, 12), (_DESCENTS, 400)) if starts.size else ():
        starts = descended(model, starts, steps)
        starts = starts[:, np.argsort(model.loss(starts))[:keep]]
    return np.asarray(starts)


def allowance(model: Likelihood) -> float:
    """How far the loss may rise within a 95% interval.

    It is the likelihood-ratio test's 1.92, widened by the F distribution because the variance is
    estimated from few years (Bates and Watts, Nonlinear Regression Analysis, chapter 6).
    """
    count = int(model.counts.sum())
    spare = max(count - model.unknowns - len(model.counts), 1)
    return float(count / 2 * np.log1p(fdtri(1, spare, 0.95) / spare))


def on_a_bound(model: Likelihood, trials: Array) -> np.ndarray:
    return np.asarray((trials - model.low < _ON_A_BOUND) | (model.high - trials < _ON_A_BOUND))


def profile_intervals(model: Likelihood, optima: Array) -> tuple[dict[str, Interval], Array]:
    """The intervals, and the trials within them that were met on the way.

    For each quantity and direction, the farthest acceptable trial so far is pulled farther still.
    """
    ceiling = model.loss(optima[:, :1])[0] + allowance(model)
    inside = optima[:, model.loss(optima) <= ceiling]
    which, side = np.repeat(np.arange(len(QUANTITIES)), 2), np.tile([-1.0, 1.0], len(QUANTITIES))
    values = model.local(inside).quantities
    stride, reached = np.ones(len(which)), np.full(len(which), -np.inf)
    for _ in range(40):
        outward = values[:, which] * side
        leaders, gain = outward.argmax(axis=0), outward.max(axis=0) - reached
        reached = outward.max(axis=0)
        stride = np.where(np.isinf(gain), 1.0, np.clip(3 * gain, stride / 64, 3.0))
        if not (going := np.flatnonzero(stride > _FINEST_STEP)).size:
            break
        # A pull is a spring, so each target lies beyond its trial by as much as the loss stretches it there.
        at = model.local(inside[:, leaders])
        slope = at.slopes[np.arange(len(which)), which]
        stretch = (at.gradient * slope).sum(axis=1) / (slope**2).sum(axis=1).clip(1e-12) / _PULL
        targets = (side * (reached + np.clip(side * stretch, 0, 0.05)))[going, None] + (side * stride)[
            going, None
        ] * _LADDER
        starts = inside[:, leaders[going]].repeat(len(_LADDER), axis=1)
        tried = descended(model, starts, 30, (which[going].repeat(len(_LADDER)), targets.ravel()))
        at = model.local(tried)
        inside = np.hstack([inside, tried[:, at.loss <= ceiling]])
        values = np.vstack([values, at.quantities[at.loss <= ceiling]])
    ends, bounded = (
        np.exp(side * reached).tolist(),
        [bool(one.any()) for one in on_a_bound(model, inside[:, leaders]).T],
    )
    intervals = [Interval(ends[i], ends[i + 1], bounded[i] or bounded[i + 1]) for i in range(0, len(ends), 2)]
    return dict(zip(QUANTITIES, intervals, strict=True)), inside
