"""Classes and resistances of cross-sections, EN 1993-1-1 5.5 and 6.2."""
