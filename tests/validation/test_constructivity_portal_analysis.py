"""A portal that Constructivity exported with both its loads and its results, solved again from the loads."""

import numpy as np

from ifctools import pipeline
from ifctools.analysis import analyse
from ifctools.project.schema import Project
from ifctools.structure.build import build_structure


def test_portal_from_its_loads(corpus, compare):
    job = pipeline.prepare(corpus / "constructivity_ifc4_sav_portal_results.ifc", Project())
    (case,) = job.model.frame.cases
    as_stored = {"analysis": {"plane": "XZ"}, "combinations": [{"name": "Stored", "factors": {case.name: 1.0}}]}
    for name, project in (("in its plane", as_stored), ("with defaults", {"combinations": as_stored["combinations"]})):
        own = Project.model_validate(project)
        rows = analyse(job.model, own, job.annex, {}, build_structure(job.model, own, {}, {})).forces.uls
        ours, stored = (np.abs(values).max(axis=0) for values in (rows.values, job.model.stored_forces.values))
        for quantity, i, unit, scale in (("peak axial force", 0, "kN", 1e3), ("peak moment", 4, "kNm", 1e6)):
            values = ours[i] / scale, stored[i] / scale
            compare("Constructivity portal", name.capitalize(), quantity, *values, unit, rel=0.02, kind="program")
