"""Decides when a path is so close to an attracting equilibrium that it can no longer escape."""

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibrium
from fishery_core.dynamics.equilibria.stability import finite
from fishery_core.dynamics.equilibria.steady_states import Flags
from fishery_core.dynamics.paths.integrator import Flow
from fishery_core.equations.model import Array

_NEAREST, _FARTHEST = 1e-6, 2e-3
_SAFETY = 0.02
_REMNANT = np.log(1e-4)


class Trap:
    """An equilibrium, as the states that are alive on a path feel it.

    It need attract only those: a lake with no perch settles where perch could invade.
    """

    def __init__(self, equilibrium: Equilibrium, flow: Flow) -> None:
        self.equilibrium = equilibrium
        self._flow = flow
        self._point = equilibrium.point
        self.present = self._point > 0
        self._fading = np.zeros_like(self.present)
        self._fading[flow.alive] = ~self.present[flow.alive]
        if len(flow.alive) == len(self._point):
            self.eigenvalues = np.array(equilibrium.eigenvalues)
        else:
            self.eigenvalues = np.linalg.eigvals(finite(equilibrium.jacobian[np.ix_(flow.alive, flow.alive)]))
        self.damping = float(-self.eigenvalues.real.max())

    @property
    def swing_damping(self) -> float:
        """The rate at which the most lasting swing about it shrinks, or 0 if there is none."""
        rates = -self.eigenvalues.real[self.eigenvalues.imag != 0]
        return float(rates.min()) if rates.size else 0.0

    def holds(self, logs: Array) -> bool:
        """Whether the linearisation rules the motion here, and draws it in."""
        if not self.damping > 0:
            return False
        distance = np.abs(logs[self.present] - np.log(self._point[self.present])).max(initial=0.0)
        if distance > _FARTHEST:
            return False
        # The basin narrows with the slowest rate near a fold, and with its root near a Hopf point.
        slowness = -self.eigenvalues.real / np.abs(self.eigenvalues).max()
        reach = np.where(self.eigenvalues.imag == 0, slowness, np.sqrt(slowness)).min()
        radius = np.clip(_SAFETY * reach, _NEAREST, _FARTHEST)
        if distance > radius:
            return False
        if not self._fading.any():
            return True
        states = np.exp(np.minimum(logs, 700.0))
        jacobian = self._flow.equations.jacobian(self._flow.constants, states[:, None])[0]
        expected = self.equilibrium.jacobian.diagonal()[self._fading]
        declining = np.abs(jacobian.diagonal()[self._fading] - expected) <= 0.1 * np.abs(expected)
        push = np.abs(jacobian[np.ix_(self.present, self._fading)]) @ states[self._fading] / states[self.present]
        return bool(declining.all() and (push <= radius * self.damping).all())

    def drains(self, logs: Array, falling: Flags) -> bool:
        """On a threshold, whether the remnants that move too slowly to be seen falling are falling.

        The sign is that of their growth on the centre manifold, where the other states have adjusted to them.
        """
        alive = self._flow.alive
        distance = np.abs(logs[self.present] - np.log(self._point[self.present])).max(initial=0.0)
        slow, fast = (self._fading & ~falling)[alive], self.present[alive]
        if distance > _NEAREST or not slow.any() or (logs[alive][slow] > _REMNANT).any():
            return False
        slopes = self._flow.slopes(np.append(logs[alive], np.zeros(len(self._flow.equations.tallies))))
        slopes = slopes[: len(alive), : len(alive)]
        try:
            adjustment = np.linalg.solve(slopes[np.ix_(fast, fast)], slopes[np.ix_(fast, slow)])
        except np.linalg.LinAlgError:
            return False
        growth = slopes[np.ix_(slow, slow)] - slopes[np.ix_(slow, fast)] @ adjustment
        return bool((growth.sum(axis=1) < 0).all())


def traps_for(equilibria: tuple[Equilibrium, ...], flow: Flow) -> list[Trap]:
    """The equilibria that the path could end at: within its reach, and not repelling."""
    if len(flow.alive) == len(flow.equations.states):
        return [Trap(found, flow) for found in equilibria if found.stability != "unstable"]
    reachable = [Trap(found, flow) for found in equilibria if not np.delete(found.point, flow.alive).any()]
    return [trap for trap in reachable if trap.damping >= 0]
