"""A stock with ages, of which the assessment knows nothing: Beverton and Holt's recruitment, and a pulse of fishing."""

from dataclasses import dataclass

import numpy as np

from fishery_core.assessment.priors import Answers
from fishery_core.assessment.question import Question
from fishery_core.tables.records import Records

PAST = 30
_OLDEST, _STEEPNESS, _INDEX_SD, _MOST_TAKEN = 25, 0.7, 0.2, 0.8


@dataclass(frozen=True)
class Life:
    resilience: str
    mortality: float
    growth: float  # von Bertalanffy's k
    maturity: int  # the age from which fish breed, and are caught
    recruitment_sd: float


LIVES = (Life("high", 0.8, 0.7, 2, 0.5), Life("medium", 0.3, 0.3, 3, 0.5), Life("low", 0.12, 0.1, 7, 0.5))
# The harvest rate over that of MSY, at even steps through the past.
PASTS = ((0.1, 0.3, 0.5, 0.5), (0.2, 1.0, 1.1, 1.0), (0.2, 0.8, 1.5, 2.0), (0.3, 1.8, 1.6, 0.7))


class AgedStock:
    def __init__(self, life: Life, past: tuple[float, ...], creep: float, seed: int) -> None:
        self.life, self._creep, self._random = life, creep, np.random.default_rng(seed)
        ages = np.arange(1, _OLDEST + 1)
        self._adult = ages >= life.maturity
        self._weight = self._adult * (1 - np.exp(-life.growth * ages)) ** 3
        rates = np.linspace(0, _MOST_TAKEN, 200)
        per_recruit = np.array([self._steady(rate) @ self._weight for rate in rates])
        self._unfished = per_recruit[0]
        steady = np.maximum(4 * _STEEPNESS * per_recruit - (1 - _STEEPNESS) * self._unfished, 0) / (5 * _STEEPNESS - 1)
        best = (rates * steady).argmax()
        self.b_msy, self.msy = steady[best], rates[best] * steady[best]
        self._numbers, self._year_class = self._steady(0.0), 0.0
        self.catch, self.index, self.biomass = [], [], []
        for share in np.interp(np.linspace(0, len(past) - 1, PAST), range(len(past)), past):
            self.take(share * rates[best] * self._random.lognormal(0, 0.1) * self._numbers @ self._weight)

    def _survival(self, rate: float) -> np.ndarray:
        return np.exp(-self.life.mortality) * (1 - rate * self._adult)

    def _steady(self, rate: float) -> np.ndarray:
        survival = self._survival(rate)
        numbers = np.cumprod(np.append(1, survival[:-1]))
        numbers[-1] /= 1 - survival[-1]
        return numbers

    def take(self, catch: float) -> None:
        biomass = self._numbers @ self._weight
        rate = min(catch / biomass, _MOST_TAKEN)
        self.index.append(biomass * self._random.lognormal(self._creep * len(self.catch), _INDEX_SD))
        self.catch.append(rate * biomass)
        self.biomass.append(biomass)
        sd = self.life.recruitment_sd
        self._year_class = 0.5 * self._year_class + self._random.normal(0, sd * np.sqrt(0.75))
        recruits = 4 * _STEEPNESS * biomass / ((1 - _STEEPNESS) * self._unfished + (5 * _STEEPNESS - 1) * biomass)
        older = self._numbers * self._survival(rate)
        self._numbers = np.concatenate(
            [[recruits * np.exp(self._year_class - sd**2 / 2)], older[:-2], [older[-2:].sum()]]
        )

    def question(self, method: str) -> Question:
        records = Records(1990.0 + np.arange(len(self.catch)), np.array(self.catch), {"cpue": np.array(self.index)})
        return Question(records, Answers(self.life.resilience), method=method)


def stocks(each: int, creep: float = 0.0) -> list[AgedStock]:
    kinds = [(life, past) for life in LIVES for past in PASTS] * each
    return [AgedStock(life, past, creep, seed) for seed, (life, past) in enumerate(kinds)]
