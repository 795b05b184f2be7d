"""The recogniser of each kind of joint. The first that finds its parts at a member's end has that end."""

from ifctools.joints.kinds import cleats, column_base, end_plate, fin_plate, splice, welded_tube

_ALL = (
    end_plate.ON_FLANGE,
    end_plate.ON_TUBE,
    end_plate.PINNED,
    splice.RECOGNISER,
    column_base.RECOGNISER,
    cleats.RECOGNISER,
    fin_plate.RECOGNISER,
    welded_tube.RECOGNISER,
)
RECOGNISERS = {recogniser.kind: recogniser for recogniser in _ALL}
