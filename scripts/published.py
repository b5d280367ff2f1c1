"""Writes docs/published.md from the figures that the core computes: `python -m scripts.published`."""

from pathlib import Path

from fishery_core import MODELS
from fishery_core.findings.published_claims import claims_of
from fishery_core.scenario.links import USUAL_SITE, link_to

PAGE = Path(__file__).resolve().parent.parent / "docs" / "published.md"
_OPENING = """# Published and computed

The dashboard rests on these authors' models. Here each statement of theirs stands beside what their own
equations give, at their own values. [The models](models.md) has the full references. The About view shows
the same rows, each with a button that opens the address given here.

`python -m scripts.published` writes this page.
"""


def page() -> str:
    parts = [_OPENING]
    for family, source in dict.fromkeys((model.family, model.source) for model in MODELS.values()):
        rows = [
            f"| {c.says} | {c.standing} | {c.gives} | `{link_to(c.scenario, USUAL_SITE).removeprefix(USUAL_SITE)}` |\n"
            for c in claims_of(source)
        ]
        if rows:
            parts.append(
                f"## {family}\n\n| The source says | | The equations give | See |\n|---|---|---|---|\n" + "".join(rows)
            )
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
