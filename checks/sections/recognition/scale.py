"""Notice a standard section that was drawn in one length unit and read in another."""

from functools import lru_cache

from checks.sections.catalogue import tables
from checks.sections.catalogue.names import section_from_name
from checks.sections.catalogue.sizes import build
from checks.sections.section import Section

_SCALES = (10.0, 25.4, 1 / 10, 1 / 25.4)  # centimetres and inches against millimetres
_SAME_RATIO = 0.005


@lru_cache(maxsize=4096)
def wrong_scale(section: Section, labels: tuple[str, ...]) -> str | None:
    """Such as "IPE 300 at 10 times its size", if the section has those very proportions.

    Boxes and bars come in any proportion, so they are compared only with the section that a label names.
    """
    named = [match.section for match in filter(None, map(section_from_name, labels)) if match.certain]
    sizes = section.h, section.b, min(section.tw, section.tf)
    for scale in _SCALES:
        h, b, t = (size / scale for size in sizes)
        listed = tables.near(section.shape, h, b, 0.3) if section.shape in ("I", "channel") and scale > 1 else []
        for other in named + [build(size) for size in listed if abs(size.tf * scale / section.tf - 1) < _SAME_RATIO]:
            ratios = max(other.h, other.b) / max(h, b), min(other.h, other.b) / min(h, b), min(other.tw, other.tf) / t
            if all(abs(ratio - 1) < _SAME_RATIO for ratio in ratios):
                return f"{other.name} at {scale:.3g} times its size"
    return None
