"""How the stocks stand in one long-run state, and the one ladder on which every such state is placed."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum

from fishery_core.dynamics.fate.outcome import Outcome
from fishery_core.equations.model import Model

CRASH = 0.01  # of a cycle's peak
AT_THE_LIMIT = 1 - 1e-7  # a stock that is held on its limit, to within the solver's error, is not under it


class Rung(IntEnum):
    """From best to worst. Of several findings, the worst gives the colour."""

    SAFE = 0
    UNKNOWN = 1  # no outcome was established, or one that no real water allows
    QUOTA_MISSED = 2
    START_DECIDES = 3
    DEPLETED = 4
    CRASHING = 5
    LOST = 6


@dataclass(frozen=True)
class Standing:
    """`known` is false where the state is unresolved or unbounded, and so has no levels."""

    lost: tuple[str, ...] = ()
    depleted: tuple[str, ...] = ()
    crashing: tuple[str, ...] = ()
    known: bool = True

    @property
    def rung(self) -> Rung:
        if self.lost or self.crashing or self.depleted:
            return Rung.LOST if self.lost else Rung.CRASHING if self.crashing else Rung.DEPLETED
        return Rung.SAFE if self.known else Rung.UNKNOWN

    def differs_from(self, other: "Standing") -> bool:
        """Whether one loses or depletes a stock that the other does not."""
        return (self.lost, self.depleted) != (other.lost, other.depleted)


def lowest_levels(model: Model, outcome: Outcome) -> dict[str, float | None]:
    """Each stock's steady level, or the trough of its cycle."""
    levels = outcome.cycle.low if outcome.cycle else outcome.state or dict.fromkeys(outcome.lost, 0.0)
    return {stock.name: levels.get(stock.name) for stock in model.stocks}


def standing_of(model: Model, outcome: Outcome, limits: Mapping[str, float]) -> Standing:
    lowest, peaks = lowest_levels(model, outcome), outcome.cycle.high if outcome.cycle else outcome.state or {}
    # A trough can be too deep for any number, so it is the peak that shows a stock to persist.
    persisting = {name: low for name, low in lowest.items() if low is not None and peaks.get(name, 0) > 0}
    return Standing(
        tuple(name for name in lowest if name in outcome.lost),
        tuple(name for name, low in persisting.items() if low < AT_THE_LIMIT * limits.get(name, 0)),
        tuple(name for name, low in persisting.items() if low < CRASH * peaks[name]),
        outcome.kind in ("settles", "cycles"),
    )


def standing_at(
    model: Model, state: Mapping[str, float], limits: Mapping[str, float], absent: Collection[str] = ()
) -> Standing:
    """Of a steady state, reached from a start that has every stock but the `absent` ones."""
    lost = {stock.name: None for stock in model.stocks if not state[stock.name] and stock.name not in absent}
    return standing_of(model, Outcome("settles", state, lost), limits)


def rung_among(standings: Collection[Standing]) -> Rung:
    """Of a setting at which different starts may reach any of these: the best of them, unless the start decides."""
    best = min(standings, key=lambda one: one.rung, default=Standing(known=False))
    return max(best.rung, Rung.START_DECIDES if any(one.differs_from(best) for one in standings) else Rung.SAFE)
