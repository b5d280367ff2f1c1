"""The standard method's posterior: by Hamiltonian Monte Carlo with an index, and by importance sampling with none."""

import numpy as np

from fishery_core.assessment.convergence import FEWEST_DRAWS, Convergence
from fishery_core.assessment.posterior import Dynamics, Posterior
from fishery_core.assessment.priors import Priors
from fishery_core.assessment.standard.density import Density
from fishery_core.assessment.standard.hamiltonian import by_hamiltonian
from fishery_core.assessment.standard.importance import by_importance
from fishery_core.production.curve import (
    EXPONENTS,
    Shape,
    fmsy_over_r,
    next_depletion,
)
from fishery_core.tables.records import Records

AIMED_DRAWS = 4000
_CHAINS, _ROUGH_CHAINS = 128, 32
_LARGE = 120  # unknowns, beyond which the work goes into fewer and longer chains


def draw_posterior(
    records: Records, priors: Priors, shape: Shape, random: np.random.Generator, *, rough: float | None = None
) -> Posterior:
    """The caller must heed `convergence`. With `rough`, a share of the usual work, the fewest draws will do."""
    density, wanted = Density(records, priors, shape), FEWEST_DRAWS if rough else AIMED_DRAWS
    with np.errstate(all="ignore"):
        if records.indices:
            chains, effort = (_ROUGH_CHAINS, rough) if rough else (_CHAINS, 1.0)
            chains //= 2 if density.size > _LARGE else 1
            draws, convergence = by_hamiltonian(density, random, wanted, chains, effort)
        else:
            draws, effective_draws = by_importance(density, random, 2 * wanted)  # they are cheap
            convergence = Convergence(1.0, effective_draws)
    values = np.exp(draws, dtype=float)
    sigma, (r, capacity), levels = values[0], values[density.sd_count :][:2], values[density.sd_count + 2 :]
    process_error = np.exp(sigma * random.standard_normal(len(r)))
    following = next_depletion(EXPONENTS[shape], levels[-1], r, density.catch[-1] / capacity) * process_error
    n, tonnes = EXPONENTS[shape], capacity * density.unit
    dynamics = Dynamics(n, r * fmsy_over_r(n), tonnes, sigma, np.log(process_error))
    fitted_f = records.catch[:, None] / (levels * tonnes * dynamics.f_msy)
    return Posterior(dynamics, r, np.vstack([levels, following]), fitted_f, values[1 : density.sd_count], convergence)
