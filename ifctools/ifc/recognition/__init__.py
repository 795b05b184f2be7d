"""From shapes and names to members, plates, bolts and welds."""
