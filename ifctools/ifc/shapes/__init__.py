"""The bodies and profiles of IFC elements, in mm."""
