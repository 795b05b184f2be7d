"""The product's own table, with the other names that people give its columns."""

from ifctools.forces.reading.block import Block
from ifctools.forces.reading.formats.layout import LIMIT_STATE, Keys, Layout, cases_from_columns

_DESIGN = "(ed|sd|d)?"
_NUMBER = "(name|id|no|nr|number|label|mark)?"


def _keys(block: Block) -> Keys:
    return Keys(block.required(block.texts("member"), "member"), cases_from_columns(block, default="ULS"))


LAYOUT = Layout(
    title="native table",
    patterns={
        "member": (
            "member",
            "(ifc|member)?(globalid|guid)",
            f"(member|element|bar){_NUMBER}",
            "id|tag|mark|label",
            "name",
            f"(beam|column){_NUMBER}",
        ),
        "combination": (f"(load)?(combination|combo|comb)s?{_NUMBER}|lastkombination|kombination",),
        "load_case": (f"load(case|pattern)s?{_NUMBER}|lastfall",),
        "case": (f"(case|lc|l/c|loading|load){_NUMBER}|(load)?case/(load)?comb.*",),
        "case_type": ("(load)?casetype",),
        "limit_state": LIMIT_STATE,
        "envelope": ("envelope|max/min|min/max|steptype",),
        "incomplete": ("incomplete",),
        "sway": ("swayincluded",),
        "x": ("x", "dx|station|position|location|distance|sectionat|(position|location|station|distance)x"),
        "N": (f"nx?{_DESIGN}|(axial|normal)(force)?",),
        "Vy": (f"vy{_DESIGN}|vedy|sheary",),
        "Vz": (f"vz{_DESIGN}|vedz|shearz",),
        "Mx": (f"(mx|mt|t){_DESIGN}|torsion|torque",),
        "My": (f"my{_DESIGN}|medy|momenty",),
        "Mz": (f"mz{_DESIGN}|medz|momentz",),
    },
    tells=("member",),
    signs=(1, 1, 1, 1, 1, 1),
    keys=_keys,
    convention="tension is positive, positive My sags",
)
