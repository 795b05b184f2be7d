"""Tell without slicing that an extrusion's only cutters are bolt holes, as they are in most detailed models."""

from functools import lru_cache

import numpy as np
import shapely

from ifctools.ifc.recognition.irregularities import LONGEST_SLOT, are_bolt_holes
from ifctools.ifc.shapes.outlines import Outline
from ifctools.ifc.shapes.solids import Piece, Prism, all_moved


def loss_to_bolt_holes(prism: Prism, piece: Piece) -> float | None:
    """The largest share of the area that the piece's voids take, or None if one may be more than a bolt hole.

    Each void counts with its whole shadow on the cross-section.
    """
    voids = [void.uncut_mesh().vertices for void in all_moved(piece.voids, piece.place.inverse())]
    rows: list[tuple[float, float, list[bytes]]] = []  # holes that overlap along the bar
    for points in sorted(voids, key=lambda points: points[:, 2].min()):
        low, high, shadows = points[:, 2].min(), points[:, 2].max(), [(points[:, :2].round(2) + 0.0).tobytes()]
        if rows and low < rows[-1][1]:
            low, earlier_high, earlier = rows.pop()
            high, shadows = max(high, earlier_high), earlier + shadows
        if low <= 0 or high >= prism.depth or high - low > LONGEST_SLOT:
            return None
        rows.append((low, high, shadows))
    worst = 0.0
    for _, _, shadows in rows:
        if (loss := _loss(prism.outline, tuple(sorted(shadows)))) is None:
            return None
        worst = max(worst, loss)
    return worst


@lru_cache(maxsize=1024)
def _loss(outline: Outline, shadows: tuple[bytes, ...]) -> float | None:
    hulls = [shapely.multipoints(np.frombuffer(shadow).reshape(-1, 2)).convex_hull for shadow in shadows]
    lost = outline.figure.intersection(shapely.union_all(hulls))
    return round(lost.area / outline.area, 2) if are_bolt_holes([lost], outline.area) else None
