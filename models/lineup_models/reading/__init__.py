"""Readers of users' plant and state files."""
