"""The snow and the wind of the site, from the [snow] and [wind] tables."""

from checks.en1991 import snow, wind
from ifctools.analysis.loading.load_set import KN_PER_M2
from ifctools.project.analysis import Snow, Wind
from ifctools.structure.modelling.places import M


def ground_load(site: Snow) -> float:
    return KN_PER_M2 * snow.ground_load(site.sk_kN_per_m2, site.delta_sk_kN_per_m2, site.altitude_m * M, site.Hg_m * M)


def snow_load(site: Snow, mu: float) -> float:
    return snow.roof_load(mu, site.Ce, site.Ct, ground_load(site))


def peak_pressure(site: Wind) -> float:
    """The larger of the windward and the lee side."""
    if site.vb_m_per_s is None or site.z_m is None or site.terrain is None:
        return (site.qp_kN_per_m2 or 0.0) * KN_PER_M2 * site.qp_factor
    terrain, z = wind.TERRAIN[site.terrain], site.z_m * M
    if site.z_min_m is not None:
        terrain = terrain._replace(z_min=max(site.z_min_m * M, 2 * terrain.z0))
    c0 = 1.0
    if site.hill_H_m and site.hill_Lu_m:
        c0 = wind.orography_factor(site.hill_H_m * M, site.hill_Lu_m * M, site.hill_X_m * M, z)
    sides = [(c0, 1.0), *([(site.lee_c0, site.lee_kI)] if site.lee_c0 else [])]
    return site.qp_factor * max(wind.peak_pressure(site.vb_m_per_s, z, terrain, *side) for side in sides)


def climate_basis(snowy: Snow | None, windy: Wind | None) -> list[tuple[str, str, str]]:
    basis = []
    if snowy:
        basis.append(
            ("Snow Ce Ct sk", f"{snow_load(snowy, 1.0) / KN_PER_M2:.2f} kN/m²", "EN 1991-1-3 5.2, from [snow]")
        )
    if windy and windy.is_complete:
        value = f"{peak_pressure(windy) / KN_PER_M2:.3f} kN/m², with cs cd = 1"
        value += f", at {windy.z_m:.1f} m" if windy.z_m else ""
        basis.append(("Peak wind pressure qp", value, "EN 1991-1-4 4.5, from [wind]"))
    return basis
