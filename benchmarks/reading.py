"""The time and memory that it takes to read large and awkward files, under a cap on memory."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import Figure

_ROWS, _INDICES = 100_000, 24
_CAP = 600  # megabytes of data, past which the process fails
_LIMIT = f"import resource; resource.setrlimit(resource.RLIMIT_DATA, ({_CAP}_000_000,) * 2)"
_OURS = "from fishery_core import read_records; assert len(read_records(path).indices) == 24"
_AWKWARD = """from fishery_core import InputError, read_records
try: read_records(path)
except InputError: pass"""
_PEER = "import pandas; pandas.read_csv(path).groupby('year').sum()"
# On Linux, ru_maxrss would hold the peak of the parent too.
_SPENT = """import os, re, time
if os.path.exists("/proc/self/status"): peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
else: peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1000
print(time.process_time(), peak)"""
_YEARS = "".join(f"{2000 + n},{900 + n * n},{5 - n % 3}\n" for n in range(8))
_AWKWARD_FILES = {
    "A 90 kB header of unclosed brackets": f"year,catch,cpue,{'a (' * 30_000}\n{_YEARS}",
    "9.8 MB on one line": "1," * 4_900_000,
    "9.8 MB on 25 lines": ("1 " * 196_000 + "\n") * 25,
    "A cell of 140,000 characters": f"year,catch,cpue\n{_YEARS}2008,{'x' * 140_000},1",
}


def _landings(rows: int) -> str:
    """28 columns: 100 years, each of 12 months at up to some 80 sites."""
    row, random = np.arange(rows), np.random.default_rng(1)
    table = np.column_stack(
        [1920 + row % 100, row // 100 % 12 + 1, row // 1200, random.integers(1, 100, (rows, _INDICES + 1))]
    )
    head = ["year", "month", "site", "catch", *(f"cpue {n}" for n in range(_INDICES))]
    return "\n".join([",".join(head), *(",".join(map(str, line)) for line in table.tolist())])


def _cost(program: str, text: str, repeats: int = 1) -> tuple[float, float]:
    """Processor seconds and peak megabytes of a fresh process, imports included."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "landings.csv")).write_text(text)
        command = [sys.executable, "-c", "\n".join([_LIMIT, f"path = {str(path)!r}", program, _SPENT])]
        one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        runs = [subprocess.check_output(command, env=one_thread).split() for _ in range(repeats)]
    return min(float(run[0]) for run in runs), max(int(run[1]) for run in runs) / 1e3


def figures() -> Iterator[Figure]:
    costs = [_cost(_OURS, _landings(rows), 2) for rows in (_ROWS // 4, _ROWS // 2, _ROWS)]
    (taken, memory), peer_taken = costs[-1], _cost(_PEER, _landings(_ROWS))[0]
    yield Figure(
        "Reading a CSV of 100,000 rows and 28 columns",
        f"{taken:.1f} s, {memory:.0f} MB",
        "5 s, 400 MB",
        taken < 5 and memory < 400,
        f"pandas, told the layout: {peer_taken:.1f} s (ratio {taken / peer_taken:.1f})",
    )
    yield Figure(
        "A quarter of it, and half",
        "; ".join(f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in costs[:-1]),
        "twice the rows cost at most 2.3 times as much",
        bool((np.divide(costs[1:], costs[:-1]) <= 2.3).all()),
    )
    for name, text in _AWKWARD_FILES.items():
        taken, memory = _cost(_AWKWARD, text)
        yield Figure(name, f"{taken:.1f} s, {memory:.0f} MB", "5 s, 400 MB", taken < 5 and memory < 400)
