"""What a header, or the name of a file or a sheet, says of its contents.

Names are known in English, French, Spanish, Portuguese, Indonesian and Kiswahili.
"""

import re
from functools import lru_cache
from typing import Literal

from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import LONGEST, WEIGHT, says, whole_words, without_unit, words_of

Role = Literal["year", "catch", "index", "survey", "effort", "stock", "skip"]
ROLES: tuple[Role, ...] = ("year", "catch", "index", "survey", "effort", "stock", "skip")
# Beside the roles: a `companion` describes an index, a `weight` is a bare unit such as Tonnes, a `part` divides a
# year's rows into pieces that add up, a `version` into rivals that do not, and a `unit` names each row's unit.
Kind = Role | Literal["companion", "weight", "part", "version", "unit"]

_EFFORT = (
    r"effort|days?|trips?|hours?|hr|boats?|boatdays|canoes?|vessels?|fishers?|hooks?|nets?|hauls?|tows?|sets?"
    r"|esfuerzo|esforco|upaya|juhudi|jours?|dias?|hari|siku|sorties?|viajes?|viagem|safari|lances?|horas?|heures?"
)
_CATCH = (
    r"catch|catches|landings?|landed|yield|ct|harvest|removals|production|captures?|capturas?|prises?"
    r"|desembarques?|desembarcos?|descargas?|debarquements?|produccion|producao|produksi|tangkapan|pendaratan"
    r"|mavuno|waliovuliwa"
)
_ABOUT_WEIGHT = r"total|metric|live|wet|round|in|en|of|thousands?|millions?|0+s?|10+|x|q"
_CATCH_RATE = r"[cl]?pue|catch rates?|rendements?|rendimi?entos?|laju tangkap"
_RATE = (
    rf"(?:{_CATCH}|{WEIGHT}|fish)\b.* (?:per|por|par|kwa) (?:(?:unit|unite|unidade?|satuan|of|de?|\d+) )*(?:{_EFFORT})"
)
_ERRORS = r"cvs?|s ?e|s ?d|c v|stdev|stdevfac\w*|std ?(?:dev|err)\w*|sterr|logse|logsd|var|variance|errors?|deviation"
_BOUNDS = (
    r"lower|upper|lo|hi|low|high(?! seas?)|ci|[lu]c[il]|lwr|upr|bounds?|qua[nr]tiles?|percentiles?|iqr"
    r"|(?<!per )(?<!\d )min|max|minimum|maximum|minimo|maximo|inferior|superior|ecart|desvio|desviacion"
)
_SAMPLES = r"sample sizes?|samples|nobs|nsamp\w*|observations|records"
_COMPANION = rf"{_ERRORS}|{_BOUNDS}|{_SAMPLES}|log|ln|residuals?"
_WEATHER = (
    r"sst|temp|temperatur[ae]|rain|rainfall|precipitation|wind|salinity|chl|chlorophyll|enso|soi|nao|pdo|oni|amo"
    r"|nino|upwelling|climate|weather|pluie|lluvia|chuva|hujan|suhu|mvua|(?:lake|water) level"
)
_MONEY = r"prices?|usd|revenue|costs?|prix|precio|preco|harga|nilai|bei|thamani|valeur"
MONTH = r"months?|mon|mois|mes|bulan|mwezi|quarter|qtr|trimestre|triwulan|kuartal|semester"
_PART = (
    rf"{MONTH}|half|week|day|period|gears?|fleets?|metier|sector|areas?|zone|regions?|districts?|division|subarea|ports?"
    r"|sites?|station|stratum|strata|country|province|state|vessel|sex|engin|flottille|pays|arte|flota|frota|puerto|porto"
    r"|zona|pais|provinsi|kabupaten|alat|wilaya|mkoa|zana|id|code|key"
)
# The first that matches decides.
_NAMES: tuple[tuple[Kind, str], ...] = (
    ("companion", _COMPANION),
    ("unit", r"^(?:units?|unite|unidade?|satuan|measure)(?: name| code)?$|(?:catch|catches|landings) \w* ?units?$"),
    ("skip", rf"{_WEATHER}|{_MONEY}|tac|quota|allowable|advice|cumulative|recruits?|recruitment|percent|percentage"),
    ("skip", r"notes?|comments?|remarks?|flag|status|description|mortality|pressure|(?:harvest|exploitation) rate"),
    ("skip", rf"(?:{_CATCH}) value|value of|(?:{_EFFORT}) per (?:day|trip|boat)|^f (?:{_CATCH})|size units"),
    ("skip", r"landing (?:sites|beaches|centres|centers|places)|(?:no|number) of landing|sites de debarquement"),
    ("version", r"source|version|scenario|purpose|assessment (?:key|id)|^(?:model|run|method)$"),
    ("year", r"(?<!per )(?:years?|yr|season|fy|annee|ano|anno|anio|jahr|mwaka|tahun)$|^(?:year|yr|season|tahun)"),
    ("year", r"^(?:time(?: [cie](?: \d+)?)?|t|date|tsyear|fecha|tanggal|tarehe|saison|temporada|musim|msimu)$"),
    ("index", rf"{_CATCH_RATE}|{_RATE}|obs ?i"),
    (
        "effort",
        r"effort|esfuerzo|esforco|upaya|juhudi|jitihada|obs ?e"
        r"|frame survey.* (?:boats|canoes|vessels)|(?:boats|canoes) .*survey",
    ),
    ("index", r"index|indices|indice|indeks|biomass[ae]?|biomasa|survey|bt|abundance|abondance|abundancia|ssb"),
    ("index", r"stock ?size|(?:hydro)?acoustic|kelimpahan|fahirisi|kielezo"),
    ("catch", rf"{_CATCH}|quantity|obs ?c"),
    ("effort", r"days|trips|^trip$|hours|hooks|boatdays|boats|canoes|vessels|jours|sorties|marees|dias|viajes|viagens"),
    ("effort", r"crafts?|^(?:jumlah |idadi ya )?(?:trip|hari|siku|safari)(?: za uvuvi| melaut)?$"),
    ("stock", r"stocks?|species|stockid|fishstock|especes?|especies?|estoque|spesies|stok|jenis ikan|spishi"),
    ("stock", r"aina ya samaki|(?:common|scientific) name|stock ?key ?label"),
    ("skip", r"length|(?:mean|average|avg) (?:weight|age)|depth|lat|lon|latitude|longitude|[bf] ?(?:lim|pa|msy)|msy"),
    ("companion", r"^(?:n|no|num|number|count|std|q [13]|[pq] (?:0?5|10|25|75|90|95)|[lu] 95|x? ?(?:2|97) 5)$"),
    ("companion", r"^(?:n|no|num|number) (?:of )?(?:obs|rec|sampled|stations|tows|hauls|sets)"),
    (
        "weight",
        rf"^(?:(?:{_ABOUT_WEIGHT}) )*(?:{WEIGHT}|weight|poids|peso|berat|uzito)"
        rf"(?: (?:{_ABOUT_WEIGHT}|{WEIGHT}|weight))*$",
    ),
    ("part", rf"^(?:{_PART})(?: name| type| no)?$|(?:id|code|key)$|^(?:fishing|landing) (?:{_PART})$"),
)
_UNIT = re.compile(rf"(?>(?:{_ABOUT_WEIGHT}|{WEIGHT}|{_EFFORT}|per|weight|numbers?|no|n|fish|km|h|\d+)(?: |$))+")
_TOTAL = re.compile(
    r"\b(?:sub|sous |grand )?(?:totals?|totale|totaux|jumlah?|sum)\b|^all(?! other)\b|^(?:annual|overall|combined)$"
)


@lru_cache(4096)
def kind_of(header: str) -> Kind | None:
    """By the usual names, or None for one that is not known."""
    if len(header) > LONGEST:
        return None
    name = without_unit(header)
    words = words_of(name)
    kind = next((kind for kind, pattern in _NAMES if whole_words(pattern).search(words)), None)
    brackets = re.findall(r"[(\[]([^)\]]*)", header.removeprefix(name))
    if kind in ("catch", "weight", None) and says(rf"[cl]pue|{_RATE}", header):
        kind = "index"
    if kind in ("index", None) and any(says(rf"^(?:\d+ )?(?:{_COMPANION})", one) for one in brackets):
        return "companion"
    if kind in ("catch", None) and any(re.search("[%$€£]", one) or says(f"{_MONEY}|rp", one) for one in brackets):
        return "skip"
    return "weight" if kind is None and is_total(name) and unit_of(header) else kind


def is_total(text: str) -> bool:
    return bool(_TOTAL.search(words_of(text[:LONGEST])))


def is_unit(text: str) -> bool:
    return len(text) < 40 and bool(re.fullmatch(r"[(\[].*[)\]]|%", text) or _UNIT.fullmatch(words_of(text)))


def is_catch_rate(header: str) -> bool:
    return says(rf"{_CATCH_RATE}|{_RATE}", header)


def topic_of(name: str) -> Kind | None:
    """What a file, a sheet or a title is named for, if that is one thing alone."""
    if says(rf"{_ERRORS}", name):
        return "companion"
    if says(rf"[cl]?pue|catch rates?|{_RATE}", name) and not says(rf"(?:{_CATCH})(?! rate| per)", name):
        return "index"
    words = re.sub("surplus production|production model", "", words_of(name[:LONGEST]))
    kinds = set(map(kind_of, words.split()))
    if len(topics := kinds & {"catch", "index", "effort"}) == 1:
        return topics.pop()
    return "skip" if not topics and says(f"{_WEATHER}|{_MONEY}|lengths?|tac|quotas?", name) else None
