"""The four quadrants of a Kobe plot, by the colours that the tuna commissions give them."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Quadrant = Literal["green", "yellow", "orange", "red"]

# Whether the stock is at or above Bmsy, and whether fishing is above Fmsy.
QUADRANTS: dict[Quadrant, tuple[bool, bool]] = {
    "green": (True, False),
    "yellow": (False, False),
    "orange": (True, True),
    "red": (False, True),
}
_ROUNDING = 1e-4


def quadrant_shares(b_over_bmsy: ArrayLike, f_over_fmsy: ArrayLike) -> dict[Quadrant, float]:
    """The share of these points that lies in each."""
    high, overfishing = np.greater_equal(b_over_bmsy, 1), np.greater(f_over_fmsy, 1)
    return {
        name: float(np.mean((high == is_high) & (overfishing == is_over)))
        for name, (is_high, is_over) in QUADRANTS.items()
    }


def quadrant_of(b_over_bmsy: float, f_over_fmsy: float) -> Quadrant:
    """A point that is on a line, to rounding, is on the better side."""
    shares = quadrant_shares(b_over_bmsy + _ROUNDING, f_over_fmsy - _ROUNDING)
    return max(shares, key=shares.__getitem__)
