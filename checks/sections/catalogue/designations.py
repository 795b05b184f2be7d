"""One reader for each way of designating a section.

A reader takes the match of its pattern and gives the sizes that it may mean, the likeliest first. The text is in
upper case, with X between dimensions and a point for decimals. A tube's forming is settled later.
"""

import re
from collections.abc import Callable
from functools import cache

from checks.sections.catalogue import tables
from checks.sections.catalogue.sizes import Size
from checks.sections.geometry.built_up import SHEET
from checks.sections.geometry.folded import THICKEST_FOLDED, c_or_z, sigma
from checks.sections.geometry.properties import size_text
from checks.sections.section import Forming, Ring, Shape

INCH = 25.4
_POUND_PER_FOOT = 1.488  # kg/m
_A500_WALL = 0.93  # of the nominal wall, AISC 360 B4.2
_LARGEST_IN_INCHES = 36
_FOLD_RADIUS = 1.5  # times t
_ROUNDED_WALLS = 0.3  # mm by which web and flange together differ between an inch table and a metric one

Reader = Callable[[re.Match[str]], list[Size]]


# Each pattern, its reader, and whether it is certain: some spellings, such as D20, are common as piece marks too.
DESIGNATIONS: list[tuple[re.Pattern[str], Reader, bool]] = []

N = r"\d{1,4}(?:\.\d{1,4})?"
_GAP = r"[ -]{0,3}"
_LIST = rf"{N}(?: ?[X/] ?{N}){{1,2}}"
_FRACTION = r"(?:1/2|[13]/4|[1357]/8|\d{1,2}/(?:16|32))"
_INCHES = rf'(?:(?:\d{{1,2}}[ -])?{_FRACTION}|{N}|\.\d{{1,4}})"?'
_INCH_LIST = rf"{_INCHES}(?: ?X ?{_INCHES}){{1,2}}"
START = r"(?<![A-Z0-9Ø])(?<!\d[./])"
END = r"(?!\d|\.\d|[X/] ?\.?\d| X ?\d)(?=$|[^A-Z]|MM|(?:CF|HF)(?![A-Z]))"


def _designation(pattern: str, certain: bool = True) -> Callable[[Reader], Reader]:
    def register(read: Reader) -> Reader:
        DESIGNATIONS.append((re.compile(f"{START}(?:{pattern}){END}"), read, certain))
        return read

    return register


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(N, text)]


def _inches(text: str) -> list[float]:
    """In mm, from such as 4X3-1/2X.375."""
    values = []
    for part in text.replace('"', "").split("X"):
        terms = [term.partition("/") for term in re.split("[ -]", part.strip())]
        values.append(INCH * sum(float(top) / float(bottom or 1) for top, _, bottom in terms))
    return values


def _listed(*names: str) -> list[Size]:
    return [tables.by_name()[name] for name in names if name in tables.by_name()]


@cache
def _numbered(family: str) -> list[tuple[list[float], Size]]:
    return [(_numbers(size.name), size) for size in tables.sizes_of(family)]


def _by_mass(numbers: list[float], *families: str, slack: float = 0.55) -> list[Size]:
    """The last number is a mass, which tables round differently."""
    *serial, mass = numbers
    found = [
        (abs(listed[-1] - mass), size)
        for family in families
        for listed, size in _numbered(family)
        if listed[:-1] == serial and abs(listed[-1] - mass) <= slack
    ]
    return [min(found, key=lambda pair: pair[0])[1]] if found else []


def _converted(depth: float, mass: float, family: str) -> list[Size]:
    """An American size by its metric name, whose mass may be rounded to a whole number."""
    return [
        size
        for (inches, pounds), size in _numbered(family)
        if abs(inches * INCH - depth) <= 4 + 0.02 * depth
        and abs(pounds * _POUND_PER_FOOT - mass) < max(0.015 * mass, 0.5)
    ][:1]


@_designation(rf"HE{_GAP}(?P<depth>\d{{3,4}}){_GAP}(?P<series>AA|[ABCM])")
@_designation(rf"HE{_GAP}(?P<series>AA|[ABCM]){_GAP}(?P<depth>\d{{3,4}})(?: ?(?P<light>A)(?![A-Z0-9]))?")
def _wide_flange(match: re.Match[str]) -> list[Size]:
    return _listed(f"HE{match['series']}{match.groupdict().get('light') or ''} {match['depth']}")


@_designation(rf"IPB ?([LV]?){_GAP}(\d{{3,4}})")
def _din_wide_flange(match: re.Match[str]) -> list[Size]:
    return _listed({"": "HEB ", "L": "HEA ", "V": "HEM "}[match[1]] + match[2])


@_designation(rf"(IPE|HL){_GAP}(?:(AA|[ABMORV]){_GAP})?(\d{{2,4}})(?:{_GAP}(AA|[ABMORV])(?![A-Z0-9]))?")
def _ipe(match: re.Match[str]) -> list[Size]:
    series = match[2] or match[4]
    return _listed(*([f"{match[1]} {series} {match[3]}"] if series else [f"{match[1]} {match[3]}"]))


@_designation(rf"(IPE|HE[ABM])T{_GAP}(\d{{2,4}})")
def _cut_tee(match: re.Match[str]) -> list[Size]:
    return _listed(f"1/2 {match[1]} {match[2]}")


_SERIES = {"INP": "IPN", "UNP": "UPN", "NPI": "IPN", "NPU": "UPN", "I": "IPN", "U": "UPN"}


@_designation(rf"(IPN|INP|NPI|UPN|UNP|NPU|UPE){_GAP}(\d{{2,3}}(?:X\d\d)?)")
@_designation(r"([IUT]) ?(\d{2,3})", certain=False)
def _by_depth(match: re.Match[str]) -> list[Size]:
    return _listed(f"{_SERIES.get(match[1], match[1])} {match[2].lower()}")


_BRITISH = {"UKB": "UB", "UKC": "UC", "UKPFC": "PFC", "UKBP": "UBP"}


@_designation(rf"(UK?[BC]|UKPFC|PFC|UK?BP){_GAP}({_LIST})")
def _british(match: re.Match[str]) -> list[Size]:
    family, numbers = _BRITISH.get(match[1], match[1]), _numbers(match[2])
    if family == "PFC" and len(numbers) == 2:
        return [size for listed, size in _numbered("PFC") if listed[:2] == numbers]
    return _by_mass(numbers, family)


@_designation(rf"(\d{{2,3}}) ?(UB|UC|PFC) ?({N})?")
def _australian(match: re.Match[str]) -> list[Size]:
    if match[2] == "PFC":
        return _listed(f"{match[1]}PFC")
    return _by_mass([float(match[1]), float(match[3])], f"{match[2]} AS", slack=0.95) if match[3] else []


@_designation(rf"(HD|HL|HE|IPE){_GAP}({N} ?[X/] ?{N})")
def _european_by_mass(match: re.Match[str]) -> list[Size]:
    return _by_mass(_numbers(match[2]), "IPE 750" if match[1] == "IPE" else match[1])


@_designation(rf"(WT|W|HP|MC|C){_GAP}({N} ?X ?{N}(?:X{N})?)")
@_designation(rf"([MS]) ?({N}X{N})", certain=False)
def _american(match: re.Match[str]) -> list[Size]:
    prefix, numbers = match[1], _numbers(match[2])
    depth, mass, family = numbers[0], numbers[-1], "HP US" if prefix == "HP" else prefix
    if (len(numbers) == 3 and prefix != "W") or not mass:
        return []
    if depth < 45:
        return _by_mass(numbers, family, slack=0.06)
    metric = {"W": "W metric", "HP": "HP"}.get(prefix)
    listed = _by_mass([depth, mass], metric, slack=1.0) if metric else []
    if listed and _numbers(listed[0].name)[-1] == mass:
        return listed
    others = [size for size in _converted(depth, mass, family) if not any(_same_size(size, own) for own in listed)]
    return others + listed


def _same_size(a: Size, b: Size) -> bool:
    return abs(a.tw - b.tw) + abs(a.tf - b.tf) < _ROUNDED_WALLS


def _tube(shape: Shape, h: float, b: float, t: float) -> list[Size]:
    h, b = max(h, b), min(h, b)
    return [Size(shape, h, b, t, t, forming="cold-formed")] if 0.3 <= t <= b / 3 else []


@_designation(
    rf"(?:(?:[CH]F{_GAP})?[RS]HS(?:[CH]F?)?|[VK]KR|(?:[VK]F{_GAP})?HUP|[QR]RO?|[QR]HP|R[KP]|TCAR|TREC|KOKER|KK){_GAP}({_LIST})"
)
def _rectangular_tube(match: re.Match[str]) -> list[Size]:
    if len(numbers := _numbers(match[1])) == 3:
        return _tube("RHS", *numbers)
    side, t = numbers
    return _tube("RHS", side, side, t) if t <= min(side / 5, 25) else []


@_designation(rf"(?:(?:[CH]F{_GAP})?CHS(?:[CH]F?)?|[VK]CKR|RO(?:HR|R)?|TRON|BUIS|PIJP|KHP|PD|PIPE){_GAP}Ø? ?({_LIST})")
@_designation(rf"(?:B|Ø) ?({_LIST})", certain=False)
def _circular_tube(match: re.Match[str]) -> list[Size]:
    """Some programs cut the diameter to whole millimetres."""
    if len(numbers := _numbers(match[1])) == 3:
        return []
    d, t = numbers
    standard = [size.h for size in tables.near("CHS", d, d, 0.95) if size.source.startswith("EN") and size.tw == t]
    diameters = [*standard[:1], d] if d.is_integer() else [d]
    return [size for diameter in dict.fromkeys(diameters) for size in _tube("CHS", diameter, diameter, t)]


@_designation(rf"(?:MSH|TUBE?|K){_GAP}({_LIST})")
@_designation(rf"[HP] ?({_LIST})", certain=False)
def _either_tube(match: re.Match[str]) -> list[Size]:
    """With two numbers, a size that is not a whole number of millimetres is a diameter."""
    numbers = _numbers(match[1])
    square, circular = _rectangular_tube(match), _circular_tube(match) if numbers[-1] <= numbers[0] / 5 else []
    return square + circular if numbers[0].is_integer() else circular + square


def _american_size(shape: Shape, h: float, b: float, t: float) -> list[Size]:
    sizes = [size for size in tables.near(shape, h, b, 0.7) if size.source.startswith("AISC")]
    return [size for size in sizes if abs((size.t_nominal or size.tw) - t) <= 0.11 and size.family != "PIPE"][:1]


@_designation(rf"(?:HSS|TS){_GAP}({_INCH_LIST})")
def _american_tube(match: re.Match[str]) -> list[Size]:
    values = _inches(match[1])
    if max(values) > _LARGEST_IN_INCHES * INCH:
        values = [value / INCH for value in values]
    *sides, t = values
    shape: Shape = "RHS" if len(sides) == 2 else "CHS"
    h, b = max(sides), min(sides)
    unlisted = _tube(shape, round(h, 2), round(b, 2), round(_A500_WALL * t, 2))
    return _american_size(shape, h, b, t) or [size._replace(t_nominal=t) for size in unlisted]


_PIPE_WEIGHTS = {"XSTRONG": "XS", "XXSTRONG": "XXS"}


@_designation(rf"PIPE{_GAP}({_INCHES}){_GAP}(STD|XX?S|XX?-?STRONG)")
def _american_pipe(match: re.Match[str]) -> list[Size]:
    bore, weight = _inches(match[1])[0], _PIPE_WEIGHTS.get(match[2].replace("-", ""), match[2])
    pipes = ((size.name.split(), size) for size in tables.sizes_of("PIPE"))
    return [size for (_, nominal, listed), size in pipes if listed == weight and _inches(nominal)[0] == bore]


@_designation(rf"L{_GAP}({_INCH_LIST})")
def _american_angle(match: re.Match[str]) -> list[Size]:
    *legs, t = _inches(match[1])
    if found := _american_size("angle", max(legs), min(legs), t):
        return found
    if len(legs) == 2 and max(legs) <= 12 * INCH and t < min(legs) / 3:
        return [Size("angle", max(legs), min(legs), t, t)]
    return []


@_designation(rf"(?:L|HFL(?:EQ|UE)|LNP|L[SU]|UKA|RSA|RS[EU]A|[EU]A|CA[EI]|HOEKSTAAL|WINKEL|VINKEL){_GAP}({_LIST})")
def _angle(match: re.Match[str]) -> list[Size]:
    *legs, t = _numbers(match[1])
    h, b = max(legs), min(legs)
    if not 0.3 <= t <= (b / 3 if len(legs) == 2 else min(b / 5, 35)):
        return []
    unlisted = Size("angle", h, b, t, t, forming="cold-formed" if t <= SHEET else "rolled")
    converted = _american_size("angle", h, b, t)
    return _listed(f"L {size_text(h, b, t)}") or converted or [unlisted]


@_designation(rf"(?:WI|HI){_GAP}({N})-({N})-({N})X({N})(?:-({N})X({N}))?")
def _tekla_welded(match: re.Match[str]) -> list[Size]:
    h, tw, tf, b = map(float, match.groups()[:4])
    bottom = (float(match[6]), float(match[5])) if match[5] else None
    return [Size("I", h, b, tw, tf, forming="welded", bottom=None if bottom == (b, tf) else bottom)]


_FOUR = rf"({N})[X/]({N})[X/]({N})[X/]({N})"


@_designation(rf"(?:IS?|B?H){_GAP}{_FOUR}(?:/({N})X({N})|(?:/{N}){{0,2}})")
def _i_by_dimensions(match: re.Match[str]) -> list[Size]:
    h, b, tw, tf = map(float, match.groups()[:4])
    bottom = (float(match[5]), float(match[6])) if match[5] else None
    return [Size("I", h, b, tw, tf, forming="welded", bottom=bottom)] if max(tw, tf) < min(h, b) / 4 else []


@_designation(rf"([UT]){_GAP}{_FOUR}")
def _channel_or_tee_by_dimensions(match: re.Match[str]) -> list[Size]:
    h, b, tw, tf = map(float, match.groups()[1:])
    shape: Shape = "channel" if match[1] == "U" else "tee"
    forming: Forming = "cold-formed" if tw == tf <= SHEET else "welded"
    return [Size(shape, h, b, tw, tf, forming=forming)] if max(tw, tf) < min(h, b) / 3 else []


def _folded(midline: Ring, h: float, b: float, t: float) -> list[Size]:
    """A name gives no radius, so the folds get a usual one."""
    thin = 0.3 <= t <= min(b / 6, THICKEST_FOLDED) and b < 2 * h
    return [Size("folded", h, b, t, t, _FOLD_RADIUS * t, forming="cold-formed", midline=midline)] if thin else []


@_designation(rf"(CC?|UE|ZZ?){_GAP}({N})X({N})(?:/({N}))?X({N})X({N})")
def _lipped(match: re.Match[str]) -> list[Size]:
    """Depth, top and bottom flange, and then lip and thickness in either order."""
    h, top, bottom = float(match[2]), float(match[3]), float(match[4] or match[3])
    t, c = sorted((float(match[5]), float(match[6])))
    midline = c_or_z(h, top, bottom, c, t, zed="Z" in match[1])
    return _folded(midline, h, max(top, bottom), t) if 3 * t <= c < h / 2 else []


@_designation(rf"(CC|ZZ){_GAP}({N})-({N})-({N})-({N})(?:-{N}-({N}))?")
def _tekla_lipped(match: re.Match[str]) -> list[Size]:
    h, t, c, top = map(float, match.groups()[1:5])
    bottom = float(match[6] or top)
    return _folded(c_or_z(h, top, bottom, c, t, zed=match[1] == "ZZ"), h, max(top, bottom), t) if c < h / 2 else []


@_designation(rf"(?:SIGMA|Σ){_GAP}({N})X({N})X({N})X({N})/({N})X({N})")
def _sigma(match: re.Match[str]) -> list[Size]:
    h, b, c, t, outer, depth = map(float, match.groups())
    return _folded(sigma(h, b, c, t, outer, depth), h, b, t)


@_designation(rf"(U){_GAP}({N})X({N})X({N})")
@_designation(rf"([CZ]){_GAP}({N})X({N})X({N})", certain=False)
def _plain_folded(match: re.Match[str]) -> list[Size]:
    """A C or Z of three sizes may have lips that its name leaves out, and a thick U may be a rolled one."""
    h, b, t = map(float, match.groups()[1:])
    return _folded(c_or_z(h, b, b, 0.0, t, zed=match[1] == "Z"), h, b, t) if t <= SHEET else []


def _solid(shape: Shape, h: float, b: float) -> list[Size]:
    h, b = round(max(h, b), 2), round(min(h, b), 2)
    name = f"FL {size_text(h, b)}" if shape == "flat" else f"RD {size_text(h)}"
    return _listed(name) or [Size(shape, h, b, b, b)]


_FLAT = r"PLT?|PLATE|FLT?|FLAT|FLA|FB|FPL|BL|STRIP(?:STAAL)?|FLACHSTAHL|FLATTSTAL|PLAT"


@_designation(rf"(?:{_FLAT}){_GAP}({_INCHES} ?X ?{_INCHES}|{N}/{N})")
def _flat(match: re.Match[str]) -> list[Size]:
    if "X" not in match[1]:
        sides = _numbers(match[1])
        return [] if re.fullmatch(_FRACTION, match[1]) else _solid("flat", *sides)
    sides = _inches(match[1])
    imperial = re.search(r'["/]', match[1]) or (min(sides) < 3 * INCH and max(sides) < 20 * INCH)
    return _solid("flat", *(sides if imperial else [side / INCH for side in sides]))


@_designation(rf"(?:RD|RND|ROD|ROUND(?: BAR)?|RUND(?:STAHL|STAL)?|ROND(?:STAAL)?){_GAP}Ø? ?({_INCHES})")
@_designation(rf"RB{_GAP}((?:\d[ -])?{_FRACTION})")
@_designation(rf"(?:RB|[RDØ]) ?({N})", certain=False)
def _round(match: re.Match[str]) -> list[Size]:
    d = _inches(match[1])[0]
    imperial = re.search(r'["/]', match[1]) or (d < 4 * INCH and match[0].startswith(("RB", "ROD")))
    return _solid("round", *[d if imperial else d / INCH] * 2) if imperial or d >= 4 * INCH else []
