"""`check` and `schedule`, on one model or several."""

import gc
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ifctools.commands import FAILS, INTERRUPTED, NOTHING_CHECKED, OK, REFUSED, Options, guarded
from ifctools.errors import InputError

if TYPE_CHECKING:
    from ifctools.verify.report import Report

PRECEDENCE = (OK, NOTHING_CHECKED, FAILS, REFUSED)
UNSOLVED_OUTPUTS = ["json", "html"]  # they hold the questions


def run_models(models: Sequence[Path], options: Options) -> int:
    """Several models run side by side. One that is refused does not stop the others."""
    models = list(dict.fromkeys(match for model in models for match in _expanded(model)))
    if len(models) == 1:
        return guarded(lambda: run_model(models[0], options), models[0])
    _refuse_clashes(models, options.out)
    codes = []
    workers = min(len(models), os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
        try:
            for code, printed, errors in pool.map(_captured, models, [options] * len(models)):
                codes.append(code)
                print(printed, flush=True)
                print(errors, end="", file=sys.stderr)
        except BrokenProcessPool as error:
            raise InputError(models[len(codes)], "the process was killed", "Run the models one at a time") from error
        except KeyboardInterrupt:
            for child in multiprocessing.active_children():
                child.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
    return max(codes, key=lambda code: PRECEDENCE.index(code) if code in PRECEDENCE else code)


def _refuse_clashes(models: Sequence[Path], folder: Path) -> None:
    stems: dict[str, Path] = {}
    outputs = {(folder / f"{model.stem}.checked.ifc").resolve(): model for model in models}
    for model in models:
        if (other := stems.setdefault(model.stem.casefold(), model)) != model:
            raise InputError(model, f"its outputs would replace those of {other}", "Rename one, or run them apart")
        if (other := outputs.get(model.resolve(), model)) != model:
            raise InputError(model, f"an output of {other} would replace it", "Choose another folder with --out")


def _expanded(model: Path) -> list[Path]:
    """Windows shells pass wildcards on as they are."""
    return (sorted(model.parent.glob(model.name)) if "*" in model.name and not model.exists() else []) or [model]


def _captured(model: Path, options: Options) -> tuple[int, str, str]:
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as errors:
        code = guarded(lambda: run_model(model, options), model)
    if code == INTERRUPTED:
        os._exit(code)  # or this process would take the next model
    gc.collect()
    return code, printed.getvalue(), errors.getvalue()


def run_model(model: Path, options: Options) -> int:
    from ifctools import pipeline
    from ifctools.commands.terminal import print_summary, progress_display
    from ifctools.export import chosen_kinds, left_over, output_paths, write_outputs

    kinds = chosen_kinds(options.only)
    with progress_display() as progress:
        job = pipeline.prepare(model, pipeline.find_project(model, options.project), options.annex, progress)
        if options.schedule:
            report, refusal = pipeline.schedule(job, progress), None
        else:
            report, refusal = pipeline.check_what_stands(job, options.forces, solve=options.analyse, progress=progress)
        progress("Writing the outputs")
        if refusal and not any(member.checks for member in report.members):
            report = replace(report, analysed=False)
            kinds = [kind for kind in kinds or UNSOLVED_OUTPUTS if kind in UNSOLVED_OUTPUTS] or UNSOLVED_OUTPUTS
        written = write_outputs(report, options.out, kinds, colour=options.colour, force_table=options.force_table)
    print_summary(report, written, left_over(output_paths(model, options.out), (*written, *report.inputs)))
    if refusal:
        raise refusal
    return exit_code(report, strict=options.strict)


def exit_code(report: "Report", *, strict: bool) -> int:
    statuses = {result.status for result in report.elements}
    if report.schedule_only:
        return OK
    if statuses <= {"unchecked"}:
        return NOTHING_CHECKED
    return FAILS if "fail" in statuses or (strict and statuses != {"pass"}) else OK
