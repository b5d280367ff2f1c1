"""The tested method's sampler, which linearises the step of the stock, against long JAGS runs of the exact model."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks import jags
from benchmarks.measuring import Figure
from fishery_core.advice.assessment import first_assessment
from fishery_core.assessment.convergence import convergence_of
from fishery_core.assessment.priors import Answers
from fishery_core.assessment.question import Question
from fishery_core.assessment.simulated import simulated_stock

_YEARS, _BURN_IN, _KEPT, _THINNING = 20, 4000, 5000, 20
_QUANTITIES = ("Fmsy", "MSY", "B/Bmsy", "F/Fmsy", "first B/Bmsy")
# Written from docs/assessment.md, and not from the product's constants.
_MODEL = """model {
  for (i in 1:5) { p[i] ~ dnorm(log(low[i] * high[i]) / 2, pow(log(high[i] / low[i]) / 3.92, -2)) }
  fmsy <- exp(p[1])  n <- exp(p[3])  sigma <- exp(p[4])  step <- exp(p[5])
  level <- -log(n) / (n - 1)
  keep <- sqrt(max(1 - pow(step / 1.2, 2), 0))
  # The same model in terms that mix better: d is b less its first value, u the true log catch, and v is ln q + b[1].
  first ~ dnorm(start[1] - level, pow(start[2], -2))
  d[1] <- 0
  for (t in 1:T) {
    b[t] <- first + d[t]
    f[t] <- u[t] - p[2] - b[t]
    grown[t] <- max(1 + fmsy * n / (n - 1) * (1 - exp((n - 1) * max(b[t] + level, log(0.1)))), 0.1)
    m[t] <- d[t] + log(max(grown[t] - fmsy * exp(f[t]), 0.2 * grown[t]))
    C[t] ~ dnorm(u[t], 25)
  }
  d[2] ~ dnorm(m[1], pow(sigma, -2))
  for (t in 3:T) { d[t] ~ dnorm(m[t - 1] + 0.5 * (d[t - 1] - m[t - 2]), pow(sigma, -2) / 0.75) }
  u[1] ~ dnorm(p[2] + b[1] - 0.3, pow(1.8, -2))
  for (t in 2:T) { u[t] ~ dnorm(p[2] + b[t] - 0.3 + keep * (f[t - 1] + 0.3), pow(step, -2)) }
  end ~ dnorm(b[T] + level, end_precision)
  for (i in 1:K) {
    tau[i] ~ dnorm(log(0.08) / 2, pow(log(8) / 3.92, -2))
    v[i] ~ dnorm(first + survey[i] * (p[2] - p[1]), survey[i] / 0.09 + 1e-6)
  }
  for (j in 1:N) { I[j] ~ dnorm(v[index[j]] + d[year[j]], exp(-2 * tau[index[j]])) }
  watched <- c(p[1], p[2], b[T], f[T], b[1])
}"""


def cases() -> dict[str, Question]:
    random = np.random.default_rng(5)
    slow, stock = simulated_stock(random, 0.35, 10_000.0, _YEARS, 0.15)
    fast = simulated_stock(random, 0.9, 10_000.0, _YEARS, 0.2)[0]
    years = np.arange(_YEARS)
    others = {
        "late": np.where(years > 7, stock * random.lognormal(-3, 0.3, _YEARS), np.nan),
        "survey": np.where(years % 6 == 5, stock * random.lognormal(0, 0.2, _YEARS), np.nan),
    }
    questions = {
        "one index": Question(fast, Answers("high", "unfished")),
        "two indices and a survey": Question(replace(slow, indices={**slow.indices, **others}, surveys=("survey",))),
        "no index": Question(replace(slow, indices={}), Answers("medium", "unfished", "reduced")),
        "no index, and a very low end": Question(replace(slow, indices={}), Answers(end="very-low")),
    }
    return {name: one.by("tested") for name, one in questions.items()}


def by_jags(question: Question) -> np.ndarray:
    records, priors = question.used, question.priors
    slow, fast = question.answers.range_of("resilience") or (0.05, 1)
    logs = np.log(np.reshape(list(records.indices.values()), (-1, _YEARS)))
    (index, year), largest = np.nonzero(np.isfinite(logs)), records.catch.max()
    data = {
        "low": [0.4 * slow, 0.2 * largest, 0.6, 0.04, 0.1],
        "high": [0.4 * fast, 2 * largest, 2.5, 0.25, 0.8],
        "start": [priors.start.mean, priors.start.deviation],
        "end": priors.end.mean if priors.end else 0,
        "end_precision": priors.end.deviation**-2 if priors.end else 1e-9,
        "C": np.log(records.catch),
        "T": _YEARS,
        "K": len(logs),
        "N": len(year),
    }
    starts = {"d": np.append(np.nan, np.zeros(_YEARS - 1)), "u": np.log(records.catch)}
    if len(logs):
        data |= {"I": logs[index, year], "index": index + 1, "year": year + 1}
        data["survey"] = [name in records.surveys for name in records.indices]
        starts["v"] = np.nanmean(logs, axis=1)
    model = _MODEL if len(logs) else _MODEL[: _MODEL.index("  for (i in 1:K)")] + _MODEL[_MODEL.index("  watched") :]
    return jags.watched_draws(model, data, starts, _BURN_IN, _KEPT, _THINNING)[0]


def own_draws(question: Question) -> np.ndarray:
    found = first_assessment(question).posterior
    return np.log([found.dynamics.f_msy, found.dynamics.msy, found.fitted_b[-2], found.fitted_f[-1], found.fitted_b[0]])


def figures() -> Iterator[Figure]:
    target = "medians within 0.25 sd; widths within 15%"
    for name, question in cases().items():
        if not jags.is_installed():
            yield Figure(name, "not measured: install jags", target, False)
            continue
        chains, own = by_jags(question), own_draws(question)
        theirs = chains.reshape(len(chains), -1)
        (low, middle, high), exact = (np.quantile(one, [0.025, 0.5, 0.975], axis=1) for one in (own, theirs))
        shifts, widths = (
            np.abs(middle - exact[1]) / theirs.std(axis=1),
            np.abs((high - low) / (exact[2] - exact[0]) - 1),
        )
        measured = (
            f"medians within {shifts.max():.2f} sd ({_QUANTITIES[shifts.argmax()]}); widths within {widths.max():.0%}"
        )
        peer = f"JAGS, {convergence_of(chains).effective_draws:,.0f} effective draws"
        yield Figure(f"Against JAGS: {name}", measured, target, bool(shifts.max() < 0.25 and widths.max() < 0.15), peer)
