"""Runs a model in JAGS, the peer of both samplers. It needs the program `jags`; Debian's will do."""

import resource
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

CHAINS = 2


def is_installed() -> bool:
    return shutil.which("jags") is not None


def _dump(values: dict) -> str:
    def text(value: object) -> str:
        array = np.asarray(value, float)
        numbers = f"c({', '.join('NA' if np.isnan(one) else repr(one) for one in array.ravel('F').tolist())})"
        return f"structure({numbers}, .Dim=c({array.shape[0]}, {array.shape[1]}))" if array.ndim == 2 else numbers

    return "".join(f"{name} <- {text(value)}\n" for name, value in values.items())


def watched_draws(
    model: str, data: dict, starts: dict, burn_in: int, kept: int, thinning: int
) -> tuple[np.ndarray, float]:
    """The model's vector `watched`, as (quantity, iteration, chain), and the seconds of processor time."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "model").write_text(model)
        (folder / "data").write_text(_dump(data))
        script = ['model in "model"', 'data in "data"', f"compile, nchains({CHAINS})"]
        for chain in range(1, CHAINS + 1):
            seed = f'.RNG.name <- "base::Super-Duper"\n.RNG.seed <- {chain}\n'
            (folder / f"start{chain}").write_text(_dump(starts) + seed)
            script.append(f'parameters in "start{chain}", chain({chain})')
        script += ["initialize", f"update {burn_in}", f"monitor watched, thin({thinning})", f"update {kept * thinning}"]
        (folder / "script").write_text("\n".join([*script, "coda *", ""]))
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True)
        taken = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        chains = [np.loadtxt(folder / f"CODAchain{chain + 1}.txt")[:, 1].reshape(-1, kept) for chain in range(CHAINS)]
    return np.stack(chains, axis=2), taken
