"""Plated structural elements, EN 1993-1-5:2006: shear lag, plate buckling and shear buckling."""
