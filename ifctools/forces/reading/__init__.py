"""From a file to a force table in N and mm."""
