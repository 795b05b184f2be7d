"""Wind and snow on a building: the worked examples of Steel Buildings in Europe, Single-Storey Part 3.

Its sheets of roof coefficients were not seen, so those are regression values. The friction and the drift at the step
are also found on models of the buildings. Their roofs are flat there, as the wind on two spans is not generated.
"""

from checks.en1991 import pressures, snow, wind
from tests.analysis.buildings import ROOFED, loaded, shed
from tests.analysis.projects import table

WIND = "Steel Buildings in Europe, Single-Storey Part 3, Appendix B"
SNOW = "Steel Buildings in Europe, Single-Storey Part 3, Appendix A"
SK = 0.65e-3


def test_wind_on_the_gable(compare):
    terrain, case = wind.TERRAIN["III"], "32 × 60 × 8 m, 26 m/s"
    qp = wind.peak_pressure(26, 8e3, terrain)
    compare(WIND, case, "cr", wind.roughness_factor(8e3, terrain), 0.706, rel=0.006)
    compare(WIND, case, "qp", qp * 1e3, 0.659, "kN/m²", rel=0.006)
    compare(WIND, case, "e", pressures.scale(32e3, 8e3) / 1e3, 16, "m", rel=0.006)
    for zone, published in zip(pressures.side_zones(32e3, 60e3, 8e3), (3.2, 12.8, 44), strict=True):
        compare(WIND, case, f"length of zone {zone.name}", (zone.far - zone.near) / 1e3, published, "m", rel=0.006)
    cpi = pressures.dominant_internal(pressures.external("walls", "B", 8 / 60).cpe10, 3)
    compare(WIND, case, "cpi, door in zone B", cpi, -0.72, rel=0.006)
    area = 45e3 * (60e3 - pressures.friction_from(32e3, 8e3, 2700e6, 448e6))
    compare(WIND, case, "Afr", area / 1e6, 1260, "m²", rel=0.006)
    compare(WIND, case, "Ffr", 0.01 * qp * area / 1e3, 8.316, "kN", rel=0.006)


def test_friction_on_a_model(compare):
    """Walls of 6.5 m under a flat roof have the example's girth of 45 m."""
    members, site = shed([((0, 6.35), (32, 6.35))], 60, 6), table("[wind]", vb_m_per_s=26, terrain="III", z_m=8)
    rough, smooth = (loaded(members, site, ROOFED + f"cfr = {cfr}") for cfr in (0.01, 0))
    case = "wind +Y, suction, cpi +0.2"
    compare(WIND, "the model", "Ffr", (rough.total(case) - smooth.total(case))[1], 8.316, "kN", rel=0.006)


def test_snow_on_a_duopitch_roof(compare):
    result = loaded(shed([((0, 6), (20, 9)), ((20, 9), (40, 6))]), table("[snow]", sk_kN_per_m2=0.65), ROOFED)
    compare(SNOW, "8.5°", "μ1", snow.slope_coefficient(8.5), 0.8, rel=0.002)
    for name, rafter, published in (("s", "R1/2", 0.52), ("s, halved", "R0/2", 0.26)):
        s = -result.total("snow, half on the -X side", rafter)[2] / 120
        compare(SNOW, "8.5°", name, s, published, "kN/m²", rel=0.002)


def test_snow_at_a_step(compare):
    case, mu = "step of 3 m", snow.step_coefficient(3e3, 10e3, 40e3, SK)
    compare(SNOW, case, "μw", mu, 4, rel=0.007)
    compare(SNOW, case, "ls", snow.drift_length(3e3) / 1e3, 6, "m", rel=0.007)
    peak = snow.roof_load(mu + snow.sliding_coefficient(8.5, 10e3, 6e3), 1, 1, SK)
    compare(SNOW, case, "s at the step", peak * 1e3, 2.6, "kN/m²", rel=0.007)
    result = loaded(shed([((0, 9), (10, 9)), ((10, 6), (50, 6))]), table("[snow]", sk_kN_per_m2=0.65), ROOFED)
    drift = (result.total("snow") - result.total("snow, drifted"))[2] / 24
    compare(SNOW, "the model", "s at the step, from the drift's weight", 0.52 + 2 * drift / 6, 2.6, "kN/m²", rel=0.007)


def test_exceptional_drift_at_a_parapet(compare):
    case, (mu, ls) = "parapet of 3 m, Annex B", snow.exceptional_parapet_drift(3e3, 12.5e3, 25e3, SK)
    compare(SNOW, case, "ls", ls / 1e3, 12.5, "m", rel=0.003)
    compare(SNOW, case, "μ1", mu, 4, rel=0.003)
    compare(SNOW, case, "s at the parapet", mu * SK * 1e3, 2.6, "kN/m²", rel=0.003)


def test_interpolated_coefficients(compare):
    for own, row, area, zone, higher, expected in (
        ("walls", 0.4, 10, "D", False, 0.72),
        ("walls", 1.5, 4, "D", False, 0.8796),
        ("walls", 1.5, 4, "E", False, -0.525),
        ("duopitch_0", 10, 10, "F", False, -1.3),
        ("duopitch_0", 10, 10, "F", True, 0.1),
        ("duopitch_0", 10, 10, "J", False, -0.8),
        ("monopitch_180", 20, 4, "F", False, -2.272),
        ("monopitch_180", 20, 4, "H", False, -0.9463),
    ):
        ours, case = pressures.external(own, zone, row, higher).on(area * 1e6), f"{own} at {row}, {area} m²"
        compare("Tables 7.1 to 7.4 of EN 1991-1-4", case, f"cpe, {zone}", ours, expected, rel=0.002, kind="regression")
