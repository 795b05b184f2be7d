"""Find the combinations and load patterns that can govern, from the effect of each load alone."""
