"""Finding a section's designation in free text."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from checks.sections.catalogue import tables
from checks.sections.catalogue.designations import DESIGNATIONS, START, N
from checks.sections.catalogue.sizes import TUBES, Size, build
from checks.sections.geometry.properties import size_text
from checks.sections.section import Forming, Section

FORMING_UNKNOWN = "the tube's forming is not stated: taken as cold-formed, the less favourable"
_LONGEST_TEXT = 300
_SPELLINGS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8", "⁄": "/", "″": '"'}
    | dict.fromkeys("×*Х✕", "X")
    | dict.fromkeys("⌀∅Φ", "Ø")
    | dict.fromkeys("‐‑–—−", "-")
    | {"_": " "}
)
_NO_MARK = r"(?![ ./-]?\d+(?![\d.]| ?[X/] ?\d))"  # CF12 is a piece mark, and CF 80X80X4 a tube
_FORMING_WORDS: dict[Forming, re.Pattern[str]] = {
    "cold-formed": re.compile(
        r"COLD|KALT|KALD|KALL|KOLD|KOUD|KYLMA|FROID|HYBOX|STRONGBOX|10219|\(K\)"
        rf"|(?<![A-Z])(?:CF[CRS]HS|[CRS]HSCF?|KC?KR|KF ?HUP|[CK]F{_NO_MARK})(?![A-Z])"
    ),
    "hot-finished": re.compile(
        rf"(?<![A-Z])(?:HOT(?:FINISHED|FORMED|ROLLED)?|HF[CRS]HS|[CRS]HSHF?|VC?KR|VF ?HUP|[HV]F{_NO_MARK}"
        r"|MSH|WARM|CHAUD)(?![A-Z])|WARMGE[FWV]|VARM(?:FORM|VALS|BEARB)|CELSIUS|10210"
    ),
    "welded": re.compile(r"WELDED|GESCHWEI|SVEIST|SVETSAD|GELAST|SOUDE|HITSATTU|BUILT.?UP|PLATE.?GIRDER|^[WH]I ?\d+-"),
}
_GALVANISING = re.compile(r"HOT[ -]?(?:DIP|GALV|ZINC)|WARM[ -]?(?:VERZ|GEGALV)|GALVANIS\w* A CHAUD")
_HALF = re.compile(r"(?<![\d.])(?:1/2|0\.5|HALF|HALBE?S?|HALV)[ X-]{0,3}(?=[A-Z]|\d+ ?U[BC])")
_OTHER_SHARE = re.compile(START + r"[1-3]/[34] ?(?:IP|HE|U[BC])")
_PAIR = re.compile(START + r"2[ X-]{0,3}(?=(?:L|UPN|UNP|UPE|PFC|HFLEQ|HFLUE|UKA|C) ?\d)")
_SERIES_APART = re.compile(r"(?<![A-Z])(UK?[BC]|UKPFC|PFC|UK?BP|(?:[CH]F)?[CRS]HS|UKA|RSA|[EU]A)(?![A-Z])")
_BARE_DIMENSIONS = re.compile(rf"{START}{N}(?: ?X ?{N}){{1,2}}(?![\d.]| ?X ?\d)")


@dataclass(frozen=True, slots=True)
class NameMatch:
    """`certain` is false for a spelling that may just as well be a piece mark, such as D20 or U100."""

    section: Section
    assumptions: tuple[str, ...] = ()
    certain: bool = True


class Reading(NamedTuple):
    """The sizes that a text may mean, the likeliest first."""

    sizes: tuple[Size, ...]
    certain: bool


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKD", text[:_LONGEST_TEXT].upper().translate(_SPELLINGS))
    text = "".join(c for c in text if not unicodedata.combining(c)).upper()
    return re.sub(r"(?<=\d),(?=\d)", ".", " ".join(text.split())).replace("''", '"')


@lru_cache(maxsize=8192)
def stated_formings(text: str) -> frozenset[Forming]:
    plain = _GALVANISING.sub("", _plain(text))
    return frozenset(forming for forming, words in _FORMING_WORDS.items() if words.search(plain))


def tube_forming(stated: frozenset[Forming]) -> Forming | None:
    """Cold-formed, if both are stated."""
    return "cold-formed" if "cold-formed" in stated else "hot-finished" if "hot-finished" in stated else None


def with_forming(size: Size, forming: Forming) -> Size:
    """The catalogue's tube of these dimensions and this forming, if there is one. American tubes stay as they are."""
    if size.shape not in TUBES or size.t_nominal:
        return size
    if size.shape == "CHS":
        name = f"CHS {size_text(size.h, size.tw)} {forming}"
    else:
        name = f"{'SHS' if size.h == size.b else 'RHS'} {size_text(size.h, size.b, size.tw)} {forming}"
    return tables.by_name().get(name) or Size(size.shape, size.h, size.b, size.tw, size.tf, forming=forming)


def _possible(size: Size) -> bool:
    try:
        return bool(size.name or build(size))
    except ValueError:
        return False


def _first_designation(text: str) -> tuple[int, Reading] | None:
    """The first certain one, with its position; failing that, the first of the others."""
    found = [
        (not certain, match.start(), order, sizes)
        for order, (pattern, read, certain) in enumerate(DESIGNATIONS)
        for match in pattern.finditer(text)
        if (sizes := tuple(filter(_possible, read(match))))
    ]
    if not found:
        return None
    doubtful, start, _, sizes = min(found, key=lambda candidate: candidate[:3])
    return start, Reading(sizes, not doubtful)


def _after(prefix: re.Pattern[str], text: str) -> Reading | None:
    """The designation that follows a prefix directly."""
    for match in prefix.finditer(text):
        found = _first_designation(text[match.end() :])
        if found and found[0] == 0:
            return found[1]
    return None


def _series_apart(text: str) -> Reading | None:
    """The series after the dimensions (100x6.0SHS), or in a Revit family name before them."""
    series, dimensions = _SERIES_APART.search(text), _BARE_DIMENSIONS.search(text)
    found = _first_designation(series[1] + dimensions[0]) if series and dimensions else None
    return found[1] if found else None


@lru_cache(maxsize=8192)
def read_name(text: str) -> Reading | None:
    plain = _plain(text)
    if not re.search(r"\d", plain):
        return None
    if (whole := _after(_HALF, plain)) and whole.sizes[0].shape == "I":
        return Reading((tables.half(whole.sizes[0]),), whole.certain) if whole.sizes[0].name else None
    if (one := _after(_PAIR, plain)) and one.sizes[0].shape in ("angle", "channel"):
        return Reading((one.sizes[0]._replace(paired=True),), one.certain)
    if _OTHER_SHARE.search(plain):
        return None
    found = _first_designation(plain)
    reading = found[1] if found else None
    if not (reading and reading.certain):
        reading = _series_apart(plain) or reading
    if reading is None:
        return None
    forming = tube_forming(stated_formings(text)) or "cold-formed"
    return reading._replace(sizes=tuple(with_forming(size, forming) for size in reading.sizes))


def size_assumptions(size: Size) -> tuple[str, ...]:
    """What is taken for granted in any use of this size."""
    if size.t_nominal:
        return (f"the wall is the design thickness of ASTM A500, {size.tw:.3g} mm of the nominal {size.t_nominal:.3g}",)
    return ("the two parts are taken as touching, since their gap is not known",) if size.paired else ()


def section_from_name(text: str) -> NameMatch | None:
    """The section that a name designates, even inside other text. None if it designates none, or only in part."""
    reading = read_name(text)
    if reading is None:
        return None
    size = reading.sizes[0]
    notes = size_assumptions(size)
    if size.shape in TUBES and not size.t_nominal and not tube_forming(stated_formings(text)):
        notes += (FORMING_UNKNOWN,)
    if size.forming == "welded" and "welded" not in stated_formings(text):
        notes += ("a section that is given by its four dimensions is taken as welded",)
    if size.shape == "folded":
        notes += (f"the name gives no radius for the folds: {size.r:.3g} mm is taken",)
    if len(reading.sizes) > 1:
        notes += (
            f"{text.strip()!r} is taken as {build(size).name}, though it could be {build(reading.sizes[1]).name}",
        )
    return NameMatch(build(size), notes, reading.certain)


def get_section(name: str) -> Section:
    if match := section_from_name(name):
        return match.section
    known = {listed.upper().replace(" ", ""): listed for listed in tables.by_name()}
    near = [known[key] for key in get_close_matches(_plain(name).replace(" ", ""), known, n=3, cutoff=0.6)]
    hint = (
        f"did you mean {' or '.join(near)}?"
        if near
        else "write it as HEB 200, UB 457x191x67 or SHS 80x80x4 cold-formed"
    )
    raise ValueError(f"unknown section {name!r}: {hint}")
