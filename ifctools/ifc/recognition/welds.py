"""Welds, from Pset_FastenerWeld, from Tekla's weld properties, or from their names."""

import math
import re
from typing import Literal, NamedTuple

from ifctools.geometry.axes import Vec
from ifctools.ifc.elements import Element
from ifctools.ifc.file.properties import Values
from ifctools.ifc.recognition.parts import identity
from ifctools.model.elements import Weld

Kind = Literal["fillet", "butt", "unknown"]

_FILLET = re.compile(r"fillet|hoeklas|kehl|kil[es]|käl|kant|piena|d'angle|ángulo|angolo", re.IGNORECASE)
_BUTT = re.compile(r"butt|groove|stomp|stumpf|bout à bout|\bCJP\b|full.?pen|\b[VK]-?(?:naht|naad|weld)", re.IGNORECASE)
_PARTIAL = re.compile(r"partial|\bPJP\b|root face|flare", re.IGNORECASE)
_INTERMITTENT = re.compile(r"intermitt|chain|stagger|ketting|versprong|onderbroken|unterbrochen|versetzt", re.I)
_ALL_ROUND = re.compile(r"around|rondom|umlauf|rundt|runt", re.IGNORECASE)
_NAMED_SIZE = re.compile(r"(?<![A-Za-z])([az]) ?=? ?(\d{1,2}(?:[.,]\d)?)(?!\d)")


class Side(NamedTuple):
    kind: Kind
    throat: float | None
    note: str = ""


def is_weld(element: Element, values: Values) -> bool:
    """An IfcFastener may also be glue or mortar."""
    predefined = getattr(element.entity, "PredefinedType", None)
    if predefined in ("GLUE", "MORTAR"):
        return False
    return predefined == "WELD" or element.role == "weld" or bool(values.text("type1") or _stated_throat(values))


def read_weld(element: Element, centre: Vec, values: Values) -> Weld:
    """Where its two sides differ, the smaller throat counts."""
    tekla = [side for number in "12" if (side := _tekla_side(values, number))]
    sides = tekla or [_standard_side(element, values)]
    kind = sides[0].kind if sides[0].kind == sides[-1].kind else "unknown"
    throat = min((side.throat for side in sides if side.throat), default=None)
    notes = [side.note for side in sides if side.note]
    if values.number("intermittent") or _INTERMITTENT.search(values.text("intermittenttype")):
        kind, throat, notes = "unknown", None, ["the weld is intermittent, so its size is not used"]
    both_named = all(_kind(values.text(key)) != "unknown" for key in ("type1", "type2"))
    return Weld(
        **identity(element),
        role="weld",
        centre=centre,
        assumptions=tuple(dict.fromkeys(notes)),
        kind=kind,
        throat=throat and round(throat, 2),
        sides=len(tekla) or (2 if both_named else None),
        all_round=bool(_ALL_ROUND.search(values.text("edge/around"))),
    )


def _kind(text: str) -> Kind:
    if _FILLET.search(text):
        return "fillet"
    return "butt" if _BUTT.search(text) and not _PARTIAL.search(text) else "unknown"


def _from_leg(kind: Kind, leg: float) -> Side:
    return Side(kind, leg / math.sqrt(2), f"the weld size of {leg:g} mm is taken as the leg, not the throat")


def _tekla_side(values: Values, number: str) -> Side | None:
    kind, size = _kind(values.text(f"type{number}")), values.length(f"size{number}")
    throat = values.length(f"effectivethroat{number}")
    if not (size or throat):
        return None
    if kind != "fillet":
        return Side(kind, None)
    if throat or values.text(f"sizeprefix{number}").lower() == "a":
        return Side(kind, throat or size)
    return _from_leg(kind, size or 0.0)


def _stated_throat(values: Values) -> float | None:
    leg = values.length("z", "leglength")
    throat = values.length("a", "nominalthroatthickness", "throatthickness", "throat", "throatmm")
    return throat or (leg and leg / math.sqrt(2))


def _standard_side(element: Element, values: Values) -> Side:
    texts = " ".join((values.text("type1"), values.text("weldtype"), *element.texts, element.name))
    kind, throat = _kind(texts), _stated_throat(values)
    if not throat and (named := _NAMED_SIZE.search(texts)):
        throat = float(named[2].replace(",", ".")) / (math.sqrt(2) if named[1] == "z" else 1)
    if kind == "butt":
        partial = values.length("s", "deeppenetrationthroatthickness")
        return Side("unknown" if partial else "butt", None)
    if throat and not _PARTIAL.search(texts):  # ISO 2553 gives a and z to fillets only
        return Side("fillet", throat)
    size = values.length("weldsize", "size")
    return _from_leg(kind, size) if size and kind == "fillet" else Side(kind, None)
