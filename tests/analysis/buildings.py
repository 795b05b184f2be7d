"""Small buildings, loaded without being solved. Sizes are in m, and results in kN."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from checks.annex import load_annex
from ifctools.analysis.loading.ledger import size
from ifctools.analysis.loading.load_set import LoadSet
from ifctools.analysis.loading.rules import gather_loads
from ifctools.model.analytical.frame import LineLoad
from ifctools.structure.build import build_structure
from ifctools.structure.modelling.places import Places
from tests.analysis.projects import ByName, project_of, table
from tests.model.builders import member, model_of

ROOFED = table("[building]", roof_kN_per_m2=0.3, enclosed=True, wall_span="horizontal")


def shed(slopes, length=24, bays=4, purlins=0, parapet=0.0, turn=0.0):
    """Frames across X, with rafters from (x, z) to (x, z). `purlins` is the number of their gaps on each slope."""
    members, ys, way = [], np.linspace(0, length, bays + 1), np.exp(1j * math.radians(turn))

    def add(name, a, b, section="IPE 300", z=None):
        def turned(p):
            return (((p[0] + 1j * p[1]) * way).real, ((p[0] + 1j * p[1]) * way).imag, p[2])

        members.append(member(name, turned(a), turned(b), section, z and turned(z)))

    feet = {}
    for x, z in (end for slope in slopes for end in slope):
        feet[x] = max(z, feet.get(x, 0))
    for j, y in enumerate(ys):
        for x, z in feet.items():
            if x in (min(feet), max(feet)) or j in (0, bays) or len(slopes) > 2:
                outer = x in (min(feet), max(feet)) or j in (0, bays)
                add(f"C{x}/{j}", (x, y, 0), (x, y, z + parapet * outer), z=(1, 0, 0))
        for i, ((x1, z1), (x2, z2)) in enumerate(slopes):
            add(f"R{i}/{j}", (x1, y, z1), (x2, y, z2))
    for i, (a, b) in enumerate(np.array(slopes, dtype=float)):
        along = (b - a) / np.linalg.norm(b - a)
        up = np.array([-along[1], along[0]])
        for k, share in enumerate(np.linspace(0.02, 0.98, purlins + 1) if purlins else ()):
            x, z = a + share * (b - a) + 0.23 * up
            for j, (y1, y2) in enumerate(pairwise(ys)):
                add(f"P{i}.{k}/{j}", (x, y1, z), (x, y2, z), "IPE 160", (up[0], 0, up[1]))
    return members


@dataclass
class Loaded:
    loads: LoadSet

    def cases(self, action):
        return [case.name for case in self.loads.cases if case.action == action]

    def on(self, name, case):
        places = self.loads.places
        bars = {stretch.bar for stretch in places.skeleton.stretches[places.model.index[name]]}
        return [load for load in self.loads.loads if load.case == case and load.bar in bars]

    def total(self, case, name=None):
        """The resultant, on one member or on all."""
        own = self.on(name, case) if name else [load for load in self.loads.loads if load.case == case]
        forces = [np.add(q.q1, q.q2) / 2 * (q.x2 - q.x1) if isinstance(q, LineLoad) else q.force[:3] for q in own]
        return np.sum(forces, axis=0) / 1e3

    @property
    def unbalanced(self):
        entries = self.loads.ledger.values()
        return max(abs(1 - (sum(map(size, e.loads)) + e.elsewhere) / e.described) for e in entries)

    @property
    def points(self):
        return {point for own in self.loads.places.remarks.open_points.values() for point in own}


def loaded(members, *parts):
    model, project = model_of(*members), project_of(*parts)
    model = replace(model, source=ByName(tuple(model.index)))
    structure = build_structure(model, project, {}, {})
    places = Places(model, project, structure.skeleton, structure.log)
    return Loaded(gather_loads(places, {}, load_annex(project.annex)))
