"""The time and memory that it takes to read the largest CSV file that is allowed."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import Figure, seconds

_ROWS, _INDICES = 100_000, 24
_OURS = "from fishery_core import read_records; assert len(read_records(path).indices) == 24"
_PEER = "import pandas; pandas.read_csv(path).groupby('year').sum()"
_PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"


def _landings() -> str:
    """28 columns: 100 years, each of 12 months at some 80 sites."""
    row, random = np.arange(_ROWS), np.random.default_rng(1)
    table = np.column_stack(
        [1920 + row % 100, row // 100 % 12 + 1, row // 1200, random.integers(1, 100, (_ROWS, _INDICES + 1))]
    )
    head = ["year", "month", "site", "catch", *(f"cpue {n}" for n in range(_INDICES))]
    return "\n".join([",".join(head), *(",".join(map(str, line)) for line in table.tolist())])


def _cost(program: str, path: Path) -> tuple[float, float]:
    """Seconds and peak megabytes of a fresh process, imports included."""
    command, printed = [sys.executable, "-c", f"path = {str(path)!r}; {program}; {_PEAK}"], []
    taken = min(seconds(lambda: printed.append(int(subprocess.check_output(command)))) for _ in range(3))
    return taken, max(printed) / (1e6 if sys.platform == "darwin" else 1e3)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "landings.csv")).write_text(_landings())
        (taken, memory), peer_taken = _cost(_OURS, path), _cost(_PEER, path)[0]
    yield Figure(
        "Reading a CSV of 100,000 rows and 28 columns",
        f"{taken:.1f} s, {memory:.0f} MB",
        "5 s, 400 MB",
        taken < 5 and memory < 400,
        f"pandas, told the layout: {peer_taken:.1f} s (ratio {taken / peer_taken:.1f})",
    )
