"""The roof and the walls that the steel outlines, and the wind and the snow on them."""
