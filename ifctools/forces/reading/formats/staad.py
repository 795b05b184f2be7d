"""STAAD.Pro's table "Beam End Forces", in local axes, with two rows for each beam and case.

They are the actions on the beam's ends, so the same internal force has opposite signs at the two. Positive Fx is
compression at the start. Local y is the product's z, and local z its -y; Mz is about the major axis.
"""

import numpy as np

from ifctools.forces.reading.block import Block
from ifctools.forces.reading.formats.layout import LIMIT_STATE, Keys, Layout, cases_from_columns
from ifctools.tables.grid import side_by_side


def _keys(block: Block) -> Keys:
    """Only the order of the rows tells the start from the end, so a table that was sorted or filtered is refused."""
    beams, nodes = (block.required(block.texts(role), role) for role in ("member", "node"))
    cases = cases_from_columns(block)
    row = np.arange(len(block.lines))
    at_end, mate = row % 2, np.minimum(row ^ 1, len(row) - 1)
    pairs = side_by_side(beams, cases).codes
    start_node = nodes.codes[np.unique(beams.codes, return_index=True)[1]][beams.codes]
    if (odd := (pairs != pairs[mate]) | (mate == row) | ((nodes.codes != start_node) != at_end)).any():
        cause = "the rows are not the start and then the end of one beam in one case"
        remedy = "Copy the whole table Beam End Forces, unsorted; in a workbook, name its `sheet` under [force_table]"
        raise block.refusal(int(odd.argmax()), "node", cause, remedy)
    return Keys(beams, cases, at_end.astype(float), np.ones(len(row), bool), sense=np.where(at_end, -1.0, 1.0))


LAYOUT = Layout(
    title="STAAD.Pro table",
    patterns={
        "member": ("beam|member",),
        "case": ("l/c|load",),
        "node": ("node|jt",),
        "limit_state": LIMIT_STATE,
        "N": ("fx|axial(force)?",),
        "Vy": ("fz|shearz",),
        "Vz": ("fy|sheary",),
        "Mx": ("mx|torsion",),
        "My": ("mz|mom(ent)?z",),
        "Mz": ("my|mom(ent)?y",),
    },
    tells=("member", "case", "node", "N", "Vz", "My"),
    signs=(-1, -1, 1, -1, -1, -1),
    keys=_keys,
    convention="end actions, given here for the start; Mz is about the major axis",
    axes=("principal-swapped", "principal", "member"),  # of the types ST, RA, and a section given by its properties
)
