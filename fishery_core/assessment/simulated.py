"""Made-up records, for trying the fit and for testing it. None describes a real stock."""

import re

import numpy as np

from fishery_core.assessment.priors import OBSERVATION, PROCESS, Answers, priors_from
from fishery_core.dynamics.paths.path import simulate
from fishery_core.equations.model import Array
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    bmsy_over_k,
    fmsy_over_r,
    growth_rate,
    next_depletion,
)
from fishery_core.scenario.scenario import Scenario
from fishery_core.tables.records import Records

_NOISE = 0.08
_BOATS = 2000  # that it would take to catch the whole stock in a year


def simulated_stock(
    random: np.random.Generator, r: float, capacity: float, years: int, sigma: float, shape: Shape = "schaefer"
) -> tuple[Records, Array]:
    """Records of a stock that is fished down and then rebuilt, and its true level each year."""
    at_msy = r * fmsy_over_r(EXPONENTS[shape])
    mortality = at_msy * np.interp(np.linspace(0, 1, years), [0, 0.45, 0.6, 0.7, 1], [0.2, 1.7, 1.7, 0.6, 0.8])
    mortality = (mortality * random.lognormal(0, 0.1, years)).clip(max=0.7)
    stock = np.full(years, capacity)
    for year in range(years - 1):
        stock[year + 1] = stock[year] * (
            1 - mortality[year] + r * growth_rate(EXPONENTS[shape], stock[year] / capacity)
        )
    index = 3 * stock / capacity * random.lognormal(0, sigma, years)
    return Records(np.arange(2025.0 - years, 2025), mortality * stock, {"cpue": index}), stock


def example_records(*, boats: bool = False) -> str:
    records, stock = simulated_stock(np.random.default_rng(3), 0.45, 12_000.0, 30, _NOISE)
    rows = zip(records.years, records.catch, records.indices["cpue"], _BOATS * records.catch / stock, strict=True)
    lines = [f"{year:.0f},{catch:.0f},{index:.3f}" + f",{count:.0f}" * boats for year, catch, index, count in rows]
    head = "year,catch (t),cpue" + ",boats" * boats
    return "\n".join(["# Simulated from r 0.45 and K 12000. Not a real fishery.", head, *lines, ""])


def example_observations(scenario: Scenario) -> str:
    """The scenario's own stocks, observed with noise."""
    times = np.linspace(0, min(scenario.horizon, 12), 25).round(4)
    series, random = simulate(scenario, times.tolist()).series, np.random.default_rng(3)
    names = [stock.name for stock in scenario.model.stocks]
    labels = [stock.label for stock in scenario.model.stocks]
    headers = (
        labels if len(set(labels)) == len(labels) and all(re.fullmatch(r"[\w -]+", one) for one in labels) else names
    )
    table = np.array([times, *(series[name] * random.lognormal(0, _NOISE, len(times)) for name in names)])
    lines = [",".join(f"{value:.4g}" for value in row) for row in table.T]
    return "\n".join(["# Simulated from the model. Not a real fishery.", ",".join(["year", *headers]), *lines, ""])


def stock_from_priors(
    random: np.random.Generator, answers: Answers, shape: Shape, years: int, indices: int = 1
) -> tuple[Records, dict[str, float]]:
    """Records of a stock that is drawn from the priors and bears a made-up history of catch, and the truth about it."""
    knots = [random.uniform(0.05, 0.5), random.uniform(0.5, 1), 1, random.uniform(0.3, 1), random.uniform(0.2, 0.9)]
    catch = 1000 * np.interp(np.linspace(0, 4, years), range(5), knots) * random.lognormal(0, 0.1, years)
    priors, n = priors_from(answers, shape, catch.max()), EXPONENTS[shape]
    while True:
        laws = (priors.growth, priors.size, priors.start, PROCESS)
        r, capacity, level, sigma = (random.lognormal(law.mean, law.deviation) for law in laws)
        levels = []
        for removed in catch / capacity:
            levels.append(level)
            if (level := float(next_depletion(n, np.array(level), r, removed))) <= 0:
                break
            level *= random.lognormal(0, sigma)
        miss = (np.log(levels[-1]) - priors.end.mean) / priors.end.deviation if priors.end else 0.0
        if level > 0 and random.random() < np.exp(-(miss**2) / 2):
            break
    errors = random.lognormal(OBSERVATION.mean, OBSERVATION.deviation, indices)
    seen = {f"cpue {i}": levels * random.lognormal(0, error, years) for i, error in enumerate(errors, 1)}
    f_msy = r * fmsy_over_r(n)
    truth = {"r": r, "K": capacity, "msy": f_msy * bmsy_over_k(n) * capacity}
    truth |= {"b_bmsy": levels[-1] / bmsy_over_k(n), "f_fmsy": catch[-1] / (levels[-1] * capacity * f_msy)}
    return Records(np.arange(2025.0 - years, 2025), catch, seen), truth
