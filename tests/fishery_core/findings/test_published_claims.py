"""Each computed figure of the "Published and computed" tables, against values worked out apart from the product."""

import pytest

from fishery_core import MODELS
from fishery_core.findings.published_claims import claims_of
from scripts import published

FIGURES = {
    "reserve": [
        ["(134.452, 284.453, 553.624)"],
        ["(149.217, 285.455, 0)", "4.43"],
        ["are 6", "(0, 275, 551.56)"],
        ["1.1172", "0.3571"],
        ["0.16425", "0.08889"],
        ["133.8"],
        ["0.08889 to 0.16425"],
        ["4.4125, 0.01, 0.05 and 0.02"],
        ["551.56"],
        ["275", "134.5", "153.4"],
        [f"{2.3 - 0.2 - 0.14 * 0.6 - 0.3:.2f}"],
    ],
    "bioeconomic": [
        ["133,333", "59,524", "194,444", "131,052"],
        ["194,444", "114,444"],
        ["φ 0.4.", "33%"],
        ["φ 0.8."],
    ],
    "lotka-volterra": [["(1.3, 1.7)"], ["(0, -10)", "3 are"], [f"{(0.13 + 0.17) / 2:.2f}", f"{0.9 / 2.5:.2f}"]],
    "mpa": [
        ["All 4", "3 are saddles"],
        [f"{-(3 * (1 - 3 / 0.11) - 0.08 * 3 / 0.11 - 0.002 * 3 * 473):.0f} a year"],
        ["0.02181", "4,800"],
    ],
    "single-stock": [],
}


@pytest.mark.parametrize("name", FIGURES)
def test_computed_figures(name):
    for claim, figures in zip(claims_of(MODELS[name].source), FIGURES[name], strict=True):
        for figure in figures:
            assert figure in str(claim.gives)


def test_the_page_in_the_docs_is_current():
    assert published.PAGE.read_text(encoding="utf-8") == published.page(), "Run: python -m scripts.published"
