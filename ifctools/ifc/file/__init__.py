"""The text of an IFC file, and its entities, units and properties."""
