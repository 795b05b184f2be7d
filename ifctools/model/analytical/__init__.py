"""Analytical models: nodes and bars, and how they lie on the members."""
