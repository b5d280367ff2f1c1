"""The mathematics of Fishery Dashboard. The names listed here are the public API."""

from fishery_core.advice.assessment import assess
from fishery_core.advice.plans.comparison import plan
from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.dynamics.fate.analysis import analyse
from fishery_core.dynamics.paths.path import simulate
from fishery_core.errors import ComputationError, InputError
from fishery_core.findings.judgement import judge
from fishery_core.management.risk import assess_risk
from fishery_core.management.targets import reference_points
from fishery_core.management.tuning import tune
from fishery_core.models import MODELS
from fishery_core.scenario.files import load_scenario
from fishery_core.scenario.scenario import Scenario, scenario_from
from fishery_core.tables.joining import read_records
from fishery_core.tipping.points import tipping_points

__all__ = [
    "MODELS",
    "ComputationError",
    "InputError",
    "Scenario",
    "analyse",
    "assess",
    "assess_risk",
    "find_equilibria",
    "judge",
    "load_scenario",
    "plan",
    "read_records",
    "reference_points",
    "scenario_from",
    "simulate",
    "tipping_points",
    "tune",
]
