"""Points, directions and maps in space, in mm."""
