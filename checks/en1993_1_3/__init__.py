"""EN 1993-1-3: cold-formed open sections."""
