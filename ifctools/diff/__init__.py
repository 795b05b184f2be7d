"""What changed between two JSON result files. It needs only the standard library, so it starts at once."""
