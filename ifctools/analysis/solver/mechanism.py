"""The refusal of a structure that is free to move."""

import numpy as np

from checks.core.arrays import Floats
from ifctools.analysis.solver.mesh import Mesh
from ifctools.model.analytical.notes import some_names

AXES = "XYZ"


class MechanismError(ValueError):
    """`cause` names the node, its members and the free direction. `freedom` is the node and what to hold."""

    def __init__(self, cause: str, remedy: str, freedom: tuple[int, int] | None = None) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy, self.freedom = cause, remedy, freedom


def free_to_move(mesh: Mesh, movement: Floats, when: str = "") -> MechanismError:
    """`movement` has the translation of each node in the mechanism."""
    node = int(np.argmax(np.round(np.linalg.norm(movement, axis=1) / np.abs(movement).max(), 6)))
    direction = _direction(movement[node])
    remedy = "Add a support or bracing, or make a member end rigid"
    if direction in ("X", "Y") and mesh.size[AXES.index(direction)] < 0.05 * mesh.size.max():
        plane = "YZ" if direction == "X" else "XZ"
        remedy += f'. If the frame is held out of its plane, set plane = "{plane}" in [analysis]'
    cause = f"the structure is a mechanism{when}: {node_in_words(mesh, node)} is free to move along {direction}"
    return MechanismError(cause, remedy, (node, int(np.abs(movement[node]).argmax())))


def free_to_turn(mesh: Mesh, node: int, moment: Floats) -> MechanismError:
    cause = f"the structure is a mechanism: {node_in_words(mesh, node)} is free to turn about {_direction(moment)}"
    freedom = node, 3 + int(np.abs(moment).argmax())
    return MechanismError(f"{cause}, and a load turns it", "Hold that rotation, or make a member end rigid", freedom)


def released_too_far(mesh: Mesh, element: int, freedom: int) -> MechanismError:
    name, how = mesh.frame.bars[mesh.bar[element]].name, "move along" if freedom % 6 < 3 else "turn about"
    cause = f"the structure is a mechanism: the releases of {name} leave it free to {how} its own {'xyz'[freedom % 3]}"
    return MechanismError(f"{cause} axis, and a load drives it", "Remove the release at one of its ends")


def node_in_words(mesh: Mesh, node: int) -> str:
    place = ", ".join(f"{round(c) / 1000:.3f}" for c in mesh.positions[node].tolist())
    name = f"node {mesh.frame.nodes[node].name}" if node < len(mesh.frame.nodes) else "the point"
    return f"{name} at ({place}) m, on {some_names(bar.name for bar in mesh.bars_at(node))},"


def _direction(vector: Floats) -> str:
    unit = vector / np.linalg.norm(vector)
    main = int(np.argmax(np.abs(unit)))
    if abs(unit[main]) > 0.99:
        return AXES[main]
    return f"({', '.join(f'{c + 0.0:.2f}' for c in np.round(unit * np.sign(unit[main]), 2))})"
