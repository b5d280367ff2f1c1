"""A file for XPPAUT, which ignores case, takes names of up to nine characters and short lines, and allows no comment
after a statement.
"""

import math
from dataclasses import replace

from fishery_core.equations.formula import Formula, Name, Product, Sum, rebuilt
from fishery_core.equations.printing import Notation
from fishery_core.export.logarithms import LEAST_LOG, REASON, in_need_of_one
from fishery_core.export.names import checked_names, comment
from fishery_core.export.scripts import heading
from fishery_core.scenario.links import number_text
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.written_out import plain_rates

_RESERVED = (
    "exp log sqrt t pi ln log10 sin cos tan asin acos atan atan2 sinh cosh tanh abs max min mod flr ceil sign heav "
    "ran normal poisson if then else not sum of shift ishift delay del_shft hom_bcs besselj bessely besseli erf erfc "
    "lgamma set start end nxxqq mouse_x mouse_y mouse_vx mouse_vy " + " ".join(f"arg{i}" for i in range(1, 21))
).split()
_LONGEST_NAME, _LONGEST_PART, _ROWS = 9, 100, 2000


class _Writer:
    """Gives out names, and writes formulas with their long parts set out as quantities of their own."""

    def __init__(self, own: list[str]) -> None:
        self.names = checked_names(own, _RESERVED, _LONGEST_NAME, any_case=True)
        self._taken = [*_RESERVED, *self.names.values()]
        self.quantities: list[str] = []

    def new_name(self, stem: str) -> str:
        self._taken.append(checked_names([stem], self._taken, _LONGEST_NAME, any_case=True)[stem])
        return self._taken[-1]

    def text(self, formula: Formula, names: dict[str, str]) -> str:
        def written(part: Formula) -> str:
            return Notation("^", names).text(part).replace(" ", "")

        def set_out(part: Formula) -> Formula:
            self.quantities.append(f"{(name := self.new_name('part'))}={written(part)}")
            names[f"#{name}"] = name
            return Name(f"#{name}")

        def shortened(part: Formula) -> Formula:
            while len(written(part)) > _LONGEST_PART and isinstance(part, Sum | Product) and len(part.parts) > 2:
                first = set_out(replace(part, parts=part.parts[:2], inverse=part.inverse[:2]))
                part = replace(part, parts=(first, *part.parts[2:]), inverse=(False, *part.inverse[2:]))
            return set_out(part) if len(written(part)) > _LONGEST_PART else part

        return written(rebuilt(formula, shortened))


def xpp_file(scenario: Scenario) -> str:
    writer, deep = _Writer([*scenario.initial, *scenario.parameters]), in_need_of_one(scenario)
    names = writer.names
    logs, levels = ({name: writer.new_name(mark + names[name]) for name in deep} for mark in ("ln", "at"))
    rates = {name: writer.text(rate, names | levels) for name, rate in plain_rates(scenario).items()}
    stocks, horizon = [names[name] for name in scenario.initial], scenario.horizon
    lines = [
        *heading(scenario, "Open it with xppaut."),
        *(comment(f"{new} stands for {old}") for old, new in names.items() if old != new),
        *[comment(REASON)] * bool(deep),
        *(f"par {names[name]}={number_text(value)}" for name, value in scenario.parameters.items()),
        *(f"{levels[name]}=exp(max({logs[name]},{LEAST_LOG}))" for name in deep),
        *writer.quantities,
        *(
            f"{logs[name]}'=({rate})/{levels[name]}" if name in deep else f"{names[name]}'={rate}"
            for name, rate in rates.items()
        ),
        *(f"aux {names[name]}=exp({logs[name]})" for name in deep),
        *(
            f"init {logs[name]}={number_text(math.log(start))}"
            if name in deep
            else f"init {names[name]}={number_text(start)}"
            for name, start in scenario.initial.items()
        ),
        *[f"only t,{','.join(stocks)}"] * bool(deep),
        f"@ total={number_text(horizon)}, dt={number_text(horizon / _ROWS)}",
        f"@ meth=cvode, toler=1e-11, atoler=1e-12, bounds=1e38, maxstor={2 * _ROWS}",
        f"@ yp={stocks[0]}, xhi={number_text(horizon)}, ylo=0, yhi={number_text(scenario.model.states[0].span.high)}",
        "done",
    ]
    return "\n".join(lines) + "\n"
