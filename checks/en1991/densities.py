"""Unit weights of what steel carries, in N/mm³: the upper values of EN 1991-1-1 Annex A for ordinary materials."""

UNIT_WEIGHT = {"concrete": 25e-6, "masonry": 20e-6, "timber": 5e-6, "steel": 78.5e-6, "aluminium": 27e-6}
HEAVIEST_SHEETING = 0.5e-3  # MPa: a bound for profiled sheets, sandwich panels and gratings; not from the standard
