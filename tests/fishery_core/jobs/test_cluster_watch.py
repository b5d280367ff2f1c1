"""A job on a real Dask cluster, on the loopback address, whose scheduler or last worker falls silent."""

import threading
from contextlib import closing
from functools import partial

import pytest
from distributed import LocalCluster

from fishery_core import jobs
from fishery_core.jobs import cluster as dask_jobs
from fishery_core.jobs import cluster_watch
from fishery_core.jobs.terms import Failed, Task, WorkersError


@pytest.fixture
def cluster(monkeypatch):
    """Its worker shares this process, and holds any task until the test ends."""
    ended = threading.Event()
    monkeypatch.setattr(dask_jobs, "_on_worker", hold)
    monkeypatch.setattr(threading, "test_ended", ended, raising=False)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", **local) as found:
        yield found
        ended.set()


def hold(*_):
    import threading

    threading.test_ended.wait()


def failure_of(job):
    news = job.news(60)
    assert isinstance(news, Failed)
    assert isinstance(news.error, WorkersError)  # which the page offers to try again
    return str(news.error)


@pytest.mark.parametrize("removed", [True, False])
def test_a_job_whose_last_worker_is_gone_or_silent_says_so(cluster, monkeypatch, removed):
    with closing(jobs.workers_for(cluster.scheduler_address)) as workers, closing(workers.start(Task(int))) as job:
        assert job.news(0.3) is None
        (worker,) = cluster.workers.values()
        worker.loop.add_callback(worker.periodic_callbacks["heartbeat"].stop)
        if removed:
            cluster.sync(partial(cluster.scheduler.remove_worker, worker.address, stimulus_id="test", close=False))
        monkeypatch.setattr(cluster_watch, "SILENCE_SECONDS", 0.2)
        monkeypatch.setattr(cluster_watch, "_BETWEEN_CHECKS", 0.1)
        assert "workers have stopped" in failure_of(job)


def test_a_job_whose_scheduler_hangs_says_so_and_can_be_tried_again(cluster, monkeypatch):
    thawed = threading.Event()
    with closing(jobs.workers_for(cluster.scheduler_address)) as workers:
        with closing(workers.start(Task(int))) as job, monkeypatch.context() as patch:
            patch.setattr(cluster_watch, "ANSWER_SECONDS", 0.3)
            cluster.loop.add_callback(thawed.wait, 60)
            try:
                assert "scheduler does not answer" in failure_of(job)
                with pytest.raises(WorkersError, match="scheduler does not answer"):
                    workers.start(Task(int))
            finally:
                thawed.set()
        monkeypatch.setattr(cluster_watch, "_BETWEEN_CHECKS", 0)
        workers.start(Task(int)).close()
