"""A real Dask scheduler and two workers, on the loopback address."""

import json
import os
from contextlib import closing
from functools import partial

import numpy as np
import psutil
import pytest
from distributed import LocalCluster

from fishery_core import ComputationError, assess, jobs, plan
from fishery_core.advice.plans import closed_loop
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.cli import main
from fishery_core.jobs.terms import Progress, Task

# As text, since the workers cannot import this file.
HOLD = "import os, time; from fishery_core import jobs; jobs.offer(os.getpid()); time.sleep(3600)"
SCENARIO = {
    "format": 1,
    "model": "single-stock",
    "horizon": 4,
    "initial": {"B": 260},
    "changes": [{"from": 0.1, "until": 0.3, "every": 1, "parameters": {"E": 0}}],
    "rules": {"E": {"kind": "hockey-stick", "effort": 45, "trigger": 300, "limit": 30}},
    "uncertainty": {"parameters": {"K": 0.3}, "yearly": {"r": 0.3}, "assessment": 0.2, "runs": 12_000, "seed": 7},
    "compare": [{"name": "Less", "parameters": {"E": 20}}],
}


@pytest.fixture(scope="module")
def scheduler():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        yield cluster.scheduler_address


def test_a_seed_gives_the_same_report_everywhere(scheduler, tmp_path, capsys):
    (file := tmp_path / "scenario.json").write_text(json.dumps(SCENARIO))
    reports = []
    for options in (["--processes", "1"], ["--processes", "2"], ["--scheduler", scheduler]):
        assert main(["risk", str(file), *options]) == 0
        reports.append(json.loads(capsys.readouterr().out))
    assert reports[0] == reports[1] == reports[2]
    assert 0 < reports[0]["risk"]["B"]["ever"] < 1


def test_a_closed_loop_is_the_same_on_a_cluster(scheduler, monkeypatch):
    monkeypatch.setattr(closed_loop, "FUTURES", 20)
    monkeypatch.setattr(closed_loop, "_BATCH", 10)
    found = assess(simulated_stock(np.random.default_rng(3), 0.45, 1e4, 15, 0.1)[0], method="tested", refits=False)
    here = plan(found, "advice").plans[1].catch
    with closing(jobs.workers_for(scheduler)) as workers, jobs.using(workers):
        assert plan(found, "advice").plans[1].catch.tolist() == here.tolist()


def test_on_a_cluster_a_lost_process_costs_one_job_and_a_newcomer_does_not_wait(scheduler):
    with closing(jobs.workers_for(scheduler)) as workers, jobs.using(workers):
        with pytest.raises(ComputationError, match="ended unexpectedly"):
            jobs.run(os._exit, 1)
        held = [workers.start(Task(partial(exec, HOLD))) for _ in range(workers.size)]
        holders = []
        for job in held:
            assert job.news(60) == Progress(0)
            holders.append(psutil.Process(job.news(60).value))
        with closing(workers.start(Task(os.getpid))) as newcomer:
            assert newcomer.news(60) is not None
        for job in held:
            job.close()
        assert psutil.wait_procs(holders, timeout=20)[1] == []
