"""A formula as a line of text, in the grammar's own notation or in a programming language's."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fishery_core.equations.formula import Call, Formula, Name, Number, Power, Product, Sum


@dataclass(frozen=True)
class Notation:
    """`names` has those that must be spelt differently."""

    power: str = "^"
    names: Mapping[str, str] = field(default_factory=dict)

    def text(self, formula: Formula) -> str:
        match formula:
            case Number(value):
                return repr(float(value)).removesuffix(".0")
            case Name(name):
                return self.names.get(name, name)
            case Call(function, parts):
                return f"{function}({', '.join(map(self.text, parts))})"
            case Power(parts):
                return self.power.join(self._inside(part, Sum, Product, Power) for part in parts)
            case Product(parts, inverse):
                factors = [self._inside(part, Sum, Product) for part in parts]
                return "".join("*/"[divides] + factor for factor, divides in zip(factors, inverse, strict=True))[1:]
            case Sum(parts, inverse):
                signs = ["-" * inverse[0], *(" - " if minus else " + " for minus in inverse[1:])]
                return "".join(sign + self._inside(part, Sum) for sign, part in zip(signs, parts, strict=True))

    def _inside(self, formula: Formula, *loose: type) -> str:
        return f"({self.text(formula)})" if isinstance(formula, loose) else self.text(formula)


def text_of(formula: Formula) -> str:
    """What `formula_of` reads back to the same value."""
    return Notation().text(formula)
