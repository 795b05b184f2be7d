"""From the source's members to the model's."""
