"""The requests that the page makes, for tests and benchmarks that make them without a browser."""

from collections.abc import Mapping
from typing import Any


def panel_request(panel: str, model: str, query: Mapping[str, str], **more: object) -> dict[str, Any]:
    """The body that Dash posts to /_dash-update-component when a panel asks to be filled."""
    identity: object = panel if panel == "answer" else {"panel": panel}
    outputs = [(identity, "children"), *([("overview", "children")] if panel == "answer" else []), (identity, "reply")]
    names = [f"{name if isinstance(name, str) else _PATTERN}.{prop}" for name, prop in outputs]
    request = {"serial": 1, "model": model, "query": dict(query), **more}
    return {
        "output": ".." + "...".join(names) + "..",
        "outputs": [{"id": name, "property": prop} for name, prop in outputs],
        "inputs": [{"id": identity, "property": "request", "value": request}],
        "changedPropIds": [],
    }


_PATTERN = '{"panel":["MATCH"]}'
