"""What a material name says: the kind of material, and the grade if it is steel."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

KSI = 6.894757  # MPa
_LONGEST_TEXT = 500
_START = r"(?<![A-Z0-9])"
_END = r"(?![A-Z0-9])"


@dataclass(frozen=True, slots=True)
class GradeReading:
    """A grade by name or, where `name` is empty, by its stated strengths."""

    name: str = ""
    assumptions: tuple[str, ...] = ()
    fy: float = 0.0
    fu: float | None = None


def _plain(text: str) -> str:
    """Upper case without accents, so that one spelling serves."""
    return _unaccented(text[:_LONGEST_TEXT].upper().replace("Ø", "O").replace("Æ", "AE")).replace("_", " ")


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _words(whole: str, within: str = "") -> re.Pattern[str]:
    """`whole` words stand alone; those `within` may be part of a compound."""
    parts = [rf"(?<![A-Z])(?:{'|'.join(whole.split())})(?![A-Z])", *within.split()]
    return re.compile(_unaccented("|".join(parts)))


_STEEL = _words(
    "STAL[EI]? ACIER ACERO ACCIAIO ACO OCEL[I]? OTEL CELIK ACEL TERAS СТАЛЬ S[2-9][0-9][05](?![0-9])[A-Z]*",
    "STEEL STAHL STAAL STALEN KONSTRUKSJONSSTAL KONSTRUKTIONSSTAL RAKENNETERAS 钢 鋼",
)
_OTHER_KINDS = {
    "stainless steel": _words(
        r"INOX\w* RVS (?:AISI|SS|STEEL).?3(?:04|16|21)(?:L|TI)?(?!\d) 1\.4[0-5]\d\d(?!\d) V[24]A",
        r"STAINLESS EDELSTAHL ROSTFR RUSTFR ROESTV RUOSTUMAT X\d.?CRNI",
    ),
    "concrete": _words(
        r"HORMIGON CONCRETO CALCESTRUZZO BETAO CLS GROUT MORTAR MORTEL PRECAST L?C\d\d/\d\d БЕТОН",
        "CONCRETE BETON 混凝土 コンクリート 콘크리트",
    ),
    "reinforcement": _words(r"REBAR B5[05]0[A-C]? B500N[A-C] A615", "REINFORC ARMERING BEWEHRUNG WAPENING"),
    "timber": _words(
        r"WOOD\w* BOIS MADERA MADEIRA LEGNO TRE TRA TRAE PUU DREWNO DREVO LVL CLT OSB KERTO BSH KVH OAK PINE SPRUCE "
        r"VUREN GRENEN EIKEN GL.?[23]\d[CH]? C(?:14|16|18|22|24|27)(?![\dX/.])",
        "TIMBER LUMBER GLULAM PLYWOOD SOFTWOOD HARDWOOD HOLZ HOUT LIMTRE LIMTRA TREVIRKE LIIMAPUU MULTIPLEX "
        "ДЕРЕВ ДРЕВЕС 木材",
    ),
    "aluminium": _words(
        r"ALU EN.?AW [567]0\d\d-?T\d",
        "ALUMIN ALUMIIN ALLUMIN ALIUMIN ALMG HLINIK АЛЮМИН АЛЮМІН АЛУМИН ΑΛΟΥΜΙΝ 铝 鋁 アルミ 알루미늄",
    ),
    "elastomer": _words("EPDM CAOUTCHOUC", "NEOPRE RUBBER ELASTOM GUMMI"),
    "masonry": _words(
        "BRICKS? TEGL TEGEL BLOCKWORK STONE CMU TIILI CEGŁA",
        "MASONRY MAUERWERK METSELWERK STEEN ZIEGEL MACONNERIE KALKSANDSTEIN LADRILLO ALVENARIA MURATURA КИРПИЧ 砖 砌块",
    ),
    "glass": _words(
        "GLASS? VERRE VIDRIO VIDRO VETRO GLAZING VITRAGE SZKŁO SKLO STAKLO STIKLAS LASI UVEG STICLA",
        "VERGLASUNG BEGLAZING СТЕКЛ ΓΥΑΛΙ 玻璃 ガラス 유리",
    ),
    "plastic": _words("PVC PTFE HDPE NYLON TEFLON GRP FRP PLASTIC", "KUNSTSTOF POLYAMID POLYETH"),
    "insulation": _words("EPS XPS", "INSULATION ISOLATI ISOLASJON ISOLERING DAMMUNG POL[IY]ST[IY]R"),
    "gypsum": _words("GIPS", "GYPSUM PLASTERBOARD"),
    "other metal": _words("COPPER BRASS BRONZE KUPFER KOPER MESSING CAST.IRON", "GUSSEISEN GIETIJZER"),
}

_ANY_EUROPEAN = re.compile(_START + r"S[ -]?[1-9]\d[05](?!\d)")
_COLOUR = re.compile(
    r"(?:STONE|BRICK|CONCRETE|BETON|STEEN|ZIEGEL|COPPER|BRONZE)[ -]?(?:GR[AE]Y|GRAU|GRIJS|RED|RO+[DT])"
)
_EUROPEAN = re.compile(
    rf"(?:{_START}|(?<=STEEL|STAHL|STAAL))" + r"S[ .-]?(235|275|315|355|420|450|460)(?!\d)[ +-]?([A-Z][A-Z0-9+]*)?"
)
_DELIVERY = (
    (re.compile(r"[MN]C$"), "MC"),
    (re.compile(r"NL?[12]?H?$"), "N"),
    (re.compile(r"ML?[12]?H?$"), "M"),
    (re.compile(r"QL?1?$"), "Q"),
    (re.compile(r"(?:[JK][0O2R](?:G\d)?)?WP?(?:\+\w+)?$"), "W"),
)
_COATED_STRENGTHS = (220, 250, 280, 320, 350, 390, 420, 450)  # EN 10346
_DELIVERED_AS = {"MC": "315 355 420 460", "N": "275 355 420 460", "M": "275 355 420 460", "Q": "460", "W": "235 355"}

_FORMER_NAMES = {
    "S235": r"[RU]?ST[ .-]?37|FE[ -]?360|FE ?E ?235|1\.003[6-9]|1\.011[4-7]"
    r"|E ?24(?:-\d)?|AE ?235|(?:GRADE|GR\.?) ?40[A-E]",
    "S275": r"ST[ .-]?44|FE[ -]?430|FE ?E ?275|1\.0044|1\.014[3-59]|E ?28(?:-\d)?|(?:GRADE|GR\.?) ?43|43-275",
    "S355": r"ST[ .-]?52|FE[ -]?510|FE ?E ?355|1\.0045|1\.05(?:47|53|7[067]|96)|E ?36(?:-\d)?|AE ?355|50-355"
    r"|(?:GRADE|GR\.?) ?50[B-E](?![A-Z])",
    "S450": r"55-450",
}
_FORMER = {name: re.compile(rf"{_START}(?:{pattern})(?!\d)") for name, pattern in _FORMER_NAMES.items()}

_ASTM = re.compile(_START + r"(?:ASTM)?A[ -]?(36|53|500|529|572|588|709|913|992|1085)M?(?!\d)(.*)", re.DOTALL)
_ASTM_CLASS = re.compile(r"[\s,.:/-]*(?:GRADE|GR|G|FY)?[\s.=-]*(?:([ABC])(?![A-Z])|(\d\d)(?!\d))")
_ASTM_CLASSES = {"500": ("A", "B", "C"), "572": ("42", "50", "55", "60", "65"), "913": ("50", "65")}
_A500_BY_YIELD = {"42": "B", "46": "B", "50": "C"}
_OVERSEAS = re.compile(
    _START + r"(300 ?PLUS|3[05]0W|C[234]50(?=L[0O]|PLUS|$)|Q235|Q345|Q355|SS400|SM490)(?:[A-E]|L[0O]|PLUS|T)?" + _END
)
_YIELD_AFTER_STEEL = re.compile(r"(?:STEEL|STAH?L|STAAL)[ ,/-]{0,3}(?:(235|275|355)|[45]\d-(\d{3}))(?![\d.,X*/])")
_NUMBER = r"(\d{2,3}(?:[.,]\d+)?)(?!\d)"


def _european(text: str) -> GradeReading | None:
    found = []
    for match in _EUROPEAN.finditer(text):
        strength, suffix = match[1], match[2] or ""
        delivery = next((code for pattern, code in _DELIVERY if pattern.match(suffix)), "")
        found.append("S" + strength + (delivery if strength in _DELIVERED_AS.get(delivery, "") else ""))
    names = sorted(set(found))
    if len(names) > 1:
        return GradeReading(names[0], (f"the material names {' and '.join(names)}: {names[0]} is taken",))
    return GradeReading(names[0]) if names else None


def _coated(text: str) -> GradeReading | None:
    match = re.search(rf"(?:{_START}|(?<=STEEL|STAHL|STAAL))S[ .-]?(\d{{3}}) ?(?:GD|\+ ?(?:Z|AZ))", text)
    return GradeReading(f"S{match[1]}GD") if match and int(match[1]) in _COATED_STRENGTHS else None


def _former(text: str) -> GradeReading | None:
    for name, pattern in _FORMER.items():
        if match := pattern.search(text):
            return GradeReading(name, (f"{match[0]} is taken as {name}",))
    return None


def _astm(text: str) -> GradeReading | None:
    match = _ASTM.search(text)
    if not match:
        return None
    number, stated = match[1], _ASTM_CLASS.match(match[2])
    level = (stated[1] or stated[2]) if stated else ""
    if number in ("529", "709"):
        name = "A36" if level == "36" else "A572 50"
        return GradeReading(name, (f"A{number} is taken as {name}",)) if level in ("36", "50", "55") else None
    if number == "53":
        return None if level == "A" else GradeReading("A53 B", () if level == "B" else ("A53 is taken as grade B",))
    if number not in _ASTM_CLASSES:
        return GradeReading(f"A{number}")
    level = _A500_BY_YIELD.get(level, level) if number == "500" else level
    if level in _ASTM_CLASSES[number]:
        return GradeReading(f"A{number} {level}")
    weakest = f"A{number} {_ASTM_CLASSES[number][0]}"
    return GradeReading(weakest, (f"A{number} has several grades: the weakest, {weakest}, is taken",))


def _overseas(text: str) -> GradeReading | None:
    if match := _OVERSEAS.search(text):
        return GradeReading(match[1].replace(" ", ""))
    if match := re.search(_START + r"(?:GRADE|GR\.?) ?(36|50)" + _END, text):
        name = "A36" if match[1] == "36" else "A572 50"
        return GradeReading(name, (f"{match[0]} is taken as ASTM {name}",))
    return None


def _stress(symbol: str, text: str) -> float | None:
    """A stress written after its symbol, in MPa. Two digits can only be ksi."""
    match = re.search(rf"(?<![A-Z]){symbol}K?\s*[=:]?\s*{_NUMBER}", text)
    if not match:
        return None
    value = float(match[1].replace(",", "."))
    return value * KSI if value < 100 else value


def _stated(text: str) -> GradeReading | None:
    if fy := _stress("FY", text):
        return GradeReading(fy=fy, fu=_stress("FU", text))
    match = re.search(rf"(?<![\d.,]){_NUMBER} ?(MPA|N/MM|KSI)", text)
    if match and _STEEL.search(text) and not re.search(r"(?<![A-Z])(?:FU|RM|TENSILE|ULTIMATE)", text):
        return GradeReading(fy=float(match[1].replace(",", ".")) * (KSI if match[2] == "KSI" else 1))
    match = _YIELD_AFTER_STEEL.search(text)
    return GradeReading(fy=float(match[1] or match[2])) if match else None


def _other_kind(text: str) -> str | None:
    text = _COLOUR.sub("", text) if _STEEL.match(text) else text
    return next((kind for kind, words in _OTHER_KINDS.items() if words.search(text)), None)


def names_european_grade(text: str) -> bool:
    """Whether it is covered or not."""
    return bool(_ANY_EUROPEAN.search(_plain(text)))


def read_grade(text: str) -> GradeReading | None:
    """A European grade counts wherever it stands; other spellings only if no other material is named."""
    plain = _plain(text)
    kind = _other_kind(plain)
    if kind == "stainless steel":
        return None
    readers = [_coated, _european] if kind else [_coated, _european, _astm, _former, _overseas, _stated]
    return next((reading for read in readers if (reading := read(plain))), None)


@lru_cache(maxsize=4096)
def material_kind(text: str) -> str | None:
    """ "steel", "timber", "concrete", "elastomer" and so on, or None if the name does not tell.

    Another material outranks the word steel, which Tekla puts before anything (STEEL/NEOPRENE) and German puts
    inside reinforced concrete (Stahlbeton). A steel grade outranks both.
    """
    if read_grade(text):
        return "steel"
    plain = _plain(text)
    return _other_kind(plain) or ("steel" if _STEEL.search(plain) else None)
