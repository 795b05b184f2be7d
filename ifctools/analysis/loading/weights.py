"""The weight of the model's slabs, sheeting and walls, on the steel that carries them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from checks.core.arrays import Floats
from checks.core.grouping import grouped
from checks.core.questions import Answer, Code, OpenPoint, rule
from checks.en1991.densities import HEAVIEST_SHEETING, UNIT_WEIGHT
from ifctools.analysis.loading.floors import Floor, Floors, Piece
from ifctools.analysis.loading.ledger import size
from ifctools.analysis.loading.load_set import DOWN, KN_PER_M2
from ifctools.analysis.loading.tributary import Share
from ifctools.analysis.loading.walls import Wall, is_straight, under_topping
from ifctools.analysis.result import Doubt
from ifctools.model.analytical.frame import NodeLoad
from ifctools.model.analytical.notes import some_names
from ifctools.model.building import REACH, BuildingElement
from ifctools.project.members import MemberRule

THICKEST_PLATE = 35.0  # mm: thicker sheeting is ribbed, or a sandwich
COVERED = 0.7  # of the weight: smaller permanent loads hardly hold it


@dataclass(frozen=True)
class _Burden:
    """What one block puts on the steel. Shares are of its area."""

    piece: Piece
    thickness: float
    floor: Floor | None = None
    region: shapely.Geometry | None = None
    shares: Sequence[Share] = ()

    @property
    def area(self) -> float:
        return self.region.area if self.region else sum(share.area for share in self.shares)

    @property
    def members(self) -> list[int]:
        return self.floor.steel if self.floor else [share.member for share in self.shares if share.member >= 0]


def unit_weight(element: BuildingElement) -> float | None:
    """None unless it is of one known material."""
    if element.kind == "sheeting" or len(set(element.material_names)) > 1:
        return None
    return UNIT_WEIGHT.get(element.material)


def heaviest(element: BuildingElement, t: float) -> float:
    """Per area: the most that an element of unknown make-up is taken to weigh."""
    if element.kind != "sheeting":
        return UNIT_WEIGHT.get(element.material, UNIT_WEIGHT["concrete"]) * t
    return max(HEAVIEST_SHEETING, UNIT_WEIGHT.get(element.material, 0.0) * t * (t <= THICKEST_PLATE))


class Weights:
    """Made once the other loads are known. `on_slabs` names the rules whose loads lie on slabs."""

    def __init__(self, floors: Floors, on_slabs: set[str]) -> None:
        self.floors, self.loads, self.on_slabs = floors, floors.loads, on_slabs
        self._case = self.loads.weight_case()

    def add(self) -> None:
        burdens = [burden for burden in self._burdens() if burden.members]
        self._ask_for_lost_paths(burdens)
        if not (burdens := [burden for burden in burdens if not self._rule(burden).weight_in_loads]):
            return
        if self._case is None:
            self._ask_for_a_case(burdens)
        else:
            self._weigh(burdens, self._case)

    def _weigh(self, burdens: list[_Burden], case: str) -> None:
        for burden in burdens:
            if burden.floor:
                self.floors.note_span(burden.floor, burden.piece.element)
        known = [burden for burden in burdens if self._pressure(burden) is not None]
        unsaid = [b for b in known if not self._rule(b).model_fields_set & {"weight_in_loads", "weight_kN_per_m2"}]
        held = self._held_already(unsaid)
        self._ask_for_weights([burden for burden in burdens if self._pressure(burden) is None])
        for burden in known:
            if burden.piece.element.id not in held:
                self._apply(burden, case)

    def _rule(self, burden: _Burden) -> MemberRule:
        return self.floors.rule_of(burden.piece.element)

    def _pressure(self, burden: _Burden) -> float | None:
        if (stated := self._rule(burden).weight_kN_per_m2) is not None:
            return stated * KN_PER_M2
        weight = unit_weight(burden.piece.element)
        return weight and weight * burden.thickness

    def _apply(self, burden: _Burden, case: str) -> None:
        element, pressure = burden.piece.element, DOWN * (self._pressure(burden) or 0.0)
        self.loads.rule = f"the weight of {element.words}"
        if burden.floor:
            self.floors.load(case, self.floors.panel(burden.floor, element), burden.region, pressure)
        self.loads.surface(case, burden.shares, pressure)
        included = "its permanent load includes the weight of the modelled slabs and walls on it"
        self._assume([burden], included if pressure.any() else "the project file gives slabs or walls on it no weight")

    def _assume(self, burdens: Sequence[_Burden], text: str) -> None:
        places = self.loads.places
        places.remarks.assume((places.model.members[i].id for burden in burdens for i in burden.members), text)

    @cached_property
    def _permanent(self) -> Floats:
        """By bar, the loads of the model and of rules that may stand for a slab or a wall."""
        frame, cases = self.loads.places.skeleton.frame, self.loads.cases
        permanent = {case.name for case in cases if case.action in ("permanent", "other") or case.name == self._case}
        ruled = (entry.loads for (name, _), entry in self.loads.ledger.items() if name not in self.on_slabs)
        total = np.zeros(len(frame.bars))
        for load in (load for own in (frame.loads, *ruled) for load in own):
            if load.case in permanent and not isinstance(load, NodeLoad):
                total[load.bar] += size(load)
        return total

    def _given(self, burdens: Sequence[_Burden]) -> float:
        stretches = self.loads.places.skeleton.stretches
        members = {i for burden in burdens for i in burden.members}
        return float(self._permanent[list({stretch.bar for i in members for stretch in stretches[i]})].sum())

    def _held_already(self, burdens: list[_Burden]) -> set[str]:
        """The elements whose weight the other permanent loads most likely hold. Any that they might hold is a doubt."""
        burdens = [burden for burden in burdens if self._given([burden])]
        if not burdens:
            return set()
        held = self._given(burdens) >= COVERED * sum(b.area * (self._pressure(b) or 0.0) for b in burdens)
        keys, names = _keys(burdens), some_names(burden.piece.element.words for burden in burdens)
        answers = [
            Answer("Yes: they hold it already", (rule("members", keys, weight_in_loads=True),)),
            Answer("No: add it", (rule("members", keys, weight_in_loads=False),)),
        ]
        text = f"the result depends on whether the permanent loads hold the weight of {names}"
        point = OpenPoint(
            Code.BUILDING_WEIGHT,
            f"{text}. Set weight_in_loads for them in [[members]]",
            f"Do the permanent loads already hold the weight of {names}?",
            "in-loads",
            tuple(answers if held else answers[::-1]),
        )
        self.loads.doubts.append(Doubt(point, {key: {"weight_in_loads": not held} for key in keys}, heavier=held))
        if held:
            self._assume(burdens, "the permanent loads are taken to hold the weight of the slabs and walls on it")
        return set(keys) if held else set()

    def _ask_for_weights(self, burdens: list[_Burden]) -> None:
        """They are left out, and what passes must also carry the most that they can weigh."""
        if not burdens:
            return
        keys, names = _keys(burdens), some_names(burden.piece.element.words for burden in burdens)
        most = grouped((b.piece.element.id, heaviest(b.piece.element, b.thickness) / KN_PER_M2) for b in burdens)
        held = Answer("The permanent loads hold it already", (rule("members", keys, weight_in_loads=True),))
        bare = Answer("None: check the bare steel, without them", (rule("members", keys, weight_kN_per_m2=0),))
        point = OpenPoint(
            Code.BUILDING_WEIGHT,
            f"the model does not tell the weight of {names}. Give weight_kN_per_m2 or weight_in_loads in [[members]]",
            f"What is the weight of {names}, in kN/m²?",
            "unknown",
            (held if self._given(burdens) else bare,),
            rule("members", keys, weight_kN_per_m2=None),
        )
        self.loads.doubts.append(Doubt(point, {key: {"weight_kN_per_m2": max(most[key])} for key in keys}, True))
        self._assume(burdens, "slabs, walls or sheeting of unknown weight lie on it, which its forces leave out")

    def _ask_for_a_case(self, burdens: list[_Burden]) -> None:
        keys, names = _keys(burdens), some_names(burden.piece.element.words for burden in burdens)
        text = f"no permanent case can take the weight of {names}. Add one, or set weight_in_loads in [[members]]"
        held = Answer("Yes: they hold it already", (rule("members", keys, weight_in_loads=True),))
        prompt = f"Do the loads already hold the weight of {names}?"
        self.loads.ask_all(OpenPoint(Code.BUILDING_WEIGHT, text, prompt, "no-case", (held,)))

    def _burdens(self) -> Iterator[_Burden]:
        floors = self.floors
        for floor in floors.all:
            yield from (
                _Burden(piece, piece.block.thickness, floor, region)
                for piece, region in zip(floor.pieces, floor.regions, strict=True)
            )
        for piece in floors.pieces:
            if piece.element.kind == "wall":
                wall = Wall(floors, piece.block)
                yield _Burden(piece, wall.thickness, shares=list(wall.shares()))
            elif piece.element.kind == "slab" and piece.block not in floors.of_block:
                yield _Burden(piece, piece.block.thickness, shares=list(under_topping(floors, piece.block)))

    def _unfollowed(self, burdens: list[_Burden]) -> Iterator[BuildingElement]:
        """Slabs on bare columns, bent walls, and what rests on a wall that steel carries."""
        slabs = (piece for piece in self.floors.pieces if piece.element.kind == "slab")
        yield from (element for element, block in slabs if self.floors.rests_on_columns(block))
        weighed = {burden.piece.block for burden in burdens}
        for wall in (burden.piece for burden in burdens if burden.piece.element.kind == "wall"):
            if not is_straight(wall.block):
                yield wall.element
            for element, block in self.floors.beside.get(wall.block, ()):
                rests = block.box[0, 2] > wall.block.box[1, 2] - REACH
                if rests and block not in weighed and element.id != wall.element.id:
                    yield element

    def _ask_for_lost_paths(self, burdens: list[_Burden]) -> None:
        above = {e.id: e.words for e in self._unfollowed(burdens) if not self.floors.rule_of(e).weight_in_loads}
        if above:
            names = some_names(above.values())
            text = f"the weight of {names} cannot be followed to the steel. Give it in [[loads]]; set weight_in_loads"
            held = Answer("Yes: they hold it already", (rule("members", above, weight_in_loads=True),))
            prompt = f"Do the loads already hold what {names} puts on the steel?"
            self.loads.ask_all(OpenPoint(Code.BUILDING_WEIGHT, text, prompt, "on-walls", (held,)))


def _keys(burdens: Sequence[_Burden]) -> list[str]:
    return list(dict.fromkeys(burden.piece.element.id for burden in burdens))
