"""Find in the model the places that need a local check, and add those checks to the members."""
