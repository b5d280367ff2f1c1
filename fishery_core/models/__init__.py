"""The list of models. A new model is one file in this package and one line here."""

from fishery_core.equations.model import Model
from fishery_core.errors import unknown_name
from fishery_core.models import lake_victoria, lotka_volterra, protected_area, single_stock, tilapia_perch

MODELS: dict[str, Model] = {
    model.name: model
    for model in (
        lake_victoria.RESERVE,
        lake_victoria.NO_RESERVE,
        lake_victoria.CANNIBALISM,
        tilapia_perch.BIOECONOMIC,
        tilapia_perch.OPEN_ACCESS,
        lotka_volterra.LOTKA_VOLTERRA,
        single_stock.SINGLE_STOCK,
        protected_area.AS_PRINTED,
        protected_area.LESLIE_GOWER,
    )
}


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise unknown_name(name, "model", MODELS)
    return MODELS[name]
