"""The standard sections, and their names."""
