"""The kinds of joint, by name. Each has a module here and a line below."""

from typing import Any

from checks.joints.kind import JointKind
from checks.joints.kinds import (
    cleats,
    column_base,
    cover_splice,
    end_plate,
    fin_plate,
    gusset,
    lattice,
    pin,
    purlin_cleat,
    shear_end_plate,
    splice,
    tube_end_plate,
    tube_flange,
    web_cleats,
    welded,
    welded_tube,
)

_ALL: tuple[JointKind[Any], ...] = (
    end_plate.KIND,
    tube_end_plate.KIND,
    splice.KIND,
    shear_end_plate.KIND,
    fin_plate.KIND,
    cleats.KIND,
    welded_tube.KIND,
    column_base.KIND,
    gusset.KIND,
    cover_splice.KIND,
    lattice.KIND,
    tube_flange.KIND,
    pin.KIND,
    web_cleats.KIND,
    purlin_cleat.KIND,
    welded.KIND,
)
KINDS = {kind.name: kind for kind in _ALL}
