"""Materials, bolts and welds for one joint: from a rule, else from the model, else from the project's defaults.

A value that nobody gives is asked for, and a stand-in lets the rest of the detail be built.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.result import Step
from checks.en1993_1_8.bolts import GRADES
from checks.joints import BUTT, Bolt, Profile, Steel, Weld
from checks.steel import Grade, get_grade, strength
from ifctools.joints.connection import Connection, Missing
from ifctools.joints.rulebook import RuleBook, Said
from ifctools.model import elements
from ifctools.model.elements import BoltGroup, Member, Part
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

NO_BOLT_GRADE = "no bolt grade: set [bolts] grade"
NO_WELD = 'no weld size: set [welds] throat_mm, or type = "butt"'
SLOTTED = "the holes are slotted or enlarged, and are checked as if they were normal"
_STAND_IN = Steel(235.0, 360.0, 0.8)


@dataclass(frozen=True, slots=True)
class Context:
    project: Project
    annex: Annex
    book: RuleBook
    member_rules: dict[str, MemberRule]

    def supply(self, joint: Connection) -> "Supply":
        """Call it once the joint has its members and its main parts, which rules may select."""
        ends = [joint.tip.key, *([joint.far[0].key] if joint.far else [])]
        others = [joint.support.id, *([joint.tip.member.id] if joint.far else [])]
        return Supply(joint, self, self.book.about(ends, (part.id for part in joint.parts), others))


class Wall(NamedTuple):
    """A web, flange or plate that is welded from both sides. Its thickness lies along this axis of the face."""

    axis: int
    middle: float
    t: float


def origin(element: Member | Part, *more: Part) -> str:
    number = next(iter(element.entities), 0) if isinstance(element, Member) else element.entity
    return f"#{number} {element.ifc_class}" + f" and {len(more)} more" * bool(more) if number else "model"


@lru_cache(maxsize=1024)
def _strengths(grade: Grade, t: float, annex: Annex, forming: str, shape: str) -> tuple[float, float]:
    return strength(grade, t, annex, forming, shape)


def _throat(weld: Weld) -> float:
    return weld.throat or math.inf


class Supply:
    def __init__(self, joint: Connection, context: Context, said: Said) -> None:
        self.joint, self.context, self.given, self.sources = joint, context, said.values, said.sources
        joint.reasons += said.faults

    def note(self, symbol: str, value: float | str, unit: str, source: str) -> None:
        self.joint.inputs.append(Step(symbol, value, unit, source=source))

    def _ask(self, what: Missing, reason: str) -> None:
        self.joint.missing.add(what)
        self.joint.reasons.append(reason)

    def _steel(self, name: str, element: str, grade: Grade, source: str, t: float, *product: str) -> Steel:
        rule = self.context.member_rules.get(element)
        stated = (rule.fy_MPa, rule.fu_MPa) if rule else (None, None)
        try:
            fy, fu = _strengths(grade, t, self.context.annex, *(product or ("rolled", "")))
        except ValueError as error:
            fy, fu = _STAND_IN.fy, _STAND_IN.fu
            if not all(stated):
                self._ask("steel grade", f"{error}: set fy_MPa and fu_MPa for the {name} in a [[members]] rule")
        steel = Steel(stated[0] or fy, stated[1] or fu, grade.beta_w)
        source += "; strengths from the project file" if any(stated) else ""
        self.note(f"{name}: steel", f"{grade.name}, fy = {steel.fy:g} MPa, fu = {steel.fu:g} MPa", "-", source)
        return steel

    def profile(self, name: str, member: Member) -> Profile:
        section = member.section
        assert section is not None
        self.note(f"{name}: section", section.name, "-", member.section_source or origin(member))
        if member.form != "straight":
            self.joint.refuse(f"the {name} is {member.form}, and no rule covers a haunched or bent member")
        if member.grade is None:
            self._ask("steel grade", f"no grade for the {name}: map it in [grades], or set it in a [[members]] rule")
            return Profile(section, _STAND_IN)
        source, product = member.grade_source or origin(member), (section.forming, section.shape)
        return Profile(section, self._steel(name, member.id, member.grade, source, section.thickness, *product))

    def steel(self, name: str, t: float, part: Part | None = None) -> Steel:
        """Of a plate or a cleat. A joint without parts has none."""
        grade, source = (part.grade, origin(part)) if part else (None, "")
        if self.given.plate_grade:
            grade, source = get_grade(self.given.plate_grade), self.sources["plate_grade"]
            self._overruled("plate grade", grade.name, part.grade.name if part and part.grade else None)
        elif part:
            self.joint.assumptions += [f"{name}: {note}" for note in part.assumptions]
        if grade is not None:
            return self._steel(name, part.id if part else "", grade, source, t)
        label = f'map "{part.grade_labels[0]}" in [grades], or ' if part and part.grade_labels else ""
        self._ask("plate grade", f"no plate grade: {label}set plate_grade in a [[joints]] rule")
        grades = [member.grade for member in (self.joint.tip.member, self.joint.support) if member.grade]
        if not grades:
            return _STAND_IN
        grade = min(grades, key=lambda grade: grade.fy)
        self.joint.assumptions.append(
            f"until their grade is given, plates are checked as {grade.name}, like the members"
        )
        return self._steel(name, "", grade, "not given; that of the weaker member", t)

    def _overruled(self, what: str, given: str, modelled: str | None) -> None:
        if modelled not in (None, given):
            self.joint.assumptions.append(f"the {what} is set to {given}; the model says {modelled}")

    def bolt(self, groups: Sequence[BoltGroup], hole: float | None = None) -> Bolt:
        """The weakest of those in the model. `hole` is the widest that is drawn in the plates."""
        d = min(group.diameter for group in groups)
        if any(group.diameter > d + 0.2 for group in groups):
            self.joint.depart("the bolts differ in size, and are all checked as the smallest")
        if any(any(group.slot) for group in groups):
            self.joint.depart(SLOTTED)
        if any(group.countersunk for group in groups):
            self.joint.depart("the bolts are countersunk, and are checked as if they had full heads")
        holes = [group.hole_diameter for group in groups if (group.hole_diameter or 0) > group.diameter]
        source = origin(*groups)
        return self.sized_bolt(
            d, max(filter(None, (*holes, hole)), default=None), source, [g.bolt_class for g in groups]
        )

    def sized_bolt(self, d: float, d0: float | None, source: str, classes: Sequence[str | None] = (None,)) -> Bolt:
        given = self.given
        self.note("bolt d", d, "mm", source)
        self.note("hole d0", d0 or "normal clearance", "mm" if d0 else "-", source if d0 else "EN 1090-2")
        category = given.bolt_category or "A"
        self.note("bolt category", category, "-", self.sources.get("bolt_category", "default"))
        if category != "A" and given.slip_factor is None:
            self.joint.assumptions.append("μ = 0.2, as for untreated surfaces: set slip_factor if it is more")
        oversize = d0 is not None and d0 - d > (2.1 if d < 27 else 3.1)
        if oversize:
            self.joint.assumptions.append(f"the holes of {d0:g} mm are oversize")
        return Bolt(
            round(d, 1),
            self._bolt_grade(classes, source),
            d0 and round(d0, 1),
            category,
            given.slip_factor or 0.2,
            "oversize" if oversize else "normal",
            given.thread_in_shear_plane is not False,
        )

    def _bolt_grade(self, classes: Sequence[str | None], source: str) -> str:
        default = self.context.project.bolts.grade
        grades = {grade or default for grade in classes}
        if self.given.bolt_grade:
            grades, source = {self.given.bolt_grade}, self.sources["bolt_grade"]
            self._overruled("bolt grade", self.given.bolt_grade, classes[0])
        elif None in classes and default:
            source = "project file, [bolts]"
            self.joint.assumptions.append(f"bolt grade {default} is set in the project file")
        if None in grades:
            self._ask("bolt grade", NO_BOLT_GRADE)
        elif foreign := sorted(str(grade) for grade in grades if grade not in GRADES):
            self._ask(
                "bolt grade", f"bolt grade {foreign[0]} is not in EN 1993-1-8: set bolt_grade in a [[joints]] rule"
            )
        else:
            weakest = min(map(str, grades), key=GRADES.__getitem__)
            self.note("bolt grade", weakest, "-", source)
            if len(grades) > 1:
                self.joint.assumptions.append(f"the bolts differ in grade: all are taken as {weakest}")
            return weakest
        return "8.8"

    def weld(
        self, name: str, drawn: Sequence[elements.Weld] = (), *, flange: bool = False, wall: Wall | None = None
    ) -> Weld:
        """The weakest of the welds that the model has there. `wall` is what the rules expect a pair of fillets on."""
        self.joint.parts += drawn
        ruled = self._ruled_weld(flange)
        if ruled and any(weld.throat not in (None, ruled[0].throat) for weld in drawn):
            self.joint.assumptions.append(f"the {name} is that of the {ruled[1]}; the model has another")
        weld, source = ruled or self._modelled_weld(name, drawn, wall)
        if weld is None:
            self._ask("weld", NO_WELD)
            return BUTT
        self.note(f"{name}: throat", weld.throat or "full-penetration butt", "mm" if weld.throat else "-", source)
        return weld

    def _ruled_weld(self, flange: bool) -> tuple[Weld, str] | None:
        for key in ("flange_throat_mm", "throat_mm")[not flange :]:
            if throat := getattr(self.given, key):
                return Weld(throat), self.sources[key]
        return (BUTT, self.sources["weld"]) if self.given.weld == "butt" else None

    def default_weld(self) -> Weld | None:
        welds = self.context.project.welds
        return Weld(welds.throat_mm) if welds.throat_mm or welds.type == "butt" else None

    def _modelled_weld(self, name: str, drawn: Sequence[elements.Weld], wall: Wall | None) -> tuple[Weld | None, str]:
        sized = [weld for weld in drawn if weld.kind == "butt" or weld.throat]
        offers = [(BUTT if weld.kind == "butt" else Weld(weld.throat), origin(weld)) for weld in sized]
        self.joint.assumptions += [note for weld in drawn for note in weld.assumptions]
        default = self.default_weld()
        fillets = [weld for weld in sized if weld.throat and not weld.all_round and weld.sides != 2]
        stated = len(fillets) == 1 and fillets[0].sides == 1
        lopsided = wall and fillets and len(fillets) == len(drawn) and (stated or self._on_one_side(fillets, wall))
        if lopsided and (stated or not (default and default.throat)):
            self.joint.depart(f"the {name} is a fillet on one side only, and is checked as if on both")
        elif lopsided or len(sized) < len(drawn) or not drawn:
            if default is None or (not default.throat and _has_fillet(drawn)):
                return None, ""
            offers.append((default, "project file, [welds]"))
            kind = f"fillets of {default.throat:g} mm" if default.throat else "full-penetration butt welds"
            self.joint.assumptions.append(f"welds that the model omits are {kind}, as set in the project file")
        return min(offers, key=lambda offer: _throat(offer[0]))

    def _on_one_side(self, welds: Sequence[elements.Weld], wall: Wall) -> bool:
        places = self.joint.face.local(np.array([weld.centre for weld in welds]))[:, wall.axis] - wall.middle
        return bool((places > wall.t / 2 + 0.5).all() or (places < -wall.t / 2 - 0.5).all())


def _has_fillet(welds: Sequence[elements.Weld]) -> bool:
    """A fillet without a size cannot be taken for the project's butt weld."""
    return any(weld.kind == "fillet" and not weld.throat for weld in welds)
