"""What the outputs say, without their formats."""
