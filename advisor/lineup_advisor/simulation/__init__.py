"""What a plant does in a given line-up and state of health."""
