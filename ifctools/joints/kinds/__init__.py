"""The recogniser of each kind of joint. The first that finds its parts at a member's end has that end."""

from ifctools.joints.kinds import (
    cleats,
    column_base,
    cover_splice,
    end_plate,
    fin_plate,
    gusset,
    lattice,
    pin,
    splice,
    tube_flange,
    web_cleats,
    welded,
    welded_tube,
)

_ALL = (
    pin.RECOGNISER,
    end_plate.ON_FLANGE,
    end_plate.ON_TUBE,
    end_plate.PINNED,
    tube_flange.RECOGNISER,
    splice.RECOGNISER,
    column_base.RECOGNISER,
    cover_splice.RECOGNISER,
    cleats.RECOGNISER,
    fin_plate.RECOGNISER,
    web_cleats.RECOGNISER,
    gusset.RECOGNISER,
    welded_tube.RECOGNISER,
    welded.RECOGNISER,
    lattice.RECOGNISER,
)
RECOGNISERS = {recogniser.kind: recogniser for recogniser in _ALL}
