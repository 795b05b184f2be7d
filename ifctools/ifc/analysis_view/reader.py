"""Add an analysis view to the model that was read from the physical elements."""

from dataclasses import replace

from ifctools.ifc.analysis_view.bars import read_structure
from ifctools.ifc.analysis_view.groups import UNGROUPED, Groups
from ifctools.ifc.analysis_view.linking import link, members_of
from ifctools.ifc.analysis_view.loads import read_loads
from ifctools.ifc.analysis_view.results import read_results
from ifctools.ifc.analysis_view.view import View, name_of
from ifctools.ifc.file.entities import MALFORMED, File, cause_of
from ifctools.ifc.file.source import IfcSource
from ifctools.model.analytical.frame import Load, LoadCase
from ifctools.model.elements import Finding
from ifctools.model.model import Model


def add_analysis_view(file: File, model: Model) -> Model:
    """The model with its frame and stored forces, and with the curve members that have no physical element."""
    view = View(file)
    try:
        model = _add(view, model)
    except MALFORMED as error:
        message = f"The analysis view cannot be read: {cause_of(error)}. Export the model again."
        view.findings.append(Finding("unreadable-analysis-item", message, severity="error"))
    return replace(model, findings=(*model.findings, *view.findings))


def _add(view: View, model: Model) -> Model:
    structure = read_structure(view, set(model.index))
    groups = Groups(view)
    loads = read_loads(view, structure, groups)
    _note_omissions(view, loads)
    frame = structure.frame(
        loads,
        supports=tuple(structure.supports),
        cases=_cases(groups, loads),
        combinations=tuple(combination for combination in groups.combinations.values() if combination.factors),
        left_out=view.left_out.entries(),
        in_plane={each.PredefinedType for each in view.all("IfcStructuralAnalysisModel")} == {"IN_PLANE_LOADING_2D"},
    )
    frame, links = link(view, structure, model, frame)
    forces = read_results(view, structure, groups, frame, f"{model.path.name} (results in the analysis view)")
    if isinstance(model.source, IfcSource):
        model = replace(model, source=model.source.with_ids({key: c.id for key, c in structure.curves.items()}))
    return replace(members_of(view, structure, model, frame, links), frame=frame, stored_forces=forces)


def _cases(groups: Groups, loads: tuple[Load, ...]) -> tuple[LoadCase, ...]:
    """Without the empty, untyped cases that programs keep for themselves."""
    used = {name for shares in groups.shares.values() for name, _ in shares} | groups.with_results
    used |= {name for combination in groups.combinations.values() for name, _ in combination.factors}
    cases = [case for case in groups.cases if case.name in used or case != LoadCase(case.name)]
    return (*cases, LoadCase(UNGROUPED)) if any(load.case == UNGROUPED for load in loads) else tuple(cases)


def _note_omissions(view: View, loads: tuple[Load, ...]) -> None:
    for surface in view.all("IfcStructuralSurfaceMember"):
        view.left_out.add("slabs and walls", name_of(surface))
    for connection in (*view.all("IfcStructuralCurveConnection"), *view.all("IfcStructuralSurfaceConnection")):
        if connection.AppliedCondition is not None:
            view.left_out.add("line and surface supports", name_of(connection))
    models = [model for model in view.all("IfcStructuralAnalysisModel") if model.IsGroupedBy]
    for model in models if len(models) > 1 else ():
        view.left_out.add("the division into several analysis models", name_of(model))
    if "FORCEUNIT" not in view.units.declared and (loads or view.all("IfcStructuralReaction")):
        message = "The file declares no unit of force, so its loads and results are taken in N. Export it with units."
        view.findings.append(Finding("implausible-units", message))
    if view.file.schema == "IFC2X3" and loads:
        message = "IFC2X3 cannot say that a load case includes self-weight. If one should, set it in [[cases]]."
        view.findings.append(Finding("self-weight-unknown", message))
