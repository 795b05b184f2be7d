"""Choose details for the joints that have none, once the forces are known."""
