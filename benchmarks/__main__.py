"""Prints each figure beside its target and its peer, as a Markdown table. Exits with 1 if any misses."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

# A topic is a module here that has a function `figures`.
TOPICS = [
    file.stem for file in sorted(Path(__file__).parent.glob("[a-z]*.py")) if "def figures(" in file.read_text("utf-8")
]


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"any of {', '.join(TOPICS)} (default: all)")
    topics = parser.parse_args().topics or TOPICS
    if unknown := set(topics) - set(TOPICS):
        parser.error(f"no such topic: {', '.join(unknown)}")
    print("| Figure | Measured | Target | Peer | Holds |\n|---|---|---|---|---|")
    missed = False
    for topic in topics:
        for figure in import_module(f"benchmarks.{topic}").figures():
            print(figure, flush=True)
            missed |= not figure.holds
    return int(missed)


sys.exit(main())
