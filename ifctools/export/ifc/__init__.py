"""The checked IFC file."""
