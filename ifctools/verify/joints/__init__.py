"""The joints of a model: their forces, their results, and what they pass on to the members."""
