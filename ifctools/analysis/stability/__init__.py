"""Critical loads from the structure: of each continuous member by itself, and of the whole. See docs/stability.md."""
