"""The load cases that [building], [snow] and [wind] generate."""

from collections.abc import Iterator
from contextlib import contextmanager

import shapely

from checks.core.arrays import Floats
from checks.core.questions import Answer, Code, OpenPoint, entry
from checks.en1991.pressures import LOW_BUILDING
from ifctools.analysis.loading.climate import ground_load, peak_pressure, snow_load
from ifctools.analysis.loading.envelope.faces import Face
from ifctools.analysis.loading.envelope.shape import NotCovered, Shape, shape_of
from ifctools.analysis.loading.envelope.snow import arrangements
from ifctools.analysis.loading.envelope.wind import add_wind, require_covered
from ifctools.analysis.loading.load_set import DOWN, KN_PER_M2, LoadSet
from ifctools.errors import InputError
from ifctools.forces.logbook import sentence
from ifctools.model.analytical.frame import Action, LoadCase, NodeLoad
from ifctools.project.analysis import Building, Snow, Wind
from ifctools.structure.modelling.places import M

OWN_PROFILE = "UK", "DE", "NL"  # annexes that replace the peak pressure of 4.5


class Envelope:
    """Snow and wind are generated where the project has no case or rule of its own for them."""

    def __init__(self, loads: LoadSet, annex: str) -> None:
        self.loads, self.annex, self.project = loads, annex, loads.places.project
        self.stated, self.wind = self.project.building or Building(), self.project.wind
        self.shape: Shape | None = None

    def add(self) -> None:
        project, stated, before = self.project, self.stated, len(self.loads.cases)
        snowy = project.snow if self._is_open("snow", "snow_mu") else None
        windy = project.wind if self._is_open("wind", "wind_cp", "wind_cf") else None
        if project.structure != "building" or not (snowy or windy or project.building):
            return
        self.loads.rule, permanent = "[building]", self._permanent()
        with self._covering("the loads on the building"):
            self.shape = shape = shape_of(self.loads, stated, self._members())
            self._weigh(shape, permanent)
            if snowy:
                with self._covering("the snow"):
                    self._snow(shape, snowy)
            if windy:
                with self._covering("the wind"):
                    self._wind(shape, windy)
            self._describe(shape)
        self._check_cases(self.loads.cases[:before], self.loads.cases[before:])

    def _is_open(self, action: Action, *keys: str) -> bool:
        ruled = any(getattr(rule, key) is not None for rule in self.project.loads for key in keys)
        return not ruled and all(case.action != action for case in self.loads.cases)

    @contextmanager
    def _covering(self, what: str) -> Iterator[None]:
        try:
            yield
        except NotCovered as error:
            text = f"{what} cannot be generated, as {error}. Give that in [[cases]] and [[loads]]"
            self.loads.ask_all(OpenPoint(Code.BUILDING_SHAPE, text))
            self.loads.places.remarks.find("shape-not-covered", sentence(text))

    def _members(self) -> dict[int, bool]:
        places = self.loads.places
        bars, members = places.skeleton.frame.bars, places.model.members
        own = ((i, stretches) for i, stretches in places.skeleton.stretches.items() if not members[i].fixture)
        return {i: bars[stretches[0].bar].behaviour == "beam" for i, stretches in own}

    def _permanent(self) -> str:
        """A project without a permanent case gets one, with the weight of the steel."""
        if name := self.loads.weight_case():
            return name
        self.loads.cases.append(LoadCase("G", "permanent", (0.0, 0.0, -1.0)))
        return "G"

    def _load(self, case: str, face: Face, region: shapely.Geometry, pressure: Floats) -> None:
        shares, lost = face.panel.spread(region)
        self.loads.surface(case, shares, pressure)
        self.loads.uncarried(case, lost, face.region.area, float(pressure[2]))

    def _weigh(self, shape: Shape, case: str) -> None:
        stated = self.stated
        for face in shape.roofs if stated.roof_kN_per_m2 else ():
            self._load(case, face, face.region, DOWN * (stated.roof_kN_per_m2 or 0.0) * KN_PER_M2)
        for face in shape.walls.values() if stated.walls_kN_per_m2 else ():
            self._load(case, face, face.region, DOWN * stated.walls_kN_per_m2 * KN_PER_M2)
        if imposed := stated.roof_imposed_kN_per_m2 * KN_PER_M2:
            self.loads.cases.append(LoadCase("roof imposed", "roof"))
            for face in shape.roofs:
                self._load("roof imposed", face, face.region, DOWN * imposed * face.plane.normal[2])

    def _snow(self, shape: Shape, site: Snow) -> None:
        self.loads.rule = "[snow]"
        for case, patches in arrangements(shape, ground_load(site)).items():
            self.loads.cases.append(LoadCase(case, "snow", group="snow"))
            for face in shape.roofs:
                for plan, mu in patches:
                    if (region := face.region & face.plane.from_plan(plan)).area > 1:
                        self._load(case, face, region, DOWN * snow_load(site, mu) * face.plane.normal[2])

    def _wind(self, shape: Shape, site: Wind) -> None:
        self.loads.rule = "[wind]"
        if not shape.walls and site.z_m is None:
            raise NotCovered("the steel has no columns that tell its height, and [wind] has no z_m")
        own = float(shape.skyline[:, 1].max() + max(shape.parapets.values()) - shape.box[0, 2])
        h = max(own, (site.z_m or 0.0) * M)
        require_covered(shape, h)
        self.wind = site = site.model_copy(update={"z_m": site.z_m or h / M})
        add_wind(self.loads, shape, peak_pressure(site), h)
        if h >= LOW_BUILDING and "qp_factor" not in site.model_fields_set:
            text = "the building is 15 m high or more, so cs cd may not be 1. Give it as qp_factor in [wind]"
            label = "1: it has structural walls, and is less than four times as high as it is deep"
            one = Answer(label, (entry("wind", "qp_factor", 1.0),))
            self._ask("cscd", text, "What is the structural factor cs cd?", (one,), "wind", "qp_factor")
        if self.annex in OWN_PROFILE and site.qp_kN_per_m2 is None:
            text = f"the {self.annex} annex has its own peak wind pressure. Give qp_kN_per_m2 in [wind], in place of vb"
            self.loads.ask_all(OpenPoint(Code.NOT_COVERED, text))
        if self.stated.enclosed is None and sum(not shape.is_clad(side) for side in shape.walls) > 1:
            text = "the model does not show that the building has walls all round. Set enclosed in [building]"
            labels = {"Yes": True, "No: two sides or more are open": False}
            answers = tuple(Answer(label, (entry("building", "enclosed", value),)) for label, value in labels.items())
            self._ask("enclosed", text, "Does the building have walls all round?", answers)
        if any(face.open_span for face in shape.walls.values()):
            self._ask_span("wall", {"Horizontally": "horizontal", "Vertically": "vertical"})

    def _ask(self, subject: str, text: str, prompt: str, answers: tuple[Answer, ...], *blank: str) -> None:
        value = entry(blank[0], blank[1], None) if blank else None
        self.loads.ask_all(OpenPoint(Code.BUILDING_SHAPE, text, prompt, subject, answers, value))

    def _ask_span(self, what: str, choices: dict[str, str]) -> None:
        key = f"{what}_span"
        text = f"members run both ways in a {what}, so it is open which carry the cladding. Set {key} in [building]"
        answers = tuple(Answer(label, (entry("building", key, value),)) for label, value in choices.items())
        self._ask(f"{what}-span", text, f"Which way does the cladding of the {what} span?", answers)

    def _describe(self, shape: Shape) -> None:
        if any(face.open_span for face in shape.roofs):
            self._ask_span("roof", {"Along X": "x", "Along Y": "y"})
        width, length, _ = (shape.box[1] - shape.box[0]) / M
        pitches = ", ".join(f"{round(slope.pitch, 1) + 0.0:g}°" for slope in shape.slopes)
        value = f"{width:.1f} × {length:.1f} m; towards {shape.towards(0, 1)} the roof slopes at {pitches}"
        value += f", with {len(shape.steps)} step{'s' * (len(shape.steps) > 1)}" * bool(shape.steps)
        value += f"; parapet {max(shape.parapets.values()) / M:.2f} m" * any(shape.parapets.values())
        remarks = self.loads.places.remarks
        remarks.basis.append(("Building, for wind and snow", value, "from the steel"))
        message = (
            "The building is taken to stand alone. Not generated: drifts from taller neighbours, accidental snow, snow "
            "that overhangs the eaves, and a dominant opening (give its cpi in [building]). Add those that apply."
        )
        remarks.find("actions-not-generated", message, note=True)

    def _check_cases(self, known: list[LoadCase], added: list[LoadCase]) -> None:
        names, frame = {case.name.casefold() for case in added}, self.loads.places.skeleton.frame
        if twice := [case.name for case in known if case.name.casefold() in names]:
            cause = f"the load case {twice[0]!r} has the name of one that is generated"
            raise InputError(self.project.path, cause, "Rename it, or give its action in [[cases]]")
        given = [rule.factors for rule in self.project.combinations if rule.factors and rule.limit_state == "ULS"]
        given += [dict(own.factors) for own in frame.combinations if own.limit_state != "SLS"]
        if given and names.difference(name.strip().casefold() for factors in given for name in factors):
            text = "the given combinations leave out load cases that are generated. Add those, or remove them all"
            self.loads.ask_all(OpenPoint(Code.CASE_LEFT_OUT, text))

    def ask_for_the_roof(self, covered: set[int]) -> None:
        """Once all loads are known. `covered` are the members under modelled slabs and sheeting."""
        if self.shape is None or self.stated.roof_kN_per_m2 is not None:
            return
        members = {i for face in self.shape.roofs for i in face.panel.carriers.members.tolist()}
        bars = {stretch.bar for i in members for stretch in self.loads.places.skeleton.stretches[i]}
        own = (load for load in self.loads.loads if not isinstance(load, NodeLoad) and load.bar in bars)
        permanent = {case.name for case in self.loads.cases if case.action == "permanent"}
        if covered.isdisjoint(members) and not any(load.case in permanent for load in own):
            text = "nothing gives the weight of the roofing. Give roof_kN_per_m2 in [building]"
            prompt = "What do the roofing and the services weigh, in kN/m²?"
            self._ask("roofing", text, prompt, (), "building", "roof_kN_per_m2")
