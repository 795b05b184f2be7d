"""Time a job that starts from loads against the data-only baseline: python -m tests.benchmarks.analysed_job [--scaling]

The moment frame of `whole_job` is analysed and checked under 11 load cases. `--scaling` repeats that with twice the
cases, and with two numbers of tension-only bars in its floors. Peak memory needs Linux.
"""

import argparse
import tempfile
from pathlib import Path

from tests.analysis.projects import load, options, rule, support, table
from tests.benchmarks.whole_job import GRID, make_job, run, write_model

MOST_TIMES, MOST_MIB, MOST_GROWTH = 4, 2048, 2.5
WAYS = ("+x", "-x", "+y", "-y")


def project(multiple=1, rods=False):
    """One permanent case, and `multiple` times four imposed, two snow and four wind cases."""
    parts = [options(ends="rigid"), support("IfcColumn", "fixed"), rule("IfcBeam", compression_flange_held=True)]
    parts += [rule("IfcMember", behaviour="tension-only")] * rods
    for i in range(multiple):
        parts += [table("[[cases]]", name=f"G{i}", action="permanent", self_weight=not i)]
        parts += [load("IfcBeam", f"G{i}", line_kN_per_m=6 / multiple)]
    for i in range(4 * multiple):
        parts += [table("[[cases]]", name=f"Q{i}", action="imposed")]
        parts += [
            load(f"IfcBeam, Name=/B.*[{i % 4}{i % 4 + 4}{(i % 4 + 8) % 10}]/", f"Q{i}", line_kN_per_m=5 / multiple)
        ]
        parts += [table("[[cases]]", name=f"W{i}", action="wind", group="wind")]
        parts += [load("IfcColumn", f"W{i}", line_kN_per_m=0.3 + i / 100, direction=WAYS[i % 4])]
    for i in range(2 * multiple):
        parts += [table("[[cases]]", name=f"S{i}", action="snow", group="snow")]
        parts += [load(f"IfcBeam, Name=/B.*[{i}-9]/", f"S{i}", line_kN_per_m=0.5 + i / 10)]
    return "".join(parts)


def check(model, text, folder):
    (path := folder / "loads.toml").write_text(text, encoding="utf-8")
    outputs = "--only", "ifc,xlsx,json", "--no-force-table", "--out", folder / "out"
    return run("ifctools", "check", model, "--project", path, *outputs)


def report(name, measured, against, limit):
    """Returns whether the limits are kept."""
    (seconds, memory), ratio = measured, measured[0] / against[0]
    print(
        f"  {name:24}{seconds:6.1f} s {memory:6.0f} MiB   {ratio:.2f} times; at most {limit:g} is required", flush=True
    )
    return ratio <= limit


def main(folder, grid, scaling):
    model, forces, size = make_job(folder, grid, 50)
    baseline = run("tests.benchmarks.baseline", model, forces, folder)
    print(f"{size} for the baseline\n  {'baseline':24}{baseline[0]:6.1f} s {baseline[1]:6.0f} MiB", flush=True)
    ours = check(model, project(), folder)
    kept = [report("11 cases", ours, baseline, MOST_TIMES), ours[1] <= MOST_MIB]
    if scaling:
        kept.append(report("22 cases", check(model, project(2), folder), ours, MOST_GROWTH))
        braced = []
        for every in (4, 2):
            run(__spec__.name, "--folder", folder, "--grid", *grid, "--crosses", every)
            braced.append(check(folder / "braced.ifc", project(rods=True), folder))
        kept.append(report("twice the rods", braced[1], braced[0], MOST_GROWTH))
    if not all(kept):
        raise SystemExit(f"A limit is not kept. That of memory is {MOST_MIB} MiB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scaling", action="store_true", help="also twice the cases, and twice the tension-only bars")
    parser.add_argument("--grid", type=int, nargs=3, default=GRID, help="column lines both ways, and storeys")
    parser.add_argument("--folder", type=Path, help="keep the generated inputs here")
    parser.add_argument("--crosses", type=int, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.crosses:
        write_model(given.folder / "braced.ifc", *given.grid, given.crosses)
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(given.folder or Path(scratch), given.grid, given.scaling)
