"""The unit that a header names, in words that can follow a number in a sentence."""

import re

from fishery_core.tables.layout.words import LONGEST, TONNES, WEIGHT, words_of

_MILLION = r"millions?|mill|mio|millones|milhoes|juta|milioni|(?:1 ?)?000 ?000 ?s?|10 ?6|1e 6"
_THOUSAND = r"thousands?|ribu|mil|miles|milliers?|milhares|elfu|(?:1 ?)?000 ?s?|10 ?3|1e 3"
_COUNTED = {
    "boat-days": r"(?:boat|vessel|canoe) ?days?",
    "hooks": r"hooks?|anzuelos|anzois|hamecons",
    "hours": r"hours?|hrs?|h|horas?|heures?|jam",
    "days": r"days?|jours?|dias?|hari|siku",
    "trips": r"trips?|sorties?|marees|viajes?|viagens|safari",
    "hauls": r"hauls?|lances",
    "tows": r"tows?",
    "sets": r"sets?",
    "boats": r"boats?|crafts?|bateaux|barcos|embarcaciones|embarcacoes|kapal|perahu|boti",
    "canoes": r"canoes?|pirogues|mitumbwi",
    "vessels": r"vessels?|navires|buques",
    "fishers": r"fishers?|fishermen|pecheurs|pescadores|nelayan|wavuvi",
    "nets": r"(?:gill ?)?nets",
    "traps": r"traps|pots",
}


def _multiple(words: str) -> str:
    if re.search(rf"\b(?:{_MILLION})\b", words):
        return "million "
    return "thousand " if re.search(rf"\b(?:{_THOUSAND})\b", words) else ""


def unit_of(text: str) -> str:
    """The unit of weight that a header or a cell names, such as `t` or `thousand t`; empty if it names none."""
    words = words_of(text[:LONGEST])
    found = re.search(rf"\b(?:x |\d+)?({WEIGHT})\b(?! per (?!y))", words)
    if not found:
        return ""
    unit = "t" if re.fullmatch(TONNES, found[1]) else {"k": "kg", "l": "lb", "p": "lb"}[found[1][0]]
    return "thousand t" if found[1] == "kt" else _multiple(re.sub(r"(?<=\d)(?=[tkl])", " ", words)) + unit


def effort_unit_of(header: str) -> str:
    """A plural noun, such as `boats` or `thousand hooks`; empty if the header names none. Its brackets come first."""
    header = header[:LONGEST]
    for words in map(words_of, (*re.findall(r"[(\[]([^)\]]*)", header), header)):
        for unit, pattern in _COUNTED.items():
            if re.search(rf"(?<!per )\b(?:{pattern})\b", words):
                return _multiple(words_of(header)) + unit
    return ""
