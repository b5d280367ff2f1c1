"""Source code that evaluates expressions into arrays that already exist, with no temporary ones."""

from collections.abc import Sequence

import sympy as sp

from fishery_core.equations.compiling import source_of


def array_code(outputs: Sequence[sp.Expr], target: str) -> tuple[list[str], list[str]]:
    """Lines that write each output into its row of `target`, and the names of the spare rows that they need."""
    shared, results = sp.cse(list(outputs), symbols=sp.numbered_symbols("_s"), order="none")
    writer = _Writer()
    for name, value in shared:
        writer.write(value, str(name), 0)
    for row, result in enumerate(results):
        writer.lines.append(f"_row = {target}[{row}]")
        writer.write(result, "_row", 0)
    return writer.lines, [str(name) for name, _ in shared] + sorted(writer.spares)


class _Writer:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.spares: set[str] = set()

    def write(self, expression: sp.Expr, into: str, depth: int) -> None:
        operations = _operations(expression)
        if len(operations) < 2:
            self.lines.append(f"{into}[:] = {source_of(expression)}")
            return
        left = self._operand(operations[0][1], into, depth)
        for operation, part in operations[1:]:
            right = self._operand(part, f"_spare{depth}", depth + 1)
            self.lines.append(f"{operation}({left}, {right}, {into})")
            left = into

    def _operand(self, expression: sp.Expr, into: str, depth: int) -> str:
        if len(_operations(expression)) < 2:
            return source_of(expression)
        if into.startswith("_spare"):
            self.spares.add(into)
        self.write(expression, into, depth)
        return into


def _operations(expression: sp.Expr) -> list[tuple[str, sp.Expr]]:
    """A sum or a product as a chain of NumPy operations, beginning with one that needs no sign or inverse."""
    if expression.is_Add:
        chain = [("subtract", -t) if t.could_extract_minus_sign() else ("add", t) for t in expression.args]
        neutral = ("add", sp.S.Zero)
    elif expression.is_Mul or (expression.is_Pow and expression.exp == -1):
        factors = sp.Mul.make_args(expression)
        chain = [("divide", f.base) if f.is_Pow and f.exp == -1 else ("multiply", f) for f in factors]
        neutral = ("multiply", sp.S.One)
    else:
        return []
    chain.sort(key=lambda link: (link[0] != neutral[0], link[1].is_Atom))
    return chain if chain[0][0] == neutral[0] else [neutral, *chain]
