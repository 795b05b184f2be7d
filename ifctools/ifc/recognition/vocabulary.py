"""What the names of elements say about their role, in the languages of the common exporters."""

import re
from functools import lru_cache


def _words(whole: str, within: str = "") -> re.Pattern[str]:
    """`whole` words stand alone, in the singular or plural; those `within` may be part of a compound."""
    parts = [rf"(?<![^\W\d_])(?:{'|'.join(whole.split())})(?:s|e?n|er)?(?![^\W\d_])", *within.split()]
    return re.compile("|".join(parts), re.IGNORECASE)


# The first that matches counts: an anchor bolt is an anchor, and a bolted end plate is a plate.
_ROLES = {
    "washer": _words("washer ring sluitring rondelle arandela rosetta skive bricka aluslevy", "unterlegscheibe"),
    "nut": _words("nut moer mutter møtrik écrou ecrou tuerca dado mutteri"),
    "stiffener": _words("stiff schot stiver rippe raidisseur", "stiffener steife verstijving avstyvning"),
    "plate": _words("gusset platine plaque placa chapa piastra plade shim packer", "plate plaat platte blech plåt"),
    "cleat": _words("cleat clip", "hoekstaal.?verbinding anschlusswinkel"),
    "anchor": _words("anchor ancrage anclaje ankare ankkuri holding.?down", "anker"),
    "stud": _words("stud deuvel goujon", "kopfbolzen"),
    "bolt": _words("bolt bout boulon bullone tornillo perno skrue skruv bult pultti ruuvi", "schraube"),
    "weld": _words("weld las sveis svets soudure soldadura saldatura hitsi", "schwei(?:ß|ss)naht kehlnaht hoeklas"),
}
HARDWARE = frozenset({"washer", "nut", "anchor", "stud", "bolt", "weld"})
BOLT_WORDS = _ROLES["bolt"]
PLATE_SIZE = re.compile(r"(?:B?PL|BL|STRIP)T? ?\d", re.IGNORECASE)

_MARK = re.compile(r"(?:[a-z]|b[xy]|beam|col|column|brace|member)?[ _-]?\d+(?:[_-]\d+)*", re.IGNORECASE)
_REVIT_ID = re.compile(r":\d{3,}$")


@lru_cache(maxsize=4096)
def role_named(texts: tuple[str, ...]) -> str:
    """The role that the first telling text gives, or the empty string."""
    return next((role for text in texts for role, words in _ROLES.items() if words.search(text)), "")


def descriptive(texts: tuple[str, ...]) -> tuple[str, ...]:
    """Without blanks, repeats, running numbers such as B12, and the element numbers that Revit appends."""
    kept = [_REVIT_ID.sub("", text) if ":" in text else text for text in texts if text and not _MARK.fullmatch(text)]
    return tuple(dict.fromkeys(kept))
