"""A header as plain words, and the words that several kinds of name share."""

import re
from functools import lru_cache

from fishery_core.tables.files.cells import unaccented

LONGEST = 200  # characters of a name
TONNES = r"t|mt|tonnes?|tons?|toneladas?|tani|tm|tlw"
WEIGHT = rf"{TONNES}|kt|kgs?|kilos?|kilograms?|lbs?|pounds"
GEARS = (
    r"\w*trawl\w*|\w*lines?|\w*liners?|(?:gill|set|drift|cast|lift|ring)? ?nets?|\w*seines?|seiners?|purse|traps?|pots?"
    r"|pole|troll|dredge|ll|ps|bb|gn|otb|canoes?|artisanal|industrial|commercial|recreational|sport|fleets?|gears?"
    r"|chalut|palangre|senne|filets?|arrastre|cerco|espinhel|pukat|jaring|pancing"
)
SEASONS = r"spring|summer|autumn|fall|winter|wet|dry|rainy|monsoon|printemps|automne|primavera|verano|otono|invierno"
PLACES = (
    r"(?:north|south)?(?:east|west)(?:ern)?|(?:north|south)(?:ern)?|central|inshore|offshore|coastal|shallow|deep"
    r"|nord|sud|ouest|norte|sur|sul|este|oeste|utara|selatan|timur|barat"
    r"|jpn?|japan|twn?|taiwan|kor|korea|chn|china|usa?|can|canada|spa|esp|spain|por|prt|fra|bra|eu|uk|aus|nz"
)
# Names are written as one word too: surveyspring, totalcatch.
_OF_INDEX = re.compile(r"\b([a-z]*?)([cl]pue|survey|biomass|index)(?!(?:e?s|ed|ors?|ing|[ae])\b)([a-z]*)")
_BESIDE = rf"total|tot|annual|weight|{WEIGHT}|{SEASONS}|{PLACES}|trawl|longline|gillnet"
_OF_CATCH = re.compile(rf"\b({_BESIDE}|)(catch|landings|effort)({_BESIDE}|)\b")


def words_of(header: str) -> str:
    """A header in lower-case words, with no accents."""
    return _words_of(header[: 5 * LONGEST])


@lru_cache(4096)
def _words_of(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", re.sub("[/÷]", " per ", header))
    words = " ".join(re.findall(r"[^\W_]+", unaccented(spaced).lower()))
    return " ".join(_OF_CATCH.sub(r"\1 \2 \3", _OF_INDEX.sub(r"\1 \2 \3", words)).split())


def without_unit(header: str) -> str:
    return re.sub(r"[(\[].*", "", header).strip() or header


def says(pattern: str, text: str) -> bool:
    """Whether the text has these whole words."""
    return bool(whole_words(pattern).search(words_of(text[:LONGEST])))


@lru_cache(256)
def whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")
