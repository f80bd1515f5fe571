"""The ways to find a plan, from the quick to the exact."""
