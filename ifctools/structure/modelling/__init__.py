"""From the model and the project file to a `Frame`: nodes, bars, end conditions and supports."""
