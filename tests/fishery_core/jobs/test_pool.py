import os
import subprocess
import sys
import time
from contextlib import closing
from functools import partial

import psutil
import pytest

from fishery_core import ComputationError, InputError, jobs
from fishery_core.errors import FaultError, Message
from fishery_core.jobs.machine import cores
from fishery_core.jobs.terms import Finished, Progress, Provisional, Task
from scripts.harness import ROOT

APART = jobs.Limits()


@pytest.fixture
def pool():
    with closing(jobs.workers_for(None, 2)) as workers, jobs.using(workers):
        yield workers


def reciprocal(number):
    if number < 0:
        raise InputError(Message("{number} is negative.", number=number), "number")
    return os._exit(1) if number == 9 else 1 / number


def spin():
    while True:
        pass


def hoard():
    kept = []
    for _ in range(100):
        kept.append(b"x" * 10_000_000)
        time.sleep(0.01)


def offer_own_id_and_wait():
    jobs.offer(os.getpid())
    time.sleep(60)


def next_news(job, kind):
    while isinstance(news := job.news(30), Progress):
        pass
    assert isinstance(news, kind)
    return news.value


def all_end(processes):
    def lives(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 20
    while any(map(lives, processes)) and time.monotonic() < deadline:
        time.sleep(0.02)
    return not any(map(lives, processes))


def test_with_no_workers_named_work_stays_in_this_process():
    shares = []
    with jobs.reporting(shares.append):
        assert jobs.each(lambda _: os.getpid(), range(4)) == [os.getpid()] * 4
    assert shares == [0.25, 0.5, 0.75, 1]


@pytest.mark.usefixtures("pool")
def test_results_keep_their_order_and_workers_have_a_low_priority():
    assert jobs.each(reciprocal, [1, 2, 4, 8]) == [1, 0.5, 0.25, 0.125]
    assert jobs.run(os.getpid, limits=APART) != os.getpid()
    assert jobs.run(os.nice, 0, limits=APART) >= 10


@pytest.mark.usefixtures("pool")
def test_a_refusal_a_fault_and_a_killed_worker_each_cost_one_item():
    found = dict(jobs.attempts(reciprocal, [2, -1, 0, 9, 4, 5]))
    assert [found[0], found[4], found[5]] == [0.5, 0.25, 0.2]
    assert (type(found[1]), found[1].field, str(found[1])) == (InputError, "number", "-1 is negative.")
    assert isinstance(found[2], FaultError)
    assert found[2].trace.startswith("ZeroDivisionError at test_pool.py")
    assert "ended unexpectedly" in str(found[3])


@pytest.mark.usefixtures("pool")
def test_limits_end_the_process_and_the_pool_recovers():
    with pytest.raises(ComputationError, match=r"limit of 0\.2 s"):
        jobs.run(spin, limits=jobs.Limits(seconds=0.2))
    with pytest.raises(ComputationError, match="MB of memory"):
        jobs.run(hoard, limits=jobs.Limits(megabytes=psutil.Process().memory_info().rss / 1e6 + 30))
    assert jobs.each(reciprocal, [1, 2]) == [1, 0.5]


def test_cancelling_ends_that_job_and_no_other(pool):
    first, second = (pool.start(Task(offer_own_id_and_wait)) for _ in range(2))
    cancelled, spared = (psutil.Process(next_news(job, Provisional)) for job in (first, second))
    pool.start(Task(spin)).close()  # while it is still in the queue
    first.close()
    assert all_end([cancelled])
    with closing(pool.start(Task(partial(reciprocal, 2)))) as third:
        assert next_news(third, Finished) == 0.5
    assert second.news(0) is None
    assert spared.is_running()
    second.close()


UNGUARDED_SCRIPT = """
import os, time
from fishery_core import jobs
from fishery_core.jobs import starting
starting._CAN_FORK = {can_fork}
print("begun", flush=True)
with jobs.using(jobs.workers_for(None, 1, {preload})):
    print(jobs.run(os.getpid, limits=jobs.Limits()), flush=True)
    jobs.run(time.sleep, 60, limits=jobs.Limits())
"""


@pytest.mark.parametrize(
    ("can_fork", "preload"), [(True, None), (True, []), (False, None)], ids=["command line", "server", "as on Windows"]
)
def test_a_script_needs_no_guard_and_no_process_outlives_it(tmp_path, can_fork, preload):
    (script := tmp_path / "script.py").write_text(UNGUARDED_SCRIPT.format(can_fork=can_fork, preload=preload))
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, text=True, env=environment) as owner:
        try:
            assert owner.stdout.readline() == "begun\n"
            worker, family = int(owner.stdout.readline()), psutil.Process(owner.pid).children(recursive=True)
        finally:
            owner.kill()
    assert worker in [process.pid for process in family]
    assert all_end(family)


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "400000 100000"}, 1),
        ("3:cpu,cpuacct:/docker/x", {"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_a_cpu_quota_bounds_the_number_of_workers(tmp_path, monkeypatch, groups, files, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    for name, text in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{k}": v for k, v in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores(tmp_path) == expected
