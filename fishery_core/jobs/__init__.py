"""Long work: in this process, on a pool of local processes, or on a Dask cluster. It knows nothing of fish.

Code that has long work calls `run`, `each` or `attempts`, and tells how far it has come with `progress`.
Whoever is in charge chooses where that happens, with `using`. Where nobody has, it happens in this
process, so a script or a notebook never starts another.

A function that is handed over must be importable, or a `functools.partial` of one. Its arguments and its
result must pickle.
"""

from fishery_core.jobs.choosing import SCHEDULER_VARIABLE, workers_for
from fishery_core.jobs.reporting import offer, part, progress, reporting
from fishery_core.jobs.spreading import attempts, each, run, using
from fishery_core.jobs.terms import Limits

__all__ = [
    "SCHEDULER_VARIABLE",
    "Limits",
    "attempts",
    "each",
    "offer",
    "part",
    "progress",
    "reporting",
    "run",
    "using",
    "workers_for",
]
