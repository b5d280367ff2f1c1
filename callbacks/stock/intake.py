"""From the files to the address. A fresh file opens saved work, renews the stock that is open, or begins another."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from callbacks.address import Address
from callbacks.reading import holds_catch, reading_of
from callbacks.replies import encoded
from callbacks.stock.dossiers import chosen_stock, every_dossier
from callbacks.stock.saved_work import saved_work
from fishery_core.advice.dossier import Dossier
from fishery_core.advice.every_stock import records_of_each
from fishery_core.advice.saved import question_text
from fishery_core.advice.saved_records import compact, records_text
from fishery_core.errors import InputError, Message
from fishery_core.scenario.files import MAX_SCENARIO_BYTES
from fishery_core.tables import updates
from fishery_core.tables.corrections import CATCH, EFFORT, name_of
from fishery_core.tables.joining import records_from
from fishery_core.tables.meaning.reading import File, Reading
from fishery_core.tables.records import Records
from layouts.features.stock import records as view
from layouts.features.stock.link import suffix_of
from layouts.kit import ids
from layouts.kit.elements import Node, nothing
from layouts.kit.records.words import on_the_page
from layouts.language.wording import capitalised, say

_NO_NAME = re.compile("catch(es)?|landings|cpue|index|effort|data|records|book|sheet|template|copy|final|single|stock")
_ROOM = 0.95 * MAX_SCENARIO_BYTES  # of the address, for records
_Stocks = Mapping[str, Records | InputError]  # by name; a lone stock's is empty
_Keys = dict[str, str | None]


def show_reading(address: Address) -> Node:
    if not address.files:
        return nothing()
    fresh = replace(address, files=[file for file in address.files if file[0] in address.fresh])
    if opened := _opened(address, fresh.files):
        return opened
    held: dict[str, Dossier] = {}
    with suppress(InputError):
        held = every_dossier(address) if fresh.files else {}
    reading = None
    try:
        reading = reading_of(fresh if held else address)
        if held:
            return view.adopt(address.serial, **_taken_in(address, fresh.files, reading, held))
        stocks = _stocks_in(reading)
        order = {"set": _keys_of(address, stocks)}
    except InputError as error:
        # Records that a fresh file could not replace still stand. Those that a correction has undone do not.
        gone = view.adopt(
            address.serial,
            order={"set": {} if held else _without_records(address)},
            failed=bool(held) or reading is None,
        )
        return view.reading_card(reading, None, error.message, gone, older_stand=bool(held))
    shown = stocks.get("") or stocks.get(chosen_stock(address))
    adopted = view.adopt(address.serial, order=order, settled=True)
    return view.reading_card(reading, shown if isinstance(shown, Records) else None, None, adopted)


def _sent(file: File, *, fresh: bool = False) -> dict[str, Any]:
    return {"name": file[0], "data": encoded(file[1]), "fresh": fresh}


def _opened(address: Address, fresh: Sequence[File]) -> Node | None:
    """Tables that came with saved work stay fresh, and so renew it next."""
    for name, data in fresh:
        try:
            saved = saved_work(address, name, data)
        except InputError as error:
            return view.adopt(address.serial, drop=[name], notice=view.refusal(error.message))
        if saved:
            older = [other for other, _ in address.files if other not in address.fresh]
            add = [_sent(saved.newer, fresh=True)] if saved.newer else []
            return view.adopt(address.serial, order=saved.order, step=True, drop=[name, *older], add=add)
    return None


def _stocks_in(reading: Reading) -> _Stocks:
    return records_of_each(reading) if len(reading.stocks) > 1 else {"": named(records_from(reading))}


def named(records: Records) -> Records:
    """Records with no name take that of their file of catch, as far as it says more than what it holds."""
    file = next((column.file for column in records.columns if column.role == "catch"), "")
    if records.name or file in (say("Pasted text"), say("Simulated example.csv"), *_earlier_names()):
        return records
    parts = [part for part in re.findall(r"[^\W\d_]+", PurePath(file).stem) if not _NO_NAME.fullmatch(part.casefold())]
    return replace(records, name=capitalised(" ".join(parts)))


def _earlier_names() -> tuple[str, str]:
    return say("Earlier records"), say("Earlier series")


def _without_records(address: Address) -> _Keys:
    return {key: None for key in address.query if key.partition("@")[0] in (ids.RECORDS, ids.REFUSED)}


def _keys_of(address: Address, stocks: _Stocks) -> _Keys:
    keys = {
        (ids.RECORDS if isinstance(one, Records) else ids.REFUSED) + suffix_of(name): (
            records_text(one) if isinstance(one, Records) else on_the_page(one.message)
        )
        for name, one in stocks.items()
    }
    if sum(len(key) + len(text) for key, text in keys.items()) > _ROOM:
        raise InputError(Message("These stocks' records come to more than the page's limit of 1 MB. Split the file."))
    closed: _Keys = {} if chosen_stock(address) in stocks else {ids.DATA_STOCK: None}
    # Records that come with no method are a released link's, so the first to be read here are given one.
    method: _Keys = {} if _without_records(address) or ids.METHOD in address.query else {ids.METHOD: "tested"}
    return _without_records(address) | closed | method | keys


def _taken_in(address: Address, fresh: Sequence[File], reading: Reading, held: Mapping[str, Dossier]) -> dict[str, Any]:
    """What becomes of the address and of the other files, which are then read again."""
    older = [name for name, _ in address.files if name not in address.fresh]
    stocks = _stocks_in(reading) if holds_catch(reading) else {}
    new = {name: one for name, one in stocks.items() if isinstance(one, Records)}
    if stocks and not any(
        name in held and updates.is_same_stock(held[name].as_read.records, one) for name, one in new.items()
    ):
        kept = {key: text for key, text in address.query.items() if key.startswith(ids.OF_A_STOCK)}
        gone = {*_without_records(address), ids.METHOD}
        undone = {key: text for key, text in kept.items() if key not in gone}
        notice = view.another_stock(undone) if undone else None
        return {"order": {"clear": ids.OF_A_STOCK}, "step": True, "settled": True, "drop": older, "notice": notice}
    changes: _Keys = {}
    add: list[File] = []
    room = _ROOM - sum(len(records_text(one)) for one in new.values())
    for name, dossier in held.items():
        if name in new or not stocks:
            own = _renewal(dossier, new.get(name))
            if (room := room - len(own.get(ids.EARLIER) or "")) < 0:
                own.pop(ids.EARLIER, None)
            changes |= {key + suffix_of(name): text for key, text in own.items()}
    if "" in held and (stocks or not older):
        add, roles = _still_needed(held[""].as_read.records, new.get(""), reading)
        changes |= {key: role for key, role in roles.items() if key not in address.query}
        changes |= {ids.DATA_STOCK: None} | _unsuffixed(address)
    order = {"set": changes}
    return {"order": order, "step": True, "settled": True, "drop": older if stocks else [], "add": [*map(_sent, add)]}


def _unsuffixed(address: Address) -> _Keys:
    """An old link to one stock of several has its answers under that stock's name."""
    suffix = suffix_of(chosen_stock(address))
    return {key.removesuffix(suffix): text for key, text in address.query.items() if suffix and key.endswith(suffix)}


def _renewal(dossier: Dossier, new: Records | None) -> _Keys:
    """Her name, unit and corrections stay, and what the last advice rested on is put by."""
    old = dossier.as_read.records
    keys: _Keys = {ids.NAME: old.name or None}
    if new is None:
        return keys
    if not new.unit:
        keys[ids.UNIT] = old.unit or None
    cells = {key: own for key, own in updates.cells_still_needed(dossier.corrections.cells, old, new).items() if own}
    keys[ids.CELLS] = compact(cells) if cells else None
    if updates.by_year(old) != updates.by_year(new):
        with suppress(InputError):  # there was no advice
            keys[ids.EARLIER] = question_text(dossier.question)
    return keys


def _still_needed(old: Records, new: Records | None, reading: Reading) -> tuple[list[File], _Keys]:
    """What only the earlier records have becomes a file like any other, which she can remove. With it, its roles."""
    headers = {header for plan in reading.plans for header in plan.table.headers}
    files: list[File] = []
    roles: _Keys = {}
    doubted = {header for guess in old.guesses for header in guess.headers}
    for name, table in zip(_earlier_names(), updates.lacking(old, new, headers), strict=False):
        files.append((name, updates.table_text({updates.header_of(old, k): own for k, own in table.items()}).encode()))
        for key in table.keys() - {CATCH}:
            if (header := name_of(old, key)) not in doubted and header not in old.survey_like:
                roles[ids.ROLE + header] = "effort" if key == EFFORT else "survey" if header in old.surveys else "index"
    return files, roles
