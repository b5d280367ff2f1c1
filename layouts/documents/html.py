"""The page's elements as a plain HTML document. Every text is escaped here, and nowhere else."""

from html import escape
from pathlib import Path
from typing import Any

from layouts.documents.svg import svg_of
from layouts.kit.elements import Cell, Child, Node
from layouts.language.wording import LANGUAGE


def html_of(node: Child) -> str:
    if node is None or isinstance(node, str):
        return escape(node or "")
    kind, props = node["type"].lower(), node["props"]
    if kind == "chart":
        drawing = svg_of(props["figure"], props["label"])
        return f"<figure><figcaption>{escape(props['label'])}</figcaption>{drawing}</figure>"
    if kind == "maths":
        return f'<math displaystyle="true">{_mathml(props["tree"])}</math>'
    if kind == "table":
        rows = [
            "".join(_cell(cell, "td" if n else "th", i in props["numeric"]) for i, cell in enumerate(row))
            for n, row in enumerate([props["head"], *props["rows"]])
        ]
        return f"<table><thead><tr>{rows[0]}</tr></thead>{''.join(f'<tr>{row}</tr>' for row in rows[1:])}</table>"
    names = {"className": "class", "href": "href"}
    attributes = "".join(f' {name}="{escape(props[key])}"' for key, name in names.items() if key in props)
    return f"<{kind}{attributes}>{''.join(map(html_of, props.get('children', ())))}</{kind}>"


def _mathml(element: str | list[Any]) -> str:
    """An element is its tag, with any class after a point, and then its children."""
    if isinstance(element, str):
        return escape(element)
    name, _, style = element[0].partition(".")
    attributes = f' class="{style}"' * bool(style) + ' stretchy="false"' * (style == "fence")
    return f"<{name}{attributes}>{''.join(map(_mathml, element[1:]))}</{name}>"


def _cell(cell: Cell, kind: str, numeric: bool) -> str:
    content = escape(cell) if isinstance(cell, str) else f"{escape(cell[0])}<small>{escape(cell[1])}</small>"
    return f'<{kind} class="number">{content}</{kind}>' if numeric else f"<{kind}>{content}</{kind}>"


_STYLE = Path(__file__).with_name("briefing.css")


def page_of(title: str, body: Node) -> str:
    return (
        f'<!DOCTYPE html><html lang="{LANGUAGE}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE.read_text(encoding='utf-8')}</style></head>"
        f"<body>{html_of(body)}</body></html>\n"
    )
