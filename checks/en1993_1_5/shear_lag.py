"""Effective widths for shear lag, EN 1993-1-5 section 3."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from checks.core.arrays import Bools, Floats, Ints

Option = Literal["elastic", "combined", "elastic-plastic"]
"""The three ultimate limit state options (a), (b) and (c) of 3.3(1)."""

NEGLIGIBLE_KAPPA = 0.02  # b0 < Le/50, 3.1(1)


@dataclass(frozen=True, slots=True)
class Zones:
    """Where each of some cross-sections lies in Figure 3.1: between the middle of a span and a support.

    `share` is 0 where β1 of the span holds and 1 where the support's β does. That is β0 at an `end` support, which
    takes the span's effective length, and otherwise β2.
    """

    span_Le: Floats
    support_Le: Floats
    share: Floats
    end: Bools

    @staticmethod
    def without_lag(count: int) -> "Zones":
        return Zones(np.full(count, np.inf), np.full(count, np.inf), np.zeros(count), np.zeros(count, dtype=bool))

    def __getitem__(self, index: Ints | Bools) -> "Zones":
        return Zones(self.span_Le[index], self.support_Le[index], self.share[index], self.end[index])

    def put(self, index: Ints | Bools, other: "Zones") -> None:
        self.span_Le[index], self.support_Le[index] = other.span_Le, other.support_Le
        self.share[index], self.end[index] = other.share, other.end

    @property
    def shortest_Le(self) -> Floats:
        """The shorter of the effective lengths that have a say in β."""
        return np.minimum(
            np.where(self.share < 1, self.span_Le, np.inf), np.where(self.share > 0, self.support_Le, np.inf)
        )


def orthotropy(stiffener_area: Floats | float, plate_area: Floats | float) -> Floats:
    """α0, Table 3.1, from the areas within the same width."""
    return np.sqrt(1 + np.asarray(stiffener_area) / plate_area)


def beta_sagging(kappa: Floats) -> Floats:
    """β1, Table 3.1."""
    k = np.maximum(kappa, NEGLIGIBLE_KAPPA)
    return np.where(kappa <= NEGLIGIBLE_KAPPA, 1.0, np.where(k <= 0.7, 1 / (1 + 6.4 * k**2), 1 / (5.9 * k)))


def beta_hogging(kappa: Floats) -> Floats:
    """β2, Table 3.1; also at the root and the tip of a cantilever."""
    k = np.maximum(kappa, NEGLIGIBLE_KAPPA)
    beta = np.where(k <= 0.7, 1 / (1 + 6.0 * (k - 1 / (2500 * k)) + 1.6 * k**2), 1 / (8.6 * k))
    return np.where(kappa <= NEGLIGIBLE_KAPPA, 1.0, beta)


def beta_end(kappa: Floats) -> Floats:
    """β0 at an end support, Table 3.1, with the κ of the span."""
    return np.minimum(0.55 + 0.025 / np.maximum(kappa, NEGLIGIBLE_KAPPA), 1.0) * beta_sagging(kappa)


def beta_point_load(kappa: Floats) -> Floats:
    """β under the apex of a triangular moment diagram, which Table 3.1 lacks.

    Sedlacek et al. (1993), as summarised by Hofstad & Hofstad (2014). It is shown in warnings and never used.
    """
    return 1 / (1 + 4 * kappa + 3.2 * kappa**2)


def width_factor(width: Floats | float, zones: Zones, *, plastic: bool = False) -> Floats:
    """β along the span, Figure 3.1, for `width` = α0 b0. If `plastic`, max(β^κ, β) of eq. (3.5) in its place."""
    span_kappa, support_kappa = width / zones.span_Le, width / zones.support_Le
    span = beta_sagging(span_kappa)
    support = np.where(zones.end, beta_end(support_kappa), beta_hogging(support_kappa))
    if plastic:
        span, support = span ** np.minimum(span_kappa, 1.0), support ** np.minimum(support_kappa, 1.0)
    return span + zones.share * (support - span)


def ultimate_factor(b0: Floats | float, alpha0: Floats | float, kept: float, zones: Zones, option: Option) -> Floats:
    """The factor on the flange area that plate buckling leaves, 3.3(1).

    `kept` is that area over the gross area of the plate, so that α0* = α0 √kept, eq. (3.4).
    """
    if option == "combined":
        return width_factor(alpha0 * kept**0.5 * b0, zones)
    return width_factor(alpha0 * b0, zones, plastic=option == "elastic-plastic")


def stress_across(beta: float, y_over_b0: Floats) -> Floats:
    """The elastic stress at y from the web, over the stress at the web, Figure 3.3."""
    if beta > 0.2:
        far = 1.25 * (beta - 0.2)
        return far + (1 - far) * (1 - y_over_b0) ** 4
    return np.maximum(1 - y_over_b0 / (5 * beta), 0.0) ** 4
