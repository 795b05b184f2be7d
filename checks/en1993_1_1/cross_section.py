"""6.2: resistance of cross-sections. n is NEd/Npl,Rd, and t is the St Venant shear stress over fy/(√3 γM0)."""

import numpy as np

from checks.core.arrays import Floats


def shear_strength(fy: Floats, gamma_M0: float) -> Floats:
    """fy/(√3 γM0), as in eq. (6.18) and (6.19)."""
    return fy / (3**0.5 * gamma_M0)


def open_shear_with_torsion(v: Floats, t: Floats) -> Floats:
    """VEd/Vpl,T,Rd by eq. (6.26) and (6.27), from v = VEd/Vpl,Rd. Beyond 1 it is rearranged so as to stay finite."""
    used = t / 1.25
    return np.fmin(v / np.sqrt(1 - used), np.sqrt(v**2 + used))


def closed_shear_with_torsion(v: Floats, t: Floats) -> Floats:
    """The same by eq. (6.28)."""
    return np.fmin(v / np.maximum(1 - t, 0), v + t)


def shear_reduction(v: Floats) -> Floats:
    """ρ of 6.2.8(3) and (4), from the shear utilisation."""
    return (2 * np.clip(v, 0.5, 1) - 1) ** 2


def flanged_moment_factor(n: Floats, a: Floats) -> Floats:
    """MN,Rd/Mpl,Rd of an I section about y, eq. (6.36), or of a rectangular tube, eq. (6.39) and (6.40)."""
    return np.minimum((1 - n) / (1 - 0.5 * a), 1)


def minor_moment_factor(n: Floats, a: Floats) -> Floats:
    """MN,z,Rd/Mpl,z,Rd of an I section, eq. (6.37) and (6.38)."""
    return 1 - (np.maximum(n - a, 0) / (1 - a)) ** 2


def solid_moment_factor(n: Floats) -> Floats:
    """MN,Rd/Mpl,Rd of a rectangle, eq. (6.32). It is on the safe side for a round bar."""
    return 1 - n**2


def circular_moment_factor(n: Floats) -> Floats:
    """MN,Rd/Mpl,Rd of a circular tube, 6.2.9.1(6)."""
    return 1 - n**1.7


def tube_exponent(n: Floats) -> Floats:
    """α = β of a rectangular tube in eq. (6.41)."""
    return 1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6)


def biaxial(my: Floats, mz: Floats, alpha: Floats | float, beta: Floats | float) -> Floats:
    """The sum of eq. (6.41), from MEd/MN,Rd about each axis."""
    return my**alpha + mz**beta
