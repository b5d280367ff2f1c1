"""Dossiers as the keys of the page's address, and as a link."""

from collections import Counter
from collections.abc import Mapping
from urllib.parse import urlencode

from fishery_core.advice.dossier import Dossier
from fishery_core.advice.saved import question_text
from fishery_core.advice.saved_records import compact, records_text
from fishery_core.assessment.priors import CLASSES, UNKNOWN
from fishery_core.scenario.links import checked_site
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from layouts.kit import ids

LINK_START = f"/{ids.ASSESS}#?"  # a browser never sends what follows the #, so no log holds records


def suffix_of(stock: str) -> str:
    return f"@{stock}" if stock else ""


def query_of_dossiers(dossiers: Mapping[str, Dossier]) -> dict[str, str]:
    """The commonest answer stands for every stock, so that one control still changes all of those."""
    first = next(iter(dossiers.values()))
    usual = {
        name: Counter(getattr(one.as_read.answers, name) for one in dossiers.values()).most_common(1)[0][0]
        for name in CLASSES
    }
    query = {
        **{ids.ANSWERS + name: given for name, given in usual.items() if given != UNKNOWN},
        ids.SHAPE: first.as_read.by("tested").shape or "",
        ids.METHOD: first.as_read.method or "",
        ids.SEED: str(first.as_read.seed) if first.as_read.seed != DEFAULT_SEED else "",
        **{ids.ROLE + header: role for header, role in first.corrections.roles.items()},
        ids.EVERY_STOCK: "" if "" in dossiers else "1",
    }
    for stock, one in dossiers.items():
        answers = {name: getattr(one.as_read.answers, name) for name in CLASSES}
        own = {
            **{ids.ANSWERS + name: given for name, given in answers.items() if given != usual[name]},
            **{ids.PLAN + name: text for name, text in one.plan.items()},
            ids.EFFORT_UNIT: one.effort_unit,
            ids.CELLS: compact(one.corrections.cells) if one.corrections.cells else "",
            ids.VOUCHED: "\n".join(one.as_read.vouched),
            ids.EARLIER: question_text(one.earlier) if one.earlier else "",
            ids.RECORDS: records_text(one.as_read.records),
        }
        query |= {key + suffix_of(stock): text for key, text in own.items()}
    return {key: text for key, text in query.items() if text}


def link_to_dossiers(dossiers: Mapping[str, Dossier], site: str) -> str:
    return checked_site(site) + LINK_START + urlencode(query_of_dossiers(dossiers), safe=",:")


def opening(query: Mapping[str, str]) -> dict[str, object]:
    """The order that opens these keys, in place of any other stock's."""
    return {"model": ids.ASSESS, "clear": ids.OF_A_STOCK, "set": {ids.PART: None, **query}}
