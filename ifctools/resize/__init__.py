"""Propose the lightest sections that pass. docs/resize.md explains the method."""
