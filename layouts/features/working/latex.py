"""The working as LaTeX, from the same trees that the page shows. It needs the package amsmath."""

import re

from layouts.features.editor.typeset import Maths
from layouts.features.working.algebra import Algebra

_GREEK = {
    "α": "alpha",
    "β": "beta",
    "γ": "gamma",
    "δ": "delta",
    "ε": "varepsilon",
    "ζ": "zeta",
    "η": "eta",
    "θ": "theta",
    "ι": "iota",
    "κ": "kappa",
    "λ": "lambda",
    "μ": "mu",
    "ν": "nu",
    "ξ": "xi",
    "π": "pi",
    "ρ": "rho",
    "σ": "sigma",
    "τ": "tau",
    "υ": "upsilon",
    "φ": "phi",
    "χ": "chi",
    "ψ": "psi",
    "ω": "omega",
    "Γ": "Gamma",
    "Δ": "Delta",
    "Θ": "Theta",
    "Λ": "Lambda",
    "Ξ": "Xi",
    "Π": "Pi",
    "Σ": "Sigma",
    "Φ": "Phi",
    "Ψ": "Psi",
    "Ω": "Omega",
}
_SIGNS = str.maketrans(
    {"−": "-", "×": r"\times", "·": r"\cdot", "±": r"\pm", "∞": r"\infty", "\u2062": r"\,", ",": "{,}"}
    | {"(": r"\left(", ")": r"\right)"}
)
_TEXT = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {letter: rf"\ensuremath{{\{name}}}" for letter, name in _GREEK.items()}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)
_ENVIRONMENTS = {"mtable.matrix": "pmatrix", "mtable.determinant": "vmatrix"}


def latex_of(algebra: Algebra, conclusion: str) -> str:
    def joined(lines: list[Maths]) -> list[str]:
        return [r", \quad ".join(map(_latex, lines[i : i + 3])) for i in range(0, len(lines), 3)]

    lines = [
        *joined(algebra.state),
        *map(_latex, [*algebra.symbols, algebra.numbers, *algebra.polynomial]),
        *joined(algebra.coefficients),
        *(_latex(condition) for condition, _ in algebra.conditions),
        *joined(algebra.eigenvalues),
    ]
    return "\\begin{gather*}\n" + " \\\\\n".join([*lines, _text(conclusion)]) + "\n\\end{gather*}\n"


def _text(words: str) -> str:
    return rf"\text{{{words.translate(_TEXT)}}}"


def _latex(tree: Maths) -> str:
    selector, *children = tree
    match selector.partition(".")[0]:
        case "mi" if children[0] in _GREEK:
            return "\\" + _GREEK[children[0]]
        case "mi" if re.fullmatch("[A-Za-z]|[0-9]+", children[0]):
            return str(children[0])
        case "mi" | "mtext":
            return _text(children[0])
        case "mn" | "mo":
            return str(children[0]).translate(_SIGNS)
    parts = [_latex(child) for child in children]
    match selector.partition(".")[0]:
        case "mfrac":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "msub":
            return f"{parts[0]}_{{{parts[1]}}}"
        case "msup":
            return f"{{{parts[0]}}}^{{{parts[1]}}}"
        case "mtr":
            return " & ".join(parts)
        case "mtable":
            name = _ENVIRONMENTS[selector]
            return rf"\begin{{{name}}} " + r" \\ ".join(parts) + rf" \end{{{name}}}"
    return " ".join(parts)
