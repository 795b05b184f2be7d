"""The outputs of a run. Each kind is a module with `write(report, path)`, and a line in OUTPUTS."""

from collections.abc import Collection, Iterable
from functools import partial
from importlib import import_module
from pathlib import Path

from ifctools.errors import InputError
from ifctools.export.atomic import write_together
from ifctools.verify.report import Report

OUTPUTS = {  # kind: module, end of the file name
    "ifc": ("ifc.annotated", ".checked.ifc"),
    "xlsx": ("excel.workbook", ".xlsx"),
    "json": ("results_json", ".json"),
    "html": ("html", ".html"),
    "bcf": ("bcf", ".bcf"),
}
FORCES_ENDING = ".forces.csv"
SCHEDULE_OUTPUTS = ("xlsx", "json")


def chosen_kinds(only: str | Iterable[str] | None, known: Collection[str] = OUTPUTS) -> list[str] | None:
    if only is None:
        return None
    kinds = [kind.strip().lower() for kind in (only.split(",") if isinstance(only, str) else only) if kind.strip()]
    if not kinds or not set(kinds) <= set(known):
        raise InputError(None, f"cannot write {','.join(kinds)!r}", f"Choose among {','.join(known)}", "--only")
    return kinds


def output_paths(model: Path, folder: Path) -> list[Path]:
    """All that a check of the model may write."""
    endings = (*(ending for _, ending in OUTPUTS.values()), FORCES_ENDING)
    return [folder / f"{model.stem}{ending}" for ending in endings]


def left_over(paths: Iterable[Path], current: Collection[Path]) -> list[Path]:
    """Those that exist but are none of this run's inputs and outputs. They may be the user's, so none is removed."""
    known = [path for path in current if path.exists()]
    return [path for path in paths if path.is_file() and not any(map(path.samefile, known))]


def write_outputs(
    report: Report,
    folder: Path,
    only: str | Iterable[str] | None = None,
    *,
    colour: bool = False,
    force_table: bool = True,
) -> list[Path]:
    """Outputs of an earlier run that this one has no content for are removed, so that none looks current."""
    kinds = chosen_kinds(only) or (SCHEDULE_OUTPUTS if report.schedule_only else OUTPUTS)
    stem = report.model.path.stem
    writers, outdated = {}, []
    for kind, (name, ending) in OUTPUTS.items():
        if kind in kinds:
            module = import_module(f"{__name__}.{name}")
            if getattr(module, "applies", bool)(report):
                options = {"colour": colour} if kind == "ifc" else {}
                writers[folder / f"{stem}{ending}"] = partial(module.write, report, **options)
            else:
                outdated.append(folder / f"{stem}{ending}")
    if force_table and report.analysed and report.forces:
        from ifctools.forces.native import write_native

        writers[folder / f"{stem}{FORCES_ENDING}"] = partial(write_native, report.forces, report.model)
    write_together(writers, outdated, keep=report.inputs)
    return list(writers)
