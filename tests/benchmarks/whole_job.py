"""Time the whole job against the script that people write today: python -m tests.benchmarks.whole_job [--scaling]

Each run is a process of its own, so times include imports. Peak memory needs Linux.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from ifctools.forces.native import HEADER
from sample_models.authoring import IfcAuthor

BAY, STOREY = 6000, 3500
GRID, TENFOLD = (19, 19, 10), (59, 59, 10)  # column lines both ways, and storeys


def write_model(path, lines_x, lines_y, storeys, crosses=0):
    """A moment frame with cut-back beams. Returns the GlobalIds, the lengths in m and which are columns.

    One floor bay in `crosses` gets two rods, which are not among those.
    """
    author, members = IfcAuthor(), []
    for i, j, k in product(range(lines_x), range(lines_y), range(storeys)):
        node = np.array([i * BAY, j * BAY, (k + 1) * STOREY])
        section = ("HEB 300", "HEB 260", "HEA 240")[3 * k // storeys]
        guid = author.add_member(f"C{len(members)}", section, node - (0, 0, STOREY), node, ifc_class="IfcColumn")
        members.append((guid, STOREY, True))
        for section, direction, fits in (
            ("IPE 400", (1, 0, 0), i + 1 < lines_x),
            ("IPE 330", (0, 1, 0), j + 1 < lines_y),
        ):
            if fits:
                ends = (node + np.multiply(direction, x) for x in (160, BAY - 160))
                members.append((author.add_member(f"B{len(members)}", section, *ends), BAY - 320, False))
        if crosses and (i + j) % crosses == 0 and i + 1 < lines_x and j + 1 < lines_y:
            for side in (0, BAY):
                ends = np.add(node, [(side, 0, 0), (BAY - side, BAY, 0)])
                author.add_member(f"R{len(members)}-{side}", "CHS 48.3x4 hot-finished", *ends, ifc_class="IfcMember")
    author.write(path)
    ids, lengths, columns = map(np.array, zip(*members, strict=True))
    return ids, lengths / 1000, columns


def write_forces(path, ids, lengths, columns, combinations):
    """Three stations of diagrams that are in equilibrium, with all six components."""
    rng = np.random.default_rng(1)
    path.write_text(f"{HEADER}\n", encoding="ascii")
    length, column = lengths[:, None], columns[:, None]
    x = length * [0, 0.5, 1]
    for number in range(combinations):
        n, q, my1, my2, mz1, mz2, torque = rng.uniform(-1, 1, (7, len(ids), 1))
        q = np.where(column, 0, 9 + 4 * q)
        my1, my2 = (20 * m - q * length**2 / 12 for m in (my1, my2))
        vz, vy = (my2 - my1) / length + q * length / 2, 2 * (mz2 - mz1) / length
        axial = np.where(column, -600 + 400 * n, 30 * n)
        forces = (x, axial, vy, vz - q * x, 0.02 * torque, my1 + vz * x - q * x**2 / 2, 2 * mz1 + vy * x)
        table = pd.DataFrame({i: np.broadcast_to(values, x.shape).ravel().round(3) for i, values in enumerate(forces)})
        table.insert(0, "combination", f"ULS{number + 1}")
        table.insert(0, "member", ids.repeat(3))
        table.to_csv(path, mode="a", header=False, index=False)


def run(*arguments):
    """Seconds, and peak memory in MiB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{arguments[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def make_job(folder, grid, combinations):
    name = "x".join(map(str, (*grid, combinations)))
    model, forces = folder / f"{name}.ifc", folder / f"{name}.csv"
    if not forces.exists():
        # In a process of its own, because a child starts with its parent's peak memory.
        run("tests.benchmarks.whole_job", "--folder", folder, "--make", *grid, combinations)
    x, y, z = grid
    members = z * (3 * x * y - x - y)
    return model, forces, f"{members:,} members, {members * combinations * 3:,} rows"


def check(model, forces, folder):
    return run("ifctools", "check", model, "--forces", forces, "--only", "ifc,xlsx,json", "--out", folder / "out")


def main(folder, repeats, scaling):
    model, forces, size = make_job(folder, GRID, 50)
    pairs = [
        (check(model, forces, folder), run("tests.benchmarks.baseline", model, forces, folder)) for _ in range(repeats)
    ]
    ours, baseline = np.median(pairs, axis=0)
    print(f"{size}; median of {repeats}")
    print(f"  baseline  {baseline[0]:6.1f} s {baseline[1]:6.0f} MiB")
    print(f"  ifctools  {ours[0]:6.1f} s {ours[1]:6.0f} MiB   {ours[0] / baseline[0]:.2f} times the baseline")
    everything = run("ifctools", "check", model, "--forces", forces, "--out", folder / "out")
    print(f"  with the page and BCF as well  {everything[0]:.1f} s {everything[1]:6.0f} MiB")
    for grid, combinations in ((GRID, 500), (TENFOLD, 50)) if scaling else ():
        model, forces, size = make_job(folder, grid, combinations)
        seconds, memory = check(model, forces, folder)
        print(f"{size}\n  ifctools  {seconds:6.1f} s {memory:6.0f} MiB", end="   ")
        print(f"{seconds / ours[0]:.1f} times the time, {memory / ours[1]:.1f} times the memory")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scaling", action="store_true", help="also ten times the rows, and ten times the members")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--folder", type=Path, help="keep the generated inputs here")
    parser.add_argument("--make", type=int, nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.make:
        stem = options.folder / "x".join(map(str, options.make))
        write_forces(
            stem.with_suffix(".csv"), *write_model(stem.with_suffix(".ifc"), *options.make[:3]), options.make[3]
        )
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(options.folder or Path(scratch), options.repeats, options.scaling)
