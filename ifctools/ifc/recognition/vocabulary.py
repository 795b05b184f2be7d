"""What the names of elements say about their role, in the languages of the common exporters."""

import re
from functools import lru_cache

from ifctools.model.building import Kind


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
_FIXTURES = {
    "railing": _words(
        "railing baluster hekwerk rekkverk räcke kaide barandilla pasamanos corrimão ringhiera parapetto poręcz",
        "hand.?rail guard.?rail knee.?rail balustrad geländer gelaender handlauf leuning garde.?corps main.courante "
        "guarda.?corpo corrimano zábradlí перила поручень 栏杆",
    ),
    "ladder": _words("ladder rung échelle echelle stige drabina", "steigleiter kooiladder"),
    "drainpipe": _words(
        "drain hwa rwp bajante pluviale", "drain.?pipe down.?pipe down.?spout fallrohr regenrohr regenpijp hemelwater "
        "nedløp stuprör descente.d.eau водосто 落水管",
    ),
    "gutter": _words(
        "gutter goot rinne chéneau cheneau gouttière canalón canalon calha grondaia rynna",
        "dakgoot dachrinne regenrinne takrenne hängränna 天沟",
    ),
    "flashing": _words("flashing zetwerk", "kantblech"),
    "grating": _words("grating caillebotis grigliato tramex", "gitterrost persrooster"),
    "sheeting": _words(
        "sheeting cladding decking bardage telha grecata", "roof.?sheet wall.?sheet metal.?deck steel.?deck sandwich "
        "trapezblech trapezprofil wellblech dakplaat damwand bac.acier профнастил 压型",
    ),
}  # fmt: skip
# A gutter beam and a cladding rail are structure.
_CARRIES = _words(
    "beam girder column purlin girt bracket support brace truss chord stringer poutre poteau panne viga trave "
    "balk kolom",
    "träger traeger stütze riegel konsole halter ligger drager gording (?:sheeting|cladding).?rail",
)
_BUILDING: dict[Kind, re.Pattern[str]] = {
    "footing": _words("footing foundation pile.?cap pad semelle zapata sapata plinto poer", "fundament fundering"),
    "wall": _words("wall wand muur mur muro parete vegg vägg"),
    "slab": _words("slab decke vloer dalle losa laje solaio dekke"),
    "column": _words("column pier stütze kolom poteau pilar pilastro søyle pelare"),
    "beam": _words("beam lintel padstone balken unterzug balk poutre viga trave bjelke"),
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


@lru_cache(maxsize=4096)
def fixture_named(texts: tuple[str, ...]) -> str:
    """What the texts call it, if that is no structure; otherwise the empty string."""
    named = ((kind, text) for text in texts for kind, words in _FIXTURES.items() if words.search(text))
    return next((kind for kind, text in named if not _CARRIES.search(text)), "")


@lru_cache(maxsize=4096)
def building_part_named(texts: tuple[str, ...]) -> Kind | None:
    return next((kind for text in texts for kind, words in _BUILDING.items() if words.search(text)), None)


def descriptive(texts: tuple[str, ...]) -> tuple[str, ...]:
    """Without blanks, repeats, running numbers such as B12, and the element numbers that Revit appends."""
    kept = [_REVIT_ID.sub("", text) if ":" in text else text for text in texts if text and not _MARK.fullmatch(text)]
    return tuple(dict.fromkeys(kept))
