"""From a measured outline to a section."""
