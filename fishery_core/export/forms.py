"""The forms that a scenario can be exported in, and what none of them carries."""

from collections.abc import Callable
from dataclasses import dataclass

from fishery_core.errors import Message
from fishery_core.export.sbml import sbml_document
from fishery_core.export.scripts import python_script, r_script
from fishery_core.export.xpp import xpp_file
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.uncertainty import usual_uncertainty


@dataclass(frozen=True)
class Form:
    title: str
    ending: str
    write: Callable[[Scenario], str]


FORMS = {
    "python": Form("Python", ".py", python_script),
    "r": Form("R", ".R", r_script),
    "xpp": Form("XPPAUT", ".ode", xpp_file),
    "sbml": Form("SBML", ".xml", sbml_document),
}


def left_out(scenario: Scenario) -> list[Message]:
    warnings = []
    if scenario.is_managed:
        warnings.append(Message("The changes and rules are left out. The export has the base values."))
    if scenario.assessed or scenario.uncertainty != usual_uncertainty(scenario.model):
        warnings.append(Message("The uncertainty is left out."))
    return warnings
