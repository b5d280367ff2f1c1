"""Whether a name is a fish's, or that of another animal that is fished."""

import re

from fishery_core.tables.layout.words import GEARS, says, without_unit

_COMMON = (
    r"\w{2,}fish|albacore|anchov(?:y|ie)|barracuda|bass|bigeye|bluefin|bonito|\w*bream|carp|cod|croaker|dorado|eel"
    r"|emperor|flounder|grouper|haddock|hake|halibut|herring|hilsa|hoki|ling|mackerel|marlin|menhaden|mullet|perch"
    r"|pike|pilchard|plaice|pollock|pollack|pomfret|ray|roughy|saithe|salmon|sardinella|sardine|scad|shad|shark|skate"
    r"|skipjack|snapper|sole|sprat|sturgeon|tilapia|trevally|trout|tuna|turbot|wahoo|walleye|whiting|yellowfin"
    r"|abalone|clam|cockle|conch|crab|krill|lobster|mussel|nephrop|octopus|oyster|prawn|scallop|shrimp|squid|urchin"
    r"|sea cucumber|haplochromine|yft|skj|swo"
    r"|thon|merlu|morue|maquereau|anchois|crevette|poulpe|langouste|capitaine|merou|ethmalose|chinchard|hareng|dorade"
    r"|atun|merluza|anchoveta|anchoa|sardina|jurel|caballa|camaron(?:e)?|langosta|pulpo|corvina|bacalao|pargo|calamar"
    r"|atum|pescada|sardinha|camarao|lagosta|polvo|carapau|bacalhau|tainha|cavala"
    r"|cakalang|tongkol|kembung|layang|lemuru|teri|kakap|kerapu|udang|tenggiri|selar|cumi|rajungan|bandeng|nila"
    r"|dagaa|omena|mukene|sangara|sato|ngege|mbuta|kambale|kamongo|furu|pweza|kamba|jodari|changu|tasi|kapenta|chambo"
    r"|usipa"
)
_GENERA = (
    r"lates|oreochromis|rastrineobola|clarias|bagrus|protopterus|synodontis|haplochromis|limnothrissa|thunnus"
    r"|katsuwonus|euthynnus|auxis|xiphias|gadus|merluccius|melanogrammus|pollachius|clupea|engraulis|sardinops"
    r"|scomber\w*|trachurus|decapterus|rastrelliger|lutjanus|lethrinus|epinephelus|siganus|sebastes|solea|salmo"
    r"|pleuronectes|oncorhynchus|mugil|\w*penaeus|panulirus|homarus|jasus|haliotis|loligo|sepia|portunus|spp?"
)
_BINOMIAL = re.compile(r"[A-Z](?:[a-z]{2,}(?:us|is|es|a|ps|ys|um|on)|\.)[ _][a-z]{3,}(?:us|ensis|ae|ii|ata|ica|oides)")


def is_fish(name: str) -> bool:
    """`Shrimp trawl` is a fleet."""
    is_named = says(rf"(?:{_COMMON})s?|{_GENERA}|[a-z]{{3,}}idae", name) or _BINOMIAL.fullmatch(without_unit(name[:80]))
    return bool(is_named) and not says(GEARS, without_unit(name))
