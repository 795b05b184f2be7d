"""SAP2000's "Element Forces - Frames" and ETABS's "Element Forces - Beams", "- Columns" and "- Braces".

Axis 2 is the product's z and axis 3 its -y. P, V2, V3 and T act along the axes on the positive face; positive M3
and M2 compress the +2 and +3 faces (CSI help, "Frame Element Internal Forces Output Conventions").
"""

from ifctools.forces.reading.block import Block
from ifctools.forces.reading.formats.layout import LIMIT_STATE, Keys, Layout, cases_from_columns
from ifctools.tables.grid import side_by_side


def _keys(block: Block) -> Keys:
    """ETABS repeats a label such as B1 on each storey, so the unique name or the storey has to tell them apart."""
    member = block.required(block.texts("member"), "member")
    aliases: dict[str, tuple[str, ...]] = {}

    def label(cells: tuple[str, str, str]) -> str:
        name, plan_label, story = cells
        plan_label = plan_label or name
        names = [f"{story}/{plan_label}"] * bool(story) + [plan_label]
        first, *others = names if plan_label == name and not unique else [name, *names]
        aliases[first] = tuple(others)
        return first

    unique = "uniquename" in block.header.headings[block.header.roles["member"]].names
    labels = side_by_side(member, block.texts("label"), block.texts("story")).map(label)
    return Keys(labels, cases_from_columns(block), aliases=aliases)


LAYOUT = Layout(
    title="SAP2000 or ETABS table",
    patterns={
        "member": ("uniquename", "frame", "beam|column|brace|label"),
        "label": ("beam|column|brace|label",),
        "story": ("store?y",),
        "case": ("outputcase|loadcase/combo|casecombo|load|case",),
        "combination": ("combo",),
        "case_type": ("casetype",),
        "limit_state": LIMIT_STATE,
        "envelope": ("steptype",),
        "step": ("stepnum(ber)?",),
        "x": ("station", "loc"),
        "N": ("p",),
        "Vy": ("v3",),
        "Vz": ("v2",),
        "Mx": ("t",),
        "My": ("m3",),
        "Mz": ("m2",),
    },
    tells=("member", "x", "N"),
    signs=(1, 1, -1, 1, 1, -1),
    keys=_keys,
    convention="tension is positive, 3 is the major axis, positive M3 sags",
)
