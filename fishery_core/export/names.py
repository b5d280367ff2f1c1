"""Names and comments that are safe in another language, whatever the user called things."""

import re
import unicodedata
from collections.abc import Collection, Sequence


def checked_names(
    names: Sequence[str], reserved: Collection[str], longest: int = 60, *, any_case: bool = False, first: str = "A-Za-z"
) -> dict[str, str]:
    """A distinct ASCII identifier for each name: the name itself wherever the language allows it."""
    fold = str.lower if any_case else str
    taken, chosen = set(map(fold, reserved)), {}
    pattern = re.compile(f"[{first}][A-Za-z0-9_]*")
    for name in sorted(names, key=lambda name: not pattern.fullmatch(name)):
        stem = name if pattern.fullmatch(name) else "".join(map(_in_ascii, unicodedata.normalize("NFKD", name)))
        stem = candidate = (stem if pattern.fullmatch(stem) else f"v{stem}")[:longest]
        count = 0
        while fold(candidate) in taken:
            count += 1
            candidate = stem[: longest - len(f"_{count}")] + f"_{count}"
        taken.add(fold(candidate))
        chosen[name] = candidate
    return chosen


def _in_ascii(letter: str) -> str:
    """σ becomes sigma, and a letter of any other alphabet is left out."""
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if greek:
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return letter if letter.isascii() else ""


def comment(text: str) -> str:
    """One line, with nothing that could continue it or set a file's encoding."""
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    return "# " + re.sub(r"(?<=coding)(?=[:=])", " ", line.replace("\\", "/"))
