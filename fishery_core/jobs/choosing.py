"""Chooses between the local pool and a cluster. Neither is started before it has work."""

from collections.abc import Sequence
from importlib.util import find_spec

from fishery_core.errors import InputError, Message
from fishery_core.jobs.cluster import Cluster
from fishery_core.jobs.machine import cores
from fishery_core.jobs.pool import Pool
from fishery_core.jobs.terms import Workers

SCHEDULER_VARIABLE = "FISHERY_SCHEDULER"


def workers_for(scheduler: str | None, size: int | None = None, preload: Sequence[str] | None = None) -> Workers:
    """The Dask cluster at this address, or with none a `Pool` of `size` processes: by default, one for each core."""
    if not (scheduler := (scheduler or "").strip()):
        return Pool(size or cores(), preload)
    if find_spec("distributed") is None:
        message = Message(
            "A scheduler is named, but Dask is not installed. "
            "Install the dashboard with its extra, as in pip install '.[dask]', or name no scheduler."
        )
        raise InputError(message)
    return Cluster(scheduler)
