"""The structure that the members form: nodes, bars, releases and supports."""
