"""Recognise joints from plates, bolts and welds, or build them from rules. docs/joints.md gives the tolerances."""
