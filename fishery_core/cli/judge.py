"""Whether the fishery is safe in the long run, and how far each management parameter is from trouble."""

import argparse

from fishery_core.cli.arguments import Report
from fishery_core.errors import Message
from fishery_core.findings.judgement import judge
from fishery_core.scenario.files import load_scenario
from fishery_core.tipping.margins import TROUBLE, Ladder


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")


def report(arguments: argparse.Namespace) -> Report:
    found = judge(load_scenario(arguments.scenario))
    untold = [
        Message("The fate of the fishery could not be told with {name} just past {value:g}.", name=name, value=m.value)
        for name, ladder in found.margins.items()
        for m in ladder.margins
        if m.event == "unknown"
    ]
    return {
        "safe": found.safe,
        "outcome": found.analysis.outcome.kind,
        "lost": list(found.lost),
        "depleted": list(found.depleted),
        "crashing": list(found.crashing),
        "quota_missed": list(found.quota_missed),
        "start_decides": found.start_decides,
        "rebuilding": list(found.rebuilding),
        "rebuilt_by": found.rebuilding,
        "lowest": found.lowest,
        "limits": dict(found.limits),
        "margins": {name: _margins(ladder) for name, ladder in found.margins.items()},
        "warnings": [str(warning) for warning in (*found.analysis.warnings, *untold)],
    }


def _margins(ladder: Ladder) -> Report:
    sides = {
        side: {event: margin.value if (margin := ladder.first(event, rising=rising)) else None for event in TROUBLE}
        for side, rising in (("up", True), ("down", False))
    }
    return {**sides, **ladder.peaks}
