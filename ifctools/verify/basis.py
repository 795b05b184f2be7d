"""The basis of design: what was read, and which standards and values were used."""

from collections.abc import Iterator

from checks.annex import Annex
from checks.steel import E, G
from ifctools import __version__
from ifctools.analysis import Analysis
from ifctools.forces.array import Forces
from ifctools.model.elements import Finding
from ifctools.model.model import Model
from ifctools.project.schema import Project

STANDARDS = "EN 1993-1-1:2005+A1:2014, EN 1993-1-5:2006, EN 1993-1-8:2005"
NOT_COVERED = (
    "Fatigue, fire, seismic design, toughness, column bases, "
    "and whatever the reasons and assumptions of an element name"
)
SYMBOLS = {
    "gamma_M0": "γM0",
    "gamma_M1": "γM1",
    "gamma_M2": "γM2, net sections",
    "gamma_M2_joints": "γM2, joints",
    "gamma_M3": "γM3",
    "gamma_M3_ser": "γM3,ser",
    "gamma_M5": "γM5",
    "eta": "η, shear area",
    "lambda_LT0": "λLT,0",
    "beta_LT": "β, lateral-torsional buckling",
    "yield_table": "Table of yield strengths",
}
LTB_CLAUSES = {"general": "general case, 6.3.2.2", "rolled": "rolled sections, 6.3.2.3"}


def basis_of_design(
    model: Model, digest: str, project: Project, annex: Annex, forces: Forces | None, analysis: Analysis | None
) -> tuple[tuple[str, str, str], ...]:
    """Rows of item, value and source."""

    def origin(table: object, key: str) -> str:
        return "project file" if key in getattr(table, "model_fields_set", ()) else "default"

    method = project.method
    rows = [
        ("Program", f"ifctools {__version__}", ""),
        ("Model", model.path.name, ", ".join(filter(None, (model.format, model.exporter)))),
        ("Model checksum", digest, "SHA-256"),
        ("Project file", project.path.name if project.path else "none", ""),
        ("Standards", STANDARDS, ""),
        ("National annex", f"{annex.code}, {annex.structure}", "recommended values" if annex.code == "EN" else ""),
    ]
    for key, symbol in SYMBOLS.items():
        value, doubt = getattr(annex, key), "NOT CONFIRMED. " * (key in annex.unconfirmed)
        rows.append((symbol, value if isinstance(value, str) else f"{value:.2f}", doubt + annex.sources[key]))
    rows += [
        ("E, G", f"{E:.0f} MPa, {G:.0f} MPa", "EN 1993-1-1 3.2.6"),
        ("Cross-section resistance", method.basis, origin(method, "basis")),
        ("Lateral-torsional buckling", LTB_CLAUSES[method.ltb], origin(method, "ltb")),
        ("Bending with compression", "6.3.3 with Annex B", ""),
        ("Shear lag", method.shear_lag, origin(method, "shear_lag")),
        ("Biaxial moment on end plates", method.biaxial_joint, origin(method, "biaxial_joint")),
        (
            "Negligible force on a joint",
            f"{project.joint_options.negligible:.0%} of the resistance",
            origin(project.joint_options, "negligible"),
        ),
        ("Forces", forces.source if forces else "none", ""),
    ]
    if forces:
        count = f"{len(forces.uls.names)} ULS in {len(forces.uls.x):,} rows, {len(forces.sls.names)} SLS"
        rows += [("Combinations", count, ""), *(("Forces, as read", note, "") for note in forces.notes)]
    rows += (
        analysis.basis
        if analysis
        else [("Deflections", "only from SLS rows, where the project file sets deflection_ratio", "")]
    )
    return (*rows, ("Not checked", NOT_COVERED, ""))


def annex_findings(annex: Annex, analysed: bool) -> Iterator[Finding]:
    """Factors on actions matter only where the program combined the loads itself."""
    doubtful = [key for key in annex.unconfirmed if analysed or key in SYMBOLS]
    if doubtful:
        message = (
            f"These values of the {annex.code} annex for a {annex.structure} are not confirmed against a national "
            f"source: {', '.join(doubtful)}. Compare them with the annex, and set [factors] where they differ."
        )
        yield Finding("annex-unconfirmed", message, severity="note")
