"""Every panel and command that the page can ask for, each with its pace.

- `quick` takes about as long as a slider move, and is answered at once.
- `slow` takes seconds. It takes its turn on a thread of the web worker.
- `long` may take minutes. It runs in another process, or on the cluster, where it may call
  `jobs.progress`, spread pieces with `jobs.each`, and send a provisional result with `jobs.offer`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Literal, TypeVar

from callbacks import calibration, editor, files, harvest, lessons, policies, tipping, working
from callbacks.address import Address
from callbacks.stock import commands as stock_commands
from callbacks.stock import intake, plan
from callbacks.stock import panels as stock
from fishery_core.export.forms import FORMS
from fishery_core.findings.published_claims import claims_of
from layouts import page
from layouts.features.about import view as about
from layouts.kit.elements import Node

Pace = Literal["quick", "slow", "long"]
_Content = TypeVar("_Content")


@dataclass(frozen=True)
class Entry(Generic[_Content]):
    pace: Pace
    answer: Callable[[Address], _Content]

    def __call__(self, address: Address) -> _Content:
        return self.answer(address)


PANELS: dict[str, Entry[Node]] = {
    "workspace": Entry(
        "quick", lambda address: page.workspace_of(address.tab, address.model, address.query.get("model", ""))
    ),
    "nearest": Entry("quick", tipping.show_nearest),
    "working": Entry("quick", working.show_working),
    "branches": Entry("slow", tipping.show_branches),
    "map": Entry("slow", tipping.show_map),
    "recovery": Entry("slow", tipping.show_recovery),
    "family": Entry("slow", tipping.show_family),
    "spread": Entry("slow", tipping.show_family),
    "counterpart": Entry("slow", tipping.show_counterpart),
    "targets": Entry("slow", harvest.show_targets),
    "harvest": Entry("slow", harvest.show_harvest),
    "design": Entry("slow", harvest.show_design),
    "measures": Entry("quick", policies.show_measures),
    "form": Entry("slow", policies.show_form),
    "timeline": Entry("slow", policies.show_timeline),
    "payoff": Entry("slow", policies.show_payoff),
    "risk": Entry("long", policies.show_risk),
    "records": Entry("long", calibration.show_records),
    "fit": Entry("long", calibration.show_fit),
    "stock-reading": Entry("long", intake.show_reading),
    "questions": Entry("quick", stock.show_questions),
    "grid": Entry("quick", stock.show_grid),
    "doubts": Entry("quick", stock.show_doubts),
    "changes": Entry("long", stock.show_changes),
    "advice": Entry("long", stock.show_advice),
    "plan": Entry("quick", plan.show_plan),
    "loop": Entry("long", plan.show_loop),
    "every-stock": Entry("long", stock.show_every_stock),
    "lesson": Entry("quick", lessons.show_lesson),
    "about": Entry("slow", lambda address: about.about(address.model, claims_of(address.model.source))),
    "values": Entry("quick", lambda address: about.values(address.scenario)),
}
COMMANDS: dict[str, Entry[dict[str, Any]]] = {
    "add-measure": Entry("slow", policies.add_measure),
    "example": Entry("slow", calibration.give_example),
    "template": Entry("quick", calibration.give_template),
    "save": Entry("quick", files.save_scenario),
    "open": Entry("quick", files.open_scenario),
    "briefing": Entry("long", files.give_briefing),
    "workbook": Entry("long", files.give_workbook),
    "stock-example": Entry("quick", stock_commands.give_example),
    "stock-template": Entry("quick", stock_commands.give_template),
    "plan-gentlest": Entry("quick", plan.find_gentlest),
    "stock-save": Entry("quick", stock_commands.save),
    "stock-briefing": Entry("long", stock_commands.give_briefing),
    "stock-workbook": Entry("long", stock_commands.give_workbook),
    "tune": Entry("long", policies.find_the_best),
    "edit": Entry("slow", editor.edit_equations),
    "edit-from-menu": Entry("slow", editor.edit_equations),
    "read-draft": Entry("quick", editor.read_draft),
    "build-draft": Entry("slow", editor.build_draft),
    **{f"export-{name}": Entry("quick", partial(editor.give_export, name)) for name in FORMS},
    "keep": Entry("quick", policies.keep_policy),
}
