import zlib

import numpy as np
import pytest

from fishery_core import ComputationError, assess_risk, scenario_from
from fishery_core.management.batches import batches_of
from fishery_core.management.futures import Futures
from fishery_core.management.risk import RISK_WORK
from fishery_core.management.tuning import tune
from fishery_core.management.workload import refuse_too_much
from fishery_core.work import Budget


def scenario(runs, model="single-stock", **fields):
    usual = scenario_from({"format": 1, "model": model, **fields}).document()
    return scenario_from(usual | {"uncertainty": usual["uncertainty"] | {"runs": runs}})


def test_splitting_leaves_each_run_the_draws_of_its_block_of_ten_thousand():
    large = scenario(17_000)
    years = [next(Futures(large, runs).years(Budget(10**6))) for runs in batches_of(17_000)]
    for kind, name, found in (
        ("run", "K", [Futures(large, runs).draws["K"] for runs in batches_of(17_000)]),
        ("year", "r", [year.process_error["r"] for year in years]),
    ):
        streams = [np.random.default_rng([1, block, zlib.crc32(f"{kind} {name}".encode())]) for block in (0, 1)]
        assert np.concatenate(found).tolist() == [
            *streams[0].standard_normal(10_000),
            *streams[1].standard_normal(7000),
        ]


@pytest.mark.parametrize(
    "fields",
    [{"horizon": 2000}, {"changes": [{"from": 30, "parameters": {"r": 3000}}]}],
    ids=["long", "costly only after a change"],
)
def test_too_much_work_is_refused_before_it_starts(fields):
    shares = []
    with pytest.raises(ComputationError, match="not started"):
        assess_risk(scenario(200, **fields), shares.append, work=150_000)
    assert shares == []


def test_the_horizon_that_a_refusal_suggests_is_accepted_and_finishes():
    with pytest.raises(ComputationError) as refusal:
        assess_risk(scenario(200, horizon=200), work=30_000)
    shares = []
    assess_risk(scenario(200, horizon=refusal.value.message.values["shorter"]), shares.append, work=30_000)
    assert shares == sorted(shares)
    assert shares[0] < 0.05 < shares[-1] == 1


def test_the_stiffest_model_is_accepted_at_the_pages_limit_of_runs():
    refuse_too_much([scenario(10_000, "open-access")], RISK_WORK)


def test_tuning_is_refused_as_a_whole():
    with pytest.raises(ComputationError, match="not started"):
        tune(scenario(10_000, horizon=10_000), "E")
