"""Annex B: interaction factors for eq. (6.61) and (6.62). n is NEd/(χ NRk/γM1) for the axis in hand."""

import numpy as np

from checks.core.arrays import Bools, Floats

SWAY = 0.9  # Cm of a sway mode, Table B.3


def equivalent_moment_factor(Mh: Floats, psi: Floats, Ms: Floats, concentrated: Bools) -> Floats:
    """Cm of Table B.3. Mh is the larger end moment, ψ Mh the other, and Ms the span moment.

    A straight diagram has Ms = (1 + ψ) Mh/2, for which this gives the table's first row, 0.6 + 0.4 ψ.
    """
    alpha_s = Ms / Mh
    reversal = np.minimum(psi, 0)
    opposite = np.where(concentrated, -0.2 * reversal, 0.1 * (1 - reversal)) - 0.8 * alpha_s
    ends_govern = np.maximum(np.where(alpha_s >= 0, 0.2 + 0.8 * alpha_s, opposite), 0.4)
    alpha_h = Mh / Ms
    alpha_h = alpha_h * (1 + 2 * reversal * (alpha_h < 0))
    span_governs = 1 - (0.05 + 0.05 * concentrated) * (1 - alpha_h)
    return np.fmin(np.where(np.abs(Ms) > np.abs(Mh), span_governs, ends_govern), 1)


def elastic_factor(Cm: Floats, slenderness: Floats, n: Floats) -> Floats:
    """kyy or kzz for classes 3 and 4, Table B.1."""
    return Cm * (1 + 0.6 * np.minimum(slenderness, 1) * n)


def plastic_factor(Cm: Floats, slenderness: Floats, n: Floats) -> Floats:
    """kyy for classes 1 and 2, and kzz of a tube, Table B.1."""
    return Cm * (1 + np.minimum(slenderness - 0.2, 0.8) * n)


def plastic_minor_factor(Cm: Floats, slenderness: Floats, n: Floats) -> Floats:
    """kzz of an I section of class 1 or 2, Table B.1."""
    return Cm * (1 + np.minimum(2 * slenderness - 0.6, 1.4) * n)


def torsional_factor(CmLT: Floats, slenderness: Floats, n: Floats, plastic: Bools) -> Floats:
    """kzy of a member that can twist, Table B.2."""
    kzy = 1 - (0.05 + 0.05 * plastic) * np.minimum(slenderness, 1) * n / (CmLT - 0.25)
    return np.where(plastic & (slenderness < 0.4), np.minimum(0.6 + slenderness, kzy), kzy)
