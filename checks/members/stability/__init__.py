"""Buckling resistance of members, EN 1993-1-1 6.3."""
