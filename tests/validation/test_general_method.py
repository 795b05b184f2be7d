"""Tapered, haunched and stepped members by the general method of EN 1993-1-1 6.3.4, and the stiffness of a haunch.

No published example of the method with its results was found, so those values are regression values from a separate
calculation: elastic resistances, second order in the plane with a bow of L/250, and the lesser of χz and χLT. That
calculation does not reduce a sloping flange, as ours does, so the haunch need only agree within 2.5 %. The
geometry of the tapered column is that of Dlubal's Knowledge Base article 001447. The stepped girder and the propped
cantilever are compared with closed forms.
"""

import numpy as np
import pytest

from checks.sections import i_section
from tests.joints.workshop import Workshop, X, Y, Z, check_of, row

SOURCE = "General method"
ELASTIC = {"method": {"basis": "elastic"}}


def tapered(shop, plates, depths):
    b, tf, tw = plates
    sections = [i_section(h, b, tw, tf) for _, h in depths]
    shop.author.file.by_guid(shop.author.add_tapered("B", sections, [x * X for x, _ in depths])).ObjectType = "welded"


def steps_of(member):
    return {step.symbol: step.value for step in check_of(member, "general_method").steps()}


def check(shop, N, moments, project):
    rows = [row("B", x=x, N=N, Vz=np.diff(moments)[0] / 6, My=np.interp(x, (0, 6), moments)) for x in range(7)]
    supports = [{"select": "Name=B", "at": "both", "hold": ["x", "y", "z", "rx"]}]
    return shop.check(*rows, project={**ELASTIC, "supports": supports, **project}).members[0]


def compare_all(compare, case, member, expected, rel=0.01):
    found = steps_of(member)
    for symbol, value in zip(("αult,k", "αcr,op", "λop", "χop", "u"), expected, strict=True):
        compare(SOURCE, case, symbol, found[symbol], value, rel=rel, kind="regression")


@pytest.mark.parametrize(
    ("case", "rule", "expected"),
    [
        ("Tapered column, free", {}, (1.836, 3.007, 0.7814, 0.5912, 0.9212)),
        (
            "Tapered column, held on its tension flange",
            {"sheeting_S_kN": 1e6, "sheeting_flange": "bottom"},
            (1.836, 3.443, 0.7303, 0.6235, 0.8734),
        ),
    ],
)
def test_tapered_column(compare, tmp_path, case, rule, expected):
    shop = Workshop(tmp_path)
    tapered(shop, (300, 25, 15), [(0, 220), (6000, 620)])
    compare_all(compare, case, check(shop, -1500, (0, 600), {"members": [{"select": "Name=B", **rule}]}), expected)


def test_haunch_with_purlins_on_its_tension_flange(compare, tmp_path):
    shop = Workshop(tmp_path)
    tapered(shop, (180, 13.5, 8.6), [(0, 750), (1500, 400), (6000, 400)])
    for x in (1500, 3000, 4500):
        shop.member("P", "RHS 40x40x4", x * X + 200 * Z, x * X + 200 * Z + 1000 * Y, ifc_class="IfcMember")
    supports = [
        {"select": "Name=B", "at": "both", "hold": ["x", "y", "z", "rx"]},
        {"select": "Name=P", "at": "end", "hold": "pinned"},
    ]
    member = check(
        shop, -100, (-350, 0), {"supports": supports, "members": [{"select": "Name=P", "behaviour": "truss"}]}
    )
    compare_all(compare, "Haunch with purlins", member, (1.389, 1.629, 0.9233, 0.5078, 1.418), rel=0.025)


def test_stepped_flanges(compare, tmp_path):
    shop, (thin, thick) = Workshop(tmp_path), (i_section(640 + 2 * t, 300, 12, t) for t in (22, 30))
    girder = shop.member("B", thick, 3400 * X, 6600 * X)
    for start in (0, 6600):
        shop.member("B", thin, start * X, (start + 3400) * X, within=girder)
    rows = [row("B", x=x, Vz=1000 - 200 * x, My=100 * x * (10 - x)) for x in np.linspace(0, 10, 9)]
    (member,) = shop.check(*rows, project={"members": [{"select": "Name=B", "compression_flange_held": True}]}).members
    exact = 100e6 * 3.4 * 6.6 / (355 * (300 * 22 * 662 + 12 * 640**2 / 4))
    compare("Closed forms", "Flanges step from 30 to 22 mm", "u", member.utilisation, exact, kind="closed form")
    assert (member.status, member.governing.x) == ("fail", pytest.approx(3400, abs=1))


def test_propped_cantilever_that_tapers(compare, tmp_path):
    """The flexibility method gives the prop's force: R = ∫ q s³/2I ds / ∫ s²/I ds, with s from the prop."""
    shop, q, L = Workshop(tmp_path), 20, 8000
    tapered(shop, (200, 12, 8), [(0, 800), (3000, 300), (L, 300)])
    project = {
        "supports": [
            {"select": "Name=B", "at": at, "hold": hold} for at, hold in (("start", "fixed"), ("end", "pinned"))
        ],
        "cases": [{"name": "G", "action": "permanent"}],
        "loads": [{"case": "G", "select": "Name=B", "line_kN_per_m": q}],
        "combinations": [{"name": "U", "factors": {"G": 1.0}}],
    }
    forces = shop.check(project=project).forces.uls
    s = (np.arange(4000) + 0.5) * L / 4000
    h = np.interp(L - s, (0, 3000, L), (800, 300, 300))
    I = (200 * h**3 - 192 * (h - 24) ** 3) / 12
    exact = q * L**2 / 2 - L * (q * s**3 / 2 / I).sum() / (s**2 / I).sum()
    ours = -forces.values[:, 4].min()
    compare("Closed forms", "Propped cantilever, haunched", "M", ours / 1e6, exact / 1e6, "kNm", kind="closed form")
    assert exact > 1.3 * q * L**2 / 8
