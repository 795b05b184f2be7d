"""From load cases and combinations to design forces."""
