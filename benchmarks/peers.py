"""The usual recipe for a dashboard of this kind, written as most people would write it."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from scipy.integrate import solve_ivp

from fishery_core import MODELS


def lake_rates(_time: float, state: Sequence[float], p: Mapping[str, float]) -> list[float]:
    x, y, z = state
    fed = (1 - p["m"]) * x / (p["b"] + (1 - p["m"]) * x)
    return [
        p["r1"] * x * (1 - x / p["K1"]) - p["c1"] * fed * z - (p["sigma"] + p["q1"] * p["E1"] + p["d1"]) * x,
        p["r2"] * y * (1 - y / p["K2"]) + p["sigma"] * x - p["d2"] * y,
        p["r3"] * z * (1 - z / p["K3"]) + p["c2"] * fed * z - (p["q2"] * p["E2"] + p["d3"]) * z,
    ]


def two_bare_charts(sigma: float) -> list[str]:
    values = {**MODELS["reserve"].defaults, "sigma": sigma}
    path = solve_ivp(lake_rates, (0, 50), [100.0] * 3, args=(values,), rtol=1e-6, t_eval=np.linspace(0, 50, 500))
    series = go.Figure([go.Scatter(x=path.t, y=row) for row in path.y])
    portrait = go.Figure(go.Scatter3d(x=path.y[0], y=path.y[1], z=path.y[2], mode="lines"))
    return [series.to_json(), portrait.to_json()]
