"""The structural analysis view of an IFC file: its frame, loads and stored results."""
