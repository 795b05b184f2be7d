"""The layouts of force tables. A new one is a module with a `LAYOUT`, and its line here."""

from ifctools.forces.reading.formats import csi, fem_design, native, rfem, robot, staad
from ifctools.forces.reading.formats.layout import Layout

# A header is tried against each in this order; the native layout takes whatever is left.
LAYOUTS: dict[str, Layout] = {
    "robot": robot.LAYOUT,
    "staad": staad.LAYOUT,
    "csi": csi.LAYOUT,
    "fem-design": fem_design.LAYOUT,
    "rfem": rfem.LAYOUT,
    "native": native.LAYOUT,
}
