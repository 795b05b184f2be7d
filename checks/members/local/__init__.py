"""Checks at single places of a member: transverse forces, bolt holes and web openings."""
