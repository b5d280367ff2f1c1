"""How fast the standard method is, against plain JAGS on the same model."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks import jags
from benchmarks.measuring import Figure
from fishery_core.advice.assessment import first_assessment, with_refits
from fishery_core.assessment.convergence import convergence_of
from fishery_core.assessment.priors import OBSERVATION, PROCESS, Answers
from fishery_core.assessment.question import Question
from fishery_core.assessment.simulated import stock_from_priors

_STOCKS, _YEARS = 5, 30
_BURN_IN, _KEPT, _THINNING = 5000, 5000, 10
_MODEL = """model {
  for (i in 1:5) { p[i] ~ dnorm(centre[i], pow(spread[i], -2)) }  # ln r, ln K, x[1], ln sigma, ln tau
  q ~ dnorm(0, 1e-6)
  x[1] <- p[3]
  for (t in 1:T) {
    m[t] <- exp(x[t]) * (1 + exp(p[1]) * (1 - exp(x[t]))) - C[t] / exp(p[2])
    I[t] ~ dnorm(q + x[t], exp(-2 * p[5]))
  }
  for (t in 2:T) { x[t] ~ dnorm(log(max(m[t - 1], 1e-30)), exp(-2 * p[4])) }
  alive ~ dbern(step(m[T]))
  watched <- c(p[1], p[2], x[T], p[4])
}"""


def _by_jags(question: Question) -> tuple[float, float]:
    """Effective draws for each second of processor time, and the median B/Bmsy."""
    priors, records = question.priors, question.records
    laws = (priors.growth, priors.size, priors.start, PROCESS, OBSERVATION)
    data = {"centre": [law.mean for law in laws], "spread": [law.deviation for law in laws], "T": _YEARS}
    data |= {"C": records.catch, "I": np.log(records.indices["cpue 1"]), "alive": 1}
    starts = {"p": [law.mean + 2 * law.deviation * (law is priors.size) for law in laws]}
    draws, taken = jags.watched_draws(_MODEL, data, starts, _BURN_IN, _KEPT, _THINNING)
    return convergence_of(draws).effective_draws / taken, 2 * float(np.exp(np.median(draws[2])))


def figures() -> Iterator[Figure]:
    random, answers = np.random.default_rng(1), Answers("medium", "unfished")
    questions = [Question(stock_from_priors(random, answers, "schaefer", _YEARS)[0], answers) for _ in range(_STOCKS)]
    firsts, wholes, rates, medians = [], [], [], []
    for question in questions:
        begun = time.process_time()
        first = first_assessment(question)
        rates.append(first.posterior.convergence.effective_draws / (time.process_time() - begun))
        assert first.advice.catch >= 0
        firsts.append(time.process_time() - begun)
        medians.append(with_refits(first).estimates["b_bmsy"].median)
        wholes.append(time.process_time() - begun)
    measured = f"median {np.median(firsts):.2f} s, slowest {max(firsts):.2f} s; with refits {np.median(wholes):.1f} s"
    yield Figure(
        f"Provisional advice, {_YEARS} years and one index, {_STOCKS} stocks", measured, "2 s", max(firsts) < 2
    )

    name, own = "Effective draws a second", f"median {np.median(rates):,.0f}"
    if not jags.is_installed():
        yield Figure(name, own, "50 times JAGS", False, "not measured: install jags")
        return
    theirs, their_medians = np.array([_by_jags(question) for question in questions]).T
    ratios, gap = rates / theirs, np.abs(medians / their_medians - 1).max()
    peer = f"JAGS {np.median(theirs):,.1f}; ratios {min(ratios):,.0f} to {max(ratios):,.0f}"
    yield Figure(name, own, "50 times JAGS", bool(min(ratios) >= 50), peer)
    yield Figure("Median B/Bmsy against JAGS's", f"within {gap:.1%}", "5%", bool(gap < 0.05))
