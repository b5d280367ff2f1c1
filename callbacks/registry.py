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

from callbacks import data, editor, files, harvest, lesson, policies, tipping, your_stock
from callbacks.address import Address
from fishery_core.export.forms import FORMS
from fishery_core.findings.published_claims import claims_of
from layouts.frame import page
from layouts.frame.elements import Node
from layouts.views import about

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
    "branches": Entry("slow", tipping.show_branches),
    "map": Entry("slow", tipping.show_map),
    "recovery": Entry("slow", tipping.show_recovery),
    "family": Entry("slow", tipping.show_family),
    "counterpart": Entry("slow", tipping.show_counterpart),
    "harvest": Entry("slow", harvest.show_harvest),
    "design": Entry("slow", harvest.show_design),
    "measures": Entry("quick", policies.show_measures),
    "form": Entry("slow", policies.show_form),
    "timeline": Entry("slow", policies.show_timeline),
    "risk": Entry("long", policies.show_risk),
    "records": Entry("long", data.show_records),
    "fit": Entry("long", data.show_fit),
    "stock-reading": Entry("long", your_stock.show_reading),
    "questions": Entry("quick", your_stock.show_questions),
    "advice": Entry("long", your_stock.show_advice),
    "every-stock": Entry("long", your_stock.show_every_stock),
    "lesson": Entry("quick", lesson.show_lesson),
    "about": Entry("slow", lambda address: about.about(address.model, claims_of(address.model.source))),
    "values": Entry("quick", lambda address: about.values(address.scenario)),
}
COMMANDS: dict[str, Entry[dict[str, Any]]] = {
    "add-measure": Entry("slow", policies.add_measure),
    "example": Entry("slow", data.give_example),
    "template": Entry("quick", data.give_template),
    "save": Entry("quick", files.save_scenario),
    "open": Entry("quick", files.open_scenario),
    "briefing": Entry("long", files.give_briefing),
    "workbook": Entry("long", files.give_workbook),
    "stock-example": Entry("quick", your_stock.give_example),
    "stock-save": Entry("quick", your_stock.save),
    "stock-briefing": Entry("long", your_stock.give_briefing),
    "stock-workbook": Entry("long", your_stock.give_workbook),
    "tune": Entry("long", policies.find_the_best),
    "edit": Entry("slow", editor.edit_equations),
    "edit-from-menu": Entry("slow", editor.edit_equations),
    "read-draft": Entry("quick", editor.read_draft),
    "build-draft": Entry("slow", editor.build_draft),
    **{f"export-{name}": Entry("quick", partial(editor.give_export, name)) for name in FORMS},
    "keep": Entry("quick", policies.keep_policy),
}
