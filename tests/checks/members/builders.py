"""Members and rows for the tests."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from checks.annex import load_annex
from checks.members import MemberData, Restraints, Rows, Segment
from checks.sections import (
    Plate,
    angle,
    back_to_back,
    channel,
    chs,
    custom,
    flat,
    get_section,
    i_section,
    plated,
    rhs,
    round_bar,
    tee,
)

EN = load_annex()
BOX = (
    Plate("flange", 0, 294, 500, 12),
    Plate("web", -200, 0, 10, 576),
    Plate("web", 200, 0, 10, 576),
    Plate("flange", 0, -294, 420, 12),
)


def one_of_each():
    """Stocky and slender sections of every family."""
    return [
        *map(get_section, ("HEB 200", "IPE 600", "HEA 300", "SHS 120x120x6.3 hot-finished")),
        i_section(900, 300, 8, 12),
        i_section(600, 300, 10, 20, b_bottom=150),
        rhs(200, 100, 5),
        rhs(300, 50, 8, forming="hot-finished"),
        chs(168.3, 6.3),
        channel(200, 75, 6, 12, 12),
        channel(400, 100, 6, 12, 12),
        angle(100, 100, 12, 12),
        angle(150, 90, 8, 12),
        tee(150, 150, 7, 10, 12),
        tee(100, 200, 9, 15, 18),
        flat(150, 15),
        round_bar(60),
        back_to_back(angle(100, 100, 10, 12), 10),
        plated(BOX),
        plated([*BOX[:3], Plate("flange", -200, -294, 150, 12), Plate("flange", 200, -294, 150, 12)]),
        custom(shapely.Polygon([(0, 0), (150, 0), (120, 90), (20, 140)])),
    ]


def segments(*ends, diagram="held"):
    return tuple(Segment(a, b, b - a, diagram) for a, b in pairwise(ends))


def member(section, length, held_at=(), fy=355, **options):
    """Pinned at its ends, and held sideways and against twist at `held_at`."""
    lateral = segments(0, *held_at, length)
    section = get_section(section) if isinstance(section, str) else section
    return MemberData(section, fy, 490, length, Restraints(segments(0, length), lateral, lateral, lateral), **options)


def rows(table, envelope=False):
    """From (member, combination, x, N, Vy, Vz, Mx, My, Mz), in order. Combinations are named C0, C1 and so on."""
    table = np.array(table, dtype=float).reshape(-1, 9)
    index, combination = table[:, :2].T.astype(np.int64)
    count = combination.max(initial=0) + 1
    return Rows(
        index, combination, table[:, 2], table[:, 3:], tuple(f"C{k}" for k in range(count)), np.full(count, envelope)
    )


def values(check):
    """The steps of a check by their symbols."""
    return {step.symbol: step.value for step in check.steps()}


def random_member(rng, section):
    length = rng.uniform(8, 30) * section.h

    def mode():
        cuts = np.sort(rng.uniform(0.1, 0.9, rng.integers(3))) * length
        return segments(0, *cuts, length, diagram=rng.choice(["held", "held", "sway", "unknown"])) * (
            rng.random() > 0.15
        )

    options = {"load_level": rng.choice(["top", "centre", "bottom"]), "up": rng.choice([1, -1])}
    return replace(member(section, length, **options), restraints=Restraints(mode(), mode(), mode(), mode()))


def random_rows(rng, index, data):
    """Some forces absent; stations few or many, placed or not; shears that fit, are missing or are wrong."""
    s, L, table = data.section, data.length, []
    for combination in range(rng.integers(1, 4)):
        count = rng.choice([1, 2, 3, 5, 12])
        t = np.linspace(0, 1, count) if rng.random() < 0.7 else np.sort(rng.random(count))
        sizes = (
            np.array([s.A, s.Wt / 3, s.Wel_y, s.Wel_z]) * data.fy * rng.uniform(-0.6, 0.6, 4) * (rng.random(4) < 0.6)
        )
        moments, shears = [], []
        for size in sizes[2:]:
            start, end, span = rng.uniform(-1, 1, 3) * size
            moments.append(start + (end - start) * t + 4 * span * t * (1 - t))
            shears.append((end - start + 4 * span * (1 - 2 * t)) / L * rng.choice([1, 1, 1, 0, 6]))
        x = np.full(count, np.nan) if rng.random() < 0.15 else t * L
        table += np.column_stack(
            np.broadcast_arrays(index, combination, x, sizes[0], *shears[::-1], sizes[1], *moments)
        ).tolist()
    return table


def random_job(seed, each=3):
    rng = np.random.default_rng(seed)
    members = [random_member(rng, section) for section in one_of_each() * each]
    return members, [random_rows(rng, i, data) for i, data in enumerate(members)]
