"""`demo`: run a bundled sample."""

import shutil
import tomllib
from functools import partial
from pathlib import Path

from ifctools.commands import OK, Options
from ifctools.commands.check import run_models
from ifctools.errors import InputError
from ifctools.export.atomic import write_together


def samples() -> dict[str, tuple[Path, Path]]:
    """By name, a model and its project file. They lie inside an installed package, or beside a checkout's."""
    package = Path(__file__).parents[1]
    root = next(folder for folder in (package / "sample_models", package.parent / "sample_models") if folder.is_dir())
    found = {}
    for project in sorted(root.glob("*/*.toml"), key=lambda path: path.stem):
        models = [model for model in project.parent.glob("*.ifc") if project.stem.startswith(model.stem)]
        found[project.stem] = max(models, key=lambda model: len(model.stem)), project
    return found


def _settings(project: Path) -> dict[str, str]:
    return tomllib.loads(project.read_text(encoding="utf-8"))


def _named(name: str, known: dict[str, tuple[Path, Path]]) -> list[str]:
    """A sample, or else all those of a folder."""
    wanted = name.lower().replace("_", "-")
    chosen = [key for key in known if key.replace("_", "-") == wanted]
    chosen = chosen or [key for key, (model, _) in known.items() if model.parent.name.replace("_", "-") == wanted]
    if not chosen:
        raise InputError(None, f"there is no sample named {name!r}", f"Choose one of {', '.join(known)}")
    return chosen


def run_demo(name: str, options: Options) -> int:
    known = samples()
    if name == "list":
        print("\n".join(f"{key:28}{_settings(project).get('title', '')}" for key, (_, project) in known.items()))
        return OK
    chosen = _named(name, known)
    copies: dict[Path, Path] = {}
    for key in chosen:
        model, project = known[key]
        copies |= {options.out / f"{key}.ifc": model, options.out / project.name: project}
        if forces := _settings(project).get("forces"):
            copies[options.out / forces] = project.parent / forces
    for copy, original in copies.items():
        if copy.is_file() and copy.read_bytes() != original.read_bytes():
            print(f"Keeping your {copy}, which differs from the sample. Delete it to get the original.")
    write_together(
        {copy: partial(shutil.copyfile, original) for copy, original in copies.items() if not copy.is_file()}
    )
    return run_models([options.out / f"{key}.ifc" for key in chosen], options)
