"""The Jacobian, the Routh-Hurwitz conditions and the elasticities of the equilibrium that the start reaches."""

import argparse

from fishery_core.cli.arguments import Report
from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.fate.analysis import fate_of
from fishery_core.findings.working import Working, usual_equilibrium, working_of
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.own_cautions import cautions

_KEYS = ("state", "stability", "jacobian", "polynomial", "hurwitz", "elasticities")


def declare(command: argparse.ArgumentParser) -> None:
    command.add_argument("scenario", help="a scenario file")


def report(arguments: argparse.Namespace) -> Report:
    given = load_scenario(arguments.scenario)
    scenario = given.base
    equilibria = find_equilibria(scenario)
    outcome = fate_of(scenario, equilibria)
    warnings = [str(warning) for warning in cautions(scenario.model) + equilibria.warnings]
    if given.is_managed:
        warnings.append("The working is at the base values, without the measures.")
    if (found := usual_equilibrium(scenario, equilibria, outcome)) is None:
        warnings.append("The start settles nowhere, and there is no isolated equilibrium.")
        return dict.fromkeys(_KEYS) | {"warnings": warnings}
    if outcome.state is None:
        warnings.append("The start was not seen to settle. This is the equilibrium with the most stocks present.")
    working = working_of(scenario, found, equilibria)
    if not working.test.is_defined:
        warnings.append("A slope is infinite or undefined at this state, so there is no characteristic polynomial.")
    if working.elasticities.singular:
        warnings.append("The Jacobian is singular, so a parameter that moves this state has no elasticities.")
    if hidden := sorted({"catch", "rent"} & set(found.state)):
        warnings.append(f"In the elasticities, the fleets' total hides the state named {' and '.join(hidden)}.")
    return _keys(working) | {"warnings": warnings}


def _keys(working: Working) -> Report:
    model, moves = working.scenario.model, working.elasticities
    columns = {**moves.states, "catch": moves.catch, "rent": moves.rent}
    return {
        "state": dict(working.equilibrium.state),
        "stability": working.equilibrium.stability,
        "jacobian": {name: model.named(row) for name, row in zip(model.state_names, working.jacobian, strict=True)},
        "polynomial": working.test.polynomial,
        "hurwitz": working.test.minors,
        "elasticities": {
            parameter: {name: float(column[i]) for name, column in columns.items()}
            for i, parameter in enumerate(model.defaults)
        },
    }
