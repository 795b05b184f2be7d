"""Shapes, their outlines and their properties."""
