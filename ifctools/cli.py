"""The command line. Each command imports its work only when it runs, so that `--help` is immediate."""

import gc
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from ifctools import __version__
from ifctools.commands import Options, guarded

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

Model = Annotated[Path, typer.Argument(help="An IFC file (.ifc, .ifczip) or a SAF workbook.", metavar="MODEL")]
Models = Annotated[list[Path], typer.Argument(help="IFC files (.ifc, .ifczip) or SAF workbooks.", metavar="MODEL...")]
Project = Annotated[
    Path | None, typer.Option(help="Project file. Default: the model's name with .toml.", metavar="FILE")
]
Forces = Annotated[Path | None, typer.Option(help="Force table: CSV, xlsx, SAF or a program's export.", metavar="FILE")]
Analyse = Annotated[bool, typer.Option("--analyse", help="Use the built-in solver even if forces are stored.")]
Annex = Annotated[str | None, typer.Option(help="EN, NO, SE, UK, DE, DK, FI or NL.", metavar="CODE")]
Out = Annotated[Path, typer.Option(help="Folder for the outputs.", metavar="DIR")]
Unused = Annotated[Path, typer.Option(hidden=True)]  # a script may pass --out to commands that write nothing
Only = Annotated[str | None, typer.Option(help="Some of ifc,xlsx,json,html,bcf.", metavar="LIST")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 also if anything is partial or unchecked.")]
Colour = Annotated[bool, typer.Option("--colour", "--color", help="Colour the checked IFC file by utilisation.")]
NoForceTable = Annotated[bool, typer.Option("--no-force-table", help="Leave out MODEL.forces.csv after an analysis.")]
REPORTS = Path("reports")


def _finish(work: Callable[[], int]) -> None:
    raise typer.Exit(guarded(work))


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"ifctools {__version__}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Check steel models to Eurocode 3. To see it work, run: ifctools demo

    Exit codes: 0 nothing fails, 1 an element fails, 2 input refused, 3 nothing could be checked.
    """


@app.command()
def check(
    models: Models,
    project: Project = None,
    forces: Forces = None,
    analyse: Analyse = False,
    annex: Annex = None,
    out: Out = REPORTS,
    only: Only = None,
    strict: Strict = False,
    colour: Colour = False,
    no_force_table: NoForceTable = False,
) -> None:
    """Check members and joints, and write every output."""
    from ifctools.commands.check import run_models

    options = Options(project, forces, analyse, annex, out, only, strict, colour=colour, force_table=not no_force_table)
    _finish(lambda: run_models(models, options))


@app.command()
def schedule(
    models: Models, project: Project = None, annex: Annex = None, out: Out = REPORTS, only: Only = None
) -> None:
    """List members, resistances, masses and findings. Needs no forces."""
    from ifctools.commands.check import run_models

    _finish(lambda: run_models(models, Options(project, annex=annex, out=out, only=only, schedule=True)))


@app.command()
def init(
    model: Model,
    project: Project = None,
    annex: Annex = None,
    out: Annotated[
        Path | None, typer.Option(help="Folder for the two files. Default: the model's.", metavar="DIR")
    ] = None,
) -> None:
    """Write a project file that lists what is unresolved, and a force table to fill in."""
    from ifctools.commands.init import run_init

    _finish(lambda: run_init(model, project, annex, out))


@app.command()
def answer(
    model: Model,
    question: Annotated[str | None, typer.Argument(help="The question's id.", metavar="[ID]")] = None,
    number: Annotated[int | None, typer.Argument(help="The answer's number, from 1.", metavar="[N]")] = None,
    value: Annotated[str | None, typer.Option(help="Your own value, in place of a number.", metavar="TEXT")] = None,
    project: Project = None,
    forces: Forces = None,
    analyse: Analyse = False,
    annex: Annex = None,
    out: Unused = REPORTS,
) -> None:
    """Write the answer to a question into the project file. Without an id, ask them one by one."""
    from ifctools.commands.answer import run_answer

    _finish(lambda: run_answer(model, Options(project, forces, analyse, annex), question, number, value))


@app.command()
def explain(
    model: Model,
    element: Annotated[str, typer.Argument(help="A GlobalId, name, tag, mark or joint id.", metavar="ELEMENT")],
    project: Project = None,
    forces: Forces = None,
    analyse: Analyse = False,
    annex: Annex = None,
    check: Annotated[str | None, typer.Option(help="Write out only this check, such as ltb.", metavar="ID")] = None,
    out: Unused = REPORTS,
) -> None:
    """Print the calculation of one member or joint, step by step. Writes no file."""
    from ifctools.commands.explain import run_explain

    _finish(lambda: run_explain(model, element, Options(project, forces, analyse, annex), check))


@app.command()
def resize(
    model: Model,
    project: Project = None,
    forces: Forces = None,
    analyse: Analyse = False,
    annex: Annex = None,
    out: Out = REPORTS,
    only: Annotated[str | None, typer.Option(help="Some of xlsx,json,toml.", metavar="LIST")] = None,
    strict: Strict = False,
    target: Annotated[
        str | None,
        typer.Option(help="Highest utilisation, such as 0.9. Default: the project's, or 1.", metavar="RATIO"),
    ] = None,
) -> None:
    """Propose lighter or sufficient sections, with mass, carbon and cost."""
    from ifctools.commands.resize import run_resize

    _finish(lambda: run_resize(model, Options(project, forces, analyse, annex, out, only, strict), target))


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The JSON results of the earlier run.", metavar="OLD.json")],
    new: Annotated[Path, typer.Argument(help="The JSON results of the later run.", metavar="NEW.json")],
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 also if anything is no longer fully checked.")
    ] = False,
    out: Unused = REPORTS,
) -> None:
    """Show what changed between two runs. Exits with 1 if anything newly fails."""
    from ifctools.commands.diff import run_diff

    _finish(lambda: run_diff(old, new, strict=strict))


@app.command()
def ids(out: Out = REPORTS) -> None:
    """Write an IDS file that states what an IFC export needs to contain."""
    from ifctools.commands.ids import run_ids

    _finish(lambda: run_ids(out))


@app.command()
def demo(
    name: Annotated[str, typer.Argument(help='The sample; "list" shows them all.')] = "footbridge",
    analyse: Analyse = False,
    annex: Annex = None,
    out: Out = REPORTS,
    only: Only = None,
    strict: Strict = False,
    colour: Colour = False,
    no_force_table: NoForceTable = False,
) -> None:
    """Copy a bundled sample into the output folder and check it."""
    from ifctools.commands.demo import run_demo

    options = Options(
        analyse=analyse, annex=annex, out=out, only=only, strict=strict, colour=colour, force_table=not no_force_table
    )
    _finish(lambda: run_demo(name, options))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a Windows code page has no Greek letters
        getattr(stream, "reconfigure", dict)(errors="replace")
    gc.disable()
    try:
        app(prog_name="ifctools")
    finally:
        gc.freeze()  # or the interpreter would search all that is left for cycles as it exits
