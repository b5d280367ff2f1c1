"""What a second worker gains on one large risk."""

from collections.abc import Iterator
from contextlib import closing

from benchmarks.measuring import Figure, median_seconds
from fishery_core import assess_risk, jobs, scenario_from

_RUNS = 40_000


def figures() -> Iterator[Figure]:
    usual = scenario_from({"format": 1, "model": "reserve"}).document()
    scenario = scenario_from(usual | {"uncertainty": usual["uncertainty"] | {"runs": _RUNS}})

    def on(processes: int) -> None:
        with closing(jobs.workers_for(None, processes)) as workers, jobs.using(workers):
            assess_risk(scenario)

    one, two = median_seconds(lambda: on(1), 3), median_seconds(lambda: on(2), 3)
    yield Figure(
        f"{_RUNS:,} runs of `reserve` on two workers, with their start",
        f"{two:.1f} s, {one / two:.2f} times as fast",
        "at least 1.5 times",
        one / two >= 1.5,
        f"one process: {one:.1f} s",
    )
