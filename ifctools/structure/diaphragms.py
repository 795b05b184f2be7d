"""Which slabs are held in their plane by walls."""

from collections.abc import Sequence, Set

import numpy as np
import shapely

from checks.core.arrays import Floats, Ints
from ifctools.model.building import Block, BuildingElement, near_boxes

TOUCH = 60.0  # mm
SHORTEST_WALL = 1500.0  # mm, in plan and below the slab
THINNEST_WALL = 120.0  # mm
LEAST_LEVER = 500.0  # mm between the lines of walls that keep a floor from turning


def tied_to_walls(building: Sequence[BuildingElement], on_steel: Set[str]) -> set[str]:
    """The ids of the slabs whose floor stands on walls that keep it from sliding either way and from turning.

    Slabs that touch are one floor. A wall holds in its own plane only, and not at all if it is among `on_steel`.
    """
    slabs = [(e.id, block) for e in building if e.kind == "slab" for block in e.blocks]
    walls = [block for e in building if _is_shear_wall(e) and e.id not in on_steel for block in e.blocks]
    return {slabs[k][0] for k in _held([block for _, block in slabs], walls)} if slabs and walls else set()


def _held(blocks: Sequence[Block], walls: Sequence[Block]) -> list[int]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    i, j = _touching(blocks, blocks).T
    floor = connected_components(coo_array((np.ones(len(i)), (i, j)), shape=(len(blocks),) * 2), directed=False)[1]
    holding: dict[int, set[int]] = {}
    for slab, wall in _touching(blocks, walls).tolist():
        if blocks[slab].box[0, 2] - walls[wall].box[0, 2] > SHORTEST_WALL:
            holding.setdefault(floor[slab], set()).add(wall)
    held = {number for number, own in holding.items() if _hold([walls[k] for k in own])}
    return [k for k, number in enumerate(floor) if number in held]


def _is_shear_wall(element: BuildingElement) -> bool:
    if element.kind != "wall" or element.load_bearing is False:
        return False
    return element.material in ("concrete", "masonry") or bool(element.load_bearing)


def _touching(first: Sequence[Block], second: Sequence[Block]) -> Ints:
    i, j = near_boxes([block.box for block in first], [block.box for block in second], TOUCH)
    close = shapely.dwithin([first[k].plan for k in i], [second[k].plan for k in j], TOUCH) if len(i) else []
    return np.column_stack([i, j])[close]


def _hold(walls: Sequence[Block]) -> bool:
    lines = [line for wall in walls for line in _lines(wall)]
    if len(lines) < 3:
        return False
    middle, along = np.array(lines).transpose(1, 0, 2)
    arm = middle - middle.mean(axis=0)
    turning = (arm[:, 0] * along[:, 1] - arm[:, 1] * along[:, 0]) / LEAST_LEVER
    return bool(np.linalg.svd(np.column_stack([along, turning]), compute_uv=False)[-1] > 0.5)


def _lines(wall: Block) -> list[tuple[Floats, Floats]]:
    """The middle and the direction of each long side of its plan, such as the four of a core."""
    plan = wall.plan.simplify(1.0)
    if 2 * plan.area / plan.length < THINNEST_WALL * SHORTEST_WALL / (THINNEST_WALL + SHORTEST_WALL):
        return []
    ring = shapely.get_coordinates(plan.exterior)
    sides = np.diff(ring, axis=0)
    lengths = np.linalg.norm(sides, axis=1)
    long = np.flatnonzero(lengths >= SHORTEST_WALL)
    if len(ring) == 5 and len(long) == 2:  # the two faces of a straight wall
        return [(ring[:4].mean(axis=0), sides[long[0]] / lengths[long[0]])]
    return [(ring[k] + sides[k] / 2, sides[k] / lengths[k]) for k in long]
