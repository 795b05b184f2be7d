"""Materials, bolts and welds for one joint: from a rule, else from the model, else from the project's defaults.

A value that nobody gives is asked for, and a stand-in lets the rest of the detail be built.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from checks.annex import Annex
from checks.core.arrays import Floats
from checks.core.questions import Code, OpenPoint
from checks.core.result import Step
from checks.en1993_1_8.bolts import GRADES, is_oversize
from checks.joints import BUTT, Bolt, Profile, Steel, Weld
from checks.steel import Grade, get_grade, strength
from ifctools.joints import questions
from ifctools.joints.connection import Connection
from ifctools.joints.face import Tip
from ifctools.joints.questions import Target, differs, passed_on
from ifctools.joints.rulebook import RuleBook, Said
from ifctools.model import elements
from ifctools.model.building import box_around
from ifctools.model.elements import BoltGroup, Member, Part
from ifctools.model.labels import folded
from ifctools.model.model import Model
from ifctools.model.selection import merge_rules
from ifctools.project.members import MemberRule
from ifctools.project.schema import Project

SLOTTED = "the holes are slotted or enlarged, and are checked as if they were normal"
DESCRIBED_BOLT = "described bolt"  # the role of one that a rule adds; its name says which rule
_STAND_IN = Steel(235.0, 360.0, 0.8)
_STAND_IN_BOLT = "8.8"
_UNTREATED = 0.2  # slip factor μ, EN 1993-1-8 Table 3.7
_SAME_DIAMETER = 0.2  # mm
_OFF_THE_WALL = 0.5  # mm from a wall's surface to the centre of a fillet that lies on that side
_strengths = lru_cache(maxsize=1024)(strength)


@dataclass(frozen=True)
class Context:
    model: Model
    project: Project
    annex: Annex
    book: RuleBook

    def specify(self, joint: Connection) -> "Specification":
        """Call it once the joint has its members and its main parts, which rules may select."""
        others = [joint.support.id, *([joint.tip.member.id] if joint.far else [])]
        return Specification(joint, self, self.book.about(joint.ends, (part.id for part in joint.parts), others))

    def said_of(self, tip: Tip, others: Iterable[Member] = ()) -> Said:
        """Before the joint at this end is known. `others` are the members that it may be fixed to."""
        return self.book.about([tip.key], (), [member.id for member in others], used=False)

    def ends_that_may_be_welded(self, shapes: Collection[str], to: Collection[str]) -> list[Tip]:
        """Of members of these shapes, at a node with another of those, if anything tells of welds."""
        model = self.model
        if not (self.default_weld or any(isinstance(part, elements.Weld) for part in model.parts)):
            return []
        shape = {member.id: member.section.shape for member in model.members if member.section}
        return [
            Tip(model.member(own.member), own.end)
            for node in (model.joints if any(s in shapes for s in shape.values()) else ())
            for own in node.contacts
            if own.end and shape.get(own.member) in shapes
            if any(other is not own and shape.get(other.member) in to for other in node.contacts)
        ]

    @cached_property
    def building_boxes(self) -> Floats:
        """The box around each element of the building."""
        corners = ([block.box for block in e.blocks] or [np.full((2, 3), np.nan)] for e in self.model.building)
        return np.reshape([box_around(np.concatenate(own)) for own in corners], (-1, 2, 3))

    @cached_property
    def member_rules(self) -> dict[str, MemberRule]:
        return merge_rules(self.model, self.project.members, self.project, "members")[0]

    @cached_property
    def default_weld(self) -> Weld | None:
        welds = self.project.welds
        return Weld(welds.throat_mm) if welds.throat_mm or welds.type == "butt" else None

    @cached_property
    def taken_spellings(self) -> frozenset[str]:
        """Those for which an entry in [grades] would reach more than the parts that have no grade."""
        others: list[Member | Part] = [*self.model.members, *(part for part in self.model.parts if part.grade)]
        return frozenset(map(folded, {label for element in others for label in element.grade_labels}))


class Wall(NamedTuple):
    """A web, flange or plate that is welded from both sides. Its thickness lies along this axis of the face."""

    axis: int
    middle: float
    t: float


def origin(element: Member | Part, *more: Part) -> str:
    if isinstance(element, BoltGroup) and element.role == DESCRIBED_BOLT:
        return element.name
    number = next(iter(element.entities), 0) if isinstance(element, Member) else element.entity
    return f"#{number} {element.ifc_class}" + f" and {len(more)} more" * bool(more) if number else "model"


class Specification:
    def __init__(self, joint: Connection, context: Context, said: Said) -> None:
        self.joint, self.context, self.given, self.sources = joint, context, said.values, said.sources
        for fault in said.faults:
            joint.ask(OpenPoint(Code.BAD_VALUE, fault))
        self._main_part = joint.parts[0] if joint.parts else None

    def note(self, symbol: str, value: float | str, unit: str, source: str) -> None:
        self.joint.inputs.append(Step(symbol, value, unit, source=source))

    def target(self, *keys: str) -> Target:
        """A rule for these keys names the member's end only if it could overrule something at the other."""
        if self._main_part:
            return Target(self._main_part.id)
        member, side = self.joint.tip.key
        contested = self.context.model.parts or any(self.context.book.gives(member, key) for key in keys)
        return Target(member, side if contested else "")

    def _steel(self, name: str, element: str, grade: Grade, source: str, t: float, *product: str) -> Steel:
        rule = self.context.member_rules.get(element)
        stated = (rule.fy_MPa, rule.fu_MPa) if rule else (None, None)
        try:
            fy, fu = _strengths(grade, t, self.context.annex, *(product or ("rolled", "")))
        except ValueError as error:
            fy, fu = _STAND_IN.fy, _STAND_IN.fu
            if not all(stated):
                remedy = f"set fy_MPa and fu_MPa for the {name} in a [[members]] rule"
                self.joint.ask(OpenPoint(Code.GRADE, f"{error}: {remedy}"))
        steel = Steel(stated[0] or fy, stated[1] or fu, grade.beta_w)
        source += "; strengths from the project file" if any(stated) else ""
        self.note(f"{name}: steel", f"{grade.name}, fy = {steel.fy:g} MPa, fu = {steel.fu:g} MPa", "-", source)
        return steel

    def bar_steel(self, name: str, grade: Grade, d: float, source: str) -> Steel:
        return self._steel(name, "", grade, source, d)

    def profile(self, name: str, member: Member) -> Profile:
        section = member.section
        assert section is not None
        self.note(f"{name}: section", section.name, "-", member.section_source or origin(member))
        if member.form != "straight":
            why = f"the {name} is {member.form}, and no rule covers a haunched or bent member"
            self.joint.exclude(why, code=Code.FORM)
        if member.grade is None:
            text = f"no grade for the {name}: map it in [grades], or set it in a [[members]] rule"
            own = next((point for point in member.open_points if point.code is Code.GRADE), OpenPoint(Code.GRADE, ""))
            self.joint.ask(passed_on(own, member.id, text))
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
        if grade is None:
            return self._ungraded(name, t, part)
        return self._steel(name, part.id if part else "", grade, source, t)

    def _ungraded(self, name: str, t: float, part: Part | None) -> Steel:
        grades = [member.grade for member in (self.joint.tip.member, self.joint.support) if member.grade]
        grade = min(grades, key=lambda grade: grade.fy, default=None)
        labels = part.grade_labels if part else ()
        spelling = next((label for label in labels if folded(label) not in self.context.taken_spellings), None)
        self.joint.ask(questions.no_plate_grade(part, spelling, self.target("plate_grade"), grade))
        if grade is None:
            return _STAND_IN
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
        if any(group.diameter > d + _SAME_DIAMETER for group in groups):
            self.joint.ask(differs("the bolts differ in size, and are all checked as the smallest"))
        if any(any(group.slot) for group in groups):
            self.joint.ask(differs(SLOTTED))
        if any(group.countersunk for group in groups):
            self.joint.ask(differs("the bolts are countersunk, and are checked as if they had full heads"))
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
        oversize = d0 is not None and is_oversize(d, d0)
        if oversize:
            self.joint.assumptions.append(f"the holes of {d0:g} mm are oversize")
        return Bolt(
            round(d, 1),
            self._bolt_grade(classes, source),
            d0 and round(d0, 1),
            category,
            given.slip_factor or _UNTREATED,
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
        stated = set(filter(None, grades))
        if None in grades or not stated <= GRADES.keys():
            asked = questions.NO_BOLT_GRADE if None in grades else questions.foreign_bolts(stated, self.target())
            self.joint.ask(asked)
            return _STAND_IN_BOLT
        weakest = min(stated, key=GRADES.__getitem__)
        self.note("bolt grade", weakest, "-", source)
        if len(grades) > 1:
            self.joint.assumptions.append(f"the bolts differ in grade: all are taken as {weakest}")
        return weakest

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
            target = self.target("weld", "throat_mm", "flange_throat_mm")
            self.joint.ask(questions.unsized_fillets(target) if self.context.default_weld else questions.NO_WELD)
            return BUTT
        self.note(f"{name}: throat", weld.throat or "full-penetration butt", "mm" if weld.throat else "-", source)
        return weld

    def _ruled_weld(self, flange: bool) -> tuple[Weld, str] | None:
        for key in ("flange_throat_mm", "throat_mm")[not flange :]:
            if throat := getattr(self.given, key):
                return Weld(throat), self.sources[key]
        return (BUTT, self.sources["weld"]) if self.given.weld == "butt" else None

    def _modelled_weld(self, name: str, drawn: Sequence[elements.Weld], wall: Wall | None) -> tuple[Weld | None, str]:
        offers = _sized(drawn)
        self.joint.assumptions += [note for weld in drawn for note in weld.assumptions]
        default = self.context.default_weld
        lopsided = wall is not None and self._on_one_side(drawn, wall)
        if lopsided and (_said_one_sided(drawn) or default in (None, BUTT)):
            self.joint.ask(differs(f"the {name} is a fillet on one side only, and is checked as if on both"))
        elif lopsided or len(offers) < len(drawn) or not drawn:
            if (omitted := self._omitted_weld(drawn)) is None:
                return None, ""
            offers.append((omitted, "project file, [welds]"))
        return min(offers, key=lambda offer: offer[0].throat or math.inf)

    def _omitted_weld(self, drawn: Sequence[elements.Weld]) -> Weld | None:
        """A fillet without a size cannot be taken for the project's butt weld."""
        default = self.context.default_weld
        fillet = self.given.weld == "fillet" or any(weld.kind == "fillet" and not weld.throat for weld in drawn)
        if default is None or (default == BUTT and fillet):
            return None
        kind = f"fillets of {default.throat:g} mm" if default.throat else "full-penetration butt welds"
        self.joint.assumptions.append(f"welds that the model omits are {kind}, as set in the project file")
        return default

    def _on_one_side(self, welds: Sequence[elements.Weld], wall: Wall) -> bool:
        """Whether these are all single fillets, on the same side of the wall."""
        if not (welds and all(weld.throat and not weld.all_round and weld.sides != 2 for weld in welds)):
            return False
        places = self.joint.face.local(np.array([weld.centre for weld in welds]))[:, wall.axis] - wall.middle
        beside = wall.t / 2 + _OFF_THE_WALL
        return _said_one_sided(welds) or bool((places > beside).all() or (places < -beside).all())


def _said_one_sided(welds: Sequence[elements.Weld]) -> bool:
    return len(welds) == 1 and welds[0].sides == 1


def _sized(drawn: Sequence[elements.Weld]) -> list[tuple[Weld, str]]:
    return [(BUTT if w.kind == "butt" else Weld(w.throat), origin(w)) for w in drawn if w.kind == "butt" or w.throat]
