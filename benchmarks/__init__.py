"""Speed, measured against a peer in the same run. `python -m benchmarks` prints every figure."""
