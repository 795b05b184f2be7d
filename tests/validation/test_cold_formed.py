"""Cold-formed sections: a published effective section, finite-strip stresses, and the free flange of purlins.

The results of Access Steel SX022a were seen as SCIA's benchmark 38 tabulates them. The source does not show its
iteration, hence 1.5 % on the final χd. No published example of chapter 10 was found.

The finite-strip stresses are the distortional minima of pyCUFSM 0.2.0's signature curves, for the same sharp mid-line
and core thickness. In bending, the spring model of 5.5.3 stays below them. **In uniform compression it lies up to 80 %
above them**, since eq. (5.10b) ignores the compression in a deep web; the standard takes that web's loss separately.
So the areas are compared there: the reference is the direct strength method of AISI S100, E4, on pyCUFSM's stress.
"""

import numpy as np
import pytest

from checks.en1993_1_3 import purlins
from checks.en1993_1_3.effective import area, effective_section, gross_plates
from checks.en1993_1_3.profile import profile_of
from checks.members import Sheeting, check_member
from checks.sections import folded, get_section, outline_of
from checks.sections.geometry.folded import c_or_z
from checks.sections.geometry.warping import solve_torsion

SX022 = "C 200x74/66x20.8x2"
X = purlins.PLACES


def test_lipped_channel_in_bending(compare):
    p = profile_of(get_section(SX022))
    first, last = effective_section(p, 350, 1j, iterations=0), effective_section(p, 350, 1j)
    lip, flange, web = first.stiffeners[0], last.plates[p.flats.top], last.plates[p.flats.web[0]]
    for quantity, ours, published, unit in (
        ("be1", flange.first.width, 32.9, "mm"),
        ("As, first step", lip.As, 103.3, "mm²"),
        ("Is, first step", lip.Is, 3663, "mm⁴"),
        ("b1, first step", lip.b1, 61.73, "mm"),
        ("K, first step", lip.K, 0.439, "MPa"),
        ("σcr,s, first step", lip.sigma_cr, 355.78, "MPa"),
        ("χd, first step", lip.chi(350), 0.753, "-"),
        ("be2", flange.second.width, 35.9, "mm"),
        ("kσ of the web", web.k_sigma, 22.58, "-"),
        ("heff", web.second.width / 0.4, 97.5, "mm"),
        ("Aeff", last.A, 689.2, "mm²"),
        ("Ieff,y", last.I, 4_140_000, "mm⁴"),
        ("Weff,y,c", last.I / last.compressed, 40_460, "mm³"),
        ("Weff,y,t", last.I / last.stretched, 43_260, "mm³"),
    ):
        compare("Access Steel SX022a", SX022, quantity, ours, published, unit, rel=0.005)
    compare("Access Steel SX022a", SX022, "χd", last.stiffeners[0].chi(350), 0.737, rel=0.015)


def test_lipped_channel_in_compression(compare):
    A_eff = check_member(SX022, fy=350, length=1000, N=-1e4).facts["A_eff_mm2"]
    compare("Separate calculation", SX022, "Aeff in compression", A_eff, 437.5, "mm²", kind="regression")


FINITE_STRIP = [  # the distortional stress in bending and in compression
    (SX022, 428.4, 206.6),
    ("C 100x50x15x1.5", 586.7, 355.9),
    ("C 150x60x18x2", 594.1, 311.6),
    ("C 250x75x22x2.5", 489.2, None),
    ("Z 200x65x20x2", 485.2, 194.8),
    ("Sigma 200x65x20x2/45x16", 568.0, None),
]


@pytest.mark.parametrize(("name", "bent", "squashed"), FINITE_STRIP)
def test_distortional_buckling_against_finite_strips(compare, name, bent, squashed):
    p = profile_of(get_section(name))
    ours = effective_section(p, 350, 1j).stiffeners[0].sigma_cr
    compare("pyCUFSM", name, "σcr,s in bending", ours, bent, "MPa", kind="upper bound")
    assert ours > 0.7 * bent
    if squashed:
        found, ratio = effective_section(p, 350), (squashed / 350) ** 0.6
        lowest = min(stiffener.sigma_cr for stiffener in found.stiffeners)
        compare("pyCUFSM", name, "σcr,s in compression", lowest, squashed, "MPa", rel=0.8, kind="program")
        gross = area([strip for plate in gross_plates(p) for strip in plate[:2]])
        direct = (1 - 0.25 * ratio) * ratio * gross
        compare("pyCUFSM", name, "Aeff in compression", found.A, direct, "mm²", rel=0.1, kind="program")


@pytest.mark.parametrize("name", [SX022, "Z 200x74/66x20x2", "Sigma 200x65x20x2/45x16", "U 100x50x3"])
def test_thin_walled_constants_against_finite_elements(compare, name):
    section = get_section(name)
    meshed = solve_torsion(outline_of(section))
    source = "This project's finite elements for any outline"
    compare(source, name, "Iw", section.Iw, meshed.Iw, "mm⁶", kind="regression")
    assert (section.y0, section.z0) == pytest.approx((meshed.y0, meshed.z0), abs=0.2)


@pytest.mark.parametrize("R", [0, 4, 40, 200])
def test_free_flange_eigenvalue_against_the_tables(compare, R):
    for case, stress, bars, runs_on in (
        ("end span under gravity", 4 * X**2 - 3 * X, (), 1),
        ("single span with a sag bar under uplift", 4 * X * (1 - X), (0.5,), 0),
    ):
        bays = len(bars) + 1
        ours = bays * purlins.buckling_length(stress, R * bays**4, bars)
        tabled = purlins.tabled_length(R, runs_on, len(bars), suction=bool(bars))
        compare("EN 1993-1-3 Table 10.2", f"{case}, R = {R}", "lfz/La", ours, tabled, rel=0.03)


def test_free_flange_eigenvalue_under_uniform_stress(compare):
    ours = purlins.buckling_length(np.ones(len(X)), 40)
    compare("Strut on an elastic foundation", "R = 40", "lfz/La", ours, 1 / np.sqrt(9 + 40 / 9), kind="closed form")


def test_z_purlin_under_uplift(compare):
    """The reference has Weff = 39,000 mm³, so its utilisation is scaled to ours."""
    section, x = folded(c_or_z(200, 65, 65, 20, 2, zed=True), 2), np.linspace(0, 6000, 9)
    forces = {"My": -1.5 * x * (6000 - x) / 2, "Vz": -1.5 * (3000 - x)}
    check = check_member(section, fy=350, length=6000, sheeting=Sheeting(CD=520), **forces)["free_flange"]
    ours = {step.symbol: step.value for step in check.steps()}
    bending = 6.75e6 / 39_000 / 0.5775 / 350
    ours["u"], utilisation = check.utilisation, 0.8735 + bending * (39_000 / ours["Weff,f"] - 1)
    for symbol, reference, unit in (
        ("kh", 0.02029, "-"),
        ("Ifz", 148_000, "mm⁴"),
        ("K", 0.009557, "MPa"),
        ("κR", 0.1765, "-"),
        ("Mfz,Ed", 24_180, "Nmm"),
        ("lfz", 2307, "mm"),
        ("χLT", 0.5775, "-"),
        ("u", utilisation, "-"),
    ):
        compare(
            "Separate calculation",
            "Z 200x65x20x2, 6 m",
            symbol,
            ours[symbol],
            reference,
            unit,
            rel=0.025,
            kind="regression",
        )
