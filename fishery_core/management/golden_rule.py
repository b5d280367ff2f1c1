"""The steady state of the greatest present value, followed from MEY as the discount rate rises.

This is Clark's golden rule, from Pontryagin's principle. With rates f, Jacobian J and rent π, the shadow prices λ solve
(δ I − Jᵀ) λ = ∂π/∂x, and each fleet has ∂π/∂E + λ·∂f/∂E = 0, or no effort and no gain from any. Newton's method solves
for the efforts, the logarithms of the stocks and λ together, so that a singular δ I − Jᵀ does no harm.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from fishery_core.dynamics.equilibria.stability import finite
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.equations.model import Array
from fishery_core.management.yields import FARTHEST, efforts_named
from fishery_core.scenario.scenario import Scenario
from fishery_core.work import check_time

_LONGEST_STEP, _SHORTEST_STEP = 0.05, 1e-7  # of the discount rate
_PAST_THE_END = 1e-4  # likewise: where a branch ends, the next is looked for this far on
_NEAR, _FAR = 8, 60  # iterations, from a neighbour on the branch and from a guess
_SOLVED = 1e-10  # of the size of a condition's terms
_DIFFERENCE = 1e-6
_VANISHED = 1e-3  # of a stock's usual level
_NEUTRAL = 1e-7  # of the fastest rate


@dataclass(frozen=True)
class SteadyOptimum:
    """At one discount `rate`: an effort for each fleet, and a level and a shadow price for each state."""

    rate: float
    efforts: Array
    states: Array
    shadow_prices: Array


class GoldenRule:
    """`natural` has each fleet's natural effort, and `usual` a level for each state that could be present."""

    def __init__(self, scenario: Scenario, natural: Array, usual: Array) -> None:
        self.scenario, self.equations, self.usual = scenario, scenario.model.equations, usual
        self.natural = np.where(natural > 0, natural, 1.0)
        fleets, values = scenario.model.fleets, scenario.parameters
        self.rows = np.array([scenario.model.state_names.index(fleet.stock) for fleet in fleets])
        self.costs = np.array([values[fleet.cost] for fleet in fleets])
        self.returns = np.array([values[fleet.price] * values[fleet.catchability] for fleet in fleets])
        self.price = max(values[fleet.price] for fleet in fleets) or 1.0

    def followed(self, efforts: Array, states: Array, rates: Iterable[float]) -> Iterator[SteadyOptimum]:
        """From MEY's efforts and states, through rising rates. It ends early where no steady state follows on."""
        point, step = self._priced(SteadyOptimum(0.0, efforts, states, np.zeros(len(states)))), _LONGEST_STEP / 4
        for rate in rates:
            while point.rate < rate:
                check_time()
                with np.errstate(all="ignore"):
                    if step >= _SHORTEST_STEP:
                        ahead = self._moved(replace(point, rate=min(point.rate + step, rate)), _NEAR)
                    elif ahead := self._beyond(replace(point, rate=min(point.rate + _PAST_THE_END, rate))):
                        step = _LONGEST_STEP / 8
                    else:
                        return
                point, step = (ahead, min(2 * step, _LONGEST_STEP)) if ahead else (point, step / 4)
            yield point

    def is_unstable(self, point: SteadyOptimum) -> bool:
        return self._grows(point, np.ones(len(point.states), bool))

    def _moved(self, guess: SteadyOptimum, iterations: int) -> SteadyOptimum | None:
        """With the stocks of the guess, and with any that could then return."""
        found = self._settled(guess, iterations)
        if found and self._grows(found, found.states == 0):
            for share in (1e-2, 1e-5):
                seeded = replace(guess, states=np.where(guess.states > 0, guess.states, share * self.usual))
                if fuller := self._settled(self._priced(seeded), _FAR):
                    return fuller
        return found

    def _beyond(self, last: SteadyOptimum) -> SteadyOptimum | None:
        """A branch ends where a stock vanishes, where one fleet takes another's place, or at a fold."""
        left = np.where(last.states < _VANISHED * self.usual, 0.0, last.states)
        lower = [self._priced(replace(last, states=share * last.states)) for share in (0.5, 0.1, 0.01)]
        guesses = [replace(last, states=left), last, *lower]
        return next(filter(None, (self._moved(guess, _FAR) for guess in guesses)), None) or self._collapsed(last)

    def _collapsed(self, last: SteadyOptimum) -> SteadyOptimum | None:
        """Past a fold with no other branch: the state that lacks the fewest stocks, none of which could return."""
        present = np.flatnonzero(last.states)
        scarcest = present[np.argsort(last.states[present] / self.usual[present])].tolist()
        for gone in [*([one] for one in scarcest), *(scarcest[:n] for n in range(2, len(scarcest) + 1))]:
            states = last.states.copy()
            states[gone] = 0.0
            found = self._settled(self._priced(replace(last, states=states)), _FAR)
            if found and not self._grows(found, found.states == 0):
                return found
        return None

    def _settled(self, guess: SteadyOptimum, iterations: int) -> SteadyOptimum | None:
        """Tries the fleets that fish in the guess, and then lets one or two of them start or stop."""
        able = guess.states[self.rows] > 0
        changes = [[], *(list(some) for n in (1, 2) for some in itertools.combinations(np.flatnonzero(able), n))]
        for changed in changes:
            active = able & (guess.efforts > 0)
            active[changed] = ~active[changed]
            found = self._solved(guess, active, iterations)
            if found is None and not changed and iterations == _NEAR:
                return None  # a shorter step is the likelier cure
            if found and (found.efforts >= 0).all() and (self._gains(found)[~active] <= 100 * _SOLVED).all():
                return self._with_lost_stocks(found, guess.efforts > 0)
        return None

    def _solved(self, guess: SteadyOptimum, active: Flags, iterations: int) -> SteadyOptimum | None:
        present, (fleets, count) = guess.states > 0, (len(active), len(guess.states))
        free = np.concatenate([active, present, present])
        efforts, states, prices = np.where(active, guess.efforts, 0.0), guess.states, guess.shadow_prices * present
        shifts = _DIFFERENCE * np.hstack([np.zeros((len(free), 1)), np.eye(len(free))[:, free]])

        def shifted(by: Array) -> tuple[Array, Array, Array]:
            """Columns of efforts, states and prices, each moved in units of its own size."""
            return (
                efforts[:, None] + by[:fleets] * (np.abs(efforts) + 0.1 * self.natural)[:, None],
                states[:, None] * np.exp(by[fleets:-count]),
                prices[:, None] + by[-count:] * (np.abs(prices) + self.price)[:, None],
            )

        for _ in range(iterations):
            values, sizes = self._conditions(guess.rate, *shifted(shifts))
            errors = values[free] / sizes[free, :1]
            if not np.isfinite(errors).all():
                return None
            if np.abs(errors[:, 0]).max(initial=0.0) < _SOLVED:
                return SteadyOptimum(guess.rate, efforts, states, prices)
            move = np.zeros((len(free), 1))
            move[free] = np.linalg.lstsq((errors[:, 1:] - errors[:, :1]) / _DIFFERENCE, -errors[:, :1], 1e-11)[0]
            efforts, states, prices = (part[:, 0] for part in shifted(move / max(1.0, np.abs(move).max() / 0.7)))
        return None

    def _conditions(self, rate: float, efforts: Array, states: Array, prices: Array) -> tuple[Array, Array]:
        """Rows for each fleet's gain, each state's rate and each shadow price; and the sizes of their terms."""
        constants = self._constants(efforts)
        growth, growth_size = self.equations.balance(constants, states)
        jacobians = finite(self.equations.jacobian(constants, states))
        takings = self.returns[:, None] * states[self.rows]
        depletion = self._effort_slopes(efforts, states) * prices
        passed_on = np.einsum("cjk,jc->jkc", jacobians, prices)
        earned = self._rent_slopes(efforts)
        # Taken per head, a condition cannot be met merely by its stock's going to zero.
        heads = np.where(states > 0, states, 1.0)
        per_head = np.vstack([heads[self.rows], heads, np.ones_like(heads)])
        values = [takings - self.costs[:, None] + depletion.sum(1), growth, earned + passed_on.sum(0) - rate * prices]
        sizes = [
            takings + self.costs[:, None] + np.abs(depletion).sum(1),
            growth_size,
            np.abs(earned) + np.abs(passed_on).sum(0) + rate * (np.abs(prices) + self.price),
        ]
        return np.vstack(values) / per_head, (np.vstack(sizes) / per_head).clip(1e-300)

    def _gains(self, point: SteadyOptimum) -> Array:
        columns = (part[:, None] for part in (point.efforts, point.states, point.shadow_prices))
        values, sizes = self._conditions(point.rate, *columns)
        return np.asarray((values / sizes)[: len(self.rows), 0])

    def _constants(self, efforts: Array) -> Array:
        values: dict[str, Array | float] = {**self.scenario.parameters, **efforts_named(self.scenario, efforts)}
        return self.equations.constants_at(values)

    def _rent_slopes(self, efforts: Array) -> Array:
        """∂π/∂x, with the shape (state, case)."""
        return np.asarray(np.eye(len(self.usual))[:, self.rows] @ (self.returns[:, None] * efforts))

    def _effort_slopes(self, efforts: Array, states: Array) -> Array:
        """∂f/∂E, with the shape (fleet, state, case). The difference is one-sided, for effort may be zero."""
        steps = 1e-3 * self.natural
        around = np.hstack([efforts + n * step[:, None] for n in range(3) for step in np.diag(steps)])
        rates = self.equations.balance(self._constants(around), np.tile(states, 3 * len(steps)))[0]
        at, near, far = rates.reshape(len(states), 3, len(steps), -1).transpose(1, 2, 0, 3)
        return np.asarray((4 * (near - at) - (far - at)) / (2 * steps[:, None, None]))

    def _jacobian(self, efforts: Array, states: Array) -> Array:
        return np.asarray(finite(self.equations.jacobian(self._constants(efforts[:, None]), states[:, None]))[0])

    def _grows(self, point: SteadyOptimum, among: Flags) -> bool:
        """Whether a small change in these states does."""
        if not among.any():
            return False
        values = np.linalg.eigvals(self._jacobian(point.efforts, point.states)[np.ix_(among, among)])
        return bool(values.real.max() > _NEUTRAL * np.abs(values).max())

    def _priced(self, point: SteadyOptimum) -> SteadyOptimum:
        """With the shadow prices that best meet their own conditions, and those of the fleets that fish."""
        efforts, states = point.efforts[:, None], point.states[:, None]
        matrix = point.rate * np.eye(len(states)) - self._jacobian(point.efforts, point.states).T
        slopes = np.nan_to_num(self._effort_slopes(efforts, states)[..., 0])
        sizes = np.abs(slopes).max(axis=1)
        fishing = (point.efforts > 0) & (sizes > 0)
        weights = np.abs(matrix).max() / sizes[fishing]
        margins = (self.costs - self.returns * point.states[self.rows])[fishing]
        wanted = np.append(self._rent_slopes(efforts), weights * margins)
        prices = np.linalg.lstsq(np.vstack([matrix, weights[:, None] * slopes[fishing]]), wanted, 1e-13)[0]
        return replace(point, shadow_prices=prices)

    def _with_lost_stocks(self, point: SteadyOptimum, fished: Flags) -> SteadyOptimum:
        """Prices them. A fleet whose stock is gone, and whose effort is free, fishes just enough to keep it gone."""
        absent = point.states == 0
        if not absent.any():
            return point
        guards = np.flatnonzero(absent[self.rows] & (self.costs == 0))
        efforts = point.efforts.copy()
        efforts[guards] = FARTHEST * self.natural[guards]

        def invasion(effort: float, fleet: int) -> float:
            efforts[fleet] = effort
            return float(np.linalg.eigvals(self._jacobian(efforts, point.states)[np.ix_(absent, absent)]).real.max())

        for i in guards[np.argsort(fished[guards])]:  # those that were idle are the first to be spared
            most = efforts[i]
            can_keep_out = invasion(most, i) < 0 < invasion(0.0, i)
            efforts[i] = brentq(invasion, 0, most, (i,), 1e-15 * most) * (1 + 1e-6) if can_keep_out else 0.0
        matrix = point.rate * np.eye(len(absent)) - self._jacobian(efforts, point.states).T
        wanted = self._rent_slopes(efforts[:, None])[:, 0] - matrix @ point.shadow_prices
        prices = point.shadow_prices.copy()
        prices[absent] = np.linalg.lstsq(matrix[np.ix_(absent, absent)], wanted[absent], 1e-13)[0]
        return replace(point, efforts=efforts, shadow_prices=prices)
