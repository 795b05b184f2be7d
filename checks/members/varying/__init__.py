"""Members whose section varies: each section by 6.2, and buckling by the general method of 6.3.4."""
