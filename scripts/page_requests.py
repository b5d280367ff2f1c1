"""The requests that the page makes, for tests and benchmarks that make them without a browser."""

import json
from collections.abc import Mapping
from typing import Any


def panel_request(panel: str, model: str, query: Mapping[str, str], **more: object) -> dict[str, Any]:
    """The body that Dash posts to /_dash-update-component when a quick panel asks to be filled."""
    identity: object = panel if panel == "answer" else {"panel": panel}
    outputs = [(identity, "children"), *([("overview", "children")] if panel == "answer" else []), (identity, "reply")]
    names = [f"{name if isinstance(name, str) else _PATTERN}.{prop}" for name, prop in outputs]
    return {
        "output": ".." + "...".join(names) + "..",
        "outputs": [{"id": name, "property": prop} for name, prop in outputs],
        "inputs": [{"id": identity, "property": "request", "value": work_request(model, query, **more)}],
        "changedPropIds": [],
    }


def work_request(model: str, query: Mapping[str, str], **more: object) -> dict[str, Any]:
    """The body that the page posts to /_work/panel/NAME or /_work/command/NAME, for work that takes its turn."""
    return {"serial": 1, "model": model, "query": dict(query), **more}


def ask(client: Any, name: str, model: str, query: Mapping[str, str], kind: str = "panel", **more: object) -> Any:
    """The `reply` and `content` of any panel or command, through Flask's test client."""
    if name == "answer":
        response = client.post("/_dash-update-component", json=panel_request(name, model, query, **more))
        parts = response.json["response"]["answer"]
        return {"reply": parts["reply"], "content": parts.get("children")}
    response = client.post(f"/_work/{kind}/{name}", json=work_request(model, query, **more))
    return json.loads(response.text.splitlines()[-1])


_PATTERN = '{"panel":["MATCH"]}'
