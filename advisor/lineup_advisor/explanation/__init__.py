"""A plan in words: its steps, its losses and its warnings."""
