"""The pieces that views are made of, as the plain dictionaries that Dash sends to the browser.

Building `html.Div` objects and converting them back would cost a slider move more than its
mathematics does. The components of the `fishery` namespace are defined in assets/.
"""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from layouts.kit.glossary import definitions
from layouts.kit.theme import without_markup
from layouts.language.wording import say

Node = dict[str, Any]
Child = Node | str | None
Figure = dict[str, Any]
Cell = str | tuple[str, str]  # a text, or a text with a smaller line beneath it
Changes = Mapping[str, str | None]  # keys of the address to set, or with None to remove


def tag(selector: str, *children: Child, **props: Any) -> Node:
    """An HTML element from a selector such as `p.note`. `aria_label` stands for `aria-label`."""
    name, *classes = selector.split(".")
    props = {key.replace("_", "-"): value for key, value in props.items() if value is not None}
    if classes:
        props["className"] = " ".join(classes)
    if children:
        props["children"] = [child for child in children if child is not None]
    return {"namespace": "dash_html_components", "type": name.capitalize(), "props": props}


def component(kind: str, *children: Child, **props: Any) -> Node:
    props = {key: value for key, value in props.items() if value is not None}
    if children:
        props["children"] = [child for child in children if child is not None]
    return {"namespace": "fishery", "type": kind, "props": props}


def panel(name: str, model: str | None, options: Sequence[str] = (), **props: Any) -> Node:
    """A place that the server fills, and fills again when the scenario or one of `options` changes."""
    return component("Panel", id={"panel": name}, name=name, model=model, options=options, **props)


def action(label: str, changes: Changes, style: str = "plain", *, fresh: bool = False, **props: Any) -> Node:
    """A button that changes the address. With `fresh`, the rest of the scenario returns to its defaults."""
    order = {"set": changes, "fresh": fresh} | {
        key: props.pop(key) for key in ("model", "resumes", "clear") if key in props
    }
    return tag(f"button.{style}", label, type="button", data_go=json.dumps(order), **props)


def command(name: str, label: str, style: str = "plain", **props: Any) -> Node:
    """A button that sends the address to the server, which answers with a new address or with a file."""
    return component("Command", **{"id": {"command": name}} | props, name=name, label=label, look=style)


def choice(key: str, label: str, options: Mapping[str, str], fallback: str | None = None, **props: Any) -> Node:
    pairs = list(options.items())
    return component(
        "Choice", name=key, label=label, options=pairs, fallback=pairs[0][0] if fallback is None else fallback, **props
    )


def switch(key: str, label: str) -> Node:
    return component("Switch", name=key, label=label)


def entry(key: str, label: str, placeholder: str = "", **props: Any) -> Node:
    return component("Entry", name=key, label=label, placeholder=placeholder, **props)


def table(label: str, head: Sequence[str], rows: Iterable[Sequence[Cell]], numeric: Sequence[int] = ()) -> Node:
    return component("Table", label=label, head=head, rows=list(rows), numeric=numeric)


def chart(name: str, label: str, figure: Figure, click: Mapping[str, str] | None = None, **props: Any) -> Node:
    """A figure with its numbers and downloads. `click` names the keys that a click sets from x and y.

    An `eager` chart is redrawn at every step of a drag. A `picture` stands in for it until plotly.js has come.
    """
    return component(
        "Chart", id=f"chart-{name}", name=name, label=label, figure=without_markup(figure), click=click, **props
    )


def colour_key(names: Sequence[str], shades: Sequence[str]) -> Node:
    items = [tag("li", tag("i", style={"background": shade}), name) for name, shade in zip(names, shades, strict=True)]
    return tag("ul.key", *items)


def tools(*controls: Child) -> Node:
    return tag("div.tools", *controls)


def note(text: str) -> Node:
    return tag("p.note", text)


def notice(text: str, tone: str = "warn") -> Node:
    return tag(f"p.notice.{tone}", text)


def explained(terms: Collection[str]) -> Child:
    return tag("p.terms", " ".join(definitions(terms))) if terms else None


def card(
    title: str,
    *body: Child,
    controls: Sequence[Child] = (),
    terms: Sequence[str] = (),
    reading: str = "",
    wide: bool = False,
    **props: Any,
) -> Node:
    """A titled box. How to read it, and what its technical `terms` mean, are told to those who ask."""
    hints = [reading] * bool(reading) + definitions(terms)
    asked = component("Hint", label=say("About “{title}”", title=title), lines=hints) if hints else None
    head = tag("div.card-head", tag("h3", title), asked, tools(*controls) if controls else None)
    return tag("section.card.wide" if wide else "section.card", head, *body, **props)


def grid(*cards: Child) -> Node:
    return tag("div.cards", *cards)


def nothing() -> Node:
    return tag("div")
