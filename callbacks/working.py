"""The working of the equilibrium that the address names."""

from callbacks.address import Address
from fishery_core.dynamics.equilibria.continuation import Place, continued
from fishery_core.dynamics.equilibria.equilibrium import find_equilibria
from fishery_core.equations.bounded import TooInvolvedError
from fishery_core.equations.model import Model
from fishery_core.equations.partials import jacobian_formulas
from fishery_core.errors import InputError
from fishery_core.findings.working import working_of
from fishery_core.scenario.links import scenario_from_query
from fishery_core.scenario.scenario import Scenario
from layouts.features.working import view
from layouts.kit import ids
from layouts.kit.elements import Node


def show_working(address: Address) -> Node:
    scenario = address.scenario
    equilibria = find_equilibria(scenario)
    if (chosen := _chosen(address.model, address.query.get(ids.WORKING, ""))) is None:
        return view.gone(scenario, equilibria, None)
    place, then = chosen
    if (found := continued(place, then, scenario, equilibria)) is None:
        return view.gone(scenario, equilibria, place.present)
    try:
        formulas = jacobian_formulas(scenario.model, scenario.parameters)
    except TooInvolvedError:
        formulas = None
    working = working_of(scenario, found, equilibria)
    return view.working_view(working, formulas, address.query.get(ids.ELASTICITY_OF, ""))


def _chosen(model: Model, text: str) -> tuple[Place, Scenario] | None:
    """Reads what `to_working` wrote. The link may be damaged, or the model edited since."""
    try:
        face, rank, changed = text.split("*")
        place = Place(tuple(filter(None, face.split(","))), int(rank))
        values = dict(pair.split(":") for pair in changed.split(",") if pair)
        then = scenario_from_query(model, {name: value for name, value in values.items() if name in model.defaults})
    except (ValueError, InputError):
        return None
    return (place, then) if place.rank >= 0 and set(place.present) <= set(model.state_names) else None
